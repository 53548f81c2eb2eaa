//! SWRL rules. They are no part of OWL 2, but ontology editors save them with its axioms.
#![expect(missing_docs, reason = "the names are those of SWRL")]

use hence_terms::Id;

use super::{ClassExpression, DataRange, ObjectProperty};

/// A rule: where all atoms of the body hold, so do those of the head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub body: Vec<Atom>,
    pub head: Vec<Atom>,
}

/// A predicate with its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Atom {
    pub predicate: Predicate,
    pub arguments: Vec<Argument>,
}

/// What an atom says of its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Predicate {
    Class(ClassExpression),
    DataRange(DataRange),
    ObjectProperty(ObjectProperty),
    DataProperty(Id),
    SameIndividual,
    DifferentIndividuals,
    BuiltIn(Id),
}

/// A variable, which an IRI names, or else an individual or a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Variable(Id),
    Constant(Id),
}

impl Predicate {
    /// The number of its arguments. A built-in takes any.
    pub fn arity(&self) -> Option<usize> {
        match self {
            Self::Class(_) | Self::DataRange(_) => Some(1),
            Self::BuiltIn(_) => None,
            _ => Some(2),
        }
    }
}
