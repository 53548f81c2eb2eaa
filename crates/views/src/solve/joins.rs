//! The order of a join. It is chosen when the join is first met with a set of bound slots.

use std::rc::Rc;

use hence_terms::Id;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Flow, Next, Solver};
use crate::algebra::{Join, Link, Node, Operand, Pattern, Slot};

// What a pattern is taken to give for each solution before it, where no count tells.
const FROM_SUBJECT: usize = 2;
const FROM_OBJECT: usize = 10;
const SCAN: usize = 20;
const UNKNOWN: usize = 10_000;

/// By the number of the join, and which of its slots are bound.
pub(super) type Orders = FxHashMap<(usize, SmallVec<[bool; 16]>), Rc<[usize]>>;

impl<'a> Solver<'a> {
    pub(super) fn join(&mut self, join: &'a Join, next: Next<'_, 'a>) -> Flow {
        let values = self.bindings.values();
        let key = (
            join.number,
            join.slots
                .iter()
                .map(|&slot| values[slot] != Id::NONE)
                .collect(),
        );
        let order = match self.orders.get(&key) {
            Some(order) => Rc::clone(order),
            None => {
                let order = self.order(join);
                self.orders.insert(key, Rc::clone(&order));
                order
            }
        };
        self.members(join, &order, next)
    }

    fn members(&mut self, join: &'a Join, order: &[usize], next: Next<'_, 'a>) -> Flow {
        match order.split_first() {
            Some((&first, rest)) => self.solve(&join.members[first].node, &mut |solver| {
                solver.members(join, rest, next)
            }),
            None => next(self),
        }
    }

    /// Each time the member that gives the fewest solutions for what is bound by then.
    fn order(&self, join: &Join) -> Rc<[usize]> {
        let mut bound: Vec<_> = self
            .bindings
            .values()
            .iter()
            .map(|&value| value != Id::NONE)
            .collect();
        let mut open: Vec<_> = (0..join.members.len()).collect();
        let mut order = Vec::new();
        while open.len() > 1 {
            let cost = |&position: &usize| {
                let member = &join.members[open[position]];
                let cost = self.cost(&member.node, &bound);
                if member.feeds_others {
                    cost.min(SCAN - 1)
                } else {
                    cost
                }
            };
            let member = open.remove((0..open.len()).min_by_key(cost).unwrap_or(0));
            for &slot in &join.members[member].binds {
                bound[slot] = true;
            }
            order.push(member);
        }
        order.into_iter().chain(open).collect()
    }

    fn cost(&self, node: &Node, bound: &[bool]) -> usize {
        let is_bound = |slot: &Slot| bound[*slot];
        if !node.is_ready(&|slot| bound[slot]) {
            return usize::MAX;
        }
        match node {
            Node::Call(_) => 0,
            Node::Link(Link::Triple(pattern)) => self.cost_of_triple(pattern, bound),
            Node::Link(Link::Reach(reach)) => match reach
                .ends
                .map(|end| end.slot().is_none_or(|slot| bound[slot]))
            {
                [true, _] => FROM_OBJECT,
                [false, true] => SCAN,
                [false, false] => usize::MAX - 1,
            },
            Node::Join(join) => {
                let costs = join
                    .members
                    .iter()
                    .map(|member| self.cost(&member.node, bound));
                costs.min().unwrap_or(1)
            }
            Node::Union { branches, .. } => {
                let costs = branches.iter().map(|branch| self.cost(branch, bound));
                costs.fold(0, usize::saturating_add).min(usize::MAX - 1)
            }
            Node::Sequence(sequence) => self.cost(&sequence.first, bound),
            Node::Graph(graph) => self.cost(&graph.inner, bound),
            Node::Values(values) if values.slots.iter().any(is_bound) => 1,
            Node::Values(values) => values.rows.len(),
            Node::Table(usage) if usage.keys.iter().all(is_bound) => 1,
            Node::Table(usage) => self
                .world
                .tables
                .get(&usage.body)
                .map_or(0, |table| table.len())
                .min(SCAN - 1),
        }
    }

    fn cost_of_triple(&self, pattern: &Pattern, bound: &[bool]) -> usize {
        let is_known = |operand: Operand| operand.slot().is_none_or(|slot| bound[slot]);
        let [subject, _, object] = pattern.terms;
        if is_known(subject) {
            return if is_known(object) { 1 } else { FROM_SUBJECT };
        }
        let known = pattern.terms.map(|operand| self.bindings.get(operand));
        let count = if self.bindings.get(pattern.graph) == Id::NONE || known[1] == Id::NONE {
            UNKNOWN
        } else {
            self.world
                .snapshot
                .estimate(self.closed_graph(pattern.graph), known)
        };
        match object.slot() {
            // The count is that of this very object.
            Some(_) if known[2] != Id::NONE => count,
            Some(slot) if bound[slot] => FROM_OBJECT.min(count),
            _ if count <= 1 => count,
            _ => SCAN + count,
        }
    }
}
