//! Equal terms. To replace along every equal pair would cost the cube of a group's size.
//!
//! The links of a group make a tree, and each fact that a join wants is copied up to its
//! leader, where all joins meet.
//! The other names are put in when the closure is read. Only a name that some rule can tell
//! from its leader gets the leader's facts back.

use hence_terms::Id;
use hence_terms::vocabulary::TYPE;

use super::builder::Builder;
use super::clause::{Clause, Effect, Pattern, Placing};
use super::linear;
use super::relation::{EQUAL, JOINED, LINK, MAY_LINK, NAMED};
use super::role::Need;
use crate::rules::{Atom, Rule, Shape, Slot, distinct_variables};

const X: Slot = Slot::Variable(0);
const Y: Slot = Slot::Variable(1);
const LEADER: Slot = Slot::Variable(2);
const S: Slot = Slot::Variable(3);
const P: Slot = Slot::Variable(4);
const O: Slot = Slot::Variable(5);

/// The symmetric predicates along which `rules` replace in all three places.
pub(super) fn equalities(rules: &[Rule]) -> Vec<Id> {
    let symmetric = rules.iter().filter(|rule| rule.shape() == Shape::Symmetry);
    let replacements: Vec<_> = rules.iter().filter_map(Rule::replacement).collect();
    let replaces = |&predicate: &Id| (0..3).all(|place| replacements.contains(&(predicate, place)));
    symmetric
        .filter_map(|rule| rule.head[0].predicate())
        .filter(replaces)
        .collect()
}

/// Whether one of `rules` states `equality` of every term and itself.
pub(super) fn is_reflexive(equality: Id, rules: &[Rule]) -> bool {
    rules.iter().any(|rule| {
        let [Atom(any)] = rule.body[..] else {
            return false;
        };
        let is_stated = |&node: &Slot| rule.head.contains(&Atom::new(node, equality, node));
        distinct_variables(&any) && rule.tests.is_empty() && any.iter().all(is_stated)
    })
}

impl Builder {
    /// Whether the groups do all that `rule` does.
    pub(super) fn is_done_by_groups(&self, rule: &Rule) -> bool {
        let equality = match rule.shape() {
            // The groups put no names into internal facts.
            Shape::Symmetry | Shape::Transitivity { .. } => {
                rule.head[0].predicate().filter(|p| !p.is_internal())
            }
            _ => rule.replacement().map(|(equality, _)| equality),
        };
        equality.is_some_and(|equality| self.plan.equalities.contains(&equality))
    }

    /// Takes `x = y` out of a body by making the two one variable. It holds of any leader and itself.
    pub(super) fn unify(&self, rule: &mut Rule) {
        let is_redundant = |rule: &Rule, at: usize| {
            let atom = rule.body[at];
            let ends = [atom.subject(), atom.object()];
            let mut others = rule
                .body
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != at);
            atom.predicate()
                .is_some_and(|p| self.plan.reflexive.contains(&p))
                && ends.iter().all(|end| end.is_variable())
                && !rule
                    .tests
                    .iter()
                    .any(|test| ends.iter().any(|end| test.operands.contains(end)))
                && others.any(|(_, other)| ends.iter().any(|&end| other.has(end)))
        };
        while let Some(at) = (0..rule.body.len()).find(|&at| is_redundant(rule, at)) {
            let atom = rule.body.remove(at);
            rule.replace(atom.object(), atom.subject());
        }
    }

    pub(super) fn equality(&mut self) {
        let hint = Pattern::all(Atom::new(X, MAY_LINK, LEADER));
        let link = Atom::new(X, LINK, LEADER);
        for equality in self.plan.equalities.clone() {
            let equal = |one, other| Pattern {
                atom: Atom::new(one, equality, other),
                need: Need::Irreflexive,
            };
            let both_ways = [Atom::new(X, EQUAL, Y), Atom::new(Y, EQUAL, X)];
            self.join(Clause::new(
                vec![equal(X, Y)],
                Vec::new(),
                &both_ways,
                Effect::Report,
            ));
            let mut bodies = vec![vec![hint, equal(X, LEADER)], vec![hint, equal(LEADER, X)]];
            // An equality with a term that is linked to the leader comes here as a copy, but
            // internal facts are not copied.
            if equality.is_internal() {
                let beside = Pattern::all(Atom::new(Y, LINK, LEADER));
                bodies.push(vec![hint, equal(X, Y), beside]);
                bodies.push(vec![hint, equal(Y, X), beside]);
            }
            for body in bodies {
                self.push(Clause::new(body, Vec::new(), &[link], Effect::Copy));
            }
        }
        self.push(Clause::plain(&[link], link, Effect::Report));
        self.copy_nodes(link, X, LEADER);

        let back = Atom::new(X, self.plan.hidden.fresh(), LEADER);
        self.push(Clause::plain(
            &[Atom::new(X, NAMED, X), link],
            back,
            Effect::Copy,
        ));
        self.push(Clause::plain(
            &[back],
            Atom::new(LEADER, NAMED, LEADER),
            Effect::Copy,
        ));
        self.copy_nodes(back, LEADER, X);
        // No copy says that a term is equal to itself, but the names need that of their leader.
        for equality in self.plan.reflexive.clone() {
            self.push(Clause::plain(
                &[back],
                Atom::new(LEADER, equality, LEADER),
                Effect::Copy,
            ));
        }

        // A predicate or a class gives a triple its role, so the table puts in their names too.
        for (from, to) in [(X, LEADER), (LEADER, X)] {
            for data in [Atom([S, from, O]), Atom::new(S, TYPE, from)] {
                let body = vec![Pattern::all(link), Pattern::all(data)];
                self.push(linear::clause(body, &[], &[data.replace(from, to)]));
            }
        }
    }

    /// Copies each fact with `from` as its subject or object to `to`, where `tie` holds.
    fn copy_nodes(&mut self, tie: Atom, from: Slot, to: Slot) {
        let is_joined = Atom::new(P, JOINED, P);
        self.want_everywhere(Pattern::all(tie));
        self.want_everywhere(Pattern::all(is_joined));
        for fact in [Atom([from, P, O]), Atom([S, P, from])] {
            self.push(
                Clause::plain(
                    &[tie, is_joined, fact],
                    fact.replace(from, to),
                    Effect::Copy,
                )
                .placed(Placing::AsMatched),
            );
        }
    }
}
