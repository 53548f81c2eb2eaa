//! The rules of a patch, beyond the cases.

use std::io::{BufRead, BufReader, Write};

use crate::support::Folder;

const ADD: &str = "A <http://example.org/x> <http://example.org/p> <http://example.org/y> .\n";
const FOLLOW: &str = "follow d.ttl --regime rhodf";

fn folder() -> Folder {
    Folder::with("d.ttl", ":p rdfs:domain :C . _:b :p 1 .")
}

#[test]
fn an_aborted_transaction_changes_nothing_and_a_lone_line_is_one_of_its_own() {
    let ran = folder()
        .feed(
            FOLLOW,
            format!("H id <urn:x> .\nTX .\n{ADD}TA .\n# note\n\n{ADD}"),
        )
        .exits(0);
    assert_eq!(
        ran.rows(),
        ["A :x :p :y .", "A :x rdf:type :C .", "TC .", "TX ."]
    );
}

#[test]
fn a_bad_line_names_its_place_and_applies_nothing() {
    for (patch, place) in [
        ("A <a b> <p> <o> .\nTC .\n", ":3:3:"),
        ("TX .\n", ":3:1:"),
        ("X .\n", ":3:1:"),
        ("", ":1:1:"),
    ] {
        assert_eq!(
            folder()
                .feed(FOLLOW, format!("TX .\n{ADD}{patch}"))
                .exits(2)
                .says(place)
                .out,
            ""
        );
    }
}

#[test]
fn a_patch_names_a_blank_node_by_the_label_in_the_output() {
    let patch =
        "D <_:b> <http://example.org/p> \"1\"^^<http://www.w3.org/2001/XMLSchema#integer> .\r\n";
    let ran = folder()
        .feed(&format!("{FOLLOW} --initial --inferred-only"), patch)
        .exits(0);
    assert_eq!(
        crate::support::shorten(&ran.out),
        "TX .\nA _:b rdf:type :C .\nTC .\nTX .\nD _:b rdf:type :C .\nTC .\n"
    );
}

#[test]
fn each_answer_comes_before_the_next_line_is_sent_also_when_ids_are_used_again() {
    let folder = folder();
    let mut child = folder
        .command("follow d.ttl --skip-trivial --inferred-only --into http://example.org/i")
        .spawn()
        .unwrap();
    let (mut stdin, mut lines) = (
        child.stdin.take().unwrap(),
        BufReader::new(child.stdout.take().unwrap()).lines(),
    );
    for (number, code) in (0..6_000).flat_map(|number| [(number, 'A'), (number, 'D')]) {
        writeln!(
            stdin,
            "{code} <urn:s{number}> <http://example.org/p> \"{number}\" ."
        )
        .unwrap();
        let answer: Vec<_> = lines
            .by_ref()
            .take(3)
            .map(|line| crate::support::shorten(&line.unwrap()))
            .collect();
        assert_eq!(
            answer,
            [
                "TX .",
                &format!("{code} <urn:s{number}> rdf:type :C :i ."),
                "TC ."
            ]
        );
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_line_of_a_patch_ends_in_any_way() {
    let folder = Folder::with("d.ttl", "");
    for end in ["\n", "\r\n", "\r"] {
        let patch = ["# comment", "", "A <urn:a> <urn:p> <urn:b> .", "wrong", ""].join(end);
        let ran = folder
            .feed("follow d.ttl --regime simple", &patch)
            .exits(2)
            .says("standard input:4:1");
        assert_eq!(ran.out, "TX .\nA <urn:a> <urn:p> <urn:b> .\nTC .\n");
    }
}
