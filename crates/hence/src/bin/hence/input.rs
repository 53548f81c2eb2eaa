//! From the flags and the files to settings and a dataset.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use anyhow::{Context, Result, bail};
use hence_core::{Graphs, Reasoner, RuleFile, Settings, Snapshot};
use hence_entail::Inconsistency;
use hence_io::{Loader, Prefixes, ReadOptions};

use crate::args::{Common, GraphMode, Reasoning};
use crate::console::{self, Console, counted};
use crate::{lints, memory};

/// Reads the input of one command.
pub(crate) struct Input {
    pub(crate) settings: Settings,
    pub(crate) loader: Loader,
    pub(crate) console: Console,
    has_read_stdin: bool,
}

impl Input {
    pub(crate) fn new(args: &Reasoning, common: &Common) -> Result<Self> {
        let mut settings = Settings::new(args.regime);
        settings.datatypes = args.datatypes;
        settings.graphs = if args.graphs == GraphMode::Union {
            Graphs::Union
        } else {
            Graphs::Separate
        };
        settings.workers = args.workers.map_or(settings.workers, usize::from);
        for path in &args.rules {
            let name = path.display().to_string();
            let text = hence_io::read_text(path)?;
            settings.rules.push(RuleFile::new(
                &name,
                &text,
                hence_io::file_url(path).as_deref(),
            )?);
        }
        let mut options = ReadOptions::default();
        (options.format, options.lenient, options.workers) =
            (args.input_format, args.lenient, settings.workers);
        (options.encoding, options.base) = (args.encoding.clone(), args.base.clone());
        for context in &args.context {
            let (url, path) = context
                .rsplit_once('=')
                .map_or((None, &**context), |(url, path)| {
                    (Some(url.to_owned()), path)
                });
            fs::metadata(path).with_context(|| path.to_owned())?;
            options.contexts.push((url, path.into()));
        }
        Ok(Self {
            settings,
            loader: Loader::new(options),
            console: Console {
                is_quiet: common.quiet,
            },
            has_read_stdin: false,
        })
    }

    /// Reads `files`, and says what was skipped.
    pub(crate) fn read(&mut self, files: &[PathBuf]) -> Result<()> {
        for path in files {
            if path == Path::new("-") && std::mem::replace(&mut self.has_read_stdin, true) {
                bail!("standard input can be read only once");
            }

            if path.starts_with("http:") || path.starts_with("https:") {
                bail!(
                    "{}: hence opens no network connection; download the file, or pipe it in and name -",
                    path.display()
                );
            }
            // A wrong name is better reported before a long read than after it.
            if path != Path::new("-") {
                fs::metadata(path).with_context(|| path.display().to_string())?;
            }
        }
        let (done, first) = (
            Arc::clone(&self.loader.options.progress),
            self.loader.documents.len(),
        );
        done.store(0, Ordering::Relaxed);
        let bytes = size(files);
        memory::expect_input(bytes);
        let measure = Some((&*done, bytes)).filter(|&(_, total)| total > 0);
        let mut read = |path: &PathBuf| {
            self.loader
                .read_path(path)
                .map_err(|error| with_flag_hint(error, path))
        };
        self.console
            .progress("reading", measure, || files.iter().try_for_each(&mut read))?;
        self.report_skipped(first);
        let empty = self.loader.documents[first..]
            .iter()
            .filter(|document| document.len + document.skipped == 0);
        empty.for_each(|document| {
            self.console
                .warn(&format!("{} has no triples", document.name))
        });
        Ok(())
    }

    /// Says what was skipped in the files from the one with the number `first` on.
    pub(crate) fn report_skipped(&self, first: usize) {
        for document in self.loader.documents[first..]
            .iter()
            .filter(|document| document.skipped > 0)
        {
            let (skipped, name) = (counted(document.skipped, "bad statement"), &document.name);
            self.console
                .report_loss(&format!("{name}: skipped {skipped}, starting with:"));
            document
                .faults
                .iter()
                .for_each(|fault| console::line(&format!("  {}", fault.headline())));
        }
    }

    /// Points out the usual mistakes in what has been read.
    pub(crate) fn lint(&self, expects_schema: bool) {
        if !self.console.is_quiet {
            lints::find(&self.loader, &self.settings, expects_schema)
                .iter()
                .for_each(|lint| console::line(lint));
        }
    }

    pub(crate) fn prefixes(&self) -> Prefixes {
        self.loader.prefixes.clone().with_standard()
    }

    /// Closes what has been read.
    pub(crate) fn reason(&mut self) -> Result<Reasoner> {
        let dataset = std::mem::take(&mut self.loader.dataset);
        Ok(self
            .console
            .progress("reasoning", None, || Reasoner::new(&self.settings, dataset))?)
    }

    /// Warns if the input is inconsistent. Says whether `--strict` makes that the end.
    pub(crate) fn must_stop(&self, snapshot: &Snapshot, is_strict: bool) -> Result<bool> {
        Ok(self.report_clashes(Inconsistency::find(snapshot)?, is_strict))
    }

    pub(crate) fn report_clashes(&self, found: Option<Inconsistency>, is_strict: bool) -> bool {
        let Some(Inconsistency {
            snapshot, clashes, ..
        }) = found
        else {
            return false;
        };
        let prefixes = self.prefixes();
        let first = clashes[0].describe(|term| prefixes.term(snapshot.dictionary().text(term)));
        let text = format!(
            "the input is inconsistent: {first} ({}; hence consistent shows the causes)",
            counted(clashes.len(), "clash")
        );
        if is_strict {
            console::line(&format!("error: {text}"))
        } else {
            self.console.warn(&text)
        }
        is_strict
    }
}

/// A patch or rules among the data files fail to parse, and `--lenient` would only drop them.
fn with_flag_hint(error: hence_io::Error, path: &Path) -> hence_io::Error {
    match path
        .extension()
        .and_then(|extension| extension.to_str())
        .filter(|_| error.place().is_some())
    {
        Some("n3") => error.with_hint("if the file has rules, give it with --rules"),
        Some("rdfp") => error.with_hint("a patch goes to hence follow, with --patch"),
        _ => error,
    }
}

/// The bytes of those files whose size is known.
pub(crate) fn size(files: &[PathBuf]) -> u64 {
    files
        .iter()
        .filter_map(|path| fs::metadata(path).ok())
        .map(|metadata| metadata.len())
        .sum()
}
