//! What the user chose.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::{Duration, Instant};

use hence_core::{Graphs, Regime, RuleFile};
use hence_datatypes::Datatypes;
use hence_io::{Format, Prefixes, ReadOptions};

use crate::error::Error;

/// What to reason with. An option that names a file is checked when it is added.
#[derive(Clone, Debug)]
pub struct Options {
    /// The entailment regime.
    pub regime: Regime,
    /// The recognized datatypes, or `None` for the regime's default.
    pub datatypes: Option<Datatypes>,
    /// Which graphs are closed. A question is always about the union.
    pub graphs: Graphs,
    /// The number of threads, or `None` to go by the cores and the input.
    pub workers: Option<usize>,
    /// The time for a question, from when its [`Input`](crate::Input) is made. A reasoner has no
    /// limit, as it outlives any one request.
    pub timeout: Option<Duration>,
    /// How to read documents.
    pub reading: Reading,
    rules: Vec<RuleFile>,
}

impl Options {
    /// The regime with its default datatypes, over the union of all graphs.
    pub fn new(regime: Regime) -> Self {
        Self {
            regime,
            datatypes: None,
            graphs: Graphs::Union,
            workers: None,
            timeout: None,
            reading: Reading::default(),
            rules: Vec::new(),
        }
    }

    /// Adds the rules of an N3 text. `name` stands for it in messages and proofs.
    pub fn add_rules(&mut self, name: &str, n3: &str) -> Result<(), Error> {
        self.rules.push(RuleFile::new(name, n3, None)?);
        Ok(())
    }

    /// Adds the rules of an N3 file, whose URL is the base of its relative IRIs.
    pub fn add_rules_file(&mut self, path: &Path) -> Result<(), Error> {
        let name = path.display().to_string();
        let n3 = hence_io::read_text(path)?;
        let base = hence_io::file_url(path);
        self.rules.push(RuleFile::new(&name, &n3, base.as_deref())?);
        Ok(())
    }

    /// The rules on top of the regime.
    pub fn rules(&self) -> &[RuleFile] {
        &self.rules
    }
}

/// How to read documents.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// The syntax. Without it, the extension and the content decide.
    pub format: Option<Format>,
    /// The label of the encoding, for documents that do not mark theirs.
    pub encoding: Option<String>,
    /// The base IRI, in place of each file's own URL.
    pub base: Option<String>,
    /// The prefixes that Turtle and TriG need not declare.
    pub prefixes: Prefixes,
    /// Whether to skip a bad statement and go on. The caller must tell the user what
    /// [`Input::documents`](crate::Input::documents) says was skipped.
    pub lenient: bool,
    /// The bytes that documents may still have, once they are unpacked.
    pub room: Option<Arc<AtomicU64>>,
    contexts: Vec<LocalContext>,
}

/// A file that stands in for a remote JSON-LD context.
#[derive(Clone, Debug)]
struct LocalContext {
    /// `None` stands for any URL.
    url: Option<String>,
    path: PathBuf,
}

impl Reading {
    /// Reads the file at `path` in place of the JSON-LD context at `url`, or of any if that is
    /// `None`.
    pub fn add_context(&mut self, url: Option<&str>, path: &Path) -> Result<(), Error> {
        let path = path.to_owned();
        if let Err(cause) = fs::metadata(&path) {
            return Err(Error::Context { path, cause });
        }
        let url = url.map(str::to_owned);
        self.contexts.push(LocalContext { url, path });
        Ok(())
    }

    pub(crate) fn for_loader(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.encoding.clone_from(&self.encoding);
        options.base.clone_from(&self.base);
        options.prefixes.clone_from(&self.prefixes);
        options.lenient = self.lenient;
        options.room.clone_from(&self.room);
        for context in &self.contexts {
            options
                .contexts
                .push((context.url.clone(), context.path.clone()));
        }
        options
    }
}

/// When `timeout` runs out, if it starts now. One too long for the clock never does.
pub fn deadline(timeout: Option<Duration>) -> Option<Instant> {
    Instant::now().checked_add(timeout?)
}
