//! `query`

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::time::Instant;

use anyhow::{Context as _, Result};
use hence_core::Graphs;
use hence_io::Format;
use hence_sparql::{Context, Query, ResultFormat, with_stack_for, write_results};

use crate::args::{self, shared::iri};
use crate::console::{self, counted};
use crate::exit::{Exit, Watchdog};
use crate::input::Input;
use crate::lints;

pub(super) fn run(args: &args::Query) -> Result<Exit> {
    let _watchdog = Watchdog::start(args.common.timeout);
    let text = args
        .query_file
        .as_deref()
        .map(hence_io::read_text)
        .transpose()?
        .or(args.query.clone())
        .unwrap_or_default();
    if args.query.is_some() && std::path::Path::new(&text).is_file() {
        anyhow::bail!("--query takes the text of a query; for the file {text}, use --query-file");
    }
    let mut input = Input::new(&args.reasoning, &args.common)?;
    input.read(&args.files)?;
    for named in &args.named {
        let (name, path) = named.rsplit_once('=').context("--named takes IRI=FILE")?;
        let name = iri(name).map_err(anyhow::Error::msg).context("--named")?;
        input.read(&[path.into()])?;
        input.loader.move_last_into(name.as_ref())?;
    }
    with_stack_for(&text, || answer(args, &text, input))?
}

fn answer(args: &args::Query, text: &str, mut input: Input) -> Result<Exit> {
    let name = args
        .query_file
        .as_ref()
        .map_or("--query".into(), |path| path.display().to_string());
    // So `<x>` means in the query what it means in the data beside it.
    let own = || {
        args.query_file
            .as_ref()
            .or(args.files.first())
            .and_then(|path| hence_io::file_url(path))
    };
    let (prefixes, base) = (input.prefixes(), args.reasoning.base.clone().or_else(own));
    let query = Query::parse(
        text,
        Context {
            name: &name,
            prefixes: &prefixes,
            base: base.as_deref(),
        },
    )?;
    query
        .warnings()
        .iter()
        .for_each(|warning| input.console.warn(warning));
    if args.algebra {
        console::print(&query.algebra(&prefixes))?;
        return Ok(Exit::Yes);
    }
    let by_default = match (args.json, io::stdout().is_terminal(), query.gives_graph()) {
        (true, ..) => ResultFormat::Json,
        (_, true, _) => ResultFormat::Table,
        (.., true) => ResultFormat::Rdf(Format::NTriples),
        (.., false) => ResultFormat::Tsv,
    };
    let format = args
        .format
        .unwrap_or(by_default)
        .for_result(query.gives_graph())?;

    input.lint(false);
    lint(&query, &input);
    let why_nothing = lints::why_nothing(&input.loader, &input.settings);
    input.settings.values = true;
    if input.settings.graphs == Graphs::Union && query.uses_named_graphs() {
        input.settings.graphs = Graphs::UnionAndNamed;
    }
    let snapshot = input.reason()?.into_snapshot();
    if input.must_stop(&snapshot, args.strict)? {
        return Ok(Exit::Inconsistent);
    }
    let start = Instant::now();
    let count = query.run(&snapshot, None, |results| {
        write_results(results, format, &prefixes, &mut io::stdout().lock())
    })?;
    if let Some(hint) = why_nothing.filter(|_| count == 0) {
        input.console.say(&hint);
    }
    if io::stderr().is_terminal() {
        let noun = if query.gives_graph() {
            "triple"
        } else {
            "result"
        };
        input.console.say(&format!(
            "{} in {:.3} s",
            counted(count, noun),
            start.elapsed().as_secs_f64()
        ));
    }
    std::mem::forget(snapshot);
    Ok(Exit::Yes)
}

/// Points out the names in the query that the data lacks, and that are most likely mistakes.
fn lint(query: &Query, input: &Input) {
    let is_absent = |term: &&String| input.loader.dataset.dictionary.id(term).is_none();
    let absent: BTreeSet<_> = query.terms().iter().filter(is_absent).collect();
    absent
        .into_iter()
        .filter_map(|term| lints::misspelling(term))
        .for_each(|line| input.console.say(&line));
    let graphs = query
        .graphs
        .iter()
        .flat_map(|graphs| [&graphs.default, &graphs.named])
        .flatten()
        .flatten();
    for graph in graphs
        .map(ToString::to_string)
        .collect::<BTreeSet<_>>()
        .iter()
        .filter(is_absent)
    {
        input.console.warn(&format!(
            "no graph is named {graph}; --named IRI=FILE loads one"
        ));
    }
}
