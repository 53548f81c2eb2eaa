//! A request that takes too much is stopped, and the server goes on.

use crate::serve::{Server, forest};

const PRODUCT: &str = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r";

#[track_caller]
fn assert_stopped(server: &Server, kind: &str, text: &str, flag: &str) {
    let response = server.post(kind, "", text);
    assert!(
        response.status == 503 && response.body.contains(flag),
        "{response:?}"
    );
    server.update("INSERT DATA { :a :p 1 }");
    assert_eq!(server.rows("SELECT ?o { :a :p ?o }"), ["1"]);
}

#[test]
fn the_timeout_frees_the_slot_and_the_writer() {
    let folder = forest();
    let server = Server::start(
        &folder,
        "d.ttl --journal j --timeout 0.5 --max-concurrency 1",
    );
    let pattern = format!("{{ {PRODUCT} FILTER (RAND() < 0) }}");
    assert_stopped(
        &server,
        "query",
        &format!("SELECT * {pattern}"),
        "--timeout",
    );
    assert_stopped(
        &server,
        "update",
        &format!("INSERT {{ :a :p ?a }} WHERE {pattern}"),
        "--timeout",
    );
}

#[test]
fn the_memory_has_a_limit_that_follows_that_of_the_process() {
    let folder = forest();
    let sort = format!("SELECT * {{ {PRODUCT} }} ORDER BY ?c ?f");
    let server = Server::start(&folder, "d.ttl --journal j --max-memory 2M");
    assert_stopped(&server, "query", &sort, "2097152 bytes, which --max-memory");
    let insert = format!("INSERT {{ [] :q ?a }} WHERE {{ {PRODUCT} }}");
    assert_stopped(&server, "update", &insert, "--max-memory");
    if cfg!(target_os = "linux") {
        let script =
            "ulimit -v 700000 && exec hence serve d.ttl --journal k --workers 2 --bind 127.0.0.1:0";
        assert_stopped(
            &Server::of(folder.script(script)),
            "query",
            &sort,
            "--max-memory",
        );
    }
}

#[test]
fn the_work_of_a_client_that_has_gone_stops() {
    let folder = forest();
    let server = Server::start(
        &folder,
        "d.ttl --journal j --timeout 1000 --max-concurrency 1",
    );
    for (kind, queue, endless) in [
        ("query", "read", "SELECT *"),
        ("update", "write", "INSERT { :a :p 1 } WHERE"),
    ] {
        let running = format!("requests_running{{queue=\"{queue}\"}}");
        let client = server.begin(
            kind,
            &format!("{endless} {{ {PRODUCT} FILTER (RAND() < 0) }}"),
            0,
        );
        server.wait_for(&running, 1);
        drop(client);
        server.wait_for(&running, 0);
    }
}
