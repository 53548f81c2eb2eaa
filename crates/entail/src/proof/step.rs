//! What a proof consists of.

use hence_core::views::Phrase;
use hence_terms::{Id, Triple};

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
    /// The named graph that it holds in, if that is not the graph of the goal.
    pub graph: Option<Id>,
    /// The patterns that a view has found no match of.
    pub absent: Vec<Phrase>,
    /// The groups of matches that a view has aggregated.
    pub aggregated: Vec<Phrase>,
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
    /// The asserted triples that the proof rests on.
    pub fn assertions(&self) -> impl Iterator<Item = Triple> {
        self.steps
            .iter()
            .filter(|step| step.reason == Reason::Asserted)
            .map(|step| step.triple)
    }
}
