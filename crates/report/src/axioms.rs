//! The parts of a report under the Direct Semantics, where a reason is a set of axioms.

use hence_core::Regime;
use hence_terms::Triple;
use hence_terms::vocabulary::FALSE;

use crate::names::Names;
use crate::proof::{Proof, Source, SpelledTriple, Step};
use crate::question::Question;
use crate::report::{Clash, Failure, Report, Verdict};

/// An axiom, ready to be shown.
#[derive(Clone, Debug)]
pub struct SpelledAxiom {
    /// The axiom in Manchester syntax.
    pub text: String,
    /// The triple that stands for it.
    pub main_triple: Triple,
}

impl Names<'_> {
    fn axiom(&self, axiom: &SpelledAxiom) -> SpelledTriple {
        SpelledTriple {
            text: axiom.text.clone(),
            ..self.triple(axiom.main_triple)
        }
    }

    /// A justification as a proof: a step for each of `axioms`, and one from them all to `goal`.
    /// Without a goal, that is the contradiction.
    pub fn justification(&self, axioms: &[SpelledAxiom], goal: Option<&SpelledAxiom>) -> Proof {
        let origins = self
            .origins
            .find(axioms.iter().map(|axiom| axiom.main_triple));
        let mut steps = Vec::new();
        for axiom in axioms {
            let mut step = Step::new(self.axiom(axiom));
            step.source = origins[&axiom.main_triple]
                .first()
                .map(|&origin| Source::at(origin));
            steps.push(step);
        }
        steps.sort_by_cached_key(|step| {
            let source = step.source.clone();
            source.map(|source| (source.file, source.line))
        });
        let goal = match goal {
            Some(goal) => self.axiom(goal),
            None => self.triple([FALSE; 3]),
        };
        if !matches!(&steps[..], [only] if only.triple.text == goal.text) {
            let mut last = Step::new(goal);
            last.rule = Some(
                if axioms.is_empty() {
                    "always holds"
                } else {
                    "follows"
                }
                .into(),
            );
            last.premises = (0..axioms.len()).collect();
            steps.push(last);
        }
        Proof {
            goals: vec![steps.len() - 1],
            steps,
        }
    }

    /// The failure of one axiom of a conclusion.
    pub fn failure(&self, axiom: &SpelledAxiom) -> Failure {
        Failure {
            triples: vec![self.axiom(axiom)],
            minimal: true,
            near_miss: None,
            is_axiom: true,
        }
    }
}

/// One proof of all that `proofs` prove. An axiom that several of them use is one step.
pub fn merge(proofs: Vec<Proof>) -> Proof {
    let mut merged = Proof {
        steps: Vec::new(),
        goals: Vec::new(),
    };
    let mut known = std::collections::HashMap::new();
    for proof in proofs {
        let mut places = Vec::new();
        for mut step in proof.steps {
            for premise in &mut step.premises {
                *premise = places[*premise];
            }
            let key = (step.triple.text.clone(), step.triple.terms.clone());
            places.push(*known.entry(key).or_insert_with(|| {
                merged.steps.push(step);
                merged.steps.len() - 1
            }));
        }
        merged
            .goals
            .extend(proof.goals.iter().map(|&goal| places[goal]));
    }
    merged
}

impl Question {
    /// A report under OWL 2 DL that has no reasons yet.
    pub fn verdict(&self, verdict: Verdict) -> Report {
        self.report(verdict, Regime::Owl2Dl)
    }

    /// The report that an ontology has no model, with the justification if there is one.
    pub fn inconsistency(&self, justification: Option<Proof>) -> Report {
        let mut report = self.verdict(Verdict::Inconsistent);
        report.clash_count = 1;
        report.clashes.extend(justification.map(|proof| Clash {
            message: "these axioms have no model together, and all of them are needed:".into(),
            proof,
        }));
        report
    }
}
