//! The endpoint, over real connections on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr, Command, Stdio};

use crate::support::{Folder, in_crate, outside, quoted, shorten};

pub(crate) struct Server {
    pub(crate) child: Child,
    pub(crate) address: String,
    /// What it said before it served.
    pub(crate) log: String,
    stderr: BufReader<ChildStderr>,
}

#[derive(Debug)]
pub(crate) struct Response {
    pub(crate) status: u16,
    pub(crate) head: String,
    /// Shortened.
    pub(crate) body: String,
    pub(crate) raw: String,
}

impl Server {
    pub(crate) fn start(folder: &Folder, args: &str) -> Self {
        Self::of(folder.command(&format!("serve --bind 127.0.0.1:0 {args}")))
    }

    pub(crate) fn of(mut command: Command) -> Self {
        let (mut child, mut log) = (
            command
                .env_remove("HENCE_TOKEN")
                .stderr(Stdio::piped())
                .spawn()
                .unwrap(),
            String::new(),
        );
        let mut lines = BufReader::new(child.stderr.take().unwrap());
        while !log.contains("/sparql") {
            assert_ne!(lines.read_line(&mut log).unwrap(), 0, "{log}");
        }
        Self {
            child,
            address: log
                .split("http://")
                .last()
                .unwrap()
                .split('/')
                .next()
                .unwrap()
                .into(),
            log,
            stderr: lines,
        }
    }

    /// `None` if the server goes away. HTTP/1.0 needs no reading of chunks.
    pub(crate) fn try_send(
        &self,
        line: &str,
        headers: &str,
        body: impl AsRef<[u8]>,
    ) -> Option<Response> {
        let body = body.as_ref();
        let host = if headers.contains("Host:") {
            String::new()
        } else {
            format!("Host: {}\r\n", self.address)
        };
        let (mut socket, mut text) = (TcpStream::connect(&self.address).ok()?, String::new());
        let headers: String = headers
            .lines()
            .map(|header| format!("{header}\r\n"))
            .collect();
        let head = format!(
            "{line} HTTP/1.0\r\n{host}{headers}Content-Length: {}\r\n\r\n",
            body.len()
        );
        socket.write_all(&[head.as_bytes(), body].concat()).ok()?;
        socket.read_to_string(&mut text).ok()?;
        let (head, body) = text.split_once("\r\n\r\n")?;
        Some(Response {
            status: head[9..12].parse().unwrap(),
            head: head.into(),
            body: shorten(body),
            raw: body.into(),
        })
    }

    pub(crate) fn send(&self, line: &str, headers: &str, body: impl AsRef<[u8]>) -> Response {
        self.try_send(line, headers, body).unwrap()
    }

    /// What it said from when it served to its end. Until then nobody reads that, and it must not mind.
    pub(crate) fn rest_of_log(&mut self) -> String {
        std::io::read_to_string(&mut self.stderr).unwrap()
    }

    pub(crate) fn post(&self, kind: &str, headers: &str, text: &str) -> Response {
        self.try_send(
            "POST /sparql",
            &format!("Content-Type: application/sparql-{kind}\n{headers}"),
            text,
        )
        .unwrap()
    }

    #[track_caller]
    pub(crate) fn update(&self, text: &str) {
        let response = self.post("update", "", text);
        assert_eq!(response.status, 204, "{response:?}");
    }

    /// The rows of a SELECT, or the answer of an ASK.
    pub(crate) fn rows(&self, query: &str) -> Vec<String> {
        let response = self.post("query", "Accept: text/tab-separated-values", query);
        assert_eq!(response.status, 200, "{response:?}");
        response
            .body
            .lines()
            .filter(|line| !line.starts_with('?'))
            .map(Into::into)
            .collect()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

pub(crate) fn forest() -> Folder {
    Folder::with(
        "d.ttl",
        ":Tree rdfs:subClassOf :Plant . :sheds rdfs:domain :Tree . :oak :sheds [ :name 'acorn' ] .",
    )
}

#[test]
fn formats_status_codes_and_the_description() {
    let (folder, query) = (forest(), "SELECT ?x { ?x a :Plant }");
    let server = Server::start(&folder, "d.ttl");
    for (accept, media_type) in [
        ("", "sparql-results+json"),
        ("text/csv;q=0.5, application/*;q=0.4", "text/csv"),
        ("*/*, text/csv", "text/csv"),
        ("text/csv;q=0, text/*", "tab-separated"),
    ] {
        let response = server.post("query", &format!("Accept: {accept}"), query);
        assert!(
            response.head.contains(media_type) && response.body.contains("oak"),
            "{response:?}"
        );
    }
    let refusals = [
        server.post("query", "Accept: image/png", query),
        server.post("query", "", "SELECT"),
        server.post("other", "", query),
        server.post("update", "", "CLEAR ALL"),
    ];
    assert_eq!(
        refusals.map(|response| response.status),
        [406, 400, 415, 403]
    );
    assert_eq!(
        ["PUT /sparql", "GET /other"].map(|line| server.try_send(line, "", "").unwrap().status),
        [405, 404]
    );
    assert!(
        server
            .try_send("GET /sparql", "", "")
            .unwrap()
            .body
            .contains("sd:defaultEntailmentRegime ent:RDFS")
    );
    assert_eq!(
        server
            .rows("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } LIMIT 20000")
            .len(),
        20_000
    );
}

#[test]
fn an_update_sees_inferences_and_takes_effect_whole_or_not_at_all() {
    let folder = forest();
    let server = Server::start(&folder, "d.ttl --journal j");
    server.update(
        "INSERT DATA { :elm :sheds :leaf } ; INSERT { ?x :seen true } WHERE { ?x a :Plant }",
    );
    assert_eq!(
        server.rows("SELECT ?x { ?x :seen true } ORDER BY ?x"),
        [":elm", ":oak"]
    );
    assert!(
        server
            .post("update", "", "CLEAR ALL ; LOAD :other")
            .body
            .contains("refused")
    );
    server.update("DELETE WHERE { :oak :sheds ?o }");
    assert_eq!(server.rows("SELECT ?x { ?x a :Plant }"), [":elm"]);
}

#[test]
fn readers_see_only_whole_snapshots() {
    let folder = forest();
    let server = Server::start(&folder, "d.ttl --journal j");
    std::thread::scope(|scope| {
        let moves = scope.spawn(|| {
            (0..40).for_each(|n| {
                server.update(&format!(
                    "DELETE WHERE {{ ?x :sheds ?y }} ; INSERT DATA {{ :t{n} :sheds 1 }}"
                ))
            })
        });
        while !moves.is_finished() {
            assert_eq!(server.rows("SELECT ?x { ?x a :Plant }").len(), 1);
        }
    });
}

#[test]
fn each_limit_has_a_clear_refusal() {
    let folder = forest();
    let server = Server::start(
        &folder,
        "d.ttl --timeout 1 --max-body 1000 --max-concurrency 1 --max-queue 0",
    );
    let refusal = |response: Response| {
        (
            response.status,
            response
                .body
                .split("--")
                .nth(1)
                .unwrap_or_default()
                .split(' ')
                .next()
                .unwrap()
                .to_owned(),
        )
    };
    assert_eq!(
        refusal(server.post("query", "", &" ".repeat(1001))),
        (413, "max-body".into())
    );
    assert!(
        server
            .post("query", "", &format!("ASK {}", "{".repeat(300)))
            .body
            .contains("limit of 200")
    );
    let slow = || {
        refusal(server.post(
            "query",
            "",
            "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p . ?q ?r ?s }",
        ))
    };
    let mut both = std::thread::scope(|scope| {
        [scope.spawn(slow), scope.spawn(slow)].map(|request| request.join().unwrap())
    });
    both.sort();
    assert_eq!(
        both,
        [(503, "max-concurrency".into()), (503, "timeout".into())]
    );
    assert_eq!(server.rows("ASK {}"), ["true"]);
}

#[test]
fn other_origins_and_host_names_are_kept_out_unless_a_flag_lets_them_in() {
    let folder = forest();
    let server = Server::start(
        &folder,
        "d.ttl --journal j --allow-origin https://friend.example --allow-host data.example",
    );
    for (headers, is_let_in) in [
        ("Origin: https://other.example", false),
        ("Origin: null", false),
        ("Origin: http://127.0.0.1:1", false),
        ("Sec-Fetch-Site: cross-site", false),
        ("Host: other.example\nOrigin: http://other.example", false),
        ("Host: data.example\nOrigin: http://data.example", true),
        ("Origin: https://friend.example", true),
    ] {
        let [query, update] = [("query", "ASK {}"), ("update", "INSERT DATA {}")]
            .map(|(kind, text)| server.post(kind, headers, text));
        assert_eq!(
            [query.status, update.status],
            if is_let_in { [200, 204] } else { [403, 403] },
            "{headers}"
        );
        assert_eq!(
            query.head.contains("access-control-allow-origin"),
            headers.contains("friend")
        );
    }
}

#[test]
fn a_writable_server_off_loopback_needs_a_token_and_then_every_request_does() {
    let folder = forest();
    folder
        .shell("env -u HENCE_TOKEN hence serve d.ttl --journal j --bind 0.0.0.0:0")
        .exits(2)
        .says("token");
    let server = Server::start(
        folder.bytes("token", "secret\n"),
        "d.ttl --journal j --token-file token",
    );
    let statuses = [
        "",
        "Authorization: Bearer secre",
        "Authorization: Bearer secret",
    ]
    .map(|header| server.post("query", header, "ASK {}").status);
    assert_eq!(
        (statuses, server.post("update", "", "CLEAR ALL").status),
        ([401, 401, 200], 401)
    );
}

pub(crate) fn client(name: &str) -> String {
    format!(
        "python3 {}",
        quoted(&in_crate("../../testsuite/clients").join(name))
    )
}

#[test]
fn the_w3c_protocol_tests_pass_and_a_real_client_works() {
    let (folder, Some(root)) = (Folder::with("d.ttl", ""), outside("RDF_TESTS")) else {
        return;
    };
    if folder.has("python3 -c 'import rdflib, SPARQLWrapper'") {
        let (server, manifest) = (
            Server::start(&folder, "d.ttl --journal j --graphs separate"),
            root.join("sparql/sparql11/protocol/manifest.ttl"),
        );
        let ran = folder.shell(&format!(
            "{} {} {}",
            client("protocol.py"),
            server.address,
            quoted(&manifest)
        ));
        assert_eq!(ran.exits(0).out, "34 protocol tests hold\n");
    }
}

#[test]
fn what_is_acknowledged_is_replayed() {
    let folder = Folder::with("d.ttl", "_:x :q 1 . :a :n 1, 1.0 .");
    let server = Server::start(&folder, "d.ttl --journal j");
    let untagged = server.post("update", "", "INSERT DATA { :s :p 'a'^^rdf:langString }");
    assert_eq!(untagged.status, 400);
    server.update(
        "INSERT { ?b :p 2 . ?c :p 'a b\\r\\u0000' } WHERE { BIND (BNODE('x') AS ?b) BIND (BNODE('a:b') AS ?c) } ;
         PREFIX n: <urn:n:> INSERT DATA { GRAPH n:g { n:s :p <<( [] :p 'é'@EN--rtl )>> } } ;
         DELETE WHERE { :a :n 01 }",
    );
    drop(server);
    let server = Server::start(&folder, "d.ttl --journal j");
    assert_eq!(
        server.rows("SELECT (COUNT(*) AS ?n) { ?s :p|:n ?o }"),
        ["3"]
    );
    assert_eq!(server.rows("ASK { ?s :p 2 ; :q 1 }"), ["false"]);
}

#[test]
fn xml_results_keep_a_carriage_return_and_refuse_what_xml_cannot_hold() {
    let folder = forest();
    let server = Server::start(&folder, "d.ttl");
    let select = |string| {
        let query = format!("SELECT ('{string}' AS ?o) {{}}");
        server.post("query", "Accept: application/sparql-results+xml", &query)
    };
    assert!(select("x\\r\\ny").body.contains("x&#13;\ny"));
    let refused = select("x\\u0001");
    assert!(
        refused.status == 400 && refused.body.contains("U+0001"),
        "{refused:?}"
    );
}
