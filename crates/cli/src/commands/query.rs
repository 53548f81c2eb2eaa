//! `query`

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Instant;

use anyhow::{Context as _, Result, bail};
use hence_budget::Budget;
use hence_core::Regime;
use hence_direct::Endpoint;
use hence_input::Purpose;
use hence_io::{Format, Prefixes};
use hence_sparql::{Answer, Context, Query, ResultFormat, with_stack_for};

use crate::args::{self, shared::iri};
use crate::clashes::ClashCheck;
use crate::console::{self, counted};
use crate::exit::{Exit, Watchdog};
use crate::lints::{self, Schema};
use crate::reader::Reader;
use crate::spelling::misspelling;

pub(super) fn run(args: &args::Query) -> Result<Exit> {
    let _watchdog = Watchdog::start(args.common.timeout);
    let text = match &args.query_file {
        Some(path) => hence_io::read_text(path)?,
        None => args.query.clone().unwrap_or_default(),
    };
    if args.query.is_some() && Path::new(&text).is_file() {
        bail!("--query takes the text of a query; for the file {text}, use --query-file");
    }
    let mut reader = Reader::new(&args.reasoning, &args.common, Purpose::Query)?;
    reader.read(&args.files)?;
    for named in &args.named {
        let (name, path) = named.rsplit_once('=').context("--named takes IRI=FILE")?;
        let name = iri(name).map_err(anyhow::Error::msg).context("--named")?;
        reader.read_document(Path::new(path))?;
        reader.input.move_last_into(name.as_ref())?;
    }
    with_stack_for(&text, || answer(args, &text, reader))?
}

fn answer(args: &args::Query, text: &str, mut reader: Reader) -> Result<Exit> {
    let console = reader.console;
    let prefixes = reader.input.prefixes();
    let query = parse(
        args,
        text,
        &prefixes,
        &Budget::new(&args.memory.memory(), None),
    )?;
    for warning in query.warnings().iter() {
        console.warn(warning);
    }
    if args.algebra {
        console::print(&query.algebra(&prefixes))?;
        return Ok(Exit::Yes);
    }
    let format = format(args, &query).for_result(query.gives_graph())?;

    reader.lint(Schema::Optional);
    reader.note_unused();
    lint(&query, &reader);
    let why_nothing = lints::missing_schema(&reader.input);
    if query.uses_named_graphs() {
        reader.input.expect_named_graphs();
    }
    let start;
    let answer = if args.reasoning.regime == Regime::Owl2Dl {
        start = Instant::now();
        answer_directly(args, &query, reader)?
    } else {
        let snapshot = reader.into_snapshot()?;
        let clashes = ClashCheck {
            prefixes: &prefixes,
            is_strict: args.strict,
        };
        if clashes.must_stop(&snapshot)? {
            return Ok(Exit::Inconsistent);
        }
        start = Instant::now();
        // What the closure has taken is known only now.
        let answer = query.answer(&snapshot, &Budget::new(&args.memory.memory(), None))?;
        // The process ends soon, and freeing a large closure takes a while.
        std::mem::forget(snapshot);
        answer
    };
    let count = answer.write(format, &prefixes, &mut io::stdout())?;
    if count == 0
        && let Some(hint) = why_nothing
    {
        console.say(&hint);
    }
    if io::stderr().is_terminal() {
        let noun = if query.gives_graph() {
            "triple"
        } else {
            "result"
        };
        let seconds = start.elapsed().as_secs_f64();
        console.say(&format!("{} in {seconds:.3} s", counted(count, noun)));
    }
    Ok(Exit::Yes)
}

/// Under the Direct Semantics, where there is no closure to match.
fn answer_directly(args: &args::Query, query: &Query, reader: Reader) -> Result<Answer> {
    let mut endpoint = Endpoint::new(reader.input.into_direct()?);
    let budget = Budget::new(&args.memory.memory(), None);
    let answer = reader
        .console
        .progress("reasoning", None, || endpoint.answer(query, &budget));
    reader.console.notes(&endpoint.notes);
    Ok(answer?)
}

fn parse(args: &args::Query, text: &str, prefixes: &Prefixes, budget: &Budget) -> Result<Query> {
    let name = match &args.query_file {
        Some(path) => path.display().to_string(),
        None => "--query".into(),
    };
    // So `<x>` means in the query what it means in the data beside it.
    let file = args.query_file.as_ref().or(args.files.first());
    let base = args
        .reasoning
        .base
        .clone()
        .or_else(|| hence_io::file_url(file?));
    let context = Context {
        name: &name,
        prefixes,
        base: base.as_deref(),
        budget,
    };
    Ok(Query::parse(text, context)?)
}

fn format(args: &args::Query, query: &Query) -> ResultFormat {
    if let Some(format) = args.format {
        format
    } else if args.json {
        ResultFormat::Json
    } else if io::stdout().is_terminal() {
        ResultFormat::Table
    } else if query.gives_graph() {
        ResultFormat::Rdf(Format::NTriples)
    } else {
        ResultFormat::Tsv
    }
}

/// Points out the names in the query that the data lacks, and that are most likely mistakes.
fn lint(query: &Query, reader: &Reader) {
    let is_absent = |term: &&String| reader.input.dataset().dictionary.id(term).is_none();
    let absent: BTreeSet<_> = query.terms().iter().filter(is_absent).collect();
    for term in absent {
        if let Some(warning) = misspelling(term) {
            reader.console.say(&warning);
        }
    }
    let Some(graphs) = &query.graphs else {
        return;
    };
    let names = graphs.default.iter().chain(&graphs.named).flatten();
    let names: BTreeSet<_> = names.map(ToString::to_string).collect();
    for name in names.iter().filter(is_absent) {
        reader.console.warn(&format!(
            "no graph is named {name}; --named IRI=FILE loads one"
        ));
    }
}
