//! From ids to the terms of the user's files.

use hence_core::views::Phrase;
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
            let steps = proof.steps.iter().map(|step| {
                let origins = origins.get(&step.triple).map_or(&[][..], Vec::as_slice);
                self.step(step, origins)
            });
            spelled.push(Proof {
                steps: steps.collect(),
                goals: proof.goals.clone(),
            });
        }
        spelled
    }

    /// Text with terms in it.
    pub fn phrase(&self, phrase: &Phrase) -> String {
        phrase.spell(|text| self.prefixes.term(text))
    }

    fn step(&self, step: &hence_entail::Step, origins: &[Origin<'_>]) -> Step {
        let phrases =
            |phrases: &[Phrase]| phrases.iter().map(|phrase| self.phrase(phrase)).collect();
        let mut spelled = Step {
            graph: step.graph.map(|graph| self.term(graph)),
            absent: phrases(&step.absent),
            aggregated: phrases(&step.aggregated),
            ..Step::new(self.triple(step.triple))
        };
        if let Reason::Rule(name, premises) = &step.reason {
            spelled.rule = Some(name.clone());
            spelled.premises.clone_from(premises);
        } else {
            let in_graph = origins
                .iter()
                .find(|origin| Some(origin.graph) == step.graph);
            spelled.source = in_graph
                .or(origins.first())
                .map(|&origin| Source::at(origin));
        }
        spelled
    }
}
