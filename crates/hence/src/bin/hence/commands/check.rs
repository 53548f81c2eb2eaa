//! `check`, `consistent` and `explain`: three questions to the checker.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, bail};

use hence_report::{Question, Report, Verdict};

use crate::args::{Answer, Check, Consistent, Explain, GraphMode, ReportFormat};
use crate::exit::{Exit, Watchdog};
use crate::input::{self, Input};
use crate::{console, lints};

/// Turtle is read on one thread when lines are kept, so larger input keeps them only for a proof.
const SMALL_INPUT: u64 = 32 << 20;

/// Up to so many triples, more workers take longer to start and to agree than they save.
const FEW_TRIPLES: usize = 256;

pub(super) fn check(args: &Check) -> Result<Exit> {
    let (mut input, watchdog) = start(&args.answer, args.explain, &args.premises)?;
    // The first file keeps its blank node labels, and a no quotes those of the conclusion.
    input.read(std::slice::from_ref(&args.conclusion))?;
    let mut question = Question::new(Some(input.loader.take_last()));
    (question.explain, question.ignore_clashes) = (args.explain, args.ignore_clashes);
    input.read(&args.premises)?;
    let sizes: Vec<_> = input
        .loader
        .documents
        .iter()
        .map(|document| document.len)
        .collect();
    let (console, report) = (input.console, ask(input, question, &args.answer)?);
    drop(watchdog);
    if report.verdict == Verdict::NotEntailed && sizes[0] > sizes[1..].iter().sum() {
        console
            .say("note: the conclusion is larger than the premises; it is the file that goes last");
    }
    show(&report, &args.answer)
}

pub(super) fn consistent(args: &Consistent) -> Result<Exit> {
    let (mut input, watchdog) = start(&args.answer, args.explain, &args.files)?;
    input.read(&args.files)?;
    let mut question = Question::new(None);
    question.explain = args.explain;
    let report = ask(input, question, &args.answer)?;
    drop(watchdog);
    show(&report, &args.answer)
}

pub(super) fn explain(args: &Explain) -> Result<Exit> {
    let (mut input, watchdog) = start(&args.answer, true, &args.files)?;
    input.read(&args.files)?;
    let triple = input.loader.parse_triple("--triple", &args.triple)?;
    let mut question = Question::new(Some(vec![triple]));
    (question.explain, question.ignore_clashes) = (true, !args.strict);
    let report = ask(input, question, &args.answer)?;
    drop(watchdog);
    show(&report, &args.answer)
}

fn start(args: &Answer, explain: bool, files: &[PathBuf]) -> Result<(Input, Watchdog)> {
    if args.reasoning.graphs == GraphMode::Separate {
        bail!(
            "entailment is between two graphs, so this command reads the union; --graphs separate does not apply"
        );
    }
    let watchdog = Watchdog::start(args.common.timeout);
    let mut input = Input::new(&args.reasoning, &args.common)?;
    input.settings.deadline = args.common.timeout.map(|timeout| Instant::now() + timeout);
    input.loader.options.lines = explain || input::size(files) <= SMALL_INPUT;
    Ok((input, watchdog))
}

fn ask(mut input: Input, mut question: Question, args: &Answer) -> Result<Report> {
    let triples: usize = input
        .loader
        .documents
        .iter()
        .map(|document| document.len)
        .sum();
    if args.reasoning.workers.is_none() && triples <= FEW_TRIPLES {
        input.settings.workers = 1;
    }
    input.lint(false);
    let why_nothing = lints::why_nothing(&input.loader, &input.settings);
    question.limit = args.limit;
    question.explain |= args.format == ReportFormat::Dot;
    let (prefixes, origins) = (input.prefixes(), input.loader.origins());
    let answer = || question.answer(&input.settings, input.loader.dataset, &prefixes, &origins);
    let report = input.console.progress("reasoning", None, answer)?;
    if let Some(warning) = why_nothing.filter(|_| report.verdict == Verdict::NotEntailed) {
        input.console.say(&warning);
    }
    Ok(report)
}

fn show(report: &Report, args: &Answer) -> Result<Exit> {
    match args.format {
        _ if args.json => console::print_json(report)?,
        ReportFormat::Text => console::print(&report.to_string())?,
        ReportFormat::Dot => console::print(&report.to_dot())?,
    }
    Ok(match report.verdict {
        Verdict::Entailed | Verdict::Consistent => Exit::Yes,
        Verdict::Inconsistent => Exit::Inconsistent,
        _ => Exit::No,
    })
}
