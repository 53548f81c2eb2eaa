//! Files of many chunks.

use std::collections::BTreeSet;

use hence_io::{Loader, ReadOptions};

use crate::{Mode, load, quads};

const LINES: usize = 60_000;

fn turtle(line: impl Fn(usize) -> String) -> String {
    "@prefix : <http://example.org/0/> .\n".to_owned() + &(0..LINES).map(line).collect::<String>()
}

fn plain(number: usize) -> String {
    format!(":subject{number} :a-predicate-of-some-length <relative/{number}>, \"{number}\" .\n")
}

fn assert_reads_as_oxttl(text: &str) {
    let text = format!("@base <http://example.org/> .\n{text}");
    let expected = oxttl::TriGParser::new()
        .for_slice(&text)
        .map(|quad| quad.unwrap().to_string());
    assert!(expected.eq(quads(&load(text.as_bytes(), None, Mode::Strict).unwrap())));
}

#[test]
fn prefixes_and_bases_may_change_late() {
    assert_reads_as_oxttl(&turtle(|n| match n % 17_001 {
        17_000 => format!("PREFIX : <http://example.org/{n}/>\n@base <{n}/> .\n"),
        _ => plain(n),
    }));
}

#[test]
fn a_cut_may_fall_into_a_string_or_a_graph() {
    let within = |open: &'static str, close: &'static str| {
        turtle(move |n| {
            if n == 10_000 {
                open.into()
            } else if n == 40_000 {
                close.into()
            } else {
                plain(n)
            }
        })
    };
    assert_reads_as_oxttl(&within(":s :p '''\n", "''' .\n"));
    assert_reads_as_oxttl(&within(":g {\n", "}\n"));
}

#[test]
fn a_file_may_start_as_n_triples_and_go_on_as_turtle() {
    let text =
        "<http://example.org/s> <http://example.org/p> _:b .\n".repeat(LINES) + "_:b a [], 1 .";
    let quads = quads(&load(text.as_bytes(), None, Mode::Strict).unwrap());
    assert!(quads.len() == LINES + 2 && quads[LINES].starts_with("_:b "));
}

#[test]
fn blank_nodes_are_the_same_by_label_alone() {
    let text = turtle(|n| {
        format!(
            "_:abcdef0123456789abcdef0123456789 :a-predicate-of-some-length [], _:g0_{} .\n",
            n % 2
        )
    });
    let loader = load(text.as_bytes(), None, Mode::Strict).unwrap();
    assert_eq!(
        loader
            .dataset
            .quads()
            .map(|quad| quad.subject)
            .collect::<BTreeSet<_>>()
            .len(),
        1
    );
    assert_eq!(
        loader
            .dataset
            .quads()
            .map(|quad| quad.object)
            .collect::<BTreeSet<_>>()
            .len(),
        LINES + 2
    );
}

#[test]
fn nodes_without_a_label_are_numbered_through_the_file_however_it_is_cut() {
    let text = turtle(|n| match n {
        // The short strings are cut once at most, and the long one so often that one parser reads
        // the rest.
        0..200 => format!(":s :p '''{}''' .\n", ":no :statement .\n".repeat(100)),
        50_000 => format!(":s :p '''{}''' .\n", ":no :statement .\n".repeat(n)),
        _ => format!(":s{n} :p [ :q <<( [] :r \"\\u0000{n}\" )>> ] .\n"),
    });
    let read = |workers, lines| {
        let mut options = ReadOptions::default();
        options.workers = workers;
        options.lines = lines;
        let mut loader = Loader::new(options);
        loader.read_bytes("a.ttl", text.as_bytes()).unwrap();
        quads(&loader)
    };
    let in_sequence = read(1, true);
    assert!(
        in_sequence
            .last()
            .unwrap()
            .ends_with(&format!(" _:g0_{}", 2 * (LINES - 202)))
    );
    assert!(read(1, false) == in_sequence && read(3, false) == in_sequence);
}

#[test]
fn an_error_has_its_true_line_whatever_the_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    for (name, ending) in [
        ("a.nt", "\n"),
        ("b.nt", "\r\n"),
        ("c.nt", "\r"),
        ("d.ttl", "\n"),
        ("e.ttl", "\r\n"),
    ] {
        let line = |n| {
            format!(
                "<http://example.org/s{n}> <http://example.org/p> {} .{ending}",
                if n % 50_000 == 0 { "?" } else { "\"o\"" }
            )
        };
        std::fs::write(
            folder.path().join(name),
            (1..=2 * LINES).map(line).collect::<String>(),
        )
        .unwrap();
        let mut options = ReadOptions::default();
        options.workers = 3;
        let error = Loader::new(options.clone())
            .read_path(&folder.path().join(name))
            .unwrap_err();
        assert_eq!(
            error.place().map(|place| (place.line, place.column)),
            Some((50_000, 52)),
            "{name}"
        );
        options.lenient = true;
        let mut loader = Loader::new(options);
        loader.read_path(&folder.path().join(name)).unwrap();
        let lines: Vec<_> = loader.documents[0]
            .faults
            .iter()
            .map(|fault| fault.place().unwrap().line)
            .collect();
        assert_eq!(
            (loader.documents[0].len, lines),
            (2 * LINES - 2, vec![50_000, 100_000]),
            "{name}"
        );
    }
}
