//! `closure`

use std::sync::atomic::AtomicU64;
use std::time::Instant;

use anyhow::Result;
use hence_core::{Graphs, Regime, Selection, Snapshot, Status};
use hence_io::{Format, Output, Prefixes, Writer, Written};
use hence_terms::{Id, Quad};

use super::filters;
use super::stats::Stats;
use super::summary::{Summary, Times};
use super::target::Target;
use crate::args::Closure;
use crate::clashes::ClashCheck;
use crate::console::{Console, Measure};
use crate::exit::{Exit, Watchdog};
use crate::lints::Schema;
use crate::reader::Reader;

/// A run that has read its input.
struct Job<'a> {
    args: &'a Closure,
    console: Console,
    target: Target<'a>,
    output: Output,
    selection: Selection,
    prefixes: Prefixes,
    workers: usize,
    start: Instant,
    summary: Summary,
}

pub(super) fn run(args: &Closure) -> Result<Exit> {
    let start = Instant::now();
    let watchdog = Watchdog::start(args.common.timeout);
    let mut reader = Reader::for_closure(&args.reasoning, &args.common, &args.filters)?;
    let console = reader.console;
    let target = Target::new(args.output.as_deref());
    let output = target.open(args.format.is_some(), console)?;
    let selection = filters::selection(&args.filters, &mut reader.input)?;
    reader.read(&args.files)?;
    reader.lint(Schema::Expected);
    let mut notes = reader.input.notes();
    console.notes(&notes);
    if args.json {
        notes.extend(reader.note_on_imports(usize::MAX));
    }
    let mut job = Job {
        args,
        console,
        target,
        output,
        selection,
        prefixes: reader.input.prefixes(),
        workers: reader.input.workers(),
        start,
        summary: Summary {
            format: Format::NTriples,
            statements: reader.input.statements(),
            written: Written::default(),
            times: Times {
                read: start.elapsed(),
                ..Times::default()
            },
            stats: None,
            sent: None,
            notes,
        },
    };
    if args.reasoning.regime == Regime::Owl2Dl {
        job.close_ontology(reader)?;
    } else if job.close_by_rules(reader)? == Exit::Inconsistent {
        return Ok(Exit::Inconsistent);
    }
    job.output.finish()?;
    drop(watchdog);
    job.summary.times.written = start.elapsed();
    job.summary.show(args, console)?;
    Ok(Exit::Yes)
}

/// Refuses a format that is only read, before any work is done.
pub(super) fn check_format(args: &Closure) -> Result<()> {
    Target::new(args.output.as_deref()).check_format(args.format)
}

impl Job<'_> {
    fn close_by_rules(&mut self, reader: Reader) -> Result<Exit> {
        let snapshot = reader.into_snapshot()?;
        let clashes = ClashCheck {
            prefixes: &self.prefixes,
            is_strict: self.args.filters.strict,
        };
        if clashes.must_stop(&snapshot)? {
            return Ok(Exit::Inconsistent);
        }
        self.selection.trivial = filters::trivial(&self.args.filters, &snapshot)?;
        let selection = std::mem::take(&mut self.selection);
        self.write(has_graphs(&snapshot, &selection), |writer, output| {
            writer.closure(&selection.of(&snapshot), output)
        })?;
        if self.args.stats {
            self.summary.stats = Some(Stats::new(&snapshot, &selection, &self.prefixes));
        }
        // The process ends here, and freeing a large closure takes a while.
        std::mem::forget(snapshot);
        Ok(Exit::Yes)
    }

    fn close_ontology(&mut self, reader: Reader) -> Result<()> {
        let direct = reader.input.into_direct()?;
        let closure = self
            .console
            .reasoning(&direct.settings.progress, || direct.closure())?;
        self.console.notes(&closure.notes);
        self.summary.notes.extend(closure.notes);
        let dictionary = &closure.dictionary;
        let select = |quads: Vec<Quad>, status| {
            let place = |quad| self.selection.place(quad, status, dictionary);
            Vec::from_iter(quads.into_iter().filter_map(place))
        };
        let mut quads = select(closure.inferred, Status::Inferred);
        let inferred = quads.len();
        if self.args.stats {
            self.summary.stats = Some(Stats::of_quads(&quads, dictionary, &self.prefixes));
        }
        quads.extend(select(closure.asserted, Status::Asserted));
        let has_graphs = quads.iter().any(|quad| quad.graph != Id::NONE);
        self.write(has_graphs, |writer, output| {
            writer.quads(dictionary, quads, output)
        })?;
        self.summary.written.inferred = inferred;
        Ok(())
    }

    fn write(
        &mut self,
        has_graphs: bool,
        write: impl FnOnce(&Writer<'_>, &mut Output) -> Result<Written, hence_io::Error>,
    ) -> Result<()> {
        self.summary.times.reasoned = self.start.elapsed();
        self.summary.format = self.target.format(self.args.format, has_graphs);
        let done = AtomicU64::new(0);
        let mut writer = Writer::new(self.summary.format, &self.prefixes);
        writer.sorted = self.args.sorted;
        writer.skolem = self.args.filters.skolem.as_deref();
        writer.workers = self.workers;
        writer.progress = Some(&done);
        // A bar would be drawn in the midst of the output.
        let is_quiet = self.console.is_quiet || self.target.is_terminal();
        let measure = Measure::Fixed {
            done: &done,
            total: 1000,
        };
        let written = Console { is_quiet }.progress("writing", Some(measure), || {
            write(&writer, &mut self.output)
        });
        self.summary.written = written.map_err(|error| error.in_file(self.output.name()))?;
        Ok(())
    }
}

/// Whether any selected quad is in a named graph.
pub(super) fn has_graphs(snapshot: &Snapshot, selection: &Selection) -> bool {
    let keeps_names = !selection.inferred_only
        || snapshot.settings().graphs == Graphs::Separate
        || snapshot.defined().any(|quad| quad.graph != Id::NONE);
    selection.into.is_some() || (keeps_names && snapshot.has_named_graphs())
}
