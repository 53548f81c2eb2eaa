//! Proofs. They are found on demand, backward from the goal, so a closure keeps no record for them.

mod prover;
mod steps;

use hence_core::{Error, Snapshot};
use hence_terms::{Id, Triple};

use self::steps::Builder;
use crate::{Clash, Mapping, Premise};

/// Steps in which each premise comes before its use.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Proof {
    /// The steps.
    pub steps: Vec<Step>,
    /// The steps that are what was to be proved.
    pub goals: Vec<usize>,
}

/// A generalized triple, and why it holds. A contradiction has `hence:false` as its predicate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The triple.
    pub triple: Triple,
    /// Why it holds.
    pub reason: Reason,
}

/// Why a step holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The input has the triple.
    Asserted,
    /// The rule of this name gives it from these earlier steps. An axiom has none.
    Rule(String, Vec<usize>),
}

impl Proof {
    /// Proves a triple of the closure of `graph`. `None` if the closure does not have it.
    pub fn in_closure(
        snapshot: &Snapshot,
        graph: Id,
        triple: Triple,
    ) -> Result<Option<Self>, Error> {
        if !snapshot.contains(hence_terms::Quad::new(graph, triple)) {
            return Ok(None);
        }
        let mut builder = Builder::new(snapshot, graph, None);
        let goals = builder.prove(triple)?;
        Ok(Some(builder.finish(goals)))
    }

    /// The asserted triples that the proof rests on.
    pub fn assertions(&self) -> impl Iterator<Item = Triple> {
        self.steps
            .iter()
            .filter(|step| step.reason == Reason::Asserted)
            .map(|step| step.triple)
    }
}

impl Premise {
    /// Proves a conclusion that [`Premise::entails`] found `mapping` for.
    pub fn prove(&self, conclusion: &[Triple], mapping: &Mapping) -> Result<Proof, Error> {
        let (mut builder, mut goals) = (
            Builder::new(&self.snapshot, Id::NONE, Some(self)),
            Vec::new(),
        );
        for &wanted in conclusion {
            let by_value = wanted.map(|term| self.values.standing_for(term));
            let mut triple = by_value.map(|term| mapping.get(&term).copied().unwrap_or(term));
            let mut last = builder.prove(triple)?;
            for (rule, at, term) in [
                ("se1", 2, by_value[2]),
                ("se2", 0, by_value[0]),
                ("value", 2, wanted[2]),
            ] {
                if std::mem::replace(&mut triple[at], term) != term {
                    last = vec![builder.add(triple, Reason::Rule(rule.into(), last))];
                }
            }
            goals.extend(last);
        }
        Ok(builder.finish(goals))
    }

    /// Proves the triples that make up a clash.
    pub fn prove_clash(&self, clash: &Clash) -> Result<Proof, Error> {
        let (mut builder, mut goals) = (
            Builder::new(&self.snapshot, Id::NONE, Some(self)),
            Vec::new(),
        );
        for triple in clash.triples() {
            goals.extend(builder.prove(triple)?);
        }
        // The triple with the literal in it is a cause, even where the type does not come from there.
        if let Clash::Outside(literal, _) = *clash
            && !builder.has_object(literal)
            && let Some(triple) = builder.assertion_of(literal)
        {
            goals.extend(builder.prove(triple)?);
        }
        Ok(builder.finish(goals))
    }
}
