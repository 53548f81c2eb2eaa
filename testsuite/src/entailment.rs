//! The entailment tests of RDF Semantics.

use hence_core::{Regime, Settings};
use hence_datatypes::Datatype;
use hence_entail::{Premise, Verdict};
use hence_io::Loader;
use oxrdf::TermRef;

use crate::Status;
use crate::manifest::{MF, Node};
use crate::outcome::{Shortfall, Trial, expect};

#[derive(Debug, PartialEq)]
pub(crate) enum Answer {
    Consistent,
    Inconsistent,
    Entailed,
    NotEntailed,
}

/// Asks about what `loader` has read, of which the last file may be a conclusion.
pub(crate) fn ask(
    mut settings: Settings,
    mut loader: Loader,
    has_conclusion: bool,
) -> Trial<Answer> {
    settings.workers = 1;
    let conclusion = if has_conclusion {
        loader.take_last()
    } else {
        Vec::new()
    };
    let premise = Premise::new(&settings, loader.dataset, &conclusion)?;
    Ok(match (premise.clashes().is_empty(), has_conclusion) {
        (false, _) => Answer::Inconsistent,
        (true, false) => Answer::Consistent,
        (true, true) if matches!(premise.entails(&conclusion)?, Verdict::Entailed(_)) => {
            Answer::Entailed
        }
        (true, true) => Answer::NotEntailed,
    })
}

pub(crate) fn run(test: Node<'_>, is_positive: bool) -> Trial {
    let other = |what: &str| Shortfall(Status::Skipped, format!("another regime: {what}"));
    let name = test.require(MF, "entailmentRegime")?.text();
    let mut settings = Settings::new(name.parse::<Regime>().map_err(|_| other(name))?);
    let datatypes = test
        .list(MF, "recognizedDatatypes")
        .into_iter()
        .map(Node::text);
    settings.datatypes = Some(
        datatypes
            .map(|iri| Datatype::from_iri(iri).ok_or_else(|| other(iri)))
            .collect::<Trial<_>>()?,
    );

    let (mut loader, result) = (Loader::default(), test.require(MF, "result")?);
    loader.read_path(&test.require(MF, "action")?.path()?)?;
    // The result `false` asks whether the premise is inconsistent.
    let has_conclusion = !matches!(result.term, TermRef::Literal(_));
    if has_conclusion {
        loader.read_path(&result.path()?)?;
    }
    let answer = ask(settings, loader, has_conclusion)?;
    expect(
        matches!(answer, Answer::Inconsistent | Answer::Entailed) == is_positive,
        || format!("hence says {answer:?}"),
    )
}
