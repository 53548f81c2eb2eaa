//! What release 0.2 promised beyond 0.1: in its library, its commands, its routes and its journal.
//! `crates/python/tests/test_release_0_2.py` does the same for Python.
//!
//! These tests pass on that release, and are never edited to follow a change. If one fails, the
//! change breaks a promise.
//!
//! They use nothing outside this folder and that of 0.1. They leave open what may improve: the
//! wording of messages, the choice of a proof, the order of results, and any new field, flag or route.
#![cfg(test)]

mod commands;
mod journal;
mod library;
mod routes;
#[expect(dead_code, reason = "only the tests of 0.1 need all of it")]
#[path = "../release_0_1/support.rs"]
mod support;

use support::Folder;

const PREFIXES: &str = "PREFIX : <http://example.org/>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
";
const OAK_IS_PLANT: &str = ":oak a :Plant .";

/// The inputs of both releases, and some small ones.
fn folder() -> Folder {
    let folder = Folder::new();
    let inputs = support::inputs().join("../../release_0_2/inputs");
    for entry in std::fs::read_dir(inputs).unwrap() {
        let entry = entry.unwrap();
        let bytes = std::fs::read(entry.path()).unwrap();
        folder.write(entry.file_name().to_str().unwrap(), bytes);
    }
    std::fs::create_dir(folder.path("library")).unwrap();
    for (name, text) in [
        (
            "library/trees.ttl",
            ":trees a owl:Ontology . :Tree rdfs:subClassOf :Plant .",
        ),
        ("oak.ttl", ":garden owl:imports :trees . :oak a :Tree ."),
        (
            "plant.rq",
            "CONSTRUCT { ?x a :Plant } WHERE { ?x a :Tree FILTER NOT EXISTS { ?x a :Stone } }",
        ),
        (
            "endless.rq",
            "CONSTRUCT { ?x :next [ a :Tree ] } WHERE { ?x a :Tree }",
        ),
    ] {
        folder.write(name, format!("{PREFIXES}{text}"));
    }
    folder.write(
        "catalog.xml",
        r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
            <uri name="http://example.org/trees" uri="library/trees.ttl"/>
        </catalog>"#,
    );
    folder
}
