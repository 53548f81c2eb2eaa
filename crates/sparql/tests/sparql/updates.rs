//! What an update leaves asserted.

use hence_budget::Budget;
use hence_core::{Graphs, Reasoner, Regime};

use crate::{reasoner, settings, update};

/// The asserted quads, as subject, predicate, lexical form or object, and graph.
fn stated(reasoner: &Reasoner) -> String {
    let snapshot = reasoner.snapshot();
    let short = |id| {
        let text = snapshot.dictionary().text(id);
        text.split('"').nth(1).unwrap_or(
            text.trim_end_matches('>')
                .rsplit([':', '#'])
                .next()
                .unwrap(),
        )
    };
    let line = |quad: hence_terms::Quad| {
        let terms = quad
            .triple()
            .into_iter()
            .chain([quad.graph])
            .filter(|&id| id != hence_terms::Id::NONE);
        Vec::from_iter(terms.map(short)).join(" ")
    };
    let mut lines: Vec<_> = snapshot.stated().map(line).collect();
    lines.sort();
    lines.join(", ")
}

#[track_caller]
fn check(data: &str, text: &str, expected: &str) {
    for graphs in [Graphs::Separate, Graphs::Union, Graphs::UnionAndNamed] {
        let mut settings = settings(Regime::Rdfs);
        settings.graphs = graphs;
        let mut reasoner = reasoner(&settings, data);
        update(&mut reasoner, text, &Budget::until(None)).unwrap();
        assert_eq!(stated(&reasoner), expected, "{text} under {graphs:?}");
    }
}

#[test]
fn a_delete_removes_the_spellings_that_its_pattern_matched() {
    let data = ":a :p 1, 1.0 . :b :q 01";
    check(data, "DELETE WHERE { ?s :p ?v }", "b q 01");
    check(data, "DELETE WHERE { ?s :p 001 }", "b q 01");
    check(data, "DELETE WHERE { ?s :p ?v . ?t :q ?v }", "");
    check(
        data,
        "DELETE { ?s :p ?v } WHERE { VALUES ?v { 001 } ?s :p ?v }",
        "b q 01",
    );
    check(
        data,
        "DELETE { ?s :p ?v } WHERE { ?s :p ?v FILTER (DATATYPE(?v) = xsd:decimal) }",
        "a p 1, b q 01",
    );
    check(
        data,
        "DELETE { ?s :p ?v } INSERT { ?s :r ?v } WHERE { ?s :p ?v }",
        "a r 1, a r 1.0, b q 01",
    );
    check(
        data,
        "DELETE { ?s :p ?v } INSERT { ?s :p 1 } WHERE { ?s :p ?v }",
        "a p 1, b q 01",
    );
    check(data, "DELETE DATA { :a :p 1 }", "a p 1.0, b q 01");
    check(
        data,
        "INSERT { :c :n ?n } WHERE { SELECT (COUNT(*) AS ?n) { ?s :p ?v } }",
        "a p 1, a p 1.0, b q 01, c n 1",
    );
    check(
        "GRAPH :g { :a :p 1, 1.0 }",
        "DELETE WHERE { GRAPH ?g { :a :p 01 } }",
        "",
    );
    check(
        "GRAPH :g { :a :p 1, 1.0 }",
        "WITH :g DELETE { :a :p 01 } WHERE { :a :p 01 }",
        "",
    );
}

#[test]
fn add_copy_and_move_carry_what_is_asserted() {
    let data = "GRAPH :g { :p rdfs:domain :C . :a :p :b } GRAPH :h { :a :p :b, :c }";
    let source = "a p b g, a p b h, a p c h, p domain C g";
    check(data, "ADD :g TO :h", &format!("{source}, p domain C h"));
    check(
        data,
        "COPY :g TO :h",
        "a p b g, a p b h, p domain C g, p domain C h",
    );
    check(data, "MOVE :g TO :h", "a p b h, p domain C h");
    check(data, "MOVE :g TO :g", source);
    check(
        data,
        "MOVE :g TO DEFAULT ; DROP GRAPH :h",
        "a p b, p domain C",
    );
    check(data, "ADD DEFAULT TO :k", source);
}

#[test]
fn what_could_not_be_read_back_is_refused_whole() {
    let mut reasoner = reasoner(&settings(Regime::Rdfs), ":a :p :b");
    let untagged = "'a'^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>";
    let deep = format!("{}1{}", "<<( :a :p ".repeat(65), " )>>".repeat(65));
    for object in [untagged, &format!("<<( :a :p {untagged} )>>"), &deep] {
        for text in [
            format!("INSERT DATA {{ :s :p {object} }}"),
            format!("INSERT {{ :s :p {object} }} WHERE {{}}"),
        ] {
            let error = update(
                &mut reasoner,
                &format!("CLEAR ALL ; {text}"),
                &Budget::until(None),
            )
            .unwrap_err();
            assert!(error.to_string().contains("no file can hold"), "{error}");
            assert_eq!(stated(&reasoner), "a p b");
        }
    }
}
