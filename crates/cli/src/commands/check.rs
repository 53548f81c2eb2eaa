//! `check`, `consistent` and `explain`: three questions to the checker.

use anyhow::{Result, bail};
use hence_input::Purpose;
use hence_report::{Question, Report, Verdict};

use crate::args::{Answer, Check, Consistent, Explain, GraphMode, ReportFormat};
use crate::console;
use crate::exit::{Exit, Watchdog};
use crate::lints::{self, Schema};
use crate::reader::Reader;

pub(super) fn check(args: &Check) -> Result<Exit> {
    let purpose = if args.explain {
        Purpose::Explain
    } else {
        Purpose::verdict_on(&args.premises)
    };
    let (mut reader, watchdog) = start(&args.answer, purpose)?;
    // The first file keeps its blank node labels, and a no quotes those of the conclusion.
    reader.read_document(&args.conclusion)?;
    let conclusion_len = reader.input.statements();
    let mut question = Question::new(Some(reader.input.take_last()));
    question.explain = args.explain;
    question.ignore_clashes = args.ignore_clashes;
    reader.read(&args.premises)?;
    let premises_len = reader.input.statements() - conclusion_len;
    let console = reader.console;
    let report = ask(reader, question, &args.answer)?;
    drop(watchdog);
    if report.verdict == Verdict::NotEntailed && conclusion_len > premises_len {
        console
            .say("note: the conclusion is larger than the premises; it is the file that goes last");
    }
    show(&report, &args.answer)
}

pub(super) fn consistent(args: &Consistent) -> Result<Exit> {
    let purpose = if args.explain {
        Purpose::Explain
    } else {
        Purpose::verdict_on(&args.files)
    };
    let (mut reader, watchdog) = start(&args.answer, purpose)?;
    reader.read(&args.files)?;
    let mut question = Question::new(None);
    question.explain = args.explain;
    let report = ask(reader, question, &args.answer)?;
    drop(watchdog);
    show(&report, &args.answer)
}

pub(super) fn explain(args: &Explain) -> Result<Exit> {
    let (mut reader, watchdog) = start(&args.answer, Purpose::Explain)?;
    reader.read(&args.files)?;
    let triple = reader.input.parse_triple("--triple", &args.triple)?;
    let mut question = Question::new(Some(vec![triple]));
    question.explain = true;
    question.ignore_clashes = !args.strict;
    let report = ask(reader, question, &args.answer)?;
    drop(watchdog);
    show(&report, &args.answer)
}

fn start(args: &Answer, purpose: Purpose) -> Result<(Reader, Watchdog)> {
    if args.reasoning.graphs == GraphMode::Separate {
        bail!(
            "entailment is between two graphs, so this command reads the union; --graphs separate \
             does not apply"
        );
    }
    let watchdog = Watchdog::start(args.common.timeout);
    let reader = Reader::new(&args.reasoning, &args.common, purpose)?;
    Ok((reader, watchdog))
}

fn ask(reader: Reader, mut question: Question, args: &Answer) -> Result<Report> {
    reader.lint(Schema::Optional);
    let on_imports = args.json.then(|| reader.note_on_imports(usize::MAX));
    let Reader { input, console, .. } = reader;
    let why_nothing = lints::missing_schema(&input);
    question.limit = args.limit;
    question.explain |= args.format == ReportFormat::Dot;
    let mut report = console.progress("reasoning", None, || input.answer(&question))?;
    report.notes.extend(on_imports.flatten());
    if report.verdict == Verdict::NotEntailed
        && let Some(warning) = why_nothing
    {
        console.say(&warning);
    }
    // A drawing has no place for notes.
    if args.format == ReportFormat::Dot && !args.json {
        console.notes(&report.notes);
    }
    Ok(report)
}

fn show(report: &Report, args: &Answer) -> Result<Exit> {
    if args.json {
        console::print_json(report)?;
    } else {
        match args.format {
            ReportFormat::Text => console::print(&report.to_string())?,
            ReportFormat::Dot => console::print(&report.to_dot())?,
        }
    }
    Ok(match report.verdict {
        Verdict::Entailed | Verdict::Consistent => Exit::Yes,
        Verdict::Inconsistent => Exit::Inconsistent,
        _ => Exit::No,
    })
}
