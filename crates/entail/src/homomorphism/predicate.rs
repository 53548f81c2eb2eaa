//! A predicate, followed forward or backward.

use hence_terms::{Id, Triple};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Direction {
    /// From the object to the subject.
    Backward,
    /// From the subject to the object.
    Forward,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Predicate {
    term: Id,
    direction: Direction,
}

impl Predicate {
    pub(super) fn forward(term: Id) -> Self {
        Self {
            term,
            direction: Direction::Forward,
        }
    }

    pub(super) fn reversed(self) -> Self {
        let direction = match self.direction {
            Direction::Backward => Direction::Forward,
            Direction::Forward => Direction::Backward,
        };
        Self { direction, ..self }
    }

    /// The triple by which it leads from `source` to `target`.
    pub(super) fn triple(self, source: Id, target: Id) -> Triple {
        match self.direction {
            Direction::Backward => [target, self.term, source],
            Direction::Forward => [source, self.term, target],
        }
    }

    /// The end of a triple that it leads to.
    pub(super) fn target(self, [subject, _, object]: Triple) -> Id {
        match self.direction {
            Direction::Backward => subject,
            Direction::Forward => object,
        }
    }
}
