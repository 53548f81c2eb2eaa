//! The edges of a transitive predicate in arrays, for a scan that searches from every node. Cycles
//! are single nodes here and most short cuts are gone, so a search costs what it yields.

use hence_terms::Id;

use super::components::{Components, Lists};

/// A node with more edges than this is freed of those that its other edges imply.
const FEW_EDGES: usize = 8;

pub(super) struct Digraph(Components);

/// The memory of a search, kept for the next.
#[derive(Default)]
pub(super) struct Search {
    is_seen: Vec<bool>,
    found: Vec<u32>,
}

impl Search {
    /// Finds `start` and all that it leads to, unless that has been found.
    #[inline]
    fn spread(&mut self, successors: &Lists<u32>, start: u32) -> bool {
        if std::mem::replace(&mut self.is_seen[start as usize], true) {
            return false;
        }
        let mut done = self.found.len();
        self.found.push(start);
        while let Some(&component) = self.found.get(done) {
            for &next in successors.get(component) {
                if !std::mem::replace(&mut self.is_seen[next as usize], true) {
                    self.found.push(next);
                }
            }
            done += 1;
        }
        true
    }

    #[inline]
    fn finish(&mut self, mut emit: impl FnMut(u32)) {
        for component in self.found.drain(..) {
            self.is_seen[component as usize] = false;
            emit(component);
        }
    }
}

impl Digraph {
    pub(super) fn new(edges: impl Iterator<Item = [Id; 2]>) -> Self {
        let mut components = Components::new(edges);
        let count = components.members.len();
        let mut search = Search {
            is_seen: vec![false; count],
            found: Vec::new(),
        };
        let mut reduced = Lists::default();
        for component in 0..count as u32 {
            let mut successors = components.successors.get(component).to_vec();
            if successors.len() > FEW_EDGES {
                // The nearest come first, so whatever implies an edge has been searched before it.
                successors.retain(|&next| next == component || search.spread(&reduced, next));
                search.finish(|_| {});
            }
            reduced.push(successors);
        }
        components.successors = reduced;
        Self(components)
    }

    /// Emits each node that one or more edges lead to from `start`.
    pub(super) fn reach(&self, start: Id, search: &mut Search, mut emit: impl FnMut(Id)) {
        let Components {
            members,
            successors,
            numbers,
        } = &self.0;
        let Some(&own) = numbers.get(&start) else {
            return;
        };
        search
            .is_seen
            .resize(search.is_seen.len().max(members.len()), false);
        for &next in successors.get(own) {
            search.spread(successors, next);
        }
        search.finish(|component| {
            for &member in members.get(component) {
                emit(member);
            }
        });
    }
}
