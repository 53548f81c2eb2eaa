//! The quads that [views](crate::views) conclude. They lie among the asserted ones.

use hence_terms::{Id, Order, QuadSet, Triple};

#[derive(Clone)]
pub(crate) struct Concluded {
    /// Each in the graph whose closure it is for.
    pub(crate) all: QuadSet,
    /// Those that are not asserted too.
    pub(crate) only: QuadSet,
    /// The results of definitions, each in the graph that is defined.
    pub(crate) members: QuadSet,
}

impl Default for Concluded {
    fn default() -> Self {
        Self {
            all: QuadSet::new(Order::Gspo),
            only: QuadSet::new(Order::Gspo),
            members: QuadSet::new(Order::Spog),
        }
    }
}

impl Concluded {
    /// The graphs whose definitions give `triple`.
    pub(crate) fn homes(&self, triple: Triple) -> impl Iterator<Item = Id> + use<'_> {
        self.members.range(&triple).map(|quad| quad.graph)
    }
}

/// Whether only views see the graph of this name.
#[inline]
pub(crate) fn is_hidden(graph: Id) -> bool {
    graph.is_literal()
}
