//! Files as people have them.

use crate::support::{Folder, in_crate, quoted};

#[test]
fn every_way_of_saving_one_graph_gives_one_closure() {
    let (folder, same) = (Folder::new(), in_crate("tests/inputs/same"));
    let expected = folder
        .run(&format!(
            "closure --sorted {}",
            quoted(&same.join("clean.ttl"))
        ))
        .exits(0)
        .out;
    assert!(expected.contains("<http://example.org/Shop> ."));
    for path in std::fs::read_dir(same)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        assert_eq!(
            folder
                .run(&format!("closure --sorted {}", quoted(&path)))
                .exits(0)
                .out,
            expected,
            "{path:?}"
        );
        assert_eq!(
            folder
                .feed("closure --sorted -", std::fs::read(&path).unwrap())
                .exits(0)
                .out,
            expected,
            "{path:?}"
        );
    }
}

#[test]
fn a_refused_file_gets_its_cause() {
    let (folder, mut messages) = (Folder::new(), String::new());
    for (name, cause) in [
        ("cut-off.rdf", "truncated"),
        ("cut-off.ttl.gz", "truncated"),
        ("missing-prefix.ttl", "@prefix rdfs:"),
        ("remote-context.jsonld", "--context"),
        ("space-in-iri.nt", "--lenient"),
        ("web-page.ttl", "HTML"),
        ("windows-1252.ttl", "--encoding"),
    ] {
        folder.bytes(
            name,
            std::fs::read(in_crate("tests/inputs/refused").join(name)).unwrap(),
        );
        messages += &folder
            .run(&format!("closure {name}"))
            .exits(2)
            .says(name)
            .says(cause)
            .err;
    }
    insta::assert_snapshot!(messages);

    assert!(
        folder
            .run("closure windows-1252.ttl --encoding windows-1252")
            .exits(0)
            .out
            .contains("Café")
    );
    folder
        .run("closure space-in-iri.nt --lenient -q")
        .exits(0)
        .says("skipped 1 bad statement")
        .says("space-in-iri.nt:2:");
    folder.file(
        "context.json",
        r#"{"@context": {"name": "http://example.org/name"}}"#,
    );
    let ran = folder.run("closure remote-context.jsonld --regime simple --context https://example.org/context.jsonld=context.json");
    assert_eq!(ran.exits(0).rows(), [r#":corner :name "x" ."#]);
}

fn xml(doctype: &str, content: &str) -> String {
    format!(
        r#"{doctype}<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/">{content}</r:RDF>"#
    )
}

#[test]
fn lenient_loses_only_the_bad_statement_in_each_syntax() {
    let folder = Folder::with("d.ttl", ":a :p <http://x/a b>,\n :o .\n:b :p ?? .\n");
    folder.file("d.rdf", &xml("", r#"<r:Description r:about="http://example.org/a"><p r:resource="http://x/a b"/><p r:resource="http://example.org/o"/></r:Description>"#));
    folder.file("d.jsonld", r#"{"@id": "http://example.org/a", "http://example.org/p": [{"@id": "http://x/a b"}, {"@id": "http://example.org/o"}]}"#);
    for name in ["d.ttl", "d.rdf", "d.jsonld"] {
        folder.run(&format!("closure {name}")).exits(2).says(name);
        assert_eq!(
            folder
                .run(&format!("closure {name} --lenient --regime simple"))
                .exits(0)
                .says("skipped")
                .rows(),
            [":a :p :o ."]
        );
    }
}

#[test]
fn relative_iris_start_from_the_file_or_the_base() {
    let folder = Folder::with("a b.ttl", "<x> :p <#y> .");
    assert!(
        folder
            .run("closure 'a b.ttl' --regime simple")
            .exits(0)
            .out
            .ends_with("/a%20b.ttl#y> .\n")
    );
    assert_eq!(
        folder
            .run("closure 'a b.ttl' --regime simple --base http://example.org/")
            .rows(),
        [":x :p <http://example.org/#y> ."]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn input_past_a_limit_is_refused_within_a_cap_on_memory_and_time() {
    let laughs: String = (1..12)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    let with_entities = |declarations: &str| {
        xml(
            &format!("<!DOCTYPE r [{declarations}]>"),
            "<A><p>&e11;</p></A>",
        )
    };
    let nested = format!(
        "<a:s> <a:p> {}<a:o>{} .\n",
        "<<( <a:s> <a:p> ".repeat(200_000),
        " )>>".repeat(200_000)
    );
    let folder = Folder::new();
    for (name, text, cause) in [
        (
            "laughs.rdf",
            with_entities(&format!("<!ENTITY e0 'ha'>{laughs}")),
            "limit",
        ),
        (
            "cycle.rdf",
            with_entities("<!ENTITY e11 '&e11;'>"),
            "defined by itself",
        ),
        (
            "external.rdf",
            with_entities("<!ENTITY e11 SYSTEM 'laughs.rdf'>"),
            "external entity",
        ),
        ("deep.rdf", xml("", &"<A><p>".repeat(200_000)), "limit"),
        ("deep.jsonld", "{\"a:p\":".repeat(200_000), "limit"),
        ("deep.nt", nested.clone(), "limit"),
        ("deep.ttl", nested, "limit"),
        (
            "long.nt",
            format!("<a:s> <a:p> \"{}", "x".repeat(140 << 20)),
            "limit",
        ),
        (
            "long.ttl",
            format!(
                ":s :p '''{}",
                format!("{}\n", "x".repeat(999)).repeat(80_000)
            ),
            "limit",
        ),
    ] {
        folder
            .file(name, &text)
            .shell(&format!("ulimit -d 2000000 -t 60; hence closure {name}"))
            .exits(2)
            .says(cause);
    }
}

#[test]
fn input_within_the_limits_is_read() {
    let folder = Folder::with(
        "deep.ttl",
        &format!(":s :p {}:o{} .", "[ :p ".repeat(50_000), "]".repeat(50_000)),
    );
    folder.file(
        "deep.jsonld",
        &format!("{}1{}", "{\"a:p\":".repeat(500), "}".repeat(500)),
    );
    folder.file("long.ttl", &format!(":s :p '{}' .", "x".repeat(20 << 20)));
    for (name, len) in [("deep.ttl", 50_001), ("deep.jsonld", 500), ("long.ttl", 1)] {
        assert_eq!(
            folder
                .run(&format!("closure {name} --regime simple"))
                .exits(0)
                .out
                .lines()
                .count(),
            len
        );
    }
}

#[test]
fn a_newcomer_s_mistake_gets_a_hint() {
    let folder = Folder::with("d.ttl", ":oak a :Tree .");
    folder
        .run("closure https://example.org/d.ttl")
        .exits(2)
        .says("download the file");
    folder
        .run("query d.ttl --query d.ttl")
        .exits(2)
        .says("--query-file");
    folder
        .run("materialize d.ttl -o out.csv")
        .exits(0)
        .says("out.csv shows no RDF format");
    folder
        .run("explain d.ttl --triple ':oak a :Plant'")
        .exits(1)
        .says("no schema triple");
}

#[test]
fn a_label_that_n_triples_cannot_hold_is_spelled_in_hex() {
    let folder = Folder::with(
        "d.jsonld",
        r#"{"@id": "_::a", "urn:p": [{"@id": "_:a b"}, {"@id": "_:a."}, {"@id": "_::a"}]}"#,
    );
    let rows = folder
        .run("closure d.jsonld --regime simple")
        .exits(0)
        .rows();
    assert_eq!(
        rows,
        ["3a61", "612062", "612e"].map(|hex| format!("_:g0_x3a61 <urn:p> _:g0_x{hex} ."))
    );
}
