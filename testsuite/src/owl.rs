//! The OWL 2 conformance cases: those for OWL 2 RL under the RDF-based semantics, or those for
//! OWL 2 DL under the Direct Semantics.

use std::time::{Duration, Instant};

use hence_core::{Error, Regime};
use hence_input::{Input, Options, Purpose};
use hence_report::Verdict;
use hence_terms::vocabulary::RDF;

use crate::entailment;
use crate::manifest::Node;
use crate::outcome::{Trial, broken, expect, skipped, undecided};

pub(crate) const TEST: &str = "http://www.w3.org/2007/OWL/testOntology#";

/// The time for all questions of one case under the Direct Semantics.
const TIME_FOR_EACH: Duration = Duration::from_secs(60);

/// How the name of a property with an ontology's text begins, and a file name for that syntax.
const SYNTAXES: [(&str, &str); 3] = [
    ("rdfXml", "ontology.rdf"),
    ("fs", "ontology.ofn"),
    ("owlXml", "ontology.owx"),
];

/// The text of an ontology.
#[derive(Clone, Copy)]
struct Document<'a> {
    name: &'static str,
    text: &'a str,
}

impl<'a> Document<'a> {
    /// The ontology of `node` that has this part to play, such as `Premise`.
    fn of(node: Node<'a>, part: &str) -> Trial<Self> {
        let found = SYNTAXES.into_iter().find_map(|(syntax, name)| {
            let text = node.get(TEST, &format!("{syntax}{part}Ontology"))?.text();
            Some(Self { name, text })
        });
        found.ok_or_else(|| broken(format!("the entry has no {part}Ontology")))
    }
}

pub(crate) fn run(case: Node<'_>, regime: Regime) -> Trial {
    select(case, regime)?;
    let mut premises = Vec::new();
    for import in case.all(TEST, "importedOntology") {
        premises.push(Document::of(import, "Input")?);
    }
    premises.push(Document::of(case, "Premise")?);
    let start = Instant::now();
    for kind in case.names(RDF, "type") {
        let (conclusion, right) = match kind {
            "ConsistencyTest" => (None, Verdict::Consistent),
            "InconsistencyTest" => (None, Verdict::Inconsistent),
            "PositiveEntailmentTest" => {
                (Some(Document::of(case, "Conclusion")?), Verdict::Entailed)
            }
            "NegativeEntailmentTest" => (
                Some(Document::of(case, "NonConclusion")?),
                Verdict::NotEntailed,
            ),
            _ => continue,
        };
        let mut options = Options::new(regime);
        options.workers = Some(1);
        options.reading.base = Some(case.text().into());
        if regime == Regime::Owl2Dl {
            options.timeout = Some(TIME_FOR_EACH.saturating_sub(start.elapsed()));
        }
        let answer = ask(options, &premises, conclusion)?;
        expect(answer == right, || {
            format!("as a {kind}: hence says {answer:?}")
        })?;
    }
    Ok(())
}

/// Skips a case that is not for the regime.
fn select(case: Node<'_>, regime: Regime) -> Trial {
    let has = |property, value| case.names(TEST, property).contains(&value);
    let is_approved = has("status", "Approved");
    if regime == Regime::Owl2Dl {
        if is_approved && has("species", "DL") && has("semantics", "DIRECT") {
            return Ok(());
        }
        return Err(skipped("not an approved case of OWL 2 DL"));
    }
    let is_for_rl = is_approved && has("profile", "RL") && has("semantics", "RDF-BASED");
    let name = case.require(TEST, "identifier")?.text();
    if (is_for_rl || name.starts_with("rdfbased-"))
        && case.get(TEST, "rdfXmlPremiseOntology").is_some()
    {
        return Ok(());
    }
    Err(skipped("not an approved case of OWL 2 RL in RDF/XML"))
}

fn ask(
    options: Options,
    premises: &[Document<'_>],
    conclusion: Option<Document<'_>>,
) -> Trial<Verdict> {
    let mut input = Input::new(options, Purpose::Check);
    for document in premises.iter().chain(&conclusion) {
        input.read_bytes(document.name, document.text.as_bytes())?;
    }
    let conclusion = conclusion.map(|_| input.take_last());
    entailment::ask(input, conclusion).map_err(|error| match error {
        Error::Timeout => undecided("no answer within a minute"),
        Error::Refused(_) | Error::TooLarge(_) => undecided(error),
        _ => error.into(),
    })
}
