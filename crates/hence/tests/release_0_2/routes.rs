//! The new routes and flags of `serve`.

use crate::support::{encode, rows, short};
use crate::{PREFIXES, folder};

const TURTLE: &[&str] = &["Content-Type: text/turtle"];
const TSV: &[&str] = &["Accept: text/tab-separated-values"];
const PLANTS: &str = "SELECT ?x { ?x a :Plant }";

#[test]
fn the_graph_store() {
    let folder = folder();
    let server = folder.serve("forest.ttl --journal new.rdfp");
    let tree = |name| format!("{PREFIXES}:{name} a :Tree .");
    for route in ["/store?graph=urn:g", "/sparql?graph=urn:g", "/store/g"] {
        let request = |method: &str, headers, body: &str| {
            server.request(&format!("{method} {route}"), headers, body)
        };
        request("GET", &[], "").is(404);
        request("PUT", TURTLE, &tree("ash")).is(201);
        request("PUT", TURTLE, &tree("elm")).is(204);
        request("POST", TURTLE, &tree("yew")).is(204);
        request("PUT", TURTLE, "no Turtle").is(400);
        request("HEAD", &[], "").is(200);
        let graph = request("GET", &["Accept: application/n-triples"], "").is(200);
        assert_eq!(graph.body.lines().count(), 2);
        assert_eq!(server.select(PLANTS), [":elm", ":oak", ":yew"]);
        request("DELETE", &[], "").is(204);
    }
    server
        .request("GET /store?default", &[], "")
        .is(200)
        .has("sheds");

    let trig = &["Content-Type: application/trig"];
    let dataset = format!("{PREFIXES}:g {{ :elm a :Tree }}");
    server.request("POST /store", trig, &dataset).is(204);
    let backup = server.request("GET /store", &[], "").is(200);
    assert_eq!(backup.media_type(), Some("application/n-quads"));
    assert_eq!(backup.body.lines().count(), 4);
    assert!(
        server
            .request("POST /store", TURTLE, &tree("ash"))
            .is(201)
            .header("location")
            .is_some()
    );
    server.request("PUT /store", trig, &dataset).is(204);
    assert_eq!(
        short(&server.request("GET /store", &[], "").body),
        ":elm a :Tree :g .\n"
    );
}

#[test]
fn other_names_and_asserted_triples() {
    let folder = folder();
    let server = folder.serve("forest.ttl --journal new.rdfp");
    let update = &["Content-Type: application/sparql-update"];
    server
        .request("POST /update", update, "INSERT DATA { :fern a :Plant }")
        .is(204);
    let select = |parameters| {
        let line = format!("GET /query?query={}{parameters}", encode(PLANTS));
        rows(&server.request(&line, TSV, "").is(200).body)
    };
    assert_eq!(select(""), [":fern", ":oak"]);
    assert_eq!(select("&infer=false"), [":fern"]);
    let raw = server.get("SELECT ('=1' AS ?x) {}", &["Accept: text/csv;raw=true"]);
    assert_eq!(raw.is(200).body, "x\r\n=1\r\n");
}

#[test]
fn health_metrics_and_limits() {
    let folder = folder();
    let server =
        folder.serve("oak.ttl --schema library --max-memory 1M --max-queue 8 --max-connections 64");
    assert_eq!(server.select(PLANTS), [":oak"]);
    server.request("GET /health", &[], "").is(200);
    server
        .request("GET /metrics", &[], "")
        .is(200)
        .has("# TYPE hence_");
    server
        .get(
            "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } ORDER BY ?i ?f",
            &[],
        )
        .is(503);
}

#[test]
fn strict_refuses_a_clash() {
    let folder = folder();
    let server = folder.serve("oak.ttl --imports library --views --journal new.rdfp --strict");
    server
        .update("INSERT DATA { :age rdfs:range xsd:integer . :elm a :Tree ; :age 'old' }")
        .is(409);
    assert_eq!(server.select(PLANTS), [":oak"]);
}
