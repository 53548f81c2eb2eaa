//! Runs `hence` on a copy of the inputs, and talks to its server.

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use serde_json::Value;

pub(crate) const HENCE: &str = env!("CARGO_BIN_EXE_hence");

/// A query that no machine finishes on an RDFS closure.
pub(crate) const ENDLESS: &str = "SELECT (COUNT(*) AS ?count) {
    ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r . ?s ?t ?u
    FILTER (MD5(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m), STR(?p), STR(?s))) < STR(?u))
}";

pub(crate) fn inputs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release_0_1/inputs")
}

/// Text with `<http://example.org/oak>` as `:oak`, and `rdf:type` as `a`.
pub(crate) fn short(text: &str) -> String {
    let mut text = text.replace("<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", "a");
    for (prefix, namespace) in [
        (":", "<http://example.org/"),
        ("rdfs:", "<http://www.w3.org/2000/01/rdf-schema#"),
    ] {
        while let Some((before, rest)) = text.split_once(namespace) {
            let (local, after) = rest.split_once('>').unwrap();
            text = format!("{before}{prefix}{local}{after}");
        }
    }
    text
}

pub(crate) fn set(lines: &[&str]) -> BTreeSet<String> {
    lines.iter().map(|line| line.to_string()).collect()
}

/// The rows of each transaction of an RDF Patch.
pub(crate) fn transactions(patch: &str) -> Vec<BTreeSet<String>> {
    let mut all = Vec::new();
    let mut open = None;
    for line in patch.lines() {
        match line {
            "TX ." => assert!(open.replace(BTreeSet::new()).is_none()),
            "TC ." => all.push(open.take().unwrap()),
            row => assert!(open.as_mut().unwrap().insert(row.to_owned())),
        }
    }
    assert!(open.is_none());
    all
}

/// A process that has ended.
#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) code: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Ran {
    pub(crate) fn wait(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        Self {
            code: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:?}");
        self
    }

    #[track_caller]
    pub(crate) fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no {text:?} in {self:?}");
        self
    }

    /// The lines of standard output, as [`short`] writes them.
    pub(crate) fn lines(&self) -> BTreeSet<String> {
        self.out.lines().map(short).collect()
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

/// A temporary folder that starts as a copy of the inputs.
pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        for entry in fs::read_dir(inputs()).unwrap() {
            let entry = entry.unwrap();
            let bytes = fs::read(entry.path()).unwrap();
            fs::write(folder.path().join(entry.file_name()), bytes).unwrap();
        }
        Self(folder)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Writes the file `hosts`, with two free ports on loopback.
    fn write_hosts(&self) {
        let first = TcpListener::bind("127.0.0.1:0").unwrap();
        let second = TcpListener::bind("127.0.0.1:0").unwrap();
        let [first, second] = [&first, &second].map(|port| port.local_addr().unwrap());
        self.write("hosts", format!("{first}\n{second}\n"));
    }

    /// Runs `closure` as a cluster of two, which writes `part-0.nt` and `part-1.nt`.
    pub(crate) fn cluster(&self, args: &str) -> [Ran; 2] {
        self.write_hosts();
        let children = [0, 1].map(|process| {
            let place = format!("--hosts hosts --process {process} -o part-{process}.nt");
            self.spawn(&format!("closure {args} --workers 1 {place}"))
        });
        children.map(Ran::wait)
    }

    /// `program` in this folder, with pipes. `args` is split as a shell would split it.
    pub(crate) fn command(&self, program: &str, args: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(shlex::split(args).unwrap())
            .current_dir(self.0.path())
            .env_remove("HENCE_TOKEN")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub(crate) fn spawn(&self, args: &str) -> Child {
        self.command(HENCE, args).spawn().unwrap()
    }

    pub(crate) fn run(&self, args: &str) -> Ran {
        Ran::wait(self.spawn(args))
    }

    /// Runs `hence` with a short text on its standard input.
    pub(crate) fn feed(&self, args: &str, input: &str) -> Ran {
        let mut child = self.spawn(args);
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(input.as_bytes()).unwrap();
        drop(stdin);
        Ran::wait(child)
    }

    pub(crate) fn serve_command(&self, args: &str) -> Command {
        self.command(HENCE, &format!("serve {args} --bind 127.0.0.1:0"))
    }

    #[track_caller]
    pub(crate) fn serve(&self, args: &str) -> Server {
        Server::start(self.serve_command(args)).expect("the server should start")
    }

    /// The exit code of a server that must not start.
    #[track_caller]
    pub(crate) fn refusal_to_serve(&self, args: &str) -> Option<i32> {
        match Server::start(self.serve_command(args)) {
            Ok(_) => panic!("the server started with {args}"),
            Err(code) => code,
        }
    }
}

/// A running `hence serve`. It is killed when dropped.
pub(crate) struct Server {
    child: Child,
    address: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Server {
    /// Waits until the server names its address, or else gives its exit code.
    pub(crate) fn start(mut command: Command) -> Result<Self, Option<i32>> {
        let mut server = Self {
            child: command.stdout(Stdio::null()).spawn().unwrap(),
            address: String::new(),
        };
        let mut log = BufReader::new(server.child.stderr.take().unwrap()).lines();
        while let Some(Ok(line)) = log.next() {
            eprintln!("{line}");
            if let Some((_, rest)) = line.split_once("http://127.0.0.1:") {
                let port: String = rest.chars().take_while(char::is_ascii_digit).collect();
                server.address = format!("127.0.0.1:{port}");
                // A full pipe would stop the server.
                thread::spawn(move || log.map_while(Result::ok).count());
                return Ok(server);
            }
        }
        Err(server.child.wait().unwrap().code())
    }

    /// Sends one request, whose `line` is like `GET /sparql`.
    pub(crate) fn request(&self, line: &str, headers: &[&str], body: &str) -> Response {
        let mut request = format!("{line} HTTP/1.1\r\nConnection: close\r\n");
        let has = |name: &str| headers.iter().any(|header| header.starts_with(name));
        if !has("Host:") {
            request += &format!("Host: {}\r\n", self.address);
        }
        if !has("Content-Length:") {
            request += &format!("Content-Length: {}\r\n", body.len());
        }
        for header in headers {
            request += &format!("{header}\r\n");
        }
        request += &format!("\r\n{body}");

        let mut stream = TcpStream::connect(&self.address).unwrap();
        // Only so that a server that hangs fails the test.
        let patience = Duration::from_secs(120);
        stream.set_read_timeout(Some(patience)).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut bytes = Vec::new();
        // A server that refuses a body may reset the connection after its answer.
        let end = stream.read_to_end(&mut bytes);
        assert!(!bytes.is_empty(), "no answer: {end:?}");
        Response::parse(&bytes)
    }

    pub(crate) fn get(&self, query: &str, headers: &[&str]) -> Response {
        self.request(&format!("GET /sparql?query={}", encode(query)), headers, "")
    }

    pub(crate) fn update(&self, update: &str) -> Response {
        let headers = ["Content-Type: application/sparql-update"];
        self.request("POST /sparql", &headers, update)
    }

    #[track_caller]
    pub(crate) fn select(&self, query: &str) -> Vec<String> {
        let response = self.get(query, &["Accept: text/tab-separated-values"]);
        rows(&response.is(200).body)
    }
}

/// The rows of TSV results, sorted, as [`short`] writes them and with spaces for tabs.
pub(crate) fn rows(tsv: &str) -> Vec<String> {
    let tsv = short(tsv).replace('\t', " ");
    let mut rows: Vec<_> = tsv.lines().skip(1).map(str::to_owned).collect();
    rows.sort();
    rows
}

/// Percent-encodes every byte.
pub(crate) fn encode(text: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        encoded += &format!("%{byte:02X}");
    }
    encoded
}

#[derive(Debug)]
pub(crate) struct Response {
    pub(crate) status: u16,
    head: String,
    pub(crate) body: String,
}

impl Response {
    fn parse(mut bytes: &[u8]) -> Self {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            assert_ne!(bytes.read_line(&mut head).unwrap(), 0, "{head}");
        }
        let mut response = Self {
            status: head.split(' ').nth(1).unwrap().parse().unwrap(),
            head,
            body: String::new(),
        };
        let mut body = Vec::new();
        if response.header("transfer-encoding") == Some("chunked") {
            while !bytes.is_empty() {
                let mut size = String::new();
                bytes.read_line(&mut size).unwrap();
                let size = usize::from_str_radix(size.trim(), 16).unwrap();
                body.extend_from_slice(&bytes[..size]);
                bytes = &bytes[size + 2..];
            }
        } else {
            body.extend_from_slice(bytes);
        }
        response.body = String::from_utf8(body).unwrap();
        response
    }

    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        let mut fields = self.head.lines().filter_map(|line| line.split_once(':'));
        let (_, value) = fields.find(|(key, _)| key.eq_ignore_ascii_case(name))?;
        Some(value.trim())
    }

    /// The `Content-Type` without its parameters.
    pub(crate) fn media_type(&self) -> Option<&str> {
        self.header("content-type")?.split(';').next()
    }

    #[track_caller]
    pub(crate) fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{self:?}");
        self
    }

    #[track_caller]
    pub(crate) fn has(self, text: &str) -> Self {
        assert!(self.body.contains(text), "no {text:?} in {self:?}");
        self
    }
}
