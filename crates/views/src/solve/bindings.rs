//! The values of the slots, and the way back to earlier ones.

use hence_sparql::Alike;
use hence_terms::Id;

use crate::algebra::{Operand, Rank, Slot};
use crate::terms::Terms;

/// The rank of a value that only narrows the search. Whatever matches it gives the spelling.
pub(crate) const HINT: Rank = Rank::MAX;

#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) slot: Slot,
    pub(super) value: Id,
    pub(super) rank: Rank,
}

pub(crate) struct Bindings {
    values: Vec<Id>,
    ranks: Vec<Rank>,
    /// What each change has replaced.
    trail: Vec<Binding>,
}

impl Bindings {
    pub(super) fn new(width: usize) -> Self {
        Self {
            values: vec![Id::NONE; width],
            ranks: vec![HINT; width],
            trail: Vec::new(),
        }
    }

    /// [`Id::NONE`] for a slot that is not bound.
    pub(crate) fn values(&self) -> &[Id] {
        &self.values
    }

    #[inline]
    pub(crate) fn get(&self, operand: Operand) -> Id {
        match operand {
            Operand::Term(term) => term,
            Operand::Slot(slot) => self.values[slot],
        }
    }

    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Takes back the changes since `mark`.
    #[inline]
    pub(crate) fn undo(&mut self, mark: usize) {
        for Binding { slot, value, rank } in self.trail.drain(mark..).rev() {
            self.values[slot] = value;
            self.ranks[slot] = rank;
        }
    }

    /// Returns what the slot had.
    #[inline]
    pub(super) fn set(&mut self, slot: Slot, value: Id, rank: Rank) -> Binding {
        let old = Binding {
            slot,
            value: std::mem::replace(&mut self.values[slot], value),
            rank: std::mem::replace(&mut self.ranks[slot], rank),
        };
        self.trail.push(old);
        old
    }

    /// Unbinds `slots`, and returns those that were bound.
    pub(super) fn hide(&mut self, slots: &[Slot]) -> Vec<Binding> {
        let mut hidden = Vec::new();
        for &slot in slots {
            if self.values[slot] != Id::NONE {
                hidden.push(self.set(slot, Id::NONE, HINT));
            }
        }
        hidden
    }

    /// Joins `operand` with `value`, which may be unbound. Says whether the two agree.
    #[inline]
    pub(crate) fn bind(&mut self, operand: Operand, value: Id, rank: Rank, terms: &Terms) -> bool {
        let known = self.get(operand);
        if value == Id::NONE {
            return true;
        }
        if known != Id::NONE && !terms.are_alike(known, value) {
            return false;
        }
        if let Operand::Slot(slot) = operand
            && (known == Id::NONE || value.is_literal() && rank < self.ranks[slot])
        {
            self.set(slot, value, rank);
        }
        true
    }
}
