//! A journal that release 0.1 wrote still opens, with each update on the node that it meant.
//!
//! `inputs/journal.rdfp` came from `hence serve garden.ttl orchard.rdf --journal journal.rdfp`.
//! It must never be written anew. Its ten updates:
//!
//! 1. give each blank node that has a `:name` the same text as its `:tag`;
//! 2. take the acorn from "turtle labelled";
//! 3. let "turtle inner" and "xml middle" shed cones;
//! 4. take "xml middle" from "xml outer";
//! 5. give it to "turtle inner", across the files;
//! 6. replace the last member of the list in Turtle;
//! 7. cut the middle cell from the list in RDF/XML;
//! 8. make the blank node "new", which sheds a leaf;
//! 9. tag that node, and let it hold "xml last";
//! 10. put two notes on "turtle outer" into a named graph.
//!
//! The questions find nodes by their names, so they hold whatever labels a release writes.

use std::collections::BTreeSet;

use crate::support::{Folder, rows, transactions};

const SERVE: &str = "garden.ttl orchard.rdf --journal journal.rdfp";
const PLANTS: &str = "SELECT ?name { ?x a :Plant ; :name ?name }";
const NOTES: &str = "SELECT ?name (STR(?note) AS ?text) {
    GRAPH :notes { ?x :note ?note } ?x :name ?name
}";

/// `select` gives the rows of a query on the closure after the whole journal.
fn assert_answers(select: impl Fn(&str) -> Vec<String>) {
    let unquoted = |query: &str| -> Vec<String> {
        let rows = select(query);
        rows.iter().map(|row| row.replace('"', "")).collect()
    };
    assert_eq!(
        unquoted("SELECT ?name { ?x :name ?name ; :tag ?name }"),
        [
            "new",
            "turtle inner",
            "turtle labelled",
            "turtle last",
            "turtle member",
            "turtle middle",
            "turtle outer",
            "xml inner",
            "xml labelled",
            "xml last",
            "xml member",
            "xml middle",
            "xml outer",
        ]
    );
    assert_eq!(select("SELECT ?x { ?x :tag ?tag }").len(), 13);
    assert_eq!(
        unquoted(PLANTS),
        ["new", "turtle inner", "xml labelled", "xml middle"]
    );
    assert_eq!(
        unquoted("SELECT ?a ?b { ?x :holds ?y . ?x :name ?a . ?y :name ?b }"),
        [
            "new xml last",
            "turtle inner xml middle",
            "turtle last turtle labelled",
            "turtle middle turtle inner",
            "turtle outer turtle middle",
            "xml last xml labelled",
            "xml middle xml inner",
        ]
    );
    assert_eq!(
        unquoted(
            "SELECT ?a ?name ?c {
                :turtleRow :members (?a ?b ?c) . ?b :name ?name
            }"
        ),
        [":first turtle member :fourth"]
    );
    assert_eq!(
        select("SELECT ?a ?b { :xmlRow :members (?a ?b) }"),
        [":first :third"]
    );
    assert_eq!(select("SELECT ?cell { ?cell rdf:first ?item }").len(), 5);
    assert_eq!(
        select(NOTES),
        [
            r#""turtle outer" "07""#,
            r#""turtle outer" "a \"tall\"\ntrée""#,
        ]
    );
}

#[test]
fn a_server_opens_it_and_goes_on_from_it() {
    let folder = Folder::new();
    let server = folder.serve(SERVE);
    assert_answers(|query| server.select(query));
    let update = "INSERT { ?x :height 3 } WHERE { ?x a :Plant }";
    server.update(update).is(204);
    drop(server);

    let server = folder.serve(SERVE);
    assert_answers(|query| server.select(query));
    let high = server.select("SELECT ?name { ?x :height 3 ; :name ?name }");
    assert_eq!(high, server.select(PLANTS));
}

#[test]
fn follow_reads_it() {
    let folder = Folder::new();
    let ran = folder.run("follow garden.ttl orchard.rdf --patch journal.rdfp --initial");
    let transactions = transactions(&ran.exits(0).out);
    assert_eq!(transactions.len(), 1 + 10);
    let mut closure = BTreeSet::new();
    for row in transactions.iter().flatten() {
        match row.split_once(' ') {
            Some(("A", quad)) => assert!(closure.insert(quad), "{row}"),
            Some(("D", quad)) => assert!(closure.remove(quad), "{row}"),
            _ => panic!("{row}"),
        }
    }
    folder.write("closure.nq", Vec::from_iter(closure).join("\n") + "\n");
    assert_answers(|query| {
        folder.write(
            "query.rq",
            format!("PREFIX : <http://example.org/> {query}"),
        );
        let ran = folder.run("query closure.nq --regime simple --query-file query.rq");
        rows(&ran.exits(0).out)
    });
}

#[test]
fn the_regime_the_rules_the_workers_and_the_layout_may_change() {
    let folder = Folder::new();
    let garden = folder.read("garden.ttl").replace(" ; ", " ;\n\t");
    folder.write("moved.ttl", format!("# A comment.\n{garden}"));
    let server = folder.serve(
        "moved.ttl orchard.rdf --journal journal.rdfp --regime rhodf --rules falls.n3 --workers 3",
    );
    assert_answers(|query| server.select(query));
}

#[test]
fn a_torn_last_transaction_is_dropped() {
    let folder = Folder::new();
    let torn = "TX .\nD _:f1_x <http://example.org/sheds> <http://example.org/apple> .\nTC";
    folder.write("journal.rdfp", folder.read("journal.rdfp") + torn);
    let server = folder.serve(SERVE);
    assert_answers(|query| server.select(query));
}

#[test]
fn damage_other_input_and_a_second_server_stop_the_start() {
    let folder = Folder::new();
    let journal = folder.read("journal.rdfp");
    for files in [
        "garden.ttl",
        "orchard.rdf garden.ttl",
        "garden.ttl orchard.rdf forest.ttl",
    ] {
        let args = format!("{files} --journal journal.rdfp");
        assert_eq!(folder.refusal_to_serve(&args), Some(2));
        assert_eq!(folder.read("journal.rdfp"), journal);
    }

    let damaged = journal.replace("cone", "cane");
    folder.write("journal.rdfp", &damaged);
    assert_eq!(folder.refusal_to_serve(SERVE), Some(2));
    assert_eq!(folder.read("journal.rdfp"), damaged);

    folder.write("journal.rdfp", &journal);
    let _first = folder.serve(SERVE);
    assert_eq!(folder.refusal_to_serve(SERVE), Some(2));
}
