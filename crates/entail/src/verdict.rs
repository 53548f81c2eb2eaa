//! The answer about a conclusion.

use hence_terms::{Id, Triple};
use rustc_hash::FxHashMap;

/// The term of the closure that each blank node of the conclusion stands for, and each triple term
/// that has one inside.
pub type Mapping = FxHashMap<Id, Id>;

/// The answer about a conclusion.
#[derive(Debug)]
pub enum Verdict {
    /// It follows.
    Entailed(Mapping),
    /// It does not, for each of these reasons.
    NotEntailed(Vec<Failure>),
}

/// Triples of the conclusion that do not follow together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// One triple, or several that share blank nodes.
    pub triples: Vec<Triple>,
    /// Whether the others would follow without any one of them.
    pub is_minimal: bool,
    /// A triple that does follow, and differs from the only one of `triples` in a namespace, a
    /// datatype or a language tag.
    pub near_miss: Option<Triple>,
}
