//! The server's routes, methods, statuses and flags. Those under `/page/` were never promised.

use std::thread;

use crate::support::{ENDLESS, Folder, Server, encode, rows, set};

const PLANTS: &str = "SELECT ?x { ?x a :Plant }";
const OAK: &str = "http://example.org/oak";
const FORM: &str = "Content-Type: application/x-www-form-urlencoded";
const QUERY: &str = "Content-Type: application/sparql-query";
const UPDATE: &str = "Content-Type: application/sparql-update";
const TSV: &str = "Accept: text/tab-separated-values";

#[test]
fn the_page_and_the_service_description() {
    let folder = Folder::new();
    let server = folder.serve("forest.ttl");
    let page = server.request("GET /", &[], "").is(200);
    assert_eq!(page.media_type(), Some("text/html"));
    assert_eq!(server.request("HEAD /", &[], "").is(200).body, "");

    let description = server.request("GET /sparql", &["Accept: application/n-triples"], "");
    description
        .is(200)
        .has("<http://www.w3.org/ns/sparql-service-description#Service>")
        .has("<http://www.w3.org/ns/entailment/RDFS>");
}

#[test]
fn a_query_comes_by_get_or_by_either_post() {
    let folder = Folder::new();
    let server = folder.serve("forest.ttl");
    let form = format!("query={}", encode(PLANTS));
    for response in [
        server.get(PLANTS, &[TSV]),
        server.request("POST /sparql", &[FORM, TSV], &form),
        server.request("POST /sparql", &[QUERY, TSV], PLANTS),
    ] {
        assert_eq!(rows(&response.is(200).body), [":oak"]);
    }
    let head = server.request(&format!("HEAD /sparql?{form}"), &[], "");
    assert_eq!(head.is(200).body, "");
}

#[test]
fn results_come_in_each_media_type() {
    let folder = Folder::new();
    let server = folder.serve("forest.ttl");
    let select = "SELECT ?x ?y { ?x a :Plant BIND ('=1' AS ?y) }";
    let default = server.get(select, &[]).is(200);
    assert_eq!(
        default.media_type(),
        Some("application/sparql-results+json")
    );
    for (accept, text) in [
        ("application/sparql-results+json", "\"bindings\""),
        ("application/sparql-results+xml", "<binding "),
        ("text/tab-separated-values", "?x\t?y"),
        ("text/csv", ",'=1"),
        ("text/csv;raw=true", ",=1"),
        ("text/plain", ":oak"),
    ] {
        let response = server.get(select, &[&format!("Accept: {accept}")]);
        assert_eq!(response.media_type(), accept.split(';').next());
        response.is(200).has(text);
    }

    let construct = "CONSTRUCT WHERE { ?x a :Plant }";
    let default = server.get(construct, &[]).is(200);
    assert_eq!(default.media_type(), Some("text/turtle"));
    for (accept, format) in [
        ("text/turtle", "turtle"),
        ("application/n-triples", "ntriples"),
        ("application/n-quads", "nquads"),
        ("application/trig", "trig"),
        ("application/rdf+xml", "rdfxml"),
        ("application/ld+json", "jsonld"),
    ] {
        let response = server.get(construct, &[&format!("Accept: {accept}")]);
        assert_eq!(response.media_type(), Some(accept));
        let read = format!("closure - --regime simple --input-format {format}");
        let back = folder.feed(&read, &response.is(200).body);
        assert_eq!(back.exits(0).lines(), set(&[":oak a :Plant ."]));
    }
}

#[test]
fn an_update_comes_by_either_post_and_outlives_the_server() {
    let folder = Folder::new();
    let args = "forest.ttl --journal new.rdfp";
    let server = folder.serve(args);
    server.update("INSERT DATA { :elm :sheds :leaf }").is(204);
    assert_eq!(server.select(PLANTS), [":elm", ":oak"]);
    let form = format!("update={}", encode("DELETE DATA { :oak :sheds :acorn }"));
    server.request("POST /sparql", &[FORM], &form).is(204);
    assert_eq!(server.select(PLANTS), [":elm"]);
    server
        .request(&format!("GET /sparql?{form}"), &[], "")
        .is(405);
    server.update("INSERT DATA {").is(400);
    drop(server);
    assert_eq!(folder.serve(args).select(PLANTS), [":elm"]);
}

#[test]
fn parameters_choose_the_dataset() {
    let folder = Folder::new();
    let server = folder.serve("graphs.trig --regime rhodf --journal new.rdfp");
    let both = encode("http://example.org/both");
    let select = |parameter: &str, query: &str| {
        let line = format!("POST /sparql?{parameter}={both}");
        rows(&server.request(&line, &[QUERY, TSV], query).is(200).body)
    };
    let trees = "SELECT ?x { ?x a :Tree }";
    assert_eq!(server.select(trees), [":elm", ":oak"]);
    assert_eq!(select("default-graph-uri", trees), [":elm"]);
    let graphs = "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }";
    assert_eq!(server.select(graphs), [":both", ":data", ":schema"]);
    assert_eq!(select("named-graph-uri", graphs), [":both"]);

    for (parameter, pattern) in [
        ("using-graph-uri", "?x a :Tree"),
        ("using-named-graph-uri", "GRAPH ?x { ?s ?p ?o }"),
    ] {
        let line = format!("POST /sparql?{parameter}={both}");
        let update = format!("INSERT {{ ?x a :Seen }} WHERE {{ {pattern} }}");
        server.request(&line, &[UPDATE], &update).is(204);
    }
    assert_eq!(server.select("SELECT ?x { ?x a :Seen }"), [":both", ":elm"]);
}

#[test]
fn refusals_have_a_status_and_a_reason() {
    let folder = Folder::new();
    let server = folder.serve("forest.ttl --max-body 200");
    let service = "SELECT * { SERVICE <urn:example:service> { ?s ?p ?o } }";
    let twice = "GET /sparql?query=ASK%7B%7D&query=ASK%7B%7D";
    let long = format!("{PLANTS:300}");
    let unknown = ["Content-Type: application/x-nonsense"];
    for (response, status) in [
        (server.get("SELECT {", &[]), 400),
        (server.get(service, &[]), 400),
        (server.request(twice, &[], ""), 400),
        (server.update("INSERT DATA { :a :b :c }"), 403),
        (server.request("GET /nowhere", &[], ""), 404),
        (server.request("TRACE /sparql", &[], ""), 405),
        (server.get(PLANTS, &["Accept: image/png"]), 406),
        (server.request("POST /sparql", &[QUERY], &long), 413),
        (server.request("POST /sparql", &unknown, PLANTS), 415),
    ] {
        assert_ne!(response.is(status).body, "");
    }
    server.request("POST /sparql", &[QUERY], PLANTS).is(200);
}

#[test]
fn the_timeout_ends_a_slow_body_and_a_long_query() {
    let folder = Folder::new();
    let server = folder.serve("forest.ttl --timeout 0.3");
    let unfinished = server.request("POST /sparql", &[QUERY, "Content-Length: 100"], "ASK");
    unfinished.is(408);
    server.get(ENDLESS, &[]).is(503);
}

#[test]
fn a_request_past_the_concurrency_is_answered_or_gets_503() {
    let folder = Folder::new();
    assert_eq!(
        folder.refusal_to_serve("forest.ttl --max-concurrency 0"),
        Some(2)
    );
    let server = folder.serve("forest.ttl --max-concurrency 1");
    let responses = thread::scope(|scope| {
        let clients = [(); 4].map(|()| scope.spawn(|| server.get(PLANTS, &[])));
        clients.map(|client| client.join().unwrap())
    });
    assert!(responses.iter().any(|response| response.status == 200));
    for response in responses {
        if response.status != 503 {
            response.is(200).has(OAK);
        }
    }
}

#[cfg(unix)]
#[test]
fn an_update_that_cannot_be_written_gets_507_and_is_not_applied() {
    let folder = Folder::new();
    let mut limited = folder.command("sh", r#"-c 'ulimit -f 8 && exec "$0" "$@"'"#);
    limited.arg(crate::support::HENCE);
    limited.args("serve forest.ttl --journal new.rdfp --bind 127.0.0.1:0".split(' '));
    let server = Server::start(limited).unwrap();
    let objects: Vec<_> = (0..5_000).map(|number| format!(":leaf{number}")).collect();
    let update = format!("INSERT DATA {{ :elm :sheds {} }}", objects.join(", "));
    server.update(&update).is(507);
    assert_eq!(server.select(PLANTS), [":oak"]);
}

#[test]
fn the_token_comes_from_a_file_or_the_environment() {
    let folder = Folder::new();
    folder.write("token", "sesame\n");
    let from_file = folder.serve("forest.ttl --token-file token --journal one.rdfp");
    let mut command = folder.serve_command("forest.ttl --journal two.rdfp");
    command.env("HENCE_TOKEN", "sesame");
    for server in [from_file, Server::start(command).unwrap()] {
        let token = "Authorization: Bearer sesame";
        server.get(PLANTS, &[]).is(401);
        server.get(PLANTS, &["Authorization: Bearer other"]).is(401);
        server.get(PLANTS, &[token]).is(200).has(OAK);
        let update = "INSERT DATA { :a :b :c }";
        server.update(update).is(401);
        server
            .request("POST /sparql", &[UPDATE, token], update)
            .is(204);
        server.request("GET /", &[], "").is(200);
    }
}

#[test]
fn other_origins_and_host_names_need_a_flag() {
    let folder = Folder::new();
    let server = folder.serve(
        "forest.ttl --allow-origin https://one.example --allow-origin https://two.example \
         --allow-host one.example --allow-host two.example",
    );
    for name in ["one.example", "two.example"] {
        server.get(PLANTS, &[&format!("Host: {name}")]).is(200);
        let origin = format!("https://{name}");
        let header = format!("Origin: {origin}");
        let preflight = [&header, "Access-Control-Request-Method: POST"];
        for response in [
            server.get(PLANTS, &[&header]).is(200),
            server.request("OPTIONS /sparql", &preflight, "").is(204),
        ] {
            let allowed = response.header("access-control-allow-origin");
            assert_eq!(allowed, Some(origin.as_str()));
        }
    }
    server.get(PLANTS, &["Host: localhost"]).is(200);
    server.get(PLANTS, &["Host: other.example"]).is(403);
    server
        .get(PLANTS, &["Origin: https://other.example"])
        .is(403);
}
