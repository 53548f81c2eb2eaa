//! Reads the files of a command, and tells the user how that goes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use anyhow::{Context, Result, bail};
use hence_core::{Reasoner, Snapshot};
use hence_input::{Imports, Input, Purpose, size_of_files};
use hence_io::{Document, Listing, Prefixes};

use crate::args::{Common, Filters, Reasoning};
use crate::console::{self, Console, Measure, counted};
use crate::lints::{self, Schema};
use crate::{memory, options};

/// An [`Input`] with progress, warnings and hints on the console.
pub(crate) struct Reader {
    pub(crate) input: Input,
    pub(crate) console: Console,
    /// What has been taken from the pipes among the files.
    pub(crate) copies: Arc<BTreeMap<PathBuf, Vec<u8>>>,
    pub(crate) schema: Vec<PathBuf>,
    imports: Imports,
    follows_imports: bool,
    has_read_stdin: bool,
}

impl Reader {
    pub(crate) fn new(flags: &Reasoning, common: &Common, purpose: Purpose) -> Result<Self> {
        let input = Input::new(options::from_flags(flags, common)?, purpose);
        Self::of(input, flags, common)
    }

    /// For a command that writes the closure.
    pub(crate) fn for_closure(
        flags: &Reasoning,
        common: &Common,
        filters: &Filters,
    ) -> Result<Self> {
        let mut options = options::from_flags(flags, common)?;
        options.existential = filters.existential;
        options.check()?;
        Self::of(Input::new(options, Purpose::Materialize), flags, common)
    }

    fn of(input: Input, flags: &Reasoning, common: &Common) -> Result<Self> {
        Ok(Self {
            input,
            console: Console {
                is_quiet: common.quiet,
            },
            copies: Arc::default(),
            schema: flags.schema.clone(),
            imports: Imports::new(&flags.imports)?,
            follows_imports: !flags.imports.is_empty(),
            has_read_stdin: false,
        })
    }

    /// Reads the files and folders at `paths` and then the schema, each with its imports, and says
    /// what was skipped.
    pub(crate) fn read(&mut self, paths: &[PathBuf]) -> Result<()> {
        let files = self.list(paths)?;
        let schema = self.list(&self.schema)?;
        self.read_files(&files)?;
        if !schema.is_empty() {
            let first = self.input.documents().len();
            self.read_files(&schema)?;
            self.follow_imports(first)?;
            self.input.make_schema_from(first);
        }
        self.follow_imports(0)?;
        if self.follows_imports && !self.imports.missing(&self.input).is_empty() {
            for fault in &self.imports.faults {
                self.console.warn(&fault.headline());
            }
        }
        Ok(())
    }

    /// Follows the imports of the documents from the number `importer` on.
    fn follow_imports(&mut self, importer: usize) -> Result<()> {
        if self.follows_imports {
            let first = self.input.documents().len();
            let follow = || self.imports.follow(&mut self.input, importer);
            self.console.progress("reading imports", None, follow)?;
            self.report_skipped(&self.input.documents()[first..]);
        }
        Ok(())
    }

    /// Reads one file as one document: a conclusion, or a named graph.
    pub(crate) fn read_document(&mut self, path: &Path) -> Result<()> {
        self.read_files(&[path.into()])
    }

    /// The files that `paths` stand for. The others in their folders get a note.
    pub(crate) fn list(&self, paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let listing = Listing::of_rdf(paths)?;
        self.console.notes(listing.note().as_slice());
        Ok(listing.files)
    }

    fn read_files(&mut self, files: &[PathBuf]) -> Result<()> {
        // A wrong name is better reported before a long read than after it.
        for path in files {
            self.check_name(path)?;
        }
        let first = self.input.documents().len();
        let done = self.input.progress();
        done.store(0, Ordering::Relaxed);
        let total = size_of_files(files);
        memory::expect_input(total);
        let measure = (total > 0).then_some(Measure::Fixed { done: &done, total });
        self.console
            .progress("reading", measure, || -> Result<()> {
                for path in files {
                    let outcome = match self.copies.get(path) {
                        Some(bytes) => self.input.read_copy(path, bytes),
                        None => self.input.read_path(path),
                    };
                    outcome.map_err(|error| with_flag_hint(error, path))?;
                }
                Ok(())
            })?;

        let documents = &self.input.documents()[first..];
        self.report_skipped(documents);
        for document in documents {
            if document.len + document.skipped == 0 {
                self.console
                    .warn(&format!("{} has no triples", document.name));
            }
        }
        Ok(())
    }

    fn check_name(&mut self, path: &Path) -> Result<()> {
        if path == Path::new("-") {
            if self.has_read_stdin {
                bail!("standard input can be read only once");
            }
            self.has_read_stdin = true;
        } else if path.starts_with("http:") || path.starts_with("https:") {
            bail!(
                "{}: hence opens no network connection; download the file, or pipe it in and \
                 name -",
                path.display()
            );
        } else {
            fs::metadata(path).with_context(|| path.display().to_string())?;
        }
        Ok(())
    }

    /// Says what was skipped in `documents`.
    pub(crate) fn report_skipped(&self, documents: &[Document]) {
        for document in documents.iter().filter(|document| document.skipped > 0) {
            let skipped = counted(document.skipped, "bad statement");
            let name = &document.name;
            self.console
                .report_loss(&format!("{name}: skipped {skipped}, starting with:"));
            for fault in &document.faults {
                console::line(&format!("  {}", fault.headline()));
            }
        }
    }

    /// Points out the usual mistakes in what has been read.
    pub(crate) fn lint(&self, schema: Schema) {
        if !self.console.is_quiet {
            for lint in lints::find(&self.input, schema) {
                console::line(&lint);
            }
            self.console.notes(self.note_on_imports(3).as_slice());
        }
    }

    /// A note on the imported ontologies that have not been read, which names up to `most` of them.
    pub(crate) fn note_on_imports(&self, most: usize) -> Option<String> {
        let missing = self.imports.missing(&self.input);
        if missing.is_empty() {
            return None;
        }
        let (shown, rest) = missing.split_at(missing.len().min(most));
        let mut names = format!("<{}>", shown.join(">, <"));
        if !rest.is_empty() {
            names += &format!(" and {} more", rest.len());
        }
        Some(if self.follows_imports {
            format!("--imports leads to no file for {names}")
        } else {
            format!("owl:imports is not followed, and no file given is {names}; see --imports")
        })
    }

    /// Points out what the regime does not use.
    pub(crate) fn note_unused(&self) {
        if !self.console.is_quiet {
            self.console.notes(&self.input.notes());
        }
    }

    /// Closes what has been read.
    pub(crate) fn into_reasoner(self) -> Result<Reasoner> {
        let prefixes = self.input.prefixes();
        let reason = || self.input.into_reasoner();
        let reasoner = self.console.progress("reasoning", None, reason)?;
        self.console
            .notes(&notes_of_views(reasoner.snapshot(), &prefixes));
        Ok(reasoner)
    }

    /// Closes what has been read, for a command that has no changes.
    pub(crate) fn into_snapshot(self) -> Result<Snapshot> {
        let prefixes = self.input.prefixes();
        let reason = || self.input.into_snapshot();
        let snapshot = self.console.progress("reasoning", None, reason)?;
        self.console.notes(&notes_of_views(&snapshot, &prefixes));
        Ok(snapshot)
    }
}

/// What is undefined, and which graphs the views miss.
pub(crate) fn notes_of_views(snapshot: &Snapshot, prefixes: &Prefixes) -> Vec<String> {
    let notes = snapshot.notes().into_iter();
    notes
        .map(|note| note.spell(|text| prefixes.term(text)))
        .collect()
}

/// A patch or rules among the data files fail to parse, and `--lenient` would only drop them.
fn with_flag_hint(error: hence_io::Error, path: &Path) -> hence_io::Error {
    if error.place().is_none() {
        return error;
    }
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("n3") => error.with_hint("if the file has rules, give it with --rules"),
        Some("rq") => {
            error.with_hint("a CONSTRUCT query goes to --rules, and any query to --query-file")
        }
        Some("rdfp") => error.with_hint("a patch goes to hence follow, with --patch"),
        _ => error,
    }
}
