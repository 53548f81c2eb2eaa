//! The triples that the checker asserts itself, because no rule gives them.

use hence_terms::Triple;
use rustc_hash::FxHashMap;

/// Why the checker asserted a triple.
#[derive(Clone)]
pub(crate) struct Lemma {
    /// What a proof calls the step.
    pub(crate) name: &'static str,
    /// The triples that it follows from.
    pub(crate) premises: Vec<Triple>,
}

pub(crate) type Lemmas = FxHashMap<Triple, Lemma>;
