//! Rules with one data atom, which the other atoms choose by its role. Once those have matched, the
//! rule speaks of one triple at a time, and that triple need not be in the kernel.

use hence_terms::vocabulary::{SOME_OBJECT, SOME_PREDICATE, SOME_SUBJECT, classifies};

use super::builder::{Builder, is_static, tests_within};
use super::clause::{Clause, Effect, End, Pattern, Placing};
use super::compiled::Linear;
use super::role::Role;
use crate::rules::{Atom, Rule, Slot, Test};

/// The position of the data atom, if `rule` is linear.
pub(super) fn data_atom(rule: &Rule, body: &[Pattern]) -> Option<usize> {
    (0..body.len()).rev().find(|&at| {
        let schema = [&body[..at], &body[at + 1..]].concat();
        schema.iter().all(|pattern| is_static(pattern.atom))
            && tests_within(&rule.tests, &schema).len() == rule.tests.len()
            && is_chosen_by_role(body[at].atom, &schema)
    })
}

fn is_known(slot: Slot, schema: &[Pattern]) -> bool {
    !slot.is_variable() || schema.iter().any(|pattern| pattern.atom.has(slot))
}

/// Whether, once `schema` has matched, only the role of a fact decides if it matches `atom`.
fn is_chosen_by_role(atom: Atom, schema: &[Pattern]) -> bool {
    let Atom([subject, predicate, object]) = atom;
    let is_free = |slot| !is_known(slot, schema);
    let has_class = atom.predicate().is_some_and(classifies) && !is_free(object);
    let has_free_nodes = is_free(subject)
        && subject != predicate
        && subject != object
        && (has_class || is_free(object) && object != predicate);
    let is_chosen = atom
        .0
        .iter()
        .any(|&slot| slot.is_variable() && !is_free(slot));
    has_free_nodes && (schema.is_empty() || is_chosen && !is_free(predicate))
}

/// The clause that applies a linear rule to the kernel's own facts. The data atom comes last.
pub(super) fn clause(body: Vec<Pattern>, tests: &[Test], head: &[Atom]) -> Clause {
    let mut clause = Clause::new(body, tests.to_vec(), head, Effect::Linear);
    for head in &mut clause.head {
        if let [End::Subject, End::Neither, End::Object]
        | [End::Object, End::Neither, End::Subject] = head.ends
        {
            head.placing = Placing::AsMatched;
        }
    }
    clause
}

impl Builder {
    pub(super) fn linear(&mut self, rule: &Rule, mut schema: Vec<Pattern>, data_atom: usize) {
        let data = schema.remove(data_atom).atom;
        let body = [&schema[..], &[Pattern::all(data)]].concat();
        self.push(clause(body, &rule.tests, &rule.head).by_value());

        let with_stand_ins = |mut atom: Atom| {
            for (slot, stand_in) in
                data.0
                    .into_iter()
                    .zip([SOME_SUBJECT, SOME_PREDICATE, SOME_OBJECT])
            {
                if !is_known(slot, &schema) {
                    atom = atom.replace(slot, Slot::Term(stand_in));
                }
            }
            atom
        };
        let heads: Vec<_> = rule.head.iter().copied().map(with_stand_ins).collect();
        let matched = with_stand_ins(data);
        if schema.is_empty() {
            let role = Role::of_atom(data);
            self.plan.linear.extend(heads.iter().map(|head| Linear {
                role,
                head: head.fill(&[]),
            }));
            return;
        }
        for &pattern in &schema {
            self.want_everywhere(pattern);
        }
        self.push(
            Clause::new(
                schema,
                rule.tests.clone(),
                &heads,
                Effect::Specialize(matched),
            )
            .by_value(),
        );
    }
}
