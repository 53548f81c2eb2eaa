//! The records of the dataflow.

use hence_terms::vocabulary::is_witness;
use hence_terms::{Id, Quad, Triple};
use serde::{Deserialize, Serialize};

use crate::rules::{Need, Role, Values};

/// A quad in the kernel. It is *indirect* if it stands for a path of direct facts. Transitivity joins
/// only direct facts with paths, so a chain costs what it yields. A quad can be both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Fact(u64, u64);

impl Fact {
    /// No graph name is a literal or a triple term, so this bit of its id is free.
    const INDIRECT: u64 = 1 << 63;

    #[inline]
    pub(crate) fn new(quad: Quad, indirect: bool) -> Self {
        let pair = |high: Id, low: Id| u64::from(high.0) << 32 | u64::from(low.0);
        let flag = if indirect { Self::INDIRECT } else { 0 };
        Self(
            pair(quad.graph, quad.subject) | flag,
            pair(quad.predicate, quad.object),
        )
    }

    #[inline]
    pub(crate) fn quad(self) -> Quad {
        let graph = Id(((self.0 & !Self::INDIRECT) >> 32) as u32);
        Quad::new(
            graph,
            [self.0, self.1 >> 32, self.1].map(|bits| Id(bits as u32)),
        )
    }

    #[inline]
    pub(crate) fn in_graph(self, graph: Id) -> Self {
        Self::new(self.quad().in_graph(graph), self.is_indirect())
    }

    #[inline]
    pub(crate) fn is_indirect(self) -> bool {
        self.0 & Self::INDIRECT != 0
    }

    #[inline]
    pub(super) fn is_witness(self) -> bool {
        self.quad().triple().into_iter().any(is_witness)
    }
}

/// A match of a rule's first atoms, waiting at `step`.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Partial {
    pub(crate) step: u32,
    pub(crate) values: Values,
}

/// `SmallVec` clones item by item, and each meeting needs a clone.
impl Clone for Partial {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            step: self.step,
            values: Values::from_slice(&self.values),
        }
    }
}

/// What is asked of each fact of a role.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Action {
    /// To meet this match.
    Meet(Partial),
    /// To enter the index on these positions.
    Index([bool; 3], Need),
    /// To enter the index on these positions, if its key falls into this [`part`].
    IndexPart([bool; 3], u8),
}

/// A link asks for facts of every role, and most graphs have few links. So the index for links is filled
/// part by part. Each part that is asked for costs a pass over all facts, which limits their number.
#[inline]
pub(super) fn part([subject, _, object]: Triple) -> u8 {
    ((subject.0 ^ object.0) % 16) as u8
}

/// An action, with the graph and the role pattern that it is for.
pub(crate) type Request = ((Id, Role), Action);

/// A graph, and a triple with [`Id::NONE`] where the index does not look.
pub(super) type Key = (Id, Triple);

/// The key of `fact` in the index on `positions`.
pub(super) fn key(positions: [bool; 3], fact: Fact) -> Key {
    let quad = fact.quad();
    (
        quad.graph,
        std::array::from_fn(|at| {
            if positions[at] {
                quad.triple()[at]
            } else {
                Id::NONE
            }
        }),
    )
}

/// The round, and the iteration within it.
pub(super) type Time = timely::order::Product<u64, u32>;
pub(super) type Looped<'scope, D> = differential_dataflow::VecCollection<'scope, Time, D>;
