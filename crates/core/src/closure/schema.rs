//! What the rules have become in one graph, now that their schema atoms have matched.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use crate::kernel::{Action, Request};
use crate::rules::{Linear, Need, Plan, Role, Want};
use crate::terms::vocabulary::{SOME_OBJECT, SOME_PREDICATE, SOME_SUBJECT, classifies};
use crate::terms::{Id, Triple};

/// Both sets count the matches that give each entry.
pub(crate) struct Schema {
    linear: BTreeMap<Linear, isize>,
    wants: BTreeMap<Want, isize>,
}

/// Changes a count, and says whether the key came or went.
fn count<K: Ord>(counts: &mut BTreeMap<K, isize>, key: K, diff: isize) -> bool {
    match counts.entry(key) {
        Entry::Vacant(entry) => _ = entry.insert(diff),
        Entry::Occupied(entry) if *entry.get() + diff == 0 => _ = entry.remove(),
        Entry::Occupied(mut entry) => {
            *entry.get_mut() += diff;
            return false;
        }
    }
    true
}

impl Schema {
    pub(crate) fn new(plan: &Plan) -> Self {
        Self {
            linear: plan.linear.iter().map(|&rule| (rule, 1)).collect(),
            wants: plan.wants.iter().map(|&want| (want, 1)).collect(),
        }
    }

    /// Takes in a request that came or went, and says whether the schema changed.
    pub(crate) fn update(&mut self, plan: &Plan, ((_, role), action): &Request, diff: isize) -> bool {
        match action {
            Action::Index(_, need) => self.want((*role, *need), diff),
            Action::Meet(partial) => match &plan.steps[partial.step as usize] {
                step if step.is_linear => {
                    step.specialize(&partial.values)
                        .filter(|&rule| count(&mut self.linear, rule, diff))
                        .count()
                        > 0
                }
                step => self.want((*role, step.need), diff),
            },
        }
    }

    pub(crate) fn want(&mut self, want: Want, diff: isize) -> bool {
        count(&mut self.wants, want, diff)
    }

    /// What one linear rule derives from `triple`, which may have stand-ins.
    pub(super) fn consequences(&self, triple: Triple) -> impl Iterator<Item = Triple> {
        let rules = Role::of(triple).patterns().flat_map(|pattern| {
            self.linear.range((pattern, [Id::NONE; 3])..).take_while(move |((role, _), _)| *role == pattern)
        });
        rules.map(move |((_, head), _)| {
            head.map(|term| match term {
                SOME_SUBJECT => triple[0],
                SOME_PREDICATE => triple[1],
                SOME_OBJECT => triple[2],
                term => term,
            })
        })
    }

    fn needs(&self, role: Role) -> impl Iterator<Item = Need> {
        let wants = role
            .patterns()
            .flat_map(|pattern| self.wants.range((pattern, Need::Edges)..=(pattern, Need::All)));
        wants.map(|((_, need), _)| *need)
    }

    /// Whether a step of the kernel must see `triple`.
    pub(super) fn is_wanted(&self, triple: Triple) -> bool {
        self.needs(Role::of(triple)).any(|need| need != Need::Irreflexive || triple[0] != triple[2])
    }

    /// Whether the paths of `predicate` entail anything that its edges do not.
    pub(crate) fn needs_paths(&self, predicate: Id) -> bool {
        let role = Role::of_predicate(predicate);
        let has_both_ends = |head: Triple| {
            head != role.witness() && head.contains(&SOME_SUBJECT) && head.contains(&SOME_OBJECT)
        };
        classifies(predicate)
            || self.needs(role).any(|need| need != Need::Edges)
            || self.consequences(role.witness()).any(has_both_ends)
    }
}
