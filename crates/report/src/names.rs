//! From ids to the terms of the user's files.

use hence_entail::Reason;
use hence_io::{Origin, Origins, Prefixes};
use hence_terms::vocabulary::FALSE;
use hence_terms::{Dictionary, Id, Triple};

use crate::proof::{Proof, Source, SpelledTriple, Step};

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
    pub fn triple(&self, triple: Triple) -> SpelledTriple {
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
        let mut spelled = Vec::new();
        for proof in proofs {
            let steps = proof.steps.iter().map(|step| match &step.reason {
                Reason::Asserted => self.assertion(step.triple, origins[&step.triple].first()),
                Reason::Rule(name, premises) => self.inference(step.triple, name, premises),
            });
            spelled.push(Proof {
                steps: steps.collect(),
                goals: proof.goals.clone(),
            });
        }
        spelled
    }

    fn assertion(&self, triple: Triple, origin: Option<&Origin<'_>>) -> Step {
        Step {
            triple: self.triple(triple),
            rule: None,
            premises: Vec::new(),
            source: origin.map(|origin| Source {
                file: origin.file.into(),
                line: origin.line,
            }),
        }
    }

    fn inference(&self, triple: Triple, rule: &str, premises: &[usize]) -> Step {
        Step {
            triple: self.triple(triple),
            rule: Some(rule.into()),
            premises: premises.to_vec(),
            source: None,
        }
    }
}
