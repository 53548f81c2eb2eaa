//! What the user chose.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::{Duration, Instant};

use hence_budget::Interrupt;
use hence_core::{Graphs, Regime};
use hence_datatypes::Datatypes;
use hence_io::{Format, Listing, Prefixes, ReadOptions};
use hence_views::RuleSet;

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
    /// Stops all work, also that of a reasoner.
    pub interrupt: Option<Interrupt>,
    /// How to read documents.
    pub reading: Reading,
    /// Whether the definitions of graphs in the data run as views.
    pub runs_views: bool,
    /// Whether a closure also has the blank nodes that se1, se2 and rdfD1 allocate.
    pub existential: bool,
    /// The rules on top of the regime.
    pub rules: RuleSet,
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
            interrupt: None,
            reading: Reading::default(),
            runs_views: false,
            existential: false,
            rules: RuleSet::default(),
        }
    }

    /// Refuses an option that has no meaning under the regime.
    pub fn check(&self) -> Result<(), hence_core::Error> {
        let reason = if self.regime != Regime::Owl2Dl {
            return Ok(());
        } else if !self.rules.is_empty() || self.runs_views {
            "owl2dl takes no rules and no views, since OWL 2 DL with rules is undecidable. Run them \
             under another regime, on the output of hence closure --regime owl2dl"
        } else if self.existential {
            "--existential adds rules of RDF, and under owl2dl the closure is about named things"
        } else if self
            .datatypes
            .is_some_and(|chosen| chosen != Datatypes::ALL)
        {
            "under owl2dl all datatypes are recognized, and none can be left out"
        } else {
            return Ok(());
        };
        Err(hence_core::Error::Refused(reason.into()))
    }

    /// A text is a CONSTRUCT query if its `name` ends in `.rq`, and else N3.
    fn add_rules(&mut self, name: &str, text: &str, base: Option<&str>) -> Result<(), Error> {
        if has_extension(Path::new(name), "rq") {
            Ok(self.rules.add_query(name, text, base)?)
        } else {
            Ok(self.rules.add_n3(name, text, base)?)
        }
    }

    /// Adds the rules of a file, whose URL is the base of its relative IRIs, or of each `.rq` and
    /// `.n3` file below a folder.
    pub fn add_rules_file(&mut self, path: &Path) -> Result<(), Error> {
        let has_rules = |path: &Path| Ok(has_extension(path, "rq") || has_extension(path, "n3"));
        let files = Listing::of_wanted(&[path], has_rules)?.files;
        if files.is_empty() {
            return Err(Error::NoRules(path.into()));
        }
        for path in files {
            let text = hence_io::read_text(&path)?;
            let base = hence_io::file_url(&path);
            self.add_rules(&path.display().to_string(), &text, base.as_deref())?;
        }
        Ok(())
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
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
