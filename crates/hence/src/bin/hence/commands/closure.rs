//! `closure`

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::time::Instant;

use anyhow::Result;
use hence_core::{Graphs, Selection, Snapshot};
use hence_io::{Format, Output, Writer};

use super::filters;
use super::stats::Stats;
use super::summary::{Summary, Times};
use hence_terms::Id;

use crate::args::Closure;
use crate::clashes::ClashCheck;
use crate::console::{Console, Measure};
use crate::exit::{self, Exit, Watchdog};
use crate::lints::Schema;
use crate::reader::Reader;

pub(super) fn run(args: &Closure) -> Result<Exit> {
    let start = Instant::now();
    let watchdog = Watchdog::start(args.common.timeout);
    let mut reader = Reader::new(
        &args.reasoning,
        &args.common,
        filters::purpose(&args.filters),
    )?;
    let console = reader.console;
    let path = args
        .output
        .as_deref()
        .filter(|&path| path != Path::new("-"));
    let mut output = match path {
        Some(path) => create(path, args.format, console)?,
        None => Output::stdout(),
    };
    let mut selection = filters::selection(&args.filters, &mut reader.input)?;
    reader.read(&args.files)?;
    reader.lint(Schema::Expected);
    let mut notes = reader.input.notes();
    console.notes(&notes);
    if args.json {
        notes.extend(reader.note_on_imports(usize::MAX));
    }
    let read = start.elapsed();

    let prefixes = reader.input.prefixes();
    let statements = reader.input.statements();
    let workers = reader.input.workers();
    let snapshot = reader.into_snapshot()?;
    let clashes = ClashCheck {
        prefixes: &prefixes,
        is_strict: args.filters.strict,
    };
    if clashes.must_stop(&snapshot)? {
        return Ok(Exit::Inconsistent);
    }
    selection.trivial = filters::trivial(&args.filters, &snapshot)?;
    let reasoned = start.elapsed();

    let done = AtomicU64::new(0);
    let format = format(args.format, path, has_graphs(&snapshot, &selection));
    let mut writer = Writer::new(format, &prefixes);
    writer.sorted = args.sorted;
    writer.skolem = args.filters.skolem.as_deref();
    writer.workers = workers;
    writer.progress = Some(&done);
    // A bar would be drawn in the midst of the output.
    let is_quiet = console.is_quiet || is_terminal(path);
    let measure = Measure {
        done: &done,
        total: 1000,
    };
    let write = || writer.closure(&selection.of(&snapshot), &mut output);
    let written = Console { is_quiet }.progress("writing", Some(measure), write);
    let written = written.map_err(|error| error.in_file(output.name()))?;
    output.finish()?;
    drop(watchdog);

    let summary = Summary {
        format,
        statements,
        written,
        times: Times {
            read,
            reasoned,
            written: start.elapsed(),
        },
        stats: args
            .stats
            .then(|| Stats::new(&snapshot, &selection, &prefixes)),
        sent: None,
        notes,
    };
    summary.show(args, console)?;
    // The process ends here, and freeing a large closure takes a while.
    std::mem::forget(snapshot);
    Ok(Exit::Yes)
}

/// Begins the file of `-o`.
fn create(path: &Path, stated: Option<Format>, console: Console) -> Result<Output> {
    exit::clean_up_on_signals()?;
    let output = Output::create(path)?;
    if path.extension().is_some() && stated.is_none() && Format::of_path(path).is_none() {
        console.say(&format!(
            "note: the name {} shows no RDF format, so it gets N-Triples or N-Quads; see --format",
            path.display()
        ));
    }
    Ok(output)
}

/// Whether the output goes to a terminal.
fn is_terminal(path: Option<&Path>) -> bool {
    path.is_none() && io::stdout().is_terminal()
}

/// Whether any selected quad is in a named graph.
pub(super) fn has_graphs(snapshot: &Snapshot, selection: &Selection) -> bool {
    let keeps_names = !selection.inferred_only
        || snapshot.settings().graphs == Graphs::Separate
        || snapshot.defined().any(|quad| quad.graph != Id::NONE);
    selection.into.is_some() || (keeps_names && snapshot.has_named_graphs())
}

/// The format to write: that of the flag, else of the file's name, else one that suits the output.
pub(super) fn format(stated: Option<Format>, path: Option<&Path>, has_graphs: bool) -> Format {
    if let Some(format) = stated.or(path.and_then(Format::of_path)) {
        format
    } else if is_terminal(path) {
        if has_graphs {
            Format::TriG
        } else {
            Format::Turtle
        }
    } else if has_graphs {
        Format::NQuads
    } else {
        Format::NTriples
    }
}
