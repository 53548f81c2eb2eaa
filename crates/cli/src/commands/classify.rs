//! `classify`

use std::time::Instant;

use anyhow::{Result, bail};
use hence_core::Regime;
use hence_direct::{Hierarchy, Links};
use hence_input::Purpose;
use hence_io::{Format, Output, Writer};
use serde_json::json;

use super::target::Target;
use super::unsatisfiable::Findings;
use super::{describe, summary};
use crate::args::{Classify, GraphMode, Layout};
use crate::console;
use crate::exit::{Exit, Watchdog};
use crate::lints::Schema;
use crate::reader::Reader;

pub(super) fn run(args: &Classify) -> Result<Exit> {
    let start = Instant::now();
    check_flags(args)?;
    let watchdog = Watchdog::start(args.common.timeout);
    let mut reader = Reader::new(&args.reasoning, &args.common, Purpose::Explain)?;
    let console = reader.console;
    let target = Target::new(args.output.as_deref());
    if args.format.is_none() && args.class.is_none() {
        target.check_format(None)?;
    }
    let mut output = target.open(args.format.is_some() || args.class.is_some(), console)?;
    reader.read(&args.files)?;
    reader.lint(Schema::Optional);
    let mut notes = Vec::from_iter(
        args.json
            .then(|| reader.note_on_imports(usize::MAX))
            .flatten(),
    );
    let read = start.elapsed();

    let direct = reader.input.into_direct()?;
    let progress = &direct.settings.progress;
    let mut premise = console.progress("preparing", None, || direct.premise())?;
    let unmapped = premise.note();
    console.notes(unmapped.as_slice());
    notes.extend(unmapped);
    if let Some(text) = &args.class {
        let description = console.reasoning(progress, || premise.describe("--class", text))?;
        drop(watchdog);
        console.notes(&description.notes);
        describe::write(&description, premise.speller(), notes, args.json, output)?;
        return Ok(exit(args, description.is_satisfiable));
    }
    let hierarchy = console.reasoning(progress, || premise.classify())?;
    let reasoned = start.elapsed();

    let mut writer = Writer::new(Format::NTriples, direct.stated.prefixes());
    writer.sorted = args.sorted;
    writer.workers = direct.settings.workers;
    let written = write(&hierarchy, writer, args, target, &mut output)
        .map_err(|error| error.in_file(output.name()))?;
    output.finish()?;
    // The hierarchy is out. The search for justifications looks at the clock itself.
    drop(watchdog);
    let done = start.elapsed();

    let limit = if console.is_quiet && !args.json {
        0
    } else {
        args.limit
    };
    let findings = console.progress("explaining", None, || {
        Findings::new(&premise, &hierarchy, limit)
    })?;
    if args.json {
        notes.extend(findings.note());
        let summary = json!({
            "classes": hierarchy.classes().len(),
            "individuals": hierarchy.individuals().len(),
            "written": written,
            "unsatisfiable": findings.to_json(),
            "seconds": summary::Times { read, reasoned, written: done }.to_json(),
            "notes": notes,
        });
        target.print_summary(&summary)?;
    } else {
        findings.show(args.strict, console);
        console.say(&format!(
            "classified {} and {} in {:.2} s",
            console::counted(hierarchy.classes().len(), "class"),
            console::counted(hierarchy.individuals().len(), "individual"),
            start.elapsed().as_secs_f64()
        ));
    }
    let exit = exit(args, findings.is_empty());
    // The process ends here, and freeing a large ontology takes a while.
    std::mem::forget((premise, hierarchy, direct));
    Ok(exit)
}

fn check_flags(args: &Classify) -> Result<()> {
    if args.reasoning.regime != Regime::Owl2Dl {
        bail!("classify works under owl2dl alone; hence closure has the other regimes");
    } else if args.reasoning.graphs == GraphMode::Separate {
        bail!(
            "classify takes the union of all graphs as one ontology; --graphs separate does not apply"
        );
    } else if args.all && args.format == Some(Layout::Tree) {
        bail!("a tree shows the direct links, so --all needs an RDF format");
    }
    Ok(())
}

fn exit(args: &Classify, is_satisfiable: bool) -> Exit {
    if args.strict && !is_satisfiable {
        Exit::No
    } else {
        Exit::Yes
    }
}

/// Returns the number of triples, unless it writes a tree.
fn write(
    hierarchy: &Hierarchy,
    mut writer: Writer<'_>,
    args: &Classify,
    target: Target<'_>,
    output: &mut Output,
) -> Result<Option<usize>, hence_io::Error> {
    writer.format = match args.format {
        Some(Layout::Rdf(format)) => format,
        None if args.all || !target.is_terminal() => target.format(None, false),
        None | Some(Layout::Tree) => {
            hierarchy.write_tree(output)?;
            return Ok(None);
        }
    };
    let links = if args.all { Links::All } else { Links::Direct };
    Ok(Some(
        writer
            .closure(&hierarchy.triples(links), output)?
            .statements,
    ))
}
