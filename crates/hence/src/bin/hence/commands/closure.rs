//! `closure`

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::time::Instant;

use anyhow::Result;
use hence_core::{Graphs, Selection, Snapshot, Trivial};
use hence_io::{Format, Output, Writer};

use super::stats::Stats;
use super::summary::Summary;
use crate::args::{Closure, Filters};
use crate::exit::{self, Exit, Watchdog};
use crate::input::Input;

pub(super) fn run(args: &Closure) -> Result<Exit> {
    let (start, watchdog) = (Instant::now(), Watchdog::start(args.common.timeout));
    let mut input = Input::new(&args.reasoning, &args.common)?;
    let path = args
        .output
        .as_deref()
        .filter(|&path| path != Path::new("-"));
    path.map(|_| exit::clean_up_on_signals()).transpose()?;
    let mut output = path.map_or_else(|| Ok(Output::stdout()), Output::create)?;
    if let Some(path) = path.filter(|path| {
        path.extension().is_some() && args.format.or(Format::of_path(path)).is_none()
    }) {
        input.console.say(&format!(
            "note: the name {} shows no RDF format, so it gets N-Triples or N-Quads; see --format",
            path.display()
        ));
    }
    let mut selection = selection(&mut input, &args.filters)?;
    input.read(&args.files)?;
    input.lint(true);
    let read = start.elapsed();

    let snapshot = input.reason()?.into_snapshot();
    if input.must_stop(&snapshot, args.filters.strict)? {
        return Ok(Exit::Inconsistent);
    }
    selection.trivial = args
        .filters
        .skip_trivial
        .then(|| Trivial::new(&snapshot))
        .transpose()?;
    let reasoned = start.elapsed();

    let (prefixes, done) = (input.prefixes(), AtomicU64::new(0));
    let mut writer = Writer::new(
        format(args.format, path, has_graphs(&snapshot, &selection)),
        &prefixes,
    );
    (writer.sorted, writer.workers, writer.progress) =
        (args.sorted, input.settings.workers, Some(&done));
    // A bar would be drawn in the midst of the output.
    let mut console = input.console;
    console.is_quiet |= path.is_none() && io::stdout().is_terminal();
    let written = console.progress("writing", Some((&done, 1000)), || {
        writer.closure(&selection.of(&snapshot), &mut output)
    });
    let written = written.map_err(|error| error.in_file(output.name()))?;
    output.finish()?;
    drop(watchdog);
    let times = [read, reasoned, start.elapsed()];
    let stats = args
        .stats
        .then(|| Stats::new(&snapshot, &selection, &prefixes));
    Summary {
        format: writer.format,
        written,
        times,
        stats,
        sent: None,
    }
    .show(args, &input)?;
    // The process ends here, and freeing a large closure takes a while.
    std::mem::forget(snapshot);
    Ok(Exit::Yes)
}

/// Applies the filters of `closure` or `follow`, before anything is read.
pub(super) fn selection(input: &mut Input, filters: &Filters) -> Result<Selection> {
    input.settings.existential = filters.existential;
    let mut selection = Selection::default();
    selection.inferred_only = filters.inferred_only;
    selection.into = filters
        .into
        .as_ref()
        .map(|iri| input.loader.dataset.dictionary.pin(iri))
        .transpose()?;

    Ok(selection)
}

pub(super) fn has_graphs(snapshot: &Snapshot, selection: &Selection) -> bool {
    let keeps_names = !selection.inferred_only || snapshot.settings().graphs == Graphs::Separate;
    selection.into.is_some() || keeps_names && snapshot.has_named_graphs()
}

pub(super) fn format(stated: Option<Format>, path: Option<&Path>, has_graphs: bool) -> Format {
    let by_default = match (path.is_none() && io::stdout().is_terminal(), has_graphs) {
        (true, false) => Format::Turtle,
        (true, true) => Format::TriG,
        (false, false) => Format::NTriples,
        (false, true) => Format::NQuads,
    };
    stated
        .or(path.and_then(Format::of_path))
        .unwrap_or(by_default)
}
