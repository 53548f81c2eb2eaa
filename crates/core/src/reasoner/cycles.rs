//! Hints at a leader for each cycle of a hierarchy. A hint stays while its two nodes are on one
//! cycle, because an edge of a larger cycle may have been derived through it.

use std::cmp::Reverse;

use hence_terms::Id;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::orders::Orders;
use super::reported::{News, Reported};
use crate::closure::Components;
use crate::plan::Cycles;

/// The hints that the kernel has: the leaders, by relation and node.
#[derive(Clone, Default)]
pub(super) struct CycleHints(FxHashMap<[Id; 2], SmallVec<[Id; 2]>>);

/// A part of a hierarchy that no edge leaves.
struct Part {
    nodes: Vec<Id>,
    edges: Vec<[Id; 2]>,
}

impl Part {
    /// At least what `starts` lead to.
    fn above(starts: Vec<Id>, predicate: Id, reported: &Reported) -> Self {
        let mut seen = FxHashSet::default();
        let mut nodes = starts;
        let mut edges = Vec::new();
        if nodes.len() > reported.len(predicate) / 8 {
            edges.extend(reported.pairs(predicate));
            nodes.extend(edges.iter().map(|&[from, _]| from));
            nodes.retain(|&node| seen.insert(node));
            return Self { nodes, edges };
        }
        nodes.retain(|&node| seen.insert(node));
        let mut done = 0;
        while let Some(&from) = nodes.get(done) {
            for to in reported.objects(from, predicate) {
                edges.push([from, to]);
                if seen.insert(to) {
                    nodes.push(to);
                }
            }
            done += 1;
        }
        Self { nodes, edges }
    }
}

impl CycleHints {
    /// Each node of a cycle that an edge has made or broken lies above the target of such an edge.
    pub(super) fn review(
        &mut self,
        graph: Id,
        cycles: Cycles,
        news: &[News],
        reported: &Reported,
        orders: &mut Orders,
    ) {
        let mut targets = Vec::new();
        for &News {
            triple: [from, predicate, to],
            ..
        } in news
        {
            if predicate == cycles.predicate && from != to {
                targets.push(to);
            }
        }
        if targets.is_empty() {
            return;
        }
        let part = Part::above(targets, cycles.predicate, reported);
        let components = Components::new(part.edges.into_iter().filter(|[from, to]| from != to));
        let mut followers = FxHashMap::<Id, usize>::default();
        for node in part.nodes {
            let Some(leaders) = self.0.get_mut(&[cycles.hint, node]) else {
                continue;
            };
            leaders.retain(|&mut leader| {
                let holds = components.are_together(node, leader);
                if holds {
                    *followers.entry(leader).or_default() += 1;
                } else {
                    orders.hint(graph, [node, cycles.hint, leader], -1);
                }
                holds
            });
            if leaders.is_empty() {
                self.0.remove(&[cycles.hint, node]);
            }
        }
        for nodes in components.cycles() {
            let leader = nodes
                .iter()
                .copied()
                .max_by_key(|node| (followers.get(node), Reverse(*node)))
                .unwrap_or(nodes[0]);
            for &node in nodes.iter().filter(|&&node| node != leader) {
                let leaders = self.0.entry([cycles.hint, node]).or_default();
                if !leaders.contains(&leader) {
                    leaders.push(leader);
                    orders.hint(graph, [node, cycles.hint, leader], 1);
                }
            }
        }
    }
}
