//! Hints at a leader for each cycle of a hierarchy. A hint stays while its two nodes are on one
//! cycle, because an edge of a larger cycle may have been derived through it.

use std::cmp::Reverse;

use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::orders::Orders;
use super::reported::Reported;
use crate::closure::Components;
use crate::plan::Cycles;

/// The hints that the kernel has.
#[derive(Clone, Default)]
pub(super) struct CycleHints(FxHashSet<Triple>);

impl CycleHints {
    pub(super) fn review(
        &mut self,
        graph: Id,
        cycles: Cycles,
        reported: &Reported,
        orders: &mut Orders,
    ) {
        let components = Components::new(
            reported
                .pairs(cycles.predicate)
                .filter(|[from, to]| from != to),
        );
        let mut followers = FxHashMap::<Id, usize>::default();
        self.0.retain(|&hint @ [node, relation, leader]| {
            if relation != cycles.hint {
                return true;
            }
            let holds = components.are_together(node, leader);
            if holds {
                *followers.entry(leader).or_default() += 1;
            } else {
                orders.hint(graph, hint, -1);
            }
            holds
        });
        for nodes in components.cycles() {
            let leader = nodes
                .iter()
                .copied()
                .max_by_key(|node| (followers.get(node), Reverse(*node)))
                .unwrap_or(nodes[0]);
            for &node in nodes {
                if node != leader && self.0.insert([node, cycles.hint, leader]) {
                    orders.hint(graph, [node, cycles.hint, leader], 1);
                }
            }
        }
    }
}
