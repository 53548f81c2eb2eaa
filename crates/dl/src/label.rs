//! The set of concepts of one node.

use crate::concept::Concept;

/// Up to so many concepts, a scan is faster than a table.
const FEW: usize = 8;

/// What a label says of a concept, with the position of the entry that says it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Truth {
    Holds(usize),
    Fails(usize),
    Open,
}

/// Concepts in the order of their arrival, never one with its negation. One probe finds either.
#[derive(Clone, Default)]
pub(crate) struct Label {
    concepts: Vec<Concept>,
    /// Empty, or a table with linear probing of each position plus one. Concepts leave in the
    /// reverse order of their arrival, so a slot can simply be cleared.
    slots: Vec<u32>,
}

impl Label {
    pub(crate) fn as_slice(&self) -> &[Concept] {
        &self.concepts
    }

    pub(crate) fn len(&self) -> usize {
        self.concepts.len()
    }

    /// The slot that has `concept` or its negation, or else the free one where it belongs.
    #[inline]
    fn slot(&self, concept: Concept) -> usize {
        let mask = self.slots.len() - 1;
        let hash = u64::from(concept.pair()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut slot = (hash >> 32) as usize & mask;
        loop {
            let entry = self.slots[slot] as usize;
            if entry == 0 || self.concepts[entry - 1].pair() == concept.pair() {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    #[inline]
    pub(crate) fn truth(&self, concept: Concept) -> Truth {
        let position = if self.slots.is_empty() {
            let is_it = |other: &Concept| other.pair() == concept.pair();
            self.concepts.iter().position(is_it)
        } else {
            (self.slots[self.slot(concept)] as usize).checked_sub(1)
        };
        match position {
            None => Truth::Open,
            Some(position) if self.concepts[position] == concept => Truth::Holds(position),
            Some(position) => Truth::Fails(position),
        }
    }

    /// Whether the concept is in the label. Top always is.
    #[inline]
    pub(crate) fn has(&self, concept: Concept) -> bool {
        concept == Concept::TOP || matches!(self.truth(concept), Truth::Holds(_))
    }

    /// Adds a concept whose truth is open.
    #[inline]
    pub(crate) fn push(&mut self, concept: Concept) {
        self.concepts.push(concept);
        let len = self.concepts.len();
        if len * 2 <= self.slots.len() {
            self.enter(len - 1);
        } else if len > FEW {
            self.slots.clear();
            self.slots.resize((len * 3).next_power_of_two(), 0);
            for position in 0..len {
                self.enter(position);
            }
        }
    }

    #[inline]
    fn enter(&mut self, position: usize) {
        let slot = self.slot(self.concepts[position]);
        self.slots[slot] = position as u32 + 1;
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        if len == 0 {
            self.slots.fill(0);
        } else if !self.slots.is_empty() {
            for position in (len..self.concepts.len()).rev() {
                let slot = self.slot(self.concepts[position]);
                self.slots[slot] = 0;
            }
        }
        self.concepts.truncate(len);
    }
}
