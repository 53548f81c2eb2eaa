//! How the closure differs after a transaction.

use hence_terms::{Id, Quad};
use rustc_hash::FxHashSet;

use super::state::Closure;

/// How a quad stands in the closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Status {
    /// It does not follow.
    Absent,
    /// It follows, and the input does not have it.
    Inferred,
    /// The input has it.
    Asserted,
}

impl Status {
    pub(crate) fn of(state: &Closure, quad: Quad, follows: impl FnOnce() -> bool) -> Self {
        if state.asserted.quads.contains(quad) {
            if state.is_only_concluded(quad) {
                Self::Inferred
            } else {
                Self::Asserted
            }
        } else if follows() {
            Self::Inferred
        } else {
            Self::Absent
        }
    }
}

/// A quad whose status a transaction changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Change {
    /// The quad.
    pub quad: Quad,
    /// Its status before.
    pub before: Status,
    /// Its status after.
    pub after: Status,
}

/// Where two states may differ.
#[derive(Default)]
pub(crate) struct Touched {
    pub(crate) asserted: Vec<Quad>,
    pub(crate) derived: Vec<Quad>,
    /// The graphs whose tables were made again.
    pub(crate) tables: FxHashSet<Id>,
    /// The terms whose other names have changed, each after its graph.
    pub(crate) regrouped: FxHashSet<[Id; 2]>,
}
