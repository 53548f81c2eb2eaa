//! A rule as it was written.

use hence_terms::{Id, Triple};

use super::Test;

/// A place in a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// The rule's variable of this number.
    Variable(usize),
    /// The first or the second hidden relation of the value of a variable, which an earlier atom binds.
    Relation(usize, bool),
    /// A fixed term.
    Term(Id),
}

impl Slot {
    /// The slot's term under `values`, where [`Id::NONE`] stands for a variable that is not bound.
    #[inline]
    pub fn value(self, values: &[Id]) -> Id {
        match self {
            Self::Variable(number) => values[number],
            Self::Relation(number, _) if values[number] == Id::NONE => Id::NONE,
            Self::Relation(number, is_second) => values[number].toggle_relation(is_second),
            Self::Term(term) => term,
        }
    }

    pub(crate) fn is_variable(self) -> bool {
        !matches!(self, Self::Term(_))
    }

    /// Whether only relations of hence's own can stand here.
    pub(crate) fn is_internal(self) -> bool {
        match self {
            Self::Variable(_) => false,
            Self::Relation(..) => true,
            Self::Term(term) => term.is_internal(),
        }
    }

    /// The variable that gives the slot its value, or else the slot itself.
    fn source(self) -> Self {
        if let Self::Relation(number, _) = self {
            Self::Variable(number)
        } else {
            self
        }
    }
}

/// A triple pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Atom(pub [Slot; 3]);

impl Atom {
    /// The pattern's triple under `values`.
    #[inline]
    pub fn fill(self, values: &[Id]) -> Triple {
        self.0.map(|slot| slot.value(values))
    }

    /// Extends `values` so that the pattern is `triple`. If that fails, `values` is of no more use.
    #[inline]
    pub fn bind(self, triple: Triple, values: &mut [Id]) -> bool {
        if !self.admits(triple[1]) {
            return false;
        }
        self.0
            .into_iter()
            .zip(triple)
            .all(|(slot, term)| match slot {
                Slot::Variable(number) if values[number] == Id::NONE => {
                    values[number] = term;
                    true
                }
                Slot::Relation(number, is_second) if values[number] == Id::NONE => {
                    values[number] = term.toggle_relation(is_second);
                    values[number].is_resource()
                }
                _ => slot.value(values) == term,
            })
    }

    /// A variable as the predicate matches none of hence's own.
    #[inline]
    pub(crate) fn admits(self, predicate: Id) -> bool {
        !(matches!(self.0[1], Slot::Variable(_)) && predicate.is_internal())
    }

    pub(crate) fn has(self, slot: Slot) -> bool {
        self.0.iter().any(|own| own.source() == slot.source())
    }
}

/// A forward rule. One without a body states axioms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The rule's label, or else its file and line.
    pub name: String,
    /// The patterns to match.
    pub body: Vec<Atom>,
    /// The comparisons that a match must pass.
    pub tests: Vec<Test>,
    /// What a match entails. A rule that derives false has one `hence:false` atom here.
    pub head: Vec<Atom>,
    /// The number of variables.
    pub variables: usize,
}
