//! A plan in the making, and the plain join with the roles that it wants.

use hence_terms::Id;
use hence_terms::vocabulary::classifies;
use rustc_hash::FxHashMap;

use super::clause::{Clause, Effect, Pattern};
use super::compiled::Plan;
use super::role::{Need, Role, Want};
use crate::rules::{Atom, Rule, Shape, Slot, Test};

#[derive(Default)]
pub(super) struct Builder {
    pub(super) plan: Plan,
    /// The predicates that are transitive whatever the schema is.
    pub(super) transitive: Vec<Id>,
    /// Those of them that hold of each of their nodes and itself.
    pub(super) preorders: Vec<Id>,
    /// The relation of twins, by the predicates that describe them.
    pub(super) twins: FxHashMap<Vec<Id>, Id>,
}

/// Whether the role of `atom` is known before anything has matched.
pub(super) fn is_static(atom: Atom) -> bool {
    Role::of_atom(atom).is_exact()
}

/// The body of `rule`, with what each atom needs.
pub(super) fn patterns(rule: &Rule) -> Vec<Pattern> {
    let pattern = |&atom: &Atom| {
        let is_irreflexive = rule
            .tests
            .iter()
            .any(|test| test.tells_apart(atom.subject(), atom.object()));
        Pattern {
            atom,
            need: if is_irreflexive {
                Need::Irreflexive
            } else {
                Need::All
            },
        }
    };
    let mut body: Vec<_> = rule.body.iter().map(pattern).collect();
    if let Shape::Inheritance { edge } = rule.shape() {
        body[edge].need = Need::Edges;
    }
    body
}

/// The tests whose variables all occur in `body`.
pub(super) fn tests_within(tests: &[Test], body: &[Pattern]) -> Vec<Test> {
    let is_known =
        |slot: &Slot| !slot.is_variable() || body.iter().any(|pattern| pattern.atom.has(*slot));
    tests
        .iter()
        .copied()
        .filter(|test| test.operands.iter().all(is_known))
        .collect()
}

impl Builder {
    /// Adds `clause` as it is: the caller sees to it that the kernel gets its facts.
    pub(super) fn push(&mut self, clause: Clause) {
        self.plan.clauses.push(clause);
    }

    /// Adds `clause`, and wants the facts of each of its atoms.
    pub(super) fn join(&mut self, clause: Clause) {
        for &pattern in &clause.body {
            self.want(pattern, &clause);
        }
        self.push(clause);
    }

    /// Wants the facts of a static atom, and gives every process all of them.
    pub(super) fn want_everywhere(&mut self, pattern: Pattern) {
        let role = Role::of_atom(pattern.atom);
        self.plan.replicated.insert(role);
        self.plan.wants.push(Want {
            role,
            need: pattern.need,
        });
    }

    /// Where schema atoms choose the role of `pattern`, only the roles that they choose are wanted.
    fn want(&mut self, pattern: Pattern, clause: &Clause) {
        let Pattern { atom, need } = pattern;
        let chosen = match atom.predicate() {
            Some(predicate) if predicate.is_hidden() => return,
            Some(predicate) if classifies(predicate) => atom.object(),
            _ => atom.0[1],
        };
        let schema = choosers(chosen, &clause.body);
        if schema.is_empty() {
            self.plan.wants.push(Want {
                role: Role::of_atom(atom),
                need,
            });
            return;
        }
        for &pattern in &schema {
            self.want_everywhere(pattern);
        }
        let role = Atom(atom.0.map(|slot| {
            if slot.is_variable() && slot != chosen {
                Slot::Term(Id::NONE)
            } else {
                slot
            }
        }));
        let tests = tests_within(&clause.tests, &schema);
        self.push(Clause::new(schema, tests, &[role], Effect::Want(need)).by_value());
    }
}

/// The static atoms that have the variable `chosen`, with the others about their subjects. To leave
/// the rest out is sound, and keeps this a join on one node.
fn choosers(chosen: Slot, body: &[Pattern]) -> Vec<Pattern> {
    let statics = body
        .iter()
        .copied()
        .filter(|pattern| is_static(pattern.atom));
    let Some(first) = statics
        .clone()
        .find(|pattern| chosen.is_variable() && pattern.atom.has(chosen))
    else {
        return Vec::new();
    };
    statics
        .filter(|pattern| pattern.atom.subject() == first.atom.subject())
        .collect()
}
