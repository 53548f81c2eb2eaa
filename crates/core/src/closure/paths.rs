//! Reachability along the edges of a transitive predicate.

use hence_terms::{Id, Quad};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Closure;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// The edges of one predicate in one graph.
#[derive(Clone, Copy)]
pub(super) struct Paths<'a> {
    pub(super) closure: &'a Closure,
    pub(super) graph: Id,
    pub(super) predicate: Id,
}

impl<'a> Paths<'a> {
    pub(super) fn edges(self) -> impl Iterator<Item = Quad> + use<'a> {
        self.closure.edges.range(&[self.graph, self.predicate])
    }

    pub(super) fn neighbours(
        self,
        node: Id,
        direction: Direction,
    ) -> impl Iterator<Item = Id> + use<'a> {
        let edges = match direction {
            Direction::Forward => self
                .closure
                .direct
                .range(&[self.graph, node, self.predicate]),
            Direction::Backward => self
                .closure
                .edges
                .range(&[self.graph, self.predicate, node]),
        };
        edges.map(move |edge| {
            if direction == Direction::Forward {
                edge.object
            } else {
                edge.subject
            }
        })
    }

    /// The nodes that one or more edges lead to from `starts`, each once, as they are found.
    pub(super) fn reach(
        self,
        mut starts: Vec<Id>,
        direction: Direction,
    ) -> impl Iterator<Item = Id> + use<'a> {
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        std::iter::from_fn(move || {
            while found.is_empty() {
                found.extend(
                    self.neighbours(starts.pop()?, direction)
                        .filter(|&next| seen.insert(next)),
                );
                starts.extend_from_slice(&found);
            }
            found.pop()
        })
    }

    /// The pairs that are paths in just one of `old` and `self`, each with whether it is one now.
    /// A changed path passes a changed edge, so only the ends on the smaller side are searched from.
    pub(super) fn changes_since(self, old: Self, edges: &[Quad]) -> Vec<(Quad, bool)> {
        let ends = |direction| {
            let near = edges.iter().map(|edge| {
                if direction == Direction::Forward {
                    edge.object
                } else {
                    edge.subject
                }
            });
            let near: Vec<_> = near.collect();
            near.clone()
                .into_iter()
                .chain(old.reach(near.clone(), direction))
                .chain(self.reach(near, direction))
        };
        let fewest = ends(Direction::Backward)
            .zip(ends(Direction::Forward))
            .count();
        let (side, direction) = match ends(Direction::Backward).nth(fewest) {
            None => (Direction::Backward, Direction::Forward),
            Some(_) => (Direction::Forward, Direction::Backward),
        };
        let mut changes = Vec::new();
        for start in ends(side).collect::<FxHashSet<_>>() {
            let quad = |end| {
                let [subject, object] = if direction == Direction::Forward {
                    [start, end]
                } else {
                    [end, start]
                };
                Quad::new(self.graph, [subject, self.predicate, object])
            };
            let mut before: FxHashSet<_> = old.reach(vec![start], direction).collect();
            let gained = self
                .reach(vec![start], direction)
                .filter(|end| !before.remove(end));
            changes.extend(gained.map(|end| (quad(end), true)));
            changes.extend(before.into_iter().map(|end| (quad(end), false)));
        }
        changes
    }
}

/// The same edges in arrays, for a scan that searches from every node.
pub(super) struct Digraph {
    /// In order, so that sorted numbers are sorted nodes.
    nodes: Vec<Id>,
    numbers: FxHashMap<Id, u32>,
    starts: Vec<u32>,
    targets: Vec<u32>,
}

/// The memory of a search, kept for the next.
#[derive(Default)]
pub(super) struct Search {
    seen: Vec<bool>,
    found: Vec<u32>,
}

impl Digraph {
    pub(super) fn new(paths: Paths<'_>) -> Self {
        let mut nodes: Vec<_> = paths
            .edges()
            .flat_map(|edge| [edge.subject, edge.object])
            .collect();
        nodes.sort_unstable();
        nodes.dedup();
        let numbers: FxHashMap<_, _> = nodes.iter().copied().zip(0..).collect();
        let mut edges: Vec<_> = paths
            .edges()
            .map(|edge| (numbers[&edge.subject], numbers[&edge.object]))
            .collect();
        edges.sort_unstable();
        let starts = (0..=nodes.len() as u32)
            .map(|node| edges.partition_point(|edge| edge.0 < node) as u32)
            .collect();
        Self {
            nodes,
            numbers,
            starts,
            targets: edges.into_iter().map(|edge| edge.1).collect(),
        }
    }

    /// Emits each node that one or more edges lead to from `start`.
    pub(super) fn reach(
        &self,
        start: Id,
        Search { seen, found }: &mut Search,
        mut emit: impl FnMut(Id),
    ) {
        seen.resize(seen.len().max(self.nodes.len()), false);
        let (mut next, mut done) = (self.numbers.get(&start).copied(), 0);
        while let Some(node) = next.map(|node| node as usize) {
            for &target in &self.targets[self.starts[node] as usize..self.starts[node + 1] as usize]
            {
                if !std::mem::replace(&mut seen[target as usize], true) {
                    found.push(target);
                }
            }
            next = found.get(done).copied();
            done += 1;
        }
        for node in found.drain(..) {
            seen[node as usize] = false;
            emit(self.nodes[node as usize]);
        }
    }
}
