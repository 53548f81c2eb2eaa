//! Triples and proofs, spelled out.

use hence_entail::Reason;
use hence_io::{Origins, Prefixes};
use hence_terms::vocabulary::FALSE;
use hence_terms::{Dictionary, Id};
use serde::Serialize;

/// A generalized triple as text. Its subject may be a literal, so it need not be a triple of RDF.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SpelledTriple {
    /// The triple in Turtle, with the input's prefixes and without the dot; `false` for a contradiction.
    pub text: String,
    /// The subject, predicate and object in N-Triples; none for a contradiction.
    pub terms: Vec<String>,
}

/// Where the input states a triple.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// The name of the file.
    pub file: String,
    /// The line, if the parser can tell.
    pub line: Option<u32>,
}

/// One step of a proof.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// What holds.
    pub triple: SpelledTriple,
    /// The name of the rule or axiom. `None` if the triple is asserted.
    pub rule: Option<String>,
    /// The positions of the steps that the rule was applied to. Each is before this one.
    pub premises: Vec<usize>,
    /// Where an asserted triple was first stated. Only the command line keeps a record of that.
    pub source: Option<Source>,
}

/// A proof, from the asserted triples and the axioms up.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The steps.
    pub steps: Vec<Step>,
    /// The positions of the steps that are what was to be proved.
    pub goals: Vec<usize>,
}

/// What it takes to speak of ids in the user's terms.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    /// The terms.
    pub dictionary: &'a Dictionary,
    /// The prefixes of the input.
    pub prefixes: &'a Prefixes,
    /// Where the input states its triples.
    pub origins: &'a Origins,
}

impl Names<'_> {
    /// A term in Turtle.
    pub fn term(&self, term: Id) -> String {
        self.prefixes.term(self.dictionary.text(term))
    }

    /// A triple.
    pub fn triple(&self, triple: hence_terms::Triple) -> SpelledTriple {
        if triple[1] == FALSE {
            return SpelledTriple {
                text: "false".into(),
                terms: Vec::new(),
            };
        }
        let terms = triple
            .iter()
            .map(|&term| self.dictionary.text(term).to_owned())
            .collect();
        SpelledTriple {
            text: self.prefixes.triple(self.dictionary, triple),
            terms,
        }
    }

    /// Proofs. One pass over the input finds the sources of all.
    pub fn proofs(&self, proofs: &[hence_entail::Proof]) -> Vec<Proof> {
        let origins = self
            .origins
            .find(proofs.iter().flat_map(hence_entail::Proof::assertions));
        let step = |step: &hence_entail::Step| {
            let (rule, premises, origin) = match &step.reason {
                Reason::Asserted => (None, Vec::new(), origins[&step.triple].first()),
                Reason::Rule(name, premises) => (Some(name.clone()), premises.clone(), None),
            };
            let source = origin.map(|origin| Source {
                file: origin.file.into(),
                line: origin.line,
            });
            Step {
                triple: self.triple(step.triple),
                rule,
                premises,
                source,
            }
        };
        proofs
            .iter()
            .map(|proof| Proof {
                steps: proof.steps.iter().map(step).collect(),
                goals: proof.goals.clone(),
            })
            .collect()
    }
}
