//! A journal of format 2 still opens, with each update on the node that it meant.
//!
//! `inputs/journal-2.rdfp` came from `hence serve garden.ttl orchard.rdf --journal journal-2.rdfp`,
//! of release 0.2. It must never be written anew. Its four changes:
//!
//! 1. give each blank node that has a `:name` the same text as its `:tag`;
//! 2. take the acorn from "turtle labelled";
//! 3. let "turtle inner" and "xml middle" shed cones;
//! 4. put the blank node "uploaded", which sheds a leaf, into the graph `:new`.

use crate::folder;
use crate::support::{Server, transactions};

const SERVE: &str = "garden.ttl orchard.rdf --journal journal-2.rdfp";

fn assert_answers(server: &Server) {
    assert_eq!(
        server.select("SELECT ?name { ?x a :Plant ; :name ?name }"),
        ["turtle inner", "uploaded", "xml labelled", "xml middle"]
            .map(|name| format!("\"{name}\""))
    );
    let tagged = server.select("SELECT ?name { ?x :name ?name ; :tag ?name }");
    assert_eq!(tagged.len(), 12);
    assert_eq!(
        server.select("SELECT ?name { GRAPH :new { ?x :name ?name } }"),
        ["\"uploaded\""]
    );
}

#[test]
fn it_opens_and_takes_more() {
    let folder = folder();
    let server = folder.serve(SERVE);
    assert_answers(&server);
    server.update("INSERT DATA { :a :b :c }").is(204);
    drop(server);
    let server = folder.serve(SERVE);
    assert_answers(&server);
    assert_eq!(server.select("SELECT ?x { :a :b ?x }"), [":c"]);
}

#[test]
fn it_can_be_followed() {
    let args = "follow garden.ttl orchard.rdf --patch journal-2.rdfp";
    assert_eq!(transactions(&folder().run(args).exits(0).out).len(), 4);
}

#[test]
fn its_anchors_find_their_nodes_in_changed_files() {
    let folder = folder();
    let one_more = "[] <http://example.org/name> 'first' .\n";
    folder.write(
        "garden.ttl",
        one_more.to_owned() + &folder.read("garden.ttl"),
    );
    assert_eq!(folder.refusal_to_serve(SERVE), Some(2));
    assert_answers(&folder.serve(&format!("{SERVE} --rebase")));
}
