//! Triple patterns.

use hence_terms::{Id, Triple};

/// A place in a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// The rule's variable of this number.
    Variable(usize),
    /// A fixed term.
    Term(Id),
}

impl Slot {
    /// The slot's term under `values`, where [`Id::NONE`] stands for a variable that is not bound.
    #[inline]
    pub fn value(self, values: &[Id]) -> Id {
        match self {
            Self::Variable(number) => values[number],
            Self::Term(term) => term,
        }
    }

    pub(crate) fn variable(self) -> Option<usize> {
        match self {
            Self::Variable(number) => Some(number),
            Self::Term(_) => None,
        }
    }

    pub(crate) fn term(self) -> Option<Id> {
        match self {
            Self::Variable(_) => None,
            Self::Term(term) => Some(term),
        }
    }

    pub(crate) fn is_variable(self) -> bool {
        self.variable().is_some()
    }
}

/// A triple pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Atom(pub [Slot; 3]);

impl Atom {
    pub(crate) fn new(subject: Slot, predicate: Id, object: Slot) -> Self {
        Self([subject, Slot::Term(predicate), object])
    }

    /// The pattern's triple under `values`.
    #[inline]
    pub fn fill(self, values: &[Id]) -> Triple {
        let [subject, predicate, object] = self.0;
        [
            subject.value(values),
            predicate.value(values),
            object.value(values),
        ]
    }

    /// Extends `values` so that the pattern is `triple`. If that fails, `values` is of no more use.
    #[inline]
    pub fn bind(self, triple: Triple, values: &mut [Id]) -> bool {
        self.bind_where(triple, values, |known, term| known == term)
    }

    /// Like [`Atom::bind`], but a term that is known need only be `alike` that of `triple`.
    #[inline]
    pub fn bind_where(
        self,
        triple: Triple,
        values: &mut [Id],
        alike: impl Fn(Id, Id) -> bool,
    ) -> bool {
        // A variable as the predicate matches none of hence's own.
        if self.0[1].is_variable() && triple[1].is_internal() {
            return false;
        }
        for (slot, term) in self.0.into_iter().zip(triple) {
            match slot {
                Slot::Variable(number) if values[number] == Id::NONE => values[number] = term,
                _ if alike(slot.value(values), term) => {}
                _ => return false,
            }
        }
        true
    }

    pub(crate) fn subject(self) -> Slot {
        self.0[0]
    }

    /// The predicate, unless it is a variable.
    pub(crate) fn predicate(self) -> Option<Id> {
        self.0[1].term()
    }

    pub(crate) fn object(self) -> Slot {
        self.0[2]
    }

    pub(crate) fn has(self, slot: Slot) -> bool {
        self.0.contains(&slot)
    }

    pub(crate) fn variables(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().filter_map(Slot::variable)
    }

    /// The same pattern with `new` in place of `old`.
    pub(crate) fn replace(self, old: Slot, new: Slot) -> Self {
        Self(self.0.map(|slot| if slot == old { new } else { slot }))
    }
}
