//! The role of a triple.

use hence_terms::vocabulary::{SOME_OBJECT, SOME_SUBJECT, classifies};
use hence_terms::{Id, Quad, QuadSet, Triple};
use serde::{Deserialize, Serialize};

use crate::rules::Atom;

/// All that a linear rule can see of a triple: its predicate, and its class if the predicate is
/// `rdf:type`. In a pattern, [`Id::NONE`] stands for any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Role {
    pub(crate) predicate: Id,
    pub(crate) class: Id,
}

impl Role {
    pub(crate) const ANY: Self = Self::of_predicate(Id::NONE);

    #[inline]
    pub(crate) fn of([_, predicate, object]: Triple) -> Self {
        Self {
            predicate,
            class: if classifies(predicate) {
                object
            } else {
                Id::NONE
            },
        }
    }

    pub(crate) const fn of_predicate(predicate: Id) -> Self {
        Self {
            predicate,
            class: Id::NONE,
        }
    }

    /// The role of `x p x`, where that must be told from the other triples of `p`.
    pub(crate) const fn reflexive(predicate: Id) -> Self {
        Self {
            predicate,
            class: SOME_SUBJECT,
        }
    }

    pub(crate) fn is_reflexive(self) -> bool {
        self.class == SOME_SUBJECT
    }

    /// The patterns that match this role.
    pub(crate) fn patterns(self) -> impl Iterator<Item = Self> {
        let by_predicate = (self.class != Id::NONE).then_some(Self::of_predicate(self.predicate));
        [
            Some(self),
            by_predicate,
            (!self.predicate.is_internal()).then_some(Self::ANY),
        ]
        .into_iter()
        .flatten()
    }

    /// The pattern of the roles that `atom` can match.
    pub(crate) fn of_atom(atom: Atom) -> Self {
        Self::of(atom.0.map(|slot| slot.term().unwrap_or(Id::NONE)))
    }

    /// Whether this pattern matches just one role.
    #[inline]
    pub(crate) fn is_exact(self) -> bool {
        self != Self::ANY && (self.class != Id::NONE || !classifies(self.predicate))
    }

    /// The quads of this role in `graph`, from a set that is sorted by predicate and object.
    pub(crate) fn quads(self, graph: Id, by_role: &QuadSet) -> impl Iterator<Item = Quad> {
        by_role.range(
            &[graph, self.predicate, self.class][..if self.class == Id::NONE { 2 } else { 3 }],
        )
    }

    /// A triple of stand-ins, which entails about known terms just what each triple of the role does.
    pub(crate) fn witness(self) -> Triple {
        [
            SOME_SUBJECT,
            self.predicate,
            if self.class == Id::NONE {
                SOME_OBJECT
            } else {
                self.class
            },
        ]
    }
}

/// Which facts of a role an atom must see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Need {
    /// The direct ones: it has no use for the paths of a transitive predicate.
    Edges,
    /// All but `x p x`.
    Irreflexive,
    All,
}

/// A join's need for the facts that match a role pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Want {
    pub(crate) role: Role,
    pub(crate) need: Need,
}
