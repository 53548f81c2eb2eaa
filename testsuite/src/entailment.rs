//! The entailment tests of RDF Semantics.

use hence_core::{Error, Regime};
use hence_datatypes::Datatype;
use hence_input::{Input, Options, Purpose};
use hence_report::{Question, Verdict};
use hence_terms::Triple;
use oxrdf::TermRef;

use crate::manifest::{MF, Node};
use crate::outcome::{Polarity, Trial, expect, skipped};

/// Whether `input` entails `conclusion`, or without one, whether it is consistent.
pub(crate) fn ask(input: Input, conclusion: Option<Vec<Triple>>) -> Result<Verdict, Error> {
    let mut question = Question::new(conclusion);
    // A test needs the verdict, and none of its reasons.
    question.limit = 0;
    Ok(input.answer(&question)?.verdict)
}

pub(crate) fn run(test: Node<'_>, polarity: Polarity) -> Trial {
    let mut input = Input::new(options(test)?, Purpose::Check);
    let result = test.require(MF, "result")?;
    input.read_path(&test.require(MF, "action")?.path()?)?;
    // The result `false` asks whether the premise is inconsistent.
    let conclusion = if matches!(result.term, TermRef::Literal(_)) {
        None
    } else {
        input.read_path(&result.path()?)?;
        Some(input.take_last())
    };
    let verdict = ask(input, conclusion)?;
    let found = match verdict {
        Verdict::Inconsistent | Verdict::Entailed => Polarity::Positive,
        _ => Polarity::Negative,
    };
    expect(found == polarity, || format!("hence says {verdict:?}"))
}

fn options(test: Node<'_>) -> Trial<Options> {
    let other = |what: &str| skipped(format!("another regime: {what}"));
    let name = test.require(MF, "entailmentRegime")?.text();
    let mut options = Options::new(name.parse::<Regime>().map_err(|_| other(name))?);
    let datatypes = test
        .list(MF, "recognizedDatatypes")
        .into_iter()
        .map(|node| Datatype::from_iri(node.text()).ok_or_else(|| other(node.text())))
        .collect::<Trial<_>>()?;
    options.datatypes = Some(datatypes);
    options.workers = Some(1);
    Ok(options)
}
