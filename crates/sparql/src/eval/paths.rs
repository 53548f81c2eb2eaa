//! Property paths (section 18.4). A sequence and an alternative keep their repeats, and the paths of
//! any length give each node once.

use hence_budget::{Exhausted, Lease, Meter};
use hence_terms::Id;
use rustc_hash::FxHashSet;

use super::emitter::{Emitter, bind};
use super::worker::{Flow, Sink, State, Worker};
use crate::Alike;
use crate::dataset::{Matcher, Spellings};
use crate::plan::{Operand, Path, PathPattern};

/// The bytes of a node in a set that has just grown.
const SET_BYTES: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forward,
    Backward,
}

impl Direction {
    fn reverse(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }

    /// The two, in the order in which they are met.
    fn order<T>(self, [first, second]: [T; 2]) -> [T; 2] {
        match self {
            Self::Forward => [first, second],
            Self::Backward => [second, first],
        }
    }
}

/// Nodes whose memory is counted.
struct Nodes {
    ids: Vec<Id>,
    lease: Lease,
}

impl Nodes {
    #[inline]
    fn push(&mut self, node: Id) -> Result<(), Exhausted> {
        self.lease.reserve(&mut self.ids, 1)?;
        self.ids.push(node);
        Ok(())
    }
}

/// The ends of the paths from one node, which the next row may start from too.
pub(super) struct Reached {
    graph: Id,
    start: Id,
    direction: Direction,
    ends: Nodes,
    /// Each end as the term that stands for its value, in order. It is made when an end is first looked for.
    sorted: Option<Nodes>,
}

/// The number of ways in which `path` leads from a term that is not in the graph to itself. A variable
/// matches only nodes of the graph, so it matters which `ends` are written as terms.
fn empty_ways(path: &Path, ends @ [first, second]: [bool; 2]) -> usize {
    match path {
        Path::Link(_) | Path::Negated(_) => 0,
        Path::Inverse(inner) => empty_ways(inner, [second, first]),
        Path::Sequence(both) => empty_ways(&both[0], [first, false])
            .saturating_mul(empty_ways(&both[1], [false, second])),
        Path::Alternative(both) => {
            empty_ways(&both[0], ends).saturating_add(empty_ways(&both[1], ends))
        }
        Path::ZeroOrOne(_) | Path::ZeroOrMore(_) => usize::from(first || second),
        Path::OneOrMore(inner) => empty_ways(inner, [first, second && !first]).min(1),
    }
}

fn can_be_empty(path: &Path) -> bool {
    match path {
        Path::Link(_) | Path::Negated(_) => false,
        Path::Inverse(inner) | Path::OneOrMore(inner) => can_be_empty(inner),
        Path::Sequence(both) => both.iter().all(can_be_empty),
        Path::Alternative(both) => both.iter().any(can_be_empty),
        Path::ZeroOrOne(_) | Path::ZeroOrMore(_) => true,
    }
}

struct Walker<'w, 'a> {
    matcher: &'w mut Matcher<'a>,
    meter: &'w mut Meter<'a>,
    graph: Id,
}

impl Walker<'_, '_> {
    fn nodes(&self) -> Nodes {
        Nodes {
            ids: Vec::new(),
            lease: self.meter.budget().lease(),
        }
    }

    /// Appends the nodes of `nodes` that `seen` does not have to `found`, and leaves `nodes` empty.
    fn keep_new(
        &mut self,
        nodes: &mut Nodes,
        seen: &mut FxHashSet<Id>,
        found: &mut Nodes,
    ) -> Result<(), Exhausted> {
        for node in nodes.ids.drain(..) {
            self.meter.count(1)?;
            if seen.insert(self.matcher.value(self.graph, node)) {
                nodes.lease.grow(SET_BYTES)?;
                found.push(node)?;
            }
        }
        Ok(())
    }

    /// Appends the end of each path from `start`, which is a node of the graph. With `is_set`, repeats
    /// may be left out.
    fn step(
        &mut self,
        path: &Path,
        start: Id,
        direction: Direction,
        is_set: bool,
        ends: &mut Nodes,
    ) -> Result<(), Exhausted> {
        self.meter.count(4)?;
        let (predicate, excluded) = match path {
            Path::Link(predicate) => (*predicate, &[][..]),
            Path::Negated(excluded) => (Id::NONE, &excluded[..]),
            Path::Inverse(inner) => {
                return self.step(inner, start, direction.reverse(), is_set, ends);
            }
            Path::Alternative(both) => {
                return both
                    .iter()
                    .try_for_each(|one| self.step(one, start, direction, is_set, ends));
            }
            Path::Sequence(both) => {
                let [first, second] = direction.order(both.each_ref());
                let mut middles = self.nodes();
                self.step(first, start, direction, is_set, &mut middles)?;
                if is_set {
                    middles.ids.sort_unstable();
                    middles.ids.dedup();
                }
                return middles
                    .ids
                    .iter()
                    .try_for_each(|&middle| self.step(second, middle, direction, is_set, ends));
            }
            Path::ZeroOrOne(inner) | Path::ZeroOrMore(inner) | Path::OneOrMore(inner) => {
                return self.repeat(path, inner, start, direction, ends);
            }
        };
        let [subject, object] = direction.order([start, Id::NONE]);
        self.matcher.each(
            self.graph,
            [subject, predicate, object],
            |[subject, own, object]| {
                if !excluded.contains(&own) {
                    ends.push(direction.order([subject, object])[1])?;
                }
                self.meter.count(1 + excluded.len() / 16)
            },
        )
    }

    /// A step along `path`, which repeats `inner`.
    fn repeat(
        &mut self,
        path: &Path,
        inner: &Path,
        start: Id,
        direction: Direction,
        ends: &mut Nodes,
    ) -> Result<(), Exhausted> {
        let mut seen = FxHashSet::default();
        let mut next = self.nodes();
        if !matches!(path, Path::OneOrMore(_)) {
            seen.insert(self.matcher.value(self.graph, start));
            ends.push(start)?;
        }
        let mut done = ends.ids.len();
        let mut from = start;
        loop {
            self.step(inner, from, direction, true, &mut next)?;
            self.keep_new(&mut next, &mut seen, ends)?;
            match ends.ids.get(done) {
                Some(&node) if !matches!(path, Path::ZeroOrOne(_)) => from = node,
                _ => return Ok(()),
            }
            done += 1;
        }
    }

    /// Appends at least the nodes at which `path` can start, with repeats. It cannot be empty.
    fn starts(
        &mut self,
        path: &Path,
        direction: Direction,
        found: &mut Nodes,
    ) -> Result<(), Exhausted> {
        let predicate = match path {
            Path::Link(predicate) => *predicate,
            Path::Negated(_) => Id::NONE,
            Path::Inverse(inner) => return self.starts(inner, direction.reverse(), found),
            Path::Alternative(both) => {
                return both
                    .iter()
                    .try_for_each(|one| self.starts(one, direction, found));
            }
            Path::Sequence(both) => {
                let [first, second] = direction.order(both.each_ref());
                if can_be_empty(first) {
                    self.starts(second, direction, found)?;
                }
                return self.starts(first, direction, found);
            }
            Path::ZeroOrOne(inner) | Path::ZeroOrMore(inner) | Path::OneOrMore(inner) => {
                return self.starts(inner, direction, found);
            }
        };
        self.matcher.each(
            self.graph,
            [Id::NONE, predicate, Id::NONE],
            |[subject, _, object]| {
                let start = direction.order([subject, object])[0];
                if found.ids.last() != Some(&start) {
                    found.push(start)?;
                }
                self.meter.count(1)
            },
        )
    }

    /// Each node at which `path` can start, once.
    fn distinct_starts(&mut self, path: &Path) -> Result<Nodes, Exhausted> {
        let mut all = self.nodes();
        if can_be_empty(path) {
            for direction in [Direction::Forward, Direction::Backward] {
                self.starts(&Path::Negated(Vec::new()), direction, &mut all)?;
            }
        } else {
            self.starts(path, Direction::Forward, &mut all)?;
        }
        let mut starts = self.nodes();
        self.keep_new(&mut all, &mut FxHashSet::default(), &mut starts)?;
        Ok(starts)
    }

    /// Leaves the ends of the paths from `start` in `reached`.
    fn reach(
        &mut self,
        path: &Path,
        start: Id,
        direction: Direction,
        reached: &mut Option<Reached>,
    ) -> Result<(), Exhausted> {
        let graph = self.graph;
        let mut ends = match reached.take() {
            Some(last) if (last.graph, last.start, last.direction) == (graph, start, direction) => {
                *reached = Some(last);
                return Ok(());
            }
            Some(last) => last.ends,
            None => self.nodes(),
        };
        ends.ids.clear();
        self.step(path, start, direction, false, &mut ends)?;
        *reached = Some(Reached {
            graph,
            start,
            direction,
            ends,
            sorted: None,
        });
        Ok(())
    }

    /// How many of the paths that have `reached` their ends lead to `end`.
    fn ways_to(&mut self, end: Id, reached: &mut Reached) -> Result<usize, Exhausted> {
        if reached.sorted.is_none() {
            let mut sorted = self.nodes();
            for &node in &reached.ends.ids {
                sorted.push(self.matcher.value(self.graph, node))?;
            }
            sorted.ids.sort_unstable();
            reached.sorted = Some(sorted);
        }
        let end = self.matcher.value(self.graph, end);
        let sorted = reached
            .sorted
            .as_ref()
            .map_or(&[][..], |sorted| &sorted.ids);
        Ok(
            sorted.partition_point(|&node| node <= end)
                - sorted.partition_point(|&node| node < end),
        )
    }
}

impl<'a> Worker<'a> {
    #[inline(never)]
    pub(super) fn match_path(
        &mut self,
        pattern: &PathPattern,
        rows: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let ends = [pattern.subject, pattern.object];
        let are_terms = ends.map(|end| end.get(given) != Id::NONE);
        let empty_ways = can_be_empty(&pattern.path).then(|| empty_ways(&pattern.path, are_terms));
        self.with_state(pattern.number, Spellings::First, |worker, state| {
            worker.emit(rows, sink, |out| {
                for row in rows.chunks_exact(out.worker.width) {
                    let graph = pattern.graph.get(row);
                    // The paths from a constant serve all rows.
                    let direction = match ends.map(|end| end.get(row) != Id::NONE) {
                        [true, _] if are_terms != [false, true] => Direction::Forward,
                        [_, true] => Direction::Backward,
                        _ => {
                            let mut walker = Walker {
                                matcher: &mut state.matcher,
                                meter: &mut out.worker.meter,
                                graph,
                            };
                            for &start in &walker.distinct_starts(&pattern.path)?.ids {
                                emit_paths(pattern, start, Direction::Forward, row, state, out)?;
                            }
                            continue;
                        }
                    };
                    let start = direction.order(ends)[0].get(row);
                    match empty_ways {
                        Some(ways) if !state.matcher.is_node(graph, start) => {
                            (0..ways).try_for_each(|_| emit_pair(ends, [start; 2], row, out))?;
                        }
                        _ => emit_paths(pattern, start, direction, row, state, out)?,
                    }
                }
                Ok(())
            })
        })
    }
}

fn emit_paths<'a>(
    pattern: &PathPattern,
    start: Id,
    direction: Direction,
    row: &[Id],
    state: &mut State<'a>,
    out: &mut Emitter<'_, '_, 'a>,
) -> Flow {
    let operands = direction.order([pattern.subject, pattern.object]);
    let mut walker = Walker {
        matcher: &mut state.matcher,
        meter: &mut out.worker.meter,
        graph: pattern.graph.get(row),
    };
    walker.reach(&pattern.path, start, direction, &mut state.reached)?;
    let Some(reached) = &mut state.reached else {
        return Ok(());
    };
    match operands[1].get(row) {
        Id::NONE => reached
            .ends
            .ids
            .iter()
            .try_for_each(|&end| emit_pair(operands, [start, end], row, out)),
        end => (0..walker.ways_to(end, reached)?).try_for_each(|_| out.push(row)),
    }
}

#[inline]
fn emit_pair(
    operands: [Operand; 2],
    nodes: [Id; 2],
    row: &[Id],
    out: &mut Emitter<'_, '_, '_>,
) -> Flow {
    let terms = &out.worker.run.terms;
    out.push_if(row, |new| {
        operands
            .into_iter()
            .zip(nodes)
            .all(|(operand, node)| match operand {
                Operand::Term(constant) => terms.are_alike(constant, node),
                Operand::Slot(slot) => bind(new, slot, node, terms),
            })
    })
}
