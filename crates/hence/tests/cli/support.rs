//! Runs `hence` in a folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) const HENCE: &str = env!("CARGO_BIN_EXE_hence");
pub(crate) const PREFIXES: [(&str, &str); 5] = [
    ("", "http://example.org/"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
];

pub(crate) fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Says that a test does nothing. The harness would hide `eprintln!`.
pub(crate) fn skip(reason: &str) {
    _ = writeln!(
        std::io::stderr(),
        "SKIPPED {}: {reason}",
        std::thread::current().name().unwrap_or_default()
    );
}

/// The outside files that `variable` names. A relative path starts at the workspace.
pub(crate) fn outside(variable: &str) -> Option<PathBuf> {
    let path = std::env::var_os(variable)
        .map(|path| in_crate("../..").join(path).canonicalize().expect(variable));
    if path.is_none() {
        skip(&format!("{variable} is not set"));
    }
    path
}

/// `text` with the IRIs of [`PREFIXES`] as prefixed names.
pub(crate) fn shorten(text: &str) -> String {
    let mut text = text.to_owned();
    for (prefix, namespace) in PREFIXES {
        let start = format!("<{namespace}");
        let mut pieces = text.split(&start);
        let mut short = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.split_once('>') {
                Some((local, rest)) if local.chars().all(|c| c.is_alphanumeric() || c == '_') => {
                    short.extend([prefix, ":", local, rest]);
                }
                _ => short.extend([&start, piece]),
            }
        }
        text = short;
    }
    text
}

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) code: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Ran {
    pub(crate) fn of(output: std::process::Output) -> Self {
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self {
            code: output.status.code().unwrap_or(-1),
            out,
            err,
        }
    }

    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{:.2000}\n{:.2000}", self.out, self.err);
        self
    }

    #[track_caller]
    pub(crate) fn says(self, text: &str) -> Self {
        assert!(
            self.err.to_lowercase().contains(&text.to_lowercase()),
            "no {text:?} in {:.2000}",
            self.err
        );
        self
    }

    /// The lines of the output, shortened and sorted.
    pub(crate) fn rows(&self) -> Vec<String> {
        let mut rows: Vec<_> = shorten(&self.out)
            .lines()
            .map(|line| Vec::from_iter(line.split_whitespace()).join(" "))
            .collect();
        rows.retain(|row| !row.is_empty());
        rows.sort();
        rows
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).expect(&self.err)
    }
}

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with one file, as [`Folder::file`] writes it.
    pub(crate) fn with(name: &str, text: &str) -> Self {
        let folder = Self::new();
        folder.file(name, text);
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file. Turtle, TriG, N3 and SPARQL get the five [`PREFIXES`] first, one on each line.
    pub(crate) fn file(&self, name: &str, text: &str) -> &Self {
        let has_prefixes = [".ttl", ".trig", ".n3", ".rq"]
            .iter()
            .any(|extension| name.ends_with(extension));
        let head = PREFIXES
            .iter()
            .filter(|_| has_prefixes)
            .map(|(prefix, iri)| format!("PREFIX {prefix}: <{iri}>\n"));
        self.bytes(name, head.collect::<String>() + text)
    }

    pub(crate) fn bytes(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub(crate) fn command(&self, args: &str) -> Command {
        let mut command = Command::new(HENCE);
        command
            .args(shlex::split(args).unwrap())
            .current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, args: &str) -> Ran {
        self.feed(args, "")
    }

    pub(crate) fn feed(&self, args: &str, input: impl AsRef<[u8]> + Send) -> Ran {
        let mut child = self.command(args).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || _ = stdin.write_all(input.as_ref()));
            Ran::of(child.wait_with_output().unwrap())
        })
    }

    /// A bash script, with `hence` on its path.
    pub(crate) fn script(&self, script: &str) -> Command {
        let path = format!(
            "{}:{}",
            Path::new(HENCE).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new("bash");
        command
            .args(["-c", script])
            .env("PATH", path)
            .current_dir(self.0.path());
        command
    }

    pub(crate) fn shell(&self, script: &str) -> Ran {
        Ran::of(self.script(script).output().unwrap())
    }

    /// Whether a probe for an outside tool succeeds. If not, the test is skipped, or fails in CI.
    pub(crate) fn has(&self, probe: &str) -> bool {
        let is_there = self.shell(probe).code == 0;
        assert!(
            is_there || std::env::var_os("HENCE_REQUIRE_TOOLS").is_none(),
            "`{probe}` fails"
        );
        if !is_there {
            skip(&format!("`{probe}` fails"));
        }
        is_there
    }
}

/// The path as one shell word.
pub(crate) fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap())
        .unwrap()
        .into_owned()
}
