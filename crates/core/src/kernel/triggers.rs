//! The atoms that a fact matches, and so the joins that its change starts.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use hence_terms::vocabulary::TYPE;
use hence_terms::{Id, Triple};
use rustc_hash::FxHashMap;

use crate::plan::{Clause, Role};

/// A class that is in so many clauses is *crowded*.
const CROWD: usize = 8;

/// An atom of a clause.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Trigger {
    pub(super) clause: u32,
    pub(super) position: u16,
}

/// Each trigger is in one of the three maps.
#[derive(Default)]
pub(super) struct Triggers {
    by_role: FxHashMap<Role, Vec<Trigger>>,
    /// The atoms without variables.
    by_triple: FxHashMap<Triple, Vec<Trigger>>,
    /// The atoms of a crowded class, by another class that the clause asks of the same node. A node
    /// has few types, where a class can be in thousands of intersections.
    by_classes: FxHashMap<[Id; 2], Vec<Trigger>>,
    /// For each role, the number of its triggers in `by_triple` and `by_classes`.
    elsewhere: FxHashMap<Role, usize>,
}

fn get<'a, K: Eq + Hash>(map: &'a FxHashMap<K, Vec<Trigger>>, key: &K) -> &'a [Trigger] {
    map.get(key).map_or(&[], Vec::as_slice)
}

/// Says whether `trigger` was there.
fn take<K: Eq + Hash>(map: &mut FxHashMap<K, Vec<Trigger>>, key: K, trigger: Trigger) -> bool {
    let Entry::Occupied(mut entry) = map.entry(key) else {
        return false;
    };
    let known = entry.get().len();
    entry.get_mut().retain(|&other| other != trigger);
    let was_there = entry.get().len() < known;
    if entry.get().is_empty() {
        entry.remove();
    }
    was_there
}

/// The role pattern of an atom. A literal has other spellings, so it chooses no class.
fn role(clause: &Clause, position: usize) -> Role {
    let role = Role::of(clause.constants(position));
    if role.class.is_literal() {
        Role::of_predicate(role.predicate)
    } else {
        role
    }
}

/// The other classes that `clause` asks of the subject of a type atom.
fn companions(clause: &Clause, position: usize) -> impl Iterator<Item = Id> {
    let subject = clause.body[position].atom.subject();
    let beside = (0..clause.body.len())
        .filter(move |&other| other != position && clause.body[other].atom.subject() == subject);
    beside
        .map(|other| role(clause, other))
        .filter(|role| role.predicate == TYPE && role.is_exact())
        .map(|role| role.class)
}

impl Triggers {
    pub(super) fn add(&mut self, number: u32, clause: &Clause) {
        for position in 0..clause.body.len() {
            let trigger = Trigger {
                clause: number,
                position: position as u16,
            };
            let role = role(clause, position);
            let triple = clause.constants(position);
            let crowd = |class| {
                get(
                    &self.by_role,
                    &Role {
                        predicate: TYPE,
                        class,
                    },
                )
                .len()
            };
            let is_crowded = role.predicate == TYPE
                && role.is_exact()
                && crowd(role.class) >= CROWD
                && !clause.is_linear();
            if !triple.contains(&Id::NONE)
                && (!clause.is_by_value || !triple.iter().any(|term| term.is_literal()))
            {
                self.by_triple.entry(triple).or_default().push(trigger);
            } else if is_crowded
                && let Some(companion) =
                    companions(clause, position).min_by_key(|&class| crowd(class))
            {
                self.by_classes
                    .entry([role.class, companion])
                    .or_default()
                    .push(trigger);
            } else {
                self.by_role.entry(role).or_default().push(trigger);
                continue;
            }
            *self.elsewhere.entry(role).or_default() += 1;
        }
    }

    pub(super) fn remove(&mut self, number: u32, clause: &Clause) {
        for position in 0..clause.body.len() {
            let trigger = Trigger {
                clause: number,
                position: position as u16,
            };
            let role = role(clause, position);
            let was_elsewhere = take(&mut self.by_triple, clause.constants(position), trigger)
                || companions(clause, position)
                    .any(|companion| take(&mut self.by_classes, [role.class, companion], trigger));
            if !was_elsewhere {
                take(&mut self.by_role, role, trigger);
            } else if let Entry::Occupied(mut count) = self.elsewhere.entry(role) {
                *count.get_mut() -= 1;
                if *count.get() == 0 {
                    count.remove();
                }
            }
        }
    }

    /// The triggers that all facts of `role` may match.
    pub(super) fn of_role(&self, role: Role) -> impl Iterator<Item = Trigger> {
        role.patterns()
            .flat_map(|pattern| get(&self.by_role, &pattern))
            .copied()
    }

    /// Whether single facts of `role` may match other triggers.
    pub(super) fn has_more(&self, role: Role) -> bool {
        role.patterns()
            .any(|pattern| self.elsewhere.contains_key(&pattern))
    }

    pub(super) fn of_triple(&self, triple: Triple) -> &[Trigger] {
        get(&self.by_triple, &triple)
    }

    /// The triggers for a node of `class` that has the class `companion` too.
    pub(super) fn of_classes(&self, class: Id, companion: Id) -> &[Trigger] {
        get(&self.by_classes, &[class, companion])
    }
}
