//! Reachability along the edges of a transitive predicate.

use hence_budget::{Exhausted, Meter};
use hence_terms::{Id, Quad};
use rustc_hash::FxHashSet;

use super::store::Store;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// The steps that a search takes in its turn: that from the side with fewer nodes, and the other.
const TURNS: [usize; 2] = [256, 32];

/// A node with more edges than this is a hub.
const HUB: usize = 1024;

impl Direction {
    fn reverse(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }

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
        let mut neighbours = starts.pop().map(|node| self.neighbours(node, direction));
        std::iter::from_fn(move || {
            loop {
                if let Some(next) = neighbours.as_mut()?.find(|&next| seen.insert(next)) {
                    starts.push(next);
                    return Some(next);
                }
                neighbours = starts.pop().map(|node| self.neighbours(node, direction));
            }
        })
    }

    /// The pairs that are paths in just one of `old` and `self`. A changed path passes one of the
    /// changed `edges`, so it is enough to search from the nodes on one side of those. Which side
    /// costs less shows only by trying, so two searches run in turns until one ends.
    pub(super) fn changes_since(
        self,
        old: Self,
        edges: &[Quad],
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Flip>, Exhausted> {
        let ends = |side: Direction| {
            let near: Vec<_> = edges.iter().map(|&edge| side.end(edge)).collect();
            near.clone()
                .into_iter()
                .chain(old.reach(near.clone(), side))
                .chain(self.reach(near, side))
        };
        let fewest = ends(Direction::Backward)
            .zip(ends(Direction::Forward))
            .count();
        let smaller = match ends(Direction::Backward).nth(fewest) {
            None => Direction::Backward,
            Some(_) => Direction::Forward,
        };
        let mut searches = [smaller, smaller.reverse()].map(|side| {
            let mut seen = FxHashSet::default();
            let starts = ends(side).filter(move |&start| {
                seen.insert(start) && !self.is_hub_beyond(old, start, side.reverse(), edges)
            });
            let steps = starts.flat_map(move |start| self.steps(old, start, side.reverse()));
            (steps, Vec::new())
        });
        loop {
            for ((steps, flips), turn) in searches.iter_mut().zip(TURNS) {
                meter.count(turn)?;
                for _ in 0..turn {
                    match steps.next() {
                        Some(step) => flips.extend(step),
                        None => return Ok(std::mem::take(flips)),
                    }
                }
            }
        }
    }

    /// Whether `start` is a hub that has a short way to the far end of each of the changed `edges`,
    /// in both states. Then it reaches what it did, and it may reach all, as owl:Nothing does.
    fn is_hub_beyond(self, old: Self, start: Id, direction: Direction, edges: &[Quad]) -> bool {
        let has_short_way = |paths: Self, end: Id| {
            let near = paths.reach(vec![end], direction.reverse()).take(HUB);
            [end].into_iter().chain(near).any(|node| {
                paths
                    .direct
                    .quads
                    .contains(paths.quad(start, node, direction))
            })
        };
        self.neighbours(start, direction)
            .nth(HUB.max(edges.len()))
            .is_some()
            && edges.iter().all(|&edge| {
                has_short_way(old, direction.end(edge)) && has_short_way(self, direction.end(edge))
            })
    }

    /// The pair that leads from `start` to `end`.
    fn quad(self, start: Id, end: Id, direction: Direction) -> Quad {
        let triple = match direction {
            Direction::Forward => [start, self.predicate, end],
            Direction::Backward => [end, self.predicate, start],
        };
        Quad::new(self.graph, triple)
    }

    /// Compares what `start` reaches in `old` and in `self`, a node at a time.
    fn steps(
        self,
        old: Self,
        start: Id,
        direction: Direction,
    ) -> impl Iterator<Item = Option<Flip>> + use<'a> {
        let flip = move |end, is_present| Flip {
            quad: self.quad(start, end, direction),
            is_present,
        };
        let mut before = old.reach(vec![start], direction);
        let mut after = self.reach(vec![start], direction);
        let mut lost = FxHashSet::default();
        let mut left = None;
        std::iter::from_fn(move || {
            if let Some(end) = before.next() {
                lost.insert(end);
                return Some(None);
            }
            if let Some(end) = after.next() {
                return Some((!lost.remove(&end)).then(|| flip(end, true)));
            }
            let left = left.get_or_insert_with(|| std::mem::take(&mut lost).into_iter());
            Some(Some(flip(left.next()?, false)))
        })
    }
}
