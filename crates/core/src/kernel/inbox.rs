//! What waits for an iteration of the loop.

use hence_terms::Id;
use rustc_hash::FxHashMap;

use super::batches::Stack;
use super::records::{Batch, Delta, Member, Name, Pair, Partial, Rank, Support};
use super::relation::Update;

#[derive(Default)]
pub(super) struct Inbox {
    pub(super) facts: FxHashMap<Name, Stack>,
    pub(super) members: Vec<(Member, i64)>,
    /// Members that may hold from this iteration on, by graph.
    pub(super) due_members: FxHashMap<Id, Vec<Update>>,
    pub(super) partials: Vec<(Partial, i64)>,
    pub(super) is_amended: bool,
}

impl Inbox {
    pub(super) fn add(&mut self, batch: Batch) {
        self.facts.entry(batch.name).or_default().push(batch);
    }

    pub(super) fn add_due(&mut self, due: Due) {
        let Some(name) = due.relation else {
            return self.due_members.entry(due.graph).or_default().push(Update {
                pair: due.pair,
                all: 0,
                stored: 0,
            });
        };
        let delta = Delta {
            pair: due.pair,
            diff: 0,
        };
        let batches = self.facts.entry(name).or_default();
        match batches.0.last_mut() {
            Some(last) => last.deltas.push(delta),
            None => batches.push(Batch {
                name,
                support: Support::Kernel,
                deltas: vec![delta],
            }),
        }
    }
}

/// A fact, or else a member of a group, that must be looked at again in the iteration `rank`.
pub(super) struct Due {
    pub(super) graph: Id,
    pub(super) relation: Option<Name>,
    pub(super) pair: Pair,
    pub(super) rank: Rank,
}
