//! Blocking, which makes the search end.
//!
//! Two nodes are *twins* if they have the same label, and their parents count for the same number
//! restrictions in it. That is pairwise blocking, which looks at no more of the parent than
//! matters. A node is *blocked* if an ancestor is, or if an older twin anywhere is not. In the
//! model, a copy of that twin takes its place.
//!
//! While it works, the search skips each node that *looks* blocked, which is cheap to tell. When
//! it has nothing left to do, one exact pass wakes those that are not.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Search;
use super::graph::{Graph, NodeId};
use crate::Error;
use crate::concept::{Concept, Form};
use crate::role::Role;

#[derive(Clone, Copy)]
struct Entry {
    hash: u64,
    node: NodeId,
    earlier: Option<u32>,
}

/// Nodes by a hash that their label once had.
#[derive(Clone, Default)]
pub(super) struct Twins {
    entries: Vec<Entry>,
    latest: FxHashMap<u64, u32>,
}

impl Twins {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        for entry in self.entries.drain(len..).rev() {
            match entry.earlier {
                Some(earlier) => self.latest.insert(entry.hash, earlier),
                None => self.latest.remove(&entry.hash),
            };
        }
    }

    fn add(&mut self, hash: u64, node: NodeId) {
        let earlier = self.latest.insert(hash, self.entries.len() as u32);
        self.entries.push(Entry {
            hash,
            node,
            earlier,
        });
    }

    fn with_hash(&self, hash: u64) -> impl Iterator<Item = NodeId> {
        let entry = |index: u32| &self.entries[index as usize];
        let latest = self.latest.get(&hash).copied().map(entry);
        std::iter::successors(latest, move |later| later.earlier.map(entry)).map(|entry| entry.node)
    }
}

/// The parent of `node`, if both are blockable. A root is in the model once, and so are its
/// children, which therefore neither block nor are blocked.
fn blockable_parent(graph: &Graph, node: NodeId) -> Option<NodeId> {
    let parent = graph[node].state.parent;
    parent.filter(|&parent| graph[parent].is_blockable())
}

pub(super) fn has_back_edges(graph: &Graph) -> bool {
    (0..graph.len()).map(NodeId).any(|node| {
        let is_back = |target| graph[target].is_root() && graph[node].state.parent != Some(target);
        graph[node].is_active()
            && graph[node].is_blockable()
            && graph.edges(node).any(|edge| is_back(edge.target))
    })
}

impl Search<'_> {
    /// Whether `node` or an ancestor has an older twin, be that blocked or not.
    pub(super) fn looks_blocked(&mut self, node: NodeId) -> bool {
        if self.tableau.graph[node].state.is_woken {
            self.tableau.graph.edit(node).state.is_woken = false;
            return false;
        }
        let mut changed: SmallVec<[(NodeId, u64); 8]> = SmallVec::new();
        let graph = &self.tableau.graph;
        let mut below = node;
        while let Some(parent) = blockable_parent(graph, below) {
            let hashes = graph[below].state.hash ^ graph[parent].state.hash.rotate_left(17);
            if hashes != graph[below].state.twinless_at {
                changed.push((below, hashes));
            }
            below = parent;
        }
        for (node, hashes) in changed.into_iter().rev() {
            if self.has_twin(node, &self.tableau.twins) {
                return true;
            }
            let state = &mut self.tableau.graph.edit(node).state;
            state.twinless_at = hashes;
            self.tableau.twins.add(state.hash, node);
        }
        false
    }

    fn has_twin(&self, node: NodeId, twins: &Twins) -> bool {
        let mut others = twins.with_hash(self.tableau.graph[node].state.hash);
        others.any(|other| other < node && self.are_twins(node, other))
    }

    fn are_twins(&self, first: NodeId, second: NodeId) -> bool {
        let graph = &self.tableau.graph;
        let label = graph[first].label.as_slice();
        if graph[first].state.hash != graph[second].state.hash
            || label.len() != graph[second].label.len()
            || !graph[second].is_active()
        {
            return false;
        }
        let (Some(mine), Some(theirs)) = (self.parent_view(first), self.parent_view(second)) else {
            return false;
        };
        label.iter().all(|&concept| {
            graph[second].label.has(concept)
                && self.counts(&mine, concept) == self.counts(&theirs, concept)
        })
    }

    fn parent_view(&self, node: NodeId) -> Option<Parent> {
        let graph = &self.tableau.graph;
        let parent = blockable_parent(graph, node)?;
        let roles = graph.edges_between(node, parent).map(|edge| edge.role);
        Some(Parent {
            node: parent,
            roles: roles.collect(),
        })
    }

    /// Whether `concept` is a number restriction that the parent helps to meet, or may break.
    fn counts(&self, parent: &Parent, concept: Concept) -> bool {
        let label = &self.tableau.graph[parent.node].label;
        let is_neighbour = |sup| {
            let mut roles = parent.roles.iter();
            roles.any(|&role| self.knowledge.roles.is_sub(role, sup))
        };
        match *self.knowledge.form(concept) {
            Form::AtLeast(bound) => is_neighbour(bound.role) && label.has(bound.filler),
            Form::AtMost(bound) => is_neighbour(bound.role) && !label.has(!bound.filler),
            _ => false,
        }
    }

    /// Puts the nodes on the agenda that lack a neighbour and are not blocked. False if there is
    /// none.
    pub(super) fn wake(&mut self) -> Result<bool, Error> {
        let mut blockers = Twins::default();
        let mut blocked = FxHashSet::default();
        let mut has_woken = false;
        for node in self.unsettled_nodes() {
            self.spend(8)?;
            let graph = &self.tableau.graph;
            if !graph[node].is_active() {
                continue;
            }
            if let Some(parent) = blockable_parent(graph, node) {
                if !graph[node].is_blockable() {
                    continue;
                }
                if blocked.contains(&parent) || self.has_twin(node, &blockers) {
                    blocked.insert(node);
                    continue;
                }
                blockers.add(graph[node].state.hash, node);
            }
            if self.next_unmet(node).is_some() {
                self.tableau.graph.edit(node).state.is_woken = true;
                self.tableau.agenda.push(node);
                has_woken = true;
            }
        }
        Ok(has_woken)
    }

    /// The nodes that the model of the base does not vouch for, sorted. A tree that has not
    /// changed keeps its part of that model, unless a change of a root can reach into it.
    fn unsettled_nodes(&self) -> Vec<NodeId> {
        let tableau = &*self.tableau;
        let graph = &tableau.graph;
        let all = || (0..graph.len()).map(NodeId).collect();
        if !tableau.is_complete || tableau.everywhere.len() > tableau.base.everywhere {
            return all();
        }
        let mut tops = FxHashSet::default();
        for mut node in graph.changed_since(tableau.base.graph) {
            if tableau.has_back_edges {
                return all();
            }
            while let Some(parent) = blockable_parent(graph, node) {
                node = parent;
            }
            if graph[node].is_blockable() {
                tops.insert(node);
            }
        }
        let mut stack = Vec::from_iter(tops);
        let mut nodes = FxHashSet::default();
        while let Some(node) = stack.pop() {
            if node.0 < tableau.base.graph.nodes && nodes.insert(node) {
                stack.extend(graph.children(node));
            }
        }
        let mut nodes = Vec::from_iter(nodes);
        nodes.sort_unstable();
        nodes.extend((tableau.base.graph.nodes..graph.len()).map(NodeId));
        nodes
    }
}

/// The parent of a node, and the roles by which it is its neighbour.
struct Parent {
    node: NodeId,
    roles: SmallVec<[Role; 4]>,
}
