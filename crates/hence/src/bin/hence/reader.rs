//! Reads the files of a command, and tells the user how that goes.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use anyhow::{Context, Result, bail};
use hence_core::Reasoner;
use hence_input::{Input, Purpose, size_of_files};
use hence_io::Document;

use crate::args::{Common, Reasoning};
use crate::console::{self, Console, Measure, counted};
use crate::lints::{self, Schema};
use crate::{memory, options};

/// An [`Input`] with progress, warnings and hints on the console.
pub(crate) struct Reader {
    pub(crate) input: Input,
    pub(crate) console: Console,
    has_read_stdin: bool,
}

impl Reader {
    pub(crate) fn new(flags: &Reasoning, common: &Common, purpose: Purpose) -> Result<Self> {
        Ok(Self {
            input: Input::new(options::from_flags(flags, common)?, purpose),
            console: Console {
                is_quiet: common.quiet,
            },
            has_read_stdin: false,
        })
    }

    /// Reads `files`, and says what was skipped.
    pub(crate) fn read(&mut self, files: &[PathBuf]) -> Result<()> {
        // A wrong name is better reported before a long read than after it.
        for path in files {
            self.check_name(path)?;
        }
        let first = self.input.documents().len();
        let done = self.input.progress();
        done.store(0, Ordering::Relaxed);
        let total = size_of_files(files);
        memory::expect_input(total);
        let measure = (total > 0).then_some(Measure { done: &done, total });
        self.console
            .progress("reading", measure, || -> Result<()> {
                for path in files {
                    self.input
                        .read_path(path)
                        .map_err(|error| with_flag_hint(error, path))?;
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
        }
    }

    /// Points out what the regime does not use.
    pub(crate) fn note_unused(&self) {
        if !self.console.is_quiet {
            self.console.notes(&self.input.notes());
        }
    }

    /// Closes what has been read.
    pub(crate) fn into_reasoner(self) -> Result<Reasoner> {
        let reason = || self.input.into_reasoner();
        Ok(self.console.progress("reasoning", None, reason)?)
    }

    /// Closes what has been read, for a command that has no changes.
    pub(crate) fn into_snapshot(self) -> Result<hence_core::Snapshot> {
        let reason = || self.input.into_snapshot();
        Ok(self.console.progress("reasoning", None, reason)?)
    }
}

/// A patch or rules among the data files fail to parse, and `--lenient` would only drop them.
fn with_flag_hint(error: hence_io::Error, path: &Path) -> hence_io::Error {
    if error.place().is_none() {
        return error;
    }
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("n3") => error.with_hint("if the file has rules, give it with --rules"),
        Some("rdfp") => error.with_hint("a patch goes to hence follow, with --patch"),
        _ => error,
    }
}
