//! Reachability along the edges of a transitive predicate.

use hence_terms::{Id, Quad};
use rustc_hash::FxHashSet;

use super::store::Store;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// The node that `edge` leads to.
    fn end(self, edge: Quad) -> Id {
        match self {
            Self::Forward => edge.object,
            Self::Backward => edge.subject,
        }
    }
}

/// A quad that has come or gone.
#[derive(Clone, Copy)]
pub(crate) struct Flip {
    pub(crate) quad: Quad,
    pub(crate) is_present: bool,
}

/// The edges of one predicate in one graph.
#[derive(Clone, Copy)]
pub(super) struct Paths<'a> {
    pub(super) direct: &'a Store,
    pub(super) graph: Id,
    pub(super) predicate: Id,
}

impl<'a> Paths<'a> {
    pub(super) fn edges(self) -> impl Iterator<Item = Quad> + use<'a> {
        self.direct.by_role.range(&[self.graph, self.predicate])
    }

    pub(super) fn neighbours(
        self,
        node: Id,
        direction: Direction,
    ) -> impl Iterator<Item = Id> + use<'a> {
        let edges = match direction {
            Direction::Forward => self.direct.quads.range(&[self.graph, node, self.predicate]),
            Direction::Backward => self
                .direct
                .by_role
                .range(&[self.graph, self.predicate, node]),
        };
        edges.map(move |edge| direction.end(edge))
    }

    /// The nodes that one or more edges lead to from `starts`, each once, as they are found.
    pub(super) fn reach(
        self,
        mut starts: Vec<Id>,
        direction: Direction,
    ) -> impl Iterator<Item = Id> + use<'a> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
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

    /// The pairs that are paths in just one of `old` and `self`. A changed path passes one of the
    /// changed `edges`, so only the ends on the smaller side are searched from.
    pub(super) fn changes_since(self, old: Self, edges: &[Quad]) -> Vec<Flip> {
        let ends = |direction: Direction| {
            let near: Vec<_> = edges.iter().map(|&edge| direction.end(edge)).collect();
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
        let mut flips = Vec::new();
        for start in ends(side).collect::<FxHashSet<_>>() {
            let quad = |end| match direction {
                Direction::Forward => Quad::new(self.graph, [start, self.predicate, end]),
                Direction::Backward => Quad::new(self.graph, [end, self.predicate, start]),
            };
            let mut lost: FxHashSet<_> = old.reach(vec![start], direction).collect();
            for end in self.reach(vec![start], direction) {
                if !lost.remove(&end) {
                    flips.push(Flip {
                        quad: quad(end),
                        is_present: true,
                    });
                }
            }
            flips.extend(lost.into_iter().map(|end| Flip {
                quad: quad(end),
                is_present: false,
            }));
        }
        flips
    }
}
