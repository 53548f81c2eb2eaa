//! A directed graph whose edges come from axioms.

use std::collections::VecDeque;
use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

/// Each edge has the place of its axiom.
pub(super) struct Dependencies<T> {
    graph: DiGraph<T, usize>,
    nodes: FxHashMap<T, NodeIndex>,
}

impl<T: Copy + Eq + Hash> Dependencies<T> {
    pub(super) fn new() -> Self {
        Self {
            graph: DiGraph::new(),
            nodes: FxHashMap::default(),
        }
    }

    pub(super) fn add(&mut self, from: T, to: T, axiom: usize) {
        let [from, to] = [from, to].map(|item| {
            let node = self.nodes.entry(item);
            *node.or_insert_with(|| self.graph.add_node(item))
        });
        self.graph.add_edge(from, to, axiom);
    }

    /// A test of whether two items are the same, or each leads to the other.
    pub(super) fn in_one_cycle(&self) -> impl Fn(T, T) -> bool + use<T> {
        let mut components = FxHashMap::default();
        for (number, component) in kosaraju_scc(&self.graph).into_iter().enumerate() {
            components.extend(component.into_iter().map(|node| (self.graph[node], number)));
        }
        move |one, other| {
            let component = components.get(&one);
            one == other || component.is_some() && component == components.get(&other)
        }
    }

    /// For each item that one of `sources` leads to, the step by which it is first reached.
    pub(super) fn reach(&self, sources: impl IntoIterator<Item = T>) -> Reached<T> {
        let mut queue: VecDeque<T> = sources.into_iter().collect();
        let mut steps: FxHashMap<_, _> = queue.iter().map(|&source| (source, None)).collect();
        while let Some(from) = queue.pop_front() {
            let Some(&node) = self.nodes.get(&from) else {
                continue;
            };
            for edge in self.graph.edges(node) {
                let to = self.graph[edge.target()];
                steps.entry(to).or_insert_with(|| {
                    queue.push_back(to);
                    Some((from, *edge.weight()))
                });
            }
        }
        Reached { steps }
    }
}

/// The result of a search.
pub(super) struct Reached<T> {
    /// The item before each, and the axiom between the two. A source has none.
    steps: FxHashMap<T, Option<(T, usize)>>,
}

/// A shortest way from a source.
pub(super) struct Path<T> {
    pub(super) source: T,
    /// The places of the axioms, from the far end back to the source.
    pub(super) axioms: Vec<usize>,
}

impl<T: Copy + Eq + Hash> Reached<T> {
    pub(super) fn path_to(&self, mut item: T) -> Option<Path<T>> {
        let mut axioms = Vec::new();
        while let Some((before, axiom)) = *self.steps.get(&item)? {
            axioms.push(axiom);
            item = before;
        }
        Some(Path {
            source: item,
            axioms,
        })
    }
}
