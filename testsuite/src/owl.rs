//! The OWL 2 conformance cases that are for OWL 2 RL under the RDF-based semantics.

use hence_core::Regime;
use hence_input::{Input, Options, Purpose};
use hence_report::Verdict;
use hence_terms::vocabulary::RDF;

use crate::entailment;
use crate::manifest::Node;
use crate::outcome::{Trial, expect, skipped};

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
    let premise = match case.get(TEST, "rdfXmlPremiseOntology") {
        Some(premise) if is_chosen => premise,
        _ => return Err(skipped("not an approved case of OWL 2 RL in RDF/XML")),
    };
    let imported = case
        .all(TEST, "importedOntology")
        .into_iter()
        .filter_map(|import| import.get(TEST, "rdfXmlInputOntology"));
    let premises: Vec<_> = imported.chain([premise]).collect();
    for kind in case.names(RDF, "type") {
        let (conclusion, right) = match kind {
            "ConsistencyTest" => (None, Verdict::Consistent),
            "InconsistencyTest" => (None, Verdict::Inconsistent),
            "PositiveEntailmentTest" => (
                Some(case.require(TEST, "rdfXmlConclusionOntology")?),
                Verdict::Entailed,
            ),
            "NegativeEntailmentTest" => (
                Some(case.require(TEST, "rdfXmlNonConclusionOntology")?),
                Verdict::NotEntailed,
            ),
            _ => continue,
        };
        let answer = ask(case, &premises, conclusion)?;
        expect(answer == right, || {
            format!("as a {kind}: hence says {answer:?}")
        })?;
    }
    Ok(())
}

/// Each of the `premises`, and the `conclusion`, is a literal with an ontology in RDF/XML.
fn ask(case: Node<'_>, premises: &[Node<'_>], conclusion: Option<Node<'_>>) -> Trial<Verdict> {
    let mut options = Options::new(Regime::Owl2Rl);
    options.workers = Some(1);
    options.reading.base = Some(case.text().into());
    let mut input = Input::new(options, Purpose::Check);
    for premise in premises {
        input.read_bytes("ontology.rdf", premise.text().as_bytes())?;
    }
    let Some(conclusion) = conclusion else {
        return entailment::ask(input, None);
    };
    input.read_bytes("ontology.rdf", conclusion.text().as_bytes())?;
    let conclusion = input.take_last();
    entailment::ask(input, Some(conclusion))
}
