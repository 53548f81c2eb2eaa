//! The one writer of the closure.

mod context;
mod exchange;
mod graphs;
mod load;
mod member;
mod promotion;
mod rounds;
mod supply;
mod transaction;
mod trivial;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::context::Context;
use self::graphs::Start;
pub use self::member::Member;
use self::supply::Supply;
pub use self::transaction::Transaction;
pub use self::trivial::Trivial;
use crate::closure::{Snapshot, Touched};
use crate::kernel::{Fact, Kernel};
use crate::rules::Plan;
use hence_terms::{Id, QuadSet};

/// Keeps the closure of a dataset current under insertions and deletions.
pub struct Reasoner {
    state: Snapshot,
    plan: Arc<Plan>,
    kernel: Kernel,
    supply: Supply,
    start: Start,
    /// The terms that count as mentioned in every graph.
    mentions: Vec<Id>,
    contexts: FxHashMap<Id, Context>,
    /// The graphs whose roles or schema have changed since their tables were made.
    stale: FxHashSet<Id>,
    /// The terms that have got or lost a link since the last review, each with its graph.
    link_ends: Vec<(Id, Id)>,
    /// What the kernel gets in its next round.
    updates: Vec<(Fact, isize)>,
    /// What only changes need. It is built before the first one.
    changes: Option<Changes>,
}

struct Changes {
    /// The asserted quads by predicate and object.
    by_role: QuadSet,
    touched: Touched,
    /// The size of the dictionary at which its unused terms are freed next.
    sweep_at: usize,
}

impl Reasoner {
    /// The current closure. Clone it to keep it across a transaction.
    pub fn snapshot(&self) -> &Snapshot {
        &self.state
    }

    /// The closure, for a reader that has no more changes. The dataflow is freed.
    pub fn into_snapshot(self) -> Snapshot {
        self.state
    }
}
