//! The OWL 2 conformance cases that are for OWL 2 RL under the RDF-based semantics.

use hence_core::{Regime, Settings};
use hence_io::Loader;
use hence_terms::vocabulary::RDF;

use crate::Status;
use crate::entailment::{self, Answer};
use crate::manifest::Node;
use crate::outcome::{Shortfall, Trial, expect};

pub(crate) const TEST: &str = "http://www.w3.org/2007/OWL/testOntology#";

pub(crate) fn run(case: Node<'_>) -> Trial {
    let has = |property, value| case.names(TEST, property).contains(&value);
    let is_for_rl =
        has("status", "Approved") && has("profile", "RL") && has("semantics", "RDF-BASED");
    let is_chosen = is_for_rl
        || case
            .require(TEST, "identifier")?
            .text()
            .starts_with("rdfbased-");
    let Some(premise) = case
        .get(TEST, "rdfXmlPremiseOntology")
        .filter(|_| is_chosen)
    else {
        return Err(Shortfall(
            Status::Skipped,
            "not an approved case of OWL 2 RL in RDF/XML".into(),
        ));
    };
    let imported = case
        .all(TEST, "importedOntology")
        .into_iter()
        .filter_map(|import| import.get(TEST, "rdfXmlInputOntology"));
    let premises: Vec<_> = imported.chain([premise]).collect();
    let ask = |conclusion: Option<Node<'_>>| {
        let mut loader = Loader::default();
        loader.options.base = Some(case.text().into());
        premises
            .iter()
            .chain(&conclusion)
            .try_for_each(|text| loader.read_bytes("ontology.rdf", text.text().as_bytes()))?;
        entailment::ask(Settings::new(Regime::Owl2Rl), loader, conclusion.is_some())
    };
    for kind in case.names(RDF, "type") {
        let (conclusion, right) = match kind {
            "ConsistencyTest" => (None, Answer::Consistent),
            "InconsistencyTest" => (None, Answer::Inconsistent),
            "PositiveEntailmentTest" => (
                Some(case.require(TEST, "rdfXmlConclusionOntology")?),
                Answer::Entailed,
            ),
            "NegativeEntailmentTest" => (
                Some(case.require(TEST, "rdfXmlNonConclusionOntology")?),
                Answer::NotEntailed,
            ),
            _ => continue,
        };
        let answer = ask(conclusion)?;
        expect(answer == right, || {
            format!("as a {kind}: hence says {answer:?}")
        })?;
    }
    Ok(())
}
