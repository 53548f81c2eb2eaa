//! An ontology.

use hence_terms::Triple;

use super::{Axiom, Signature};

/// What a graph says under the Direct Semantics.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    /// The logical axioms.
    pub axioms: Vec<Axiom>,
    /// The main triple of each axiom, which tells its file and line.
    pub main_triples: Vec<Triple>,
    /// The entities.
    pub signature: Signature,
}
