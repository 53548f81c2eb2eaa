//! The Graph Store Protocol, and backups.

use crate::serve::{Server, client, forest};
use crate::support::{Folder, outside, quoted};

const SERVE: &str = "d.ttl --journal j";
const G: &str = "/store?graph=http://example.org/g";
const TURTLE: &str = "Content-Type: text/turtle";
const N_QUADS: &str = "Content-Type: application/n-quads";
const COUNT: &str = "SELECT (COUNT(*) AS ?n) { ?x a <http://example.org/Plant> }";

fn trees(count: usize, graph: &str) -> String {
    let line = |n| format!("<urn:tree:{n}> <http://example.org/sheds> _:leaf{n} {graph}.\n");
    (0..count).map(line).collect()
}

#[test]
fn the_w3c_cases_pass_and_real_clients_work() {
    let (folder, Some(root)) = (Folder::with("d.ttl", ""), outside("RDF_TESTS")) else {
        return;
    };
    if folder.has("python3 -c 'import rdflib, httpx'") {
        let server = Server::start(&folder, SERVE);
        let cases = quoted(&root.join("sparql/sparql11/graph-store-protocol"));
        let ran = folder.shell(&format!(
            "{} {} {cases}",
            client("graph_store.py"),
            server.address
        ));
        assert_eq!(ran.exits(0).out, "14 graph store tests hold\n");
    }
}

#[test]
fn curl_loads_each_syntax_in_each_compression() {
    let folder = forest();
    if !folder.has("which curl") {
        return;
    }
    folder.file("in.ttl", ":elm :sheds [ :name 'é' ] .");
    let server = Server::start(&folder, SERVE);
    let url = format!("'http://{}{G}'", server.address);
    for (name, media_type) in [
        ("x.ttl.gz", "text/turtle"),
        ("x.nt.bz2", "application/n-triples"),
        ("x.nq.xz", "application/n-quads"),
        ("x.trig.zst", "application/trig"),
        ("x.rdf", "application/rdf+xml"),
        ("x.jsonld.gz", "application/ld+json"),
    ] {
        folder
            .run(&format!("closure in.ttl --regime simple -o {name}"))
            .exits(0);
        for how in [
            format!("-X PUT -H 'Content-Type: {media_type}' --data-binary @{name}"),
            format!("--data-binary @{name}"),
            format!("-T {name} -H 'Transfer-Encoding: chunked'"),
            format!("-F file=@{name}"),
        ] {
            server.update("DROP SILENT GRAPH :g");
            folder
                .shell(&format!("curl --fail-with-body {how} {url}"))
                .exits(0);
            let names = server.rows("SELECT ?name { GRAPH :g { :elm :sheds/:name ?name } }");
            assert_eq!(names, ["\"é\""], "{how}");
        }
    }
}

#[test]
fn a_request_is_refused_whole_and_says_why() {
    let folder = forest();
    folder.bytes("token", "secret");
    let server = Server::start(
        &folder,
        &format!("{SERVE} --token-file token --max-body 2K"),
    );
    let key = "Authorization: Bearer secret";
    let triple = trees(1, "");
    for (line, header, body, status, reason) in [
        (
            format!("PUT {G}"),
            TURTLE,
            &format!("{triple}<a"),
            400,
            "body:2:",
        ),
        (
            format!("PUT {G}"),
            N_QUADS,
            &trees(1, "<urn:other> "),
            400,
            "other graphs",
        ),
        (
            format!("PUT {G}&default"),
            TURTLE,
            &triple,
            400,
            "one graph",
        ),
        (
            "PUT /store?grahp=urn:g".into(),
            TURTLE,
            &triple,
            400,
            "one graph",
        ),
        (
            "PUT /store?graph=g".into(),
            TURTLE,
            &triple,
            400,
            "absolute",
        ),
        (
            format!("PUT {G}"),
            "Origin: https://other.example",
            &triple,
            403,
            "origin",
        ),
        (format!("DELETE {G}"), TURTLE, &triple, 404, "no graph"),
        ("DELETE /store".into(), TURTLE, &triple, 405, "one graph"),
        (format!("PATCH {G}"), TURTLE, &triple, 405, "PUT"),
        (
            format!("PUT {G}"),
            TURTLE,
            &trees(5000, ""),
            413,
            "--max-body",
        ),
        (
            format!("PUT {G}"),
            "Content-Type: image/png",
            &triple,
            415,
            "text/turtle",
        ),
        (
            format!("PUT {G}"),
            "Content-Encoding: br",
            &triple,
            415,
            "gzip",
        ),
    ] {
        let response = server.send(&line, &format!("{key}\n{header}"), body);
        assert!(
            response.status == status && response.body.contains(reason),
            "{line}: {response:?}"
        );
    }
    folder.bytes("big.nt", trees(200, ""));
    folder
        .run("closure big.nt --regime simple -o big.nt.xz")
        .exits(0);
    let packed = std::fs::read(folder.path("big.nt.xz")).unwrap();
    assert!(packed.len() < 2048);
    assert_eq!(server.send(&format!("PUT {G}"), key, packed).status, 413);
    for line in ["GET /store", "PUT /store?default", "GET /metrics"] {
        assert_eq!(server.send(line, TURTLE, &triple).status, 401);
    }
    assert_eq!(server.send("GET /health", "", "").status, 200);
    assert!(!folder.read("j").contains("TX"));

    let read_only = Server::start(&folder, "d.ttl");
    assert_eq!(
        read_only.send(&format!("PUT {G}"), TURTLE, &triple).status,
        403
    );
}

#[test]
fn each_upload_has_blank_nodes_of_its_own_and_no_format_loses_anything() {
    let folder = forest();
    let server = Server::start(&folder, SERVE);
    let body = "_:g0_0 <p> <<( _:g0_0 <p> 1 )>> .";
    let statuses = [(); 2].map(|()| server.send(&format!("POST {G}"), TURTLE, body).status);
    assert_eq!(statuses, [201, 204]);
    let own = "SELECT (COUNT(*) AS ?n) { ?x :p <<( ?x :p 1 )>> FILTER NOT EXISTS { ?x :name ?n } }";
    assert_eq!(server.rows(own), ["2"]);
    for (line, accept) in [
        ("GET /store", "text/turtle"),
        (&format!("GET {G}"), "application/ld+json"),
    ] {
        assert_eq!(
            server.send(line, &format!("Accept: {accept}"), "").status,
            406
        );
    }
}

#[test]
fn a_large_upload_is_kept_replaced_and_refused_as_a_small_one_is() {
    let folder = forest();
    let args = format!("{SERVE} --strict");
    let server = Server::start(&folder, &args);
    assert_eq!(
        server
            .send(&format!("PUT {G}"), TURTLE, trees(15_000, ""))
            .status,
        201
    );
    let clash = trees(20_000, "") + "<a> <b> 'x'^^<http://www.w3.org/2001/XMLSchema#integer> .";
    assert_eq!(server.send(&format!("PUT {G}"), TURTLE, clash).status, 409);
    server.update("INSERT DATA { :elm :sheds 1 }");
    assert_eq!(server.rows(COUNT), ["15002"]);
    assert_eq!(
        server
            .send(&format!("PUT {G}"), TURTLE, trees(12_000, ""))
            .status,
        204
    );
    drop(server);
    let server = Server::start(&folder, &args);
    assert_eq!(server.rows(COUNT), ["12002"]);
    assert_eq!(server.send(&format!("DELETE {G}"), "", "").status, 204);
    assert_eq!(server.rows(COUNT), ["2"]);
    assert!(folder.read("j").len() < 1000);
}

#[test]
fn a_backup_is_of_one_snapshot_and_restores_the_same_dataset() {
    let folder = forest();
    let server = Server::start(&folder, SERVE);
    server.send(
        "POST /store",
        N_QUADS,
        trees(9_000, "<urn:g> ") + &trees(3, "_:graph "),
    );
    let backup = |server: &Server| {
        let response = server.send("GET /store", "Accept: application/n-quads", "");
        assert_eq!(response.status, 200);
        response.raw
    };
    let shift = |n| {
        let pair = format!(":first :turn {n} . GRAPH :last {{ :last :turn {n} }}");
        let old = "DELETE WHERE { :first :turn ?n . GRAPH :last { :last :turn ?n } }";
        server.update(&format!("{old} ; INSERT DATA {{ {pair} }}"));
    };
    shift(0);
    std::thread::scope(|scope| {
        let writes = scope.spawn(|| (1..40).for_each(shift));
        while !writes.is_finished() {
            let text = backup(&server);
            let turns = text.lines().filter(|line| line.contains("/turn>"));
            let turns: Vec<_> = turns.map(|line| line.split(' ').nth(2)).collect();
            assert!(turns.len() == 2 && turns[0] == turns[1], "{turns:?}");
        }
    });

    let sorted = |text: String| {
        let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    let saved = backup(&server);
    folder.bytes("backup.nq", &saved);
    let restored = Server::start(&folder, "backup.nq --journal new");
    assert_eq!(sorted(backup(&restored)), sorted(saved.clone()));

    server.update("CLEAR DEFAULT ; INSERT DATA { GRAPH :later { :a :b :c } }");
    assert_eq!(server.send("PUT /store", N_QUADS, &saved).status, 204);
    let sizes = "SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g ORDER BY ?n";
    for query in [COUNT, sizes] {
        assert_eq!(server.rows(query), restored.rows(query));
    }
    assert_eq!(backup(&server).lines().count(), saved.lines().count());
}
