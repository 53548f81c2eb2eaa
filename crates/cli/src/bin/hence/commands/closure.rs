//! `closure`

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::time::Instant;

use anyhow::Result;
use hence_core::{Graphs, Snapshot, Trivial};
use hence_io::{Format, Output, Selection, Writer, Written};
use serde_json::json;

use super::stats::Stats;
use crate::args::{Closure, Filters};
use crate::console::{self, counted};
use crate::exit::{self, Exit, Watchdog};
use crate::input::Input;

pub(super) fn run(args: &Closure) -> Result<Exit> {
    let (start, watchdog) = (Instant::now(), Watchdog::start(args.common.timeout));
    let mut input = Input::new(&args.reasoning, &args.common)?;
    let path = args.output.as_deref().filter(|&path| path != Path::new("-"));
    path.map(|_| exit::clean_up_on_signals()).transpose()?;
    let mut output = path.map_or_else(|| Ok(Output::stdout()), Output::create)?;
    let mut selection = read(&mut input, &args.files, &args.filters)?;
    let read = start.elapsed();

    let snapshot = input.reason()?.into_snapshot();
    if input.must_stop(&snapshot, args.filters.strict)? {
        return Ok(Exit::Inconsistent);
    }
    selection.trivial = args.filters.skip_trivial.then(|| Trivial::new(&snapshot)).transpose()?;
    let reasoned = start.elapsed();

    let (prefixes, done) = (input.prefixes(), AtomicU64::new(0));
    let mut writer = Writer::new(format(args.format, path, has_graphs(&snapshot, &selection)), &prefixes);
    (writer.sorted, writer.workers, writer.progress) = (args.sorted, input.settings.workers, Some(&done));
    // A bar would be drawn in the midst of the output.
    let mut console = input.console;
    console.is_quiet |= path.is_none() && io::stdout().is_terminal();
    let written = console
        .progress("writing", Some((&done, 1000)), || writer.closure(&snapshot, &selection, &mut output));
    let written = written.map_err(|error| error.in_file(output.name()))?;
    output.finish()?;
    drop(watchdog);
    let total = start.elapsed();
    report_losses(&input, &snapshot, writer.format, &written);

    let statements: usize = input.loader.documents.iter().map(|document| document.len).sum();
    let stats = args.stats.then(|| Stats::new(&snapshot, &selection, &prefixes));
    if args.json {
        let [read, reason, write] =
            [read, reasoned - read, total - reasoned].map(|phase| phase.as_secs_f64());
        let summary = json!({
            "read": statements, "inferred": written.inferred, "written": written.statements,
            "seconds": { "read": read, "reason": reason, "write": write }, "stats": stats,
        });
        if path.is_some() { console::print_json(&summary)? } else { console::line(&summary.to_string()) }
    } else {
        stats.inspect(|stats| console::line(&stats.to_string()));
        let [read, inferred, wrote] =
            [statements, written.inferred, written.statements].map(|n| indicatif::HumanCount(n as u64));
        input
            .console
            .say(&format!("read {read}, inferred {inferred}, wrote {wrote} in {:.2} s", total.as_secs_f64()));
    }
    // The process ends here, and freeing a large closure takes a while.
    std::mem::forget(snapshot);
    Ok(Exit::Yes)
}

/// Reads the input of `closure` or `follow`.
pub(super) fn read(input: &mut Input, files: &[std::path::PathBuf], filters: &Filters) -> Result<Selection> {
    input.settings.existential = filters.existential;
    let mut selection = Selection::default();
    selection.inferred_only = filters.inferred_only;
    selection.into = filters.into.as_ref().map(|iri| input.loader.dataset.dictionary.pin(iri)).transpose()?;
    input.read(files)?;
    input.lint(true);
    Ok(selection)
}

fn has_graphs(snapshot: &Snapshot, selection: &Selection) -> bool {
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
    stated.or(path.and_then(Format::of_path)).unwrap_or(by_default)
}

fn report_losses(input: &Input, snapshot: &Snapshot, format: Format, written: &Written) {
    if written.dropped_names > 0 {
        let quads = counted(written.dropped_names, "quad");
        input.console.report_loss(&format!(
            "{format} has no named graphs, so {quads} lost the graph name; N-Quads and TriG keep it"
        ));
    }
    if written.unwritable > 0 {
        input.console.report_loss(&format!(
            "left out {} that {format} cannot hold, starting with:",
            counted(written.unwritable, "triple")
        ));
        let prefixes = input.prefixes();
        written.examples.iter().for_each(|quad| {
            console::line(&format!("  {} .", prefixes.triple(snapshot.dictionary(), quad.triple())))
        });
    }
}
