//! Rules over lists. The kernel reports the lists, and the reasoner gives it a ground rule for
//! each. That rule has the list's triples in its body, so it holds exactly as long as they do.

use hence_terms::vocabulary::TRANSITIVE;
use hence_terms::{Id, Triple};

use super::builder::{Builder, patterns};
use super::clause::{Clause, Effect, Pattern};
use super::compiled::{Hidden, Plan};
use super::pairs;
use super::relation::GUARD;
use super::role::{Role, Want};
use crate::Error;
use crate::rules::{Atom, Cell, List, Rule, Shape, Slot};

/// A longer body is cut into parts of so many atoms, where two nodes can carry a part's match on.
const PART: usize = 24;
/// The most properties of a key, whose body cannot be cut.
const MOST_KEYS: usize = 256;

impl Builder {
    pub(super) fn list(&mut self, rule: &Rule, list: &List) {
        let [cell, other] = [0, 1].map(Slot::Variable);
        let anchor = rule.body[0];
        let reached = self.plan.hidden.fresh();
        let is_reached = |node| Atom::new(node, reached, node);
        let [first, rest] =
            [list.first, list.rest].map(|predicate| Atom::new(cell, predicate, other));
        self.join(Clause::plain(&[anchor], anchor, Effect::Report));
        self.join(Clause::plain(
            &[anchor],
            is_reached(anchor.object()),
            Effect::Copy,
        ));
        self.join(Clause::plain(
            &[is_reached(cell), rest],
            is_reached(other),
            Effect::Copy,
        ));
        for triple in [first, rest] {
            self.join(Clause::plain(
                &[is_reached(cell), triple],
                triple,
                Effect::Report,
            ));
        }
        self.plan.replicated.insert(Role::of_predicate(GUARD));
        self.plan.lists.push(rule.clone());
    }
}

/// A rule over lists, for one list.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Instance {
    /// The rule's position in [`Plan::lists`].
    pub(crate) rule: usize,
    /// What has the list.
    pub(crate) subject: Id,
    pub(crate) cells: Vec<Cell>,
}

impl Instance {
    fn ground(&self, plan: &Plan) -> Rule {
        let mut rule = plan.lists[self.rule].for_list(&self.cells);
        rule.replace(rule.body[0].subject(), Slot::Term(self.subject));
        rule
    }

    /// The number of atoms that [`Rule::for_list`] gives to the list and to what has it.
    fn guards(&self) -> usize {
        1 + 2 * self.cells.len()
    }

    /// The triples that the instance rests on.
    pub(crate) fn triples(&self, plan: &Plan) -> Vec<Triple> {
        let rule = &plan.lists[self.rule];
        let anchor = [
            self.subject,
            rule.body[0].fill(&vec![Id::NONE; rule.variables])[1],
            self.cells[0].node,
        ];
        let of_cells = rule
            .list
            .iter()
            .flat_map(|list| self.cells.iter().flat_map(|&cell| list.triples(cell)));
        of_cells.chain([anchor]).collect()
    }

    pub(crate) fn wants(&self, plan: &Plan) -> Vec<Want> {
        let mut rule = self.ground(plan);
        rule.body.drain(..self.guards());
        let data = match rule.shape() {
            Shape::Transitivity { .. } => Vec::new(),
            _ => patterns(&rule),
        };
        data.into_iter()
            .map(|Pattern { atom, need }| Want {
                role: Role::of_atom(atom),
                need,
            })
            .collect()
    }

    pub(crate) fn clauses(&self, plan: &Plan, hidden: &mut Hidden) -> Result<Vec<Clause>, Error> {
        let mut rule = self.ground(plan);
        let data = rule.body.split_off(self.guards());
        let mut clauses = Vec::new();
        let mut so_far = Vec::new();
        for part in rule.body.chunks(PART) {
            let name = Slot::Term(hidden.fresh());
            let guard = Atom::new(name, GUARD, name);
            clauses.push(Clause::plain(
                &[&so_far[..], part].concat(),
                guard,
                Effect::Copy,
            ));
            so_far = vec![guard];
        }
        rule.body.clone_from(&data);
        let guard: Vec<_> = so_far.iter().copied().map(Pattern::all).collect();
        match rule.shape() {
            Shape::Transitivity { .. } => {
                let predicate = rule.head[0].0[1];
                clauses.push(Clause::plain(
                    &so_far,
                    Atom::new(predicate, TRANSITIVE, predicate),
                    Effect::Copy,
                ));
                return Ok(clauses);
            }
            Shape::Inheritance { .. } => {
                clauses.push(
                    Clause::new(
                        [guard, patterns(&rule)].concat(),
                        Vec::new(),
                        &rule.head,
                        Effect::Derive,
                    )
                    .by_value(),
                );
                return Ok(clauses);
            }
            _ => {}
        }
        rule.body = [&so_far[..], &data].concat();
        if let Some(clause) = pairs::grouping(&rule, &plan.equalities, &plan.reflexive) {
            if self.cells.len() > MOST_KEYS {
                return Err(Error::TooLarge(format!(
                    "{} takes a list of at most {MOST_KEYS} members",
                    rule.name
                )));
            }
            clauses.extend(pairs::with_shared_values(clause, hidden));
            return Ok(clauses);
        }
        let mut rest = &data[..];
        while rest.len() > PART {
            let (part, later) = rest.split_at(PART);
            let body = [&so_far[..], part].concat();
            let is_needed =
                |&slot: &Slot| later.iter().chain(&rule.head).any(|atom| atom.has(slot));
            let mut carried = Vec::new();
            for slot in body
                .iter()
                .flat_map(|atom| atom.variables())
                .map(Slot::Variable)
            {
                if !carried.contains(&slot) && is_needed(&slot) {
                    carried.push(slot);
                }
            }
            let ([one @ other] | [one, other]) = carried[..] else {
                break;
            };
            so_far = vec![Atom::new(one, hidden.fresh(), other)];
            clauses.push(compact(&body, &so_far, Effect::Copy));
            rest = later;
        }
        clauses.push(compact(
            &[&so_far[..], rest].concat(),
            &rule.head,
            Effect::Derive,
        ));
        Ok(clauses)
    }
}

/// The clause, with its variables numbered from 0: a part of a long chain has few of them.
fn compact(body: &[Atom], head: &[Atom], effect: Effect) -> Clause {
    let mut numbers: Vec<_> = body.iter().flat_map(|atom| atom.variables()).collect();
    numbers.sort_unstable();
    numbers.dedup();
    let renumber = |atom: &Atom| {
        Atom(atom.0.map(|slot| match slot {
            Slot::Variable(old) => Slot::Variable(numbers.partition_point(|&number| number < old)),
            term => term,
        }))
    };
    let body = body.iter().map(renumber).map(Pattern::all).collect();
    Clause::new(
        body,
        Vec::new(),
        &Vec::from_iter(head.iter().map(renumber)),
        effect,
    )
    .by_value()
}
