//! Finds the solutions of a pattern that agree with what is bound, one at a time.
//!
//! To solve a node is to call `next` with each of its solutions in the bindings, and to leave them as
//! they were.
//!
//! | file | its job |
//! | --- | --- |
//! | `bindings` | the values of the slots |
//! | `triples`, `reach`, `calls` | triple patterns; paths of any length; built-ins |
//! | `joins`, `steps` | the order of a join; OPTIONAL, negation, FILTER and BIND |
//! | `heads` | the quads that a solution gives |

mod bindings;
mod calls;
mod heads;
mod joins;
mod reach;
mod steps;
mod triples;

use std::rc::Rc;

use hence_budget::{Budget, Exhausted, Meter};
use hence_core::{Error, Snapshot};
use hence_expr::Evaluator;
use hence_terms::{Id, Quad};
use rustc_hash::FxHashSet;

pub(crate) use self::bindings::{Bindings, HINT};
use self::joins::Orders;
use crate::algebra::{Graph, Link, Node, Operand, Range, Rank, Slot, TableUse, tag};
use crate::graphs::{Graphs, Side, in_slot, of_slot};
use crate::program::Body;
use crate::tables::{Key, Tables, Tick};
use crate::terms::Terms;

/// Why no more solutions are wanted.
pub(crate) enum Stop {
    Enough,
    Failed(Error),
}

pub(crate) type Flow = Result<(), Stop>;
pub(crate) type Next<'n, 'a> = &'n mut dyn FnMut(&mut Solver<'a>) -> Flow;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Exhausted> for Stop {
    fn from(cause: Exhausted) -> Self {
        Self::Failed(cause.into())
    }
}

/// Whether `flow` has ended early because it had enough.
pub(crate) fn had_enough(flow: Flow) -> Result<bool, Error> {
    match flow {
        Ok(()) => Ok(false),
        Err(Stop::Enough) => Ok(true),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// One state of all that rules read.
#[derive(Clone, Copy)]
pub(crate) struct World<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) tables: &'a Tables,
    pub(crate) tick: Tick,
    pub(crate) graphs: &'a Graphs,
    pub(crate) terms: &'a Terms,
    pub(crate) budget: &'a Budget,
    /// Whether the body is solved on two sides. If not, a negation reads what is true.
    pub(crate) is_doubtful: bool,
}

/// What a solution rests on.
#[derive(Clone)]
pub(crate) enum Ground<'a> {
    Match(Quad),
    Absent { pattern: &'a Node, values: Vec<Id> },
    Group { body: usize, key: Key },
}

pub(crate) struct Solver<'a> {
    world: World<'a>,
    body: &'a Body,
    side: Side,
    pub(crate) bindings: Bindings,
    /// The grounds of the solution so far, if they are wanted.
    pub(crate) grounds: Option<Vec<Ground<'a>>>,
    /// The quads that the grounds of a path must not have.
    pub(crate) avoided: Option<&'a FxHashSet<Quad>>,
    evaluator: Evaluator<'a>,
    meter: Meter<'a>,
    orders: Orders,
    closed: Option<Rc<[Id]>>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(world: World<'a>, body: &'a Body, side: Side) -> Self {
        Self {
            world,
            body,
            side,
            bindings: Bindings::new(body.names.len()),
            grounds: None,
            avoided: None,
            evaluator: Evaluator::new(&body.rule.execution, world.budget),
            meter: world.budget.meter(),
            orders: Orders::default(),
            closed: None,
        }
    }

    /// The solutions of the whole body that have the values of `seed`.
    pub(crate) fn solve_from(&mut self, seed: &[(Slot, Id)], next: Next<'_, 'a>) -> Flow {
        let pattern = &self.body.pattern;
        self.with_seed(seed, &mut |solver| solver.solve(pattern, next))
    }

    /// The ways to match `links` one after the other, from `seed` on.
    pub(crate) fn match_from(
        &mut self,
        seed: &[(Slot, Id)],
        links: &'a [Link],
        next: Next<'_, 'a>,
    ) -> Flow {
        self.with_seed(seed, &mut |solver| solver.links(links, next))
    }

    fn with_seed(&mut self, seed: &[(Slot, Id)], next: Next<'_, 'a>) -> Flow {
        let pairs = seed
            .iter()
            .map(|&(slot, value)| (Operand::Slot(slot), value));
        self.with_values(pairs, HINT, next)
    }

    /// Goes on if each operand agrees with its value.
    #[inline]
    fn with_values(
        &mut self,
        pairs: impl IntoIterator<Item = (Operand, Id)>,
        rank: Rank,
        next: Next<'_, 'a>,
    ) -> Flow {
        self.meter.count(1)?;
        let mark = self.bindings.mark();
        let terms = self.world.terms;
        let agrees = pairs
            .into_iter()
            .all(|(operand, value)| self.bindings.bind(operand, value, rank, terms));
        let flow = if agrees { next(self) } else { Ok(()) };
        self.bindings.undo(mark);
        flow
    }

    /// Goes on with the grounds that `more` adds, if grounds are wanted.
    #[inline]
    fn with_grounds(
        &mut self,
        more: impl FnOnce(&mut Vec<Ground<'a>>, &Bindings),
        next: Next<'_, 'a>,
    ) -> Flow {
        let Some(grounds) = &mut self.grounds else {
            return next(self);
        };
        let len = grounds.len();
        more(grounds, &self.bindings);
        let flow = next(self);
        if let Some(grounds) = &mut self.grounds {
            grounds.truncate(len);
        }
        flow
    }

    fn solve(&mut self, node: &'a Node, next: Next<'_, 'a>) -> Flow {
        match node {
            Node::Link(link) => self.link(link, next),
            Node::Join(join) => self.join(join, next),
            Node::Sequence(sequence) => self.sequence(sequence, next),
            Node::Graph(graph) => self.graph(graph, next),
            Node::Table(usage) => self.table(usage, next),
            Node::Call(call) => self.call(call, next),
            Node::Union {
                tag: slot,
                branches,
            } => {
                for (number, branch) in branches.iter().enumerate() {
                    let chosen = [(Operand::Slot(*slot), tag(number))];
                    self.with_values(chosen, HINT, &mut |solver| solver.solve(branch, next))?;
                }
                Ok(())
            }
            Node::Values(values) => {
                for (number, row) in values.rows.iter().enumerate() {
                    let slots = values
                        .slots
                        .iter()
                        .chain([&values.tag])
                        .copied()
                        .map(Operand::Slot);
                    let row = row.iter().copied().chain([tag(number)]);
                    self.with_values(slots.zip(row), values.rank, next)?;
                }
                Ok(())
            }
        }
    }

    fn link(&mut self, link: &'a Link, next: Next<'_, 'a>) -> Flow {
        match link {
            Link::Triple(pattern) => self.triple(pattern, next),
            Link::Reach(reach) => self.reach(reach, next),
        }
    }

    fn links(&mut self, links: &'a [Link], next: Next<'_, 'a>) -> Flow {
        match links.split_first() {
            Some((link, rest)) => self.link(link, &mut |solver| solver.links(rest, next)),
            None => next(self),
        }
    }

    /// The graph of the closure that `operand` stands for on this side.
    #[inline]
    fn closed_graph(&self, operand: Operand) -> Id {
        let graph = of_slot(self.bindings.get(operand));
        self.world.graphs.on_side(graph, self.side)
    }

    fn graph(&mut self, Graph { choice, inner }: &'a Graph, next: Next<'_, 'a>) -> Flow {
        let operands = [choice.name, Operand::Slot(choice.active)];
        let known = operands.map(|operand| self.bindings.get(operand));
        let known = known
            .into_iter()
            .find(|&graph| graph != Id::NONE)
            .map(of_slot);
        let World {
            snapshot, graphs, ..
        } = self.world;
        let all;
        let candidates = match (&known, &choice.range) {
            (Some(graph), _) => std::slice::from_ref(graph),
            (None, Range::Listed(graphs)) => graphs,
            (None, _) => {
                all = Rc::clone(
                    self.closed
                        .get_or_insert_with(|| graphs.closed(snapshot).into()),
                );
                &all
            }
        };
        for &graph in candidates {
            if choice.range.has(graph) && snapshot.has_graph(graph) {
                let chosen = operands.map(|operand| (operand, in_slot(graph)));
                self.with_values(chosen, HINT, &mut |solver| solver.solve(inner, next))?;
            }
        }
        Ok(())
    }

    fn table(&mut self, usage: &'a TableUse, next: Next<'_, 'a>) -> Flow {
        let Some(table) = self.world.tables.get(&usage.body) else {
            return Ok(());
        };
        let known: Vec<_> = usage
            .keys
            .iter()
            .map(|&slot| self.bindings.values()[slot])
            .collect();
        for key in table.candidates(&known, self.world.terms) {
            for (number, row) in table
                .rows(&key, self.side, self.world.tick)
                .iter()
                .enumerate()
            {
                let slots = usage.keys.iter().chain(&usage.columns).chain([&usage.tag]);
                let values = key.iter().chain(row).copied().chain([tag(number)]);
                let group = || Ground::Group {
                    body: usage.body,
                    key: key.clone(),
                };
                self.with_values(
                    slots.copied().map(Operand::Slot).zip(values),
                    usage.rank,
                    &mut |solver| solver.with_grounds(|grounds, _| grounds.push(group()), next),
                )?;
            }
        }
        Ok(())
    }
}
