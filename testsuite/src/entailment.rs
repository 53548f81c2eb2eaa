//! The entailment tests of RDF Semantics.

use hence_core::{Quad, Regime, Settings};
use hence_datatypes::Datatype;
use hence_entail::{Premise, Verdict};
use hence_io::Loader;
use oxrdf::TermRef;

use crate::Status;
use crate::manifest::{MF, Node};
use crate::outcome::{Shortfall, Trial, expect};

pub(crate) fn run(test: Node<'_>, is_positive: bool) -> Trial {
    let other = |what: &str| Shortfall(Status::Skipped, format!("another regime: {what}"));
    let name = test.require(MF, "entailmentRegime")?.text();
    let mut settings = Settings::new(name.parse::<Regime>().map_err(|_| other(name))?);
    let datatypes = test.list(MF, "recognizedDatatypes").into_iter().map(Node::text);
    settings.datatypes =
        Some(datatypes.map(|iri| Datatype::from_iri(iri).ok_or_else(|| other(iri))).collect::<Trial<_>>()?);
    settings.workers = 1;

    let (mut loader, result) = (Loader::default(), test.require(MF, "result")?);
    loader.read_path(&test.require(MF, "action")?.path()?)?;
    // The result `false` asks whether the premise is inconsistent.
    let asks_for_clash = matches!(result.term, TermRef::Literal(_));
    let mut conclusion = Vec::new();
    if !asks_for_clash {
        loader.read_path(&result.path()?)?;
        conclusion.extend(loader.take_last().into_iter().map(Quad::triple));
    }
    let premise = Premise::new(&settings, loader.dataset, &conclusion)?;
    let answer = match (premise.clashes().is_empty(), asks_for_clash) {
        (false, _) => "inconsistent",
        (true, true) => "consistent",
        (true, false) if matches!(premise.entails(&conclusion)?, Verdict::Entailed(_)) => "entailed",
        (true, false) => "not entailed",
    };
    expect(matches!(answer, "inconsistent" | "entailed") == is_positive, || format!("hence says {answer}"))
}
