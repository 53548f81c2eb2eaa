//! The server under load, and as its operator sees it.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::thread;
use std::time::Duration;

use crate::serve::{Server, forest};

const ENDLESS: &str = "SELECT (COUNT(*) AS ?n) {
    ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p . ?q ?r ?s
}";

impl Server {
    pub(crate) fn metric(&self, name: &str) -> u64 {
        let text = self.send("GET /metrics", "", "").body;
        let mut values = text
            .lines()
            .filter_map(|line| line.strip_prefix(&format!("hence_{name} ")));
        values.next().map_or(0, |value| value.parse().unwrap())
    }

    pub(crate) fn wait_for(&self, name: &str, value: u64) {
        for _ in 0..3000 {
            if self.metric(name) == value {
                return;
            }
            thread::sleep(Duration::from_millis(10));
        }
        panic!("{name} never is {value}");
    }

    fn connect(&self, start: &str) -> TcpStream {
        let mut socket = TcpStream::connect(&self.address).unwrap();
        socket
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        socket.write_all(start.as_bytes()).unwrap();
        socket
    }

    /// Sends a request that lacks the last `held` bytes of its body.
    pub(crate) fn begin(&self, kind: &str, text: &str, held: usize) -> TcpStream {
        self.connect(&format!(
            "POST /sparql HTTP/1.0\r\nContent-Type: application/sparql-{kind}\r\n\
             Content-Length: {}\r\n\r\n{text}",
            text.len() + held
        ))
    }
}

fn rest_of(mut socket: TcpStream) -> String {
    let mut text = String::new();
    socket.read_to_string(&mut text).unwrap();
    text
}

#[test]
fn requests_wait_in_a_bounded_queue_and_readers_do_not_hold_up_a_writer() {
    let folder = forest();
    let server = Server::start(
        &folder,
        "d.ttl --journal j --max-concurrency 1 --max-queue 1",
    );
    let running = server.begin("query", ENDLESS, 0);
    server.wait_for("requests_running{queue=\"read\"}", 1);
    let waiting = server.begin("query", "ASK {}", 0);
    server.wait_for("requests_waiting{queue=\"read\"}", 1);
    let refused = server.post("query", "", "ASK {}");
    assert!(
        refused.status == 503 && refused.head.contains("retry-after: 1"),
        "{refused:?}"
    );
    server.update("INSERT DATA { :elm :sheds 1 }");
    assert_eq!(server.send("GET /health", "", "").status, 200);
    drop(running);
    assert!(rest_of(waiting).contains("true"));
    server.wait_for("requests_total{kind=\"query\",status=\"499\"}", 1);
}

#[test]
fn many_writers_at_once_all_get_through() {
    let folder = forest();
    let server = Server::start(&folder, "d.ttl --journal j --max-concurrency 4");
    server.update("INSERT DATA { :count :is 0 }");
    let step = "DELETE { :count :is ?n } INSERT { :count :is ?m } WHERE { :count :is ?n BIND (?n + 1 AS ?m) }";
    thread::scope(|scope| {
        for _ in 0..20 {
            scope.spawn(|| (0..10).for_each(|_| server.update(step)));
        }
    });
    assert_eq!(server.metric("journal_transactions_total"), 201);
    drop(server);
    let server = Server::start(&folder, "d.ttl --journal j");
    assert_eq!(server.rows("SELECT ?n { :count :is ?n }"), ["200"]);
}

#[test]
fn idle_and_slow_connections_are_closed_and_keep_nobody_out() {
    let folder = forest();
    let server = Server::start(&folder, "d.ttl --timeout 2");
    let kept_alive = server.connect("GET /health HTTP/1.1\r\nHost: localhost\r\n\r\n");
    let [silent, slow] = ["", "GET /sparql HTTP/1.1\r\nHo"].map(|start| server.connect(start));
    let _deaf = server.begin("query", "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }", 0);
    assert!(rest_of(kept_alive).ends_with("ok\n"));
    assert_eq!(rest_of(silent) + &rest_of(slow), "");
    server.wait_for("connections", 1);

    let server = Server::start(&folder, "d.ttl --max-connections 4 --max-concurrency 1");
    let _slow_body = server.begin("query", "ASK", 3);
    let _idle = [(); 6].map(|()| server.connect(""));
    assert_eq!(server.rows("ASK {}"), ["true"]);
}

#[cfg(unix)]
#[test]
fn sigterm_finishes_what_is_running_and_the_log_has_each_request_but_no_token() {
    let folder = forest();
    folder.bytes("token", "sesame");
    let mut server = Server::start(&folder, "d.ttl --journal j --token-file token");
    let key = "Authorization: Bearer sesame";
    server.send("GET /sparql?access_token=sesame&query=ASK%7B%7D", key, "");
    server.post("query", "Authorization: Bearer sesame2", "ASK {}");
    let update = "INSERT DATA { :oak :age 'old'^^xsd:integer }";
    let mut running = server.connect(&format!(
        "POST /update HTTP/1.1\r\nHost: localhost\r\n{key}\r\nExpect: 100-continue\r\n\
         Content-Type: application/sparql-update\r\nContent-Length: {}\r\n\r\n",
        update.len()
    ));
    running.read_exact(&mut [0; b"HTTP/1.1 100".len()]).unwrap();
    let _idle = server.connect("GET /");
    folder
        .shell(&format!("kill {}", server.child.id()))
        .exits(0);
    while TcpStream::connect(&server.address).is_ok() {
        thread::sleep(Duration::from_millis(10));
    }
    running.write_all(update.as_bytes()).unwrap();
    assert!(rest_of(running).contains("204 No Content"));
    assert_eq!(server.child.wait().unwrap().code(), Some(0));
    assert!(folder.read("j").contains("old"));

    let log = server.rest_of_log();
    for text in [
        "method=GET path=\"/sparql\" kind=query status=200",
        "kind=query status=401",
        "path=\"/update\" kind=update status=204",
        "is not a valid xsd:integer",
    ] {
        assert!(log.contains(text), "{text} in {log}");
    }
    assert!(!log.contains("sesame"), "{log}");
}
