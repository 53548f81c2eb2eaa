//! Paths with `*`, `+` and `?`. Each pair of ends is one solution.

use hence_core::Error;
use hence_sparql::Alike;
use hence_terms::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Flow, Ground, HINT, Next, Solver, had_enough};
use crate::algebra::Reach;

/// Which of the two ends a walk starts from.
#[derive(Clone, Copy)]
enum From {
    Subject,
    Object,
}

/// One step of a path, with its grounds if they are wanted.
struct Edge<'a> {
    ends: [Id; 2],
    grounds: Vec<Ground<'a>>,
}

impl<'a> Solver<'a> {
    pub(super) fn reach(&mut self, reach: &'a Reach, next: Next<'_, 'a>) -> Flow {
        let known @ [subject, object] = reach.ends.map(|end| self.bindings.get(end));
        let from = if subject == Id::NONE && object != Id::NONE {
            From::Object
        } else {
            From::Subject
        };
        let starts = match known[from as usize] {
            Id::NONE => self.starts(reach)?,
            start => vec![start],
        };
        for start in starts {
            for end in self.ends(reach, start, from, known[1 - from as usize])? {
                let mut pair = [end; 2];
                pair[from as usize] = start;
                let values = reach.ends.into_iter().zip(pair);
                self.with_values(values, reach.rank, &mut |solver| {
                    solver.with_paths(reach, pair, next)
                })?;
            }
        }
        Ok(())
    }

    /// The steps that have `ends`, where [`Id::NONE`] is any node.
    fn edges(&mut self, reach: &'a Reach, ends: [Id; 2]) -> Result<Vec<Edge<'a>>, Error> {
        let mark = self.bindings.mark();
        let known = self.grounds.as_ref().map_or(0, Vec::len);
        for (slot, end) in reach.step_ends.into_iter().zip(ends) {
            self.bindings.set(slot, end, HINT);
        }
        let mut edges = Vec::new();
        let flow = self.solve(&reach.step, &mut |solver| {
            edges.push(Edge {
                ends: reach.step_ends.map(|slot| solver.bindings.values()[slot]),
                grounds: solver
                    .grounds
                    .iter()
                    .flatten()
                    .skip(known)
                    .cloned()
                    .collect(),
            });
            Ok(())
        });
        self.bindings.undo(mark);
        had_enough(flow).map(|_| edges)
    }

    /// The nodes that a path can start at.
    fn starts(&mut self, reach: &'a Reach) -> Result<Vec<Id>, Error> {
        let mut nodes = FxHashSet::default();
        if reach.may_be_empty {
            for [subject, _, object] in self
                .world
                .matches(self.closed_graph(reach.graph), [Id::NONE; 3])
            {
                self.meter.count(1)?;
                nodes.extend([subject, object]);
            }
        } else {
            nodes.extend(
                self.edges(reach, [Id::NONE; 2])?
                    .iter()
                    .map(|edge| edge.ends[0]),
            );
        }
        Ok(nodes.into_iter().collect())
    }

    /// The other ends of the paths from `start`. The search ends at a resource that is `wanted`.
    fn ends(
        &mut self,
        reach: &'a Reach,
        start: Id,
        from: From,
        wanted: Id,
    ) -> Result<Vec<Id>, Error> {
        let graph = self.closed_graph(reach.graph);
        let is_node = || {
            let uses = [[start, Id::NONE, Id::NONE], [Id::NONE, Id::NONE, start]];
            uses.into_iter()
                .any(|pattern| self.world.matches(graph, pattern).next().is_some())
        };
        let mut ends = Vec::new();
        if reach.may_be_empty && (reach.is_anchored || is_node()) {
            ends.push(start);
        }
        let mut seen: FxHashSet<_> = ends.iter().copied().collect();
        let mut open = vec![start];
        while let Some(node) = open.pop() {
            if wanted.is_resource() && seen.contains(&wanted) {
                return Ok(vec![wanted]);
            }
            let mut step = [Id::NONE; 2];
            step[from as usize] = node;
            for edge in self.edges(reach, step)? {
                let end = edge.ends[1 - from as usize];
                if seen.insert(end) {
                    ends.push(end);
                    if reach.repeats {
                        open.push(end);
                    }
                }
            }
        }
        Ok(ends)
    }

    fn is_avoided(&self, edge: &Edge<'a>) -> bool {
        edge.grounds.iter().any(|ground| match ground {
            Ground::Match(quad) => self.avoided.is_some_and(|avoided| avoided.contains(quad)),
            _ => false,
        })
    }

    /// If grounds are wanted, goes on once for each last step of a path between the two, with the
    /// shortest way to that step. Where all rest on what is being proved, the prover asks again,
    /// and names the quads to avoid.
    fn with_paths(&mut self, reach: &'a Reach, [start, end]: [Id; 2], next: Next<'_, 'a>) -> Flow {
        if self.grounds.is_none() || reach.may_be_empty && start == end {
            return next(self);
        }
        let mut arrivals = FxHashMap::<Id, Edge<'a>>::default();
        let mut nodes = vec![start];
        let mut done = 0;
        while let Some(&node) = nodes.get(done) {
            done += 1;
            for edge in self.edges(reach, [node, Id::NONE])? {
                if self.is_avoided(&edge) {
                    continue;
                }
                let [_, reached] = edge.ends;
                if self.world.terms.are_alike(reached, end) {
                    let path =
                        std::iter::successors(Some(&edge), |edge| arrivals.get(&edge.ends[0]));
                    let path: Vec<_> = path.collect();
                    let grounds = path
                        .iter()
                        .rev()
                        .flat_map(|edge| edge.grounds.iter().cloned());
                    self.with_grounds(|known, _| known.extend(grounds), next)?;
                } else if reach.repeats && reached != start && !arrivals.contains_key(&reached) {
                    nodes.push(reached);
                    arrivals.insert(reached, edge);
                }
            }
        }
        Ok(())
    }
}
