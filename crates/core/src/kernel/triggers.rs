//! The atoms that a fact matches, and so the joins that its change starts.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use hence_terms::vocabulary::TYPE;
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::plan::{Clause, Role};

/// A role that is in so many clauses is *crowded*.
const CROWD: usize = 8;

/// An atom of a clause.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Trigger {
    pub(super) clause: u32,
    pub(super) position: u16,
}

/// Something else that a clause asks of a node of one of its atoms.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Companion {
    /// The subject has this class.
    Class(Id),
    /// The node on the side `own` is on the side `other` of this predicate. Side 0 is the subject.
    Predicate {
        own: usize,
        other: usize,
        predicate: Id,
    },
}

impl Companion {
    fn role(self) -> Role {
        match self {
            Self::Class(class) => Role {
                predicate: TYPE,
                class,
            },
            Self::Predicate { predicate, .. } => Role::of_predicate(predicate),
        }
    }
}

/// Each trigger is in one of the three maps.
#[derive(Default)]
pub(super) struct Triggers {
    by_role: FxHashMap<Role, Vec<Trigger>>,
    /// The atoms without variables.
    by_triple: FxHashMap<Triple, Vec<Trigger>>,
    /// The atoms of a crowded role, by a companion. A node has few types and predicates, where a class
    /// can be in thousands of intersections, and a property in thousands of chains.
    by_companion: FxHashMap<(Role, Companion), Vec<Trigger>>,
    /// For each role, the number of its triggers in `by_triple` and `by_companion`.
    elsewhere: FxHashMap<Role, usize>,
    crowded: FxHashSet<Role>,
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

/// The companions of the atom at `position`.
fn companions(clause: &Clause, position: usize) -> Vec<Companion> {
    let nodes = |position: usize| {
        [
            clause.body[position].atom.subject(),
            clause.body[position].atom.object(),
        ]
    };
    let has_class = role(clause, position).predicate == TYPE;
    let mut companions = Vec::new();
    for beside in (0..clause.body.len()).filter(|&beside| beside != position) {
        let Role { predicate, class } = role(clause, beside);
        if has_class
            && predicate == TYPE
            && class != Id::NONE
            && nodes(beside)[0] == nodes(position)[0]
        {
            companions.push(Companion::Class(class));
        } else if !has_class && predicate != TYPE && !predicate.is_internal() {
            for [own, other] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
                if nodes(position)[own] == nodes(beside)[other] {
                    companions.push(Companion::Predicate {
                        own,
                        other,
                        predicate,
                    });
                }
            }
        }
    }
    companions
}

impl Triggers {
    /// A companion is used only if it `is_known` in the process that has the fact.
    pub(super) fn add(
        &mut self,
        number: u32,
        clause: &Clause,
        is_known: impl Fn(Companion) -> bool,
    ) {
        for position in 0..clause.body.len() {
            let trigger = Trigger {
                clause: number,
                position: position as u16,
            };
            let role = role(clause, position);
            let triple = clause.constants(position);
            let crowd = |role| get(&self.by_role, &role).len();
            let is_crowded = role.is_exact() && crowd(role) >= CROWD;
            let rarest = || {
                companions(clause, position)
                    .into_iter()
                    .filter(|&companion| is_known(companion))
                    .min_by_key(|companion| crowd(companion.role()))
            };
            if !triple.contains(&Id::NONE)
                && (!clause.is_by_value || !triple.iter().any(|term| term.is_literal()))
            {
                self.by_triple.entry(triple).or_default().push(trigger);
            } else if is_crowded && let Some(companion) = rarest() {
                self.crowded.insert(role);
                self.by_companion
                    .entry((role, companion))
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
                    .into_iter()
                    .any(|companion| take(&mut self.by_companion, (role, companion), trigger));
            if !was_elsewhere {
                take(&mut self.by_role, role, trigger);
            } else if let Entry::Occupied(mut count) = self.elsewhere.entry(role) {
                *count.get_mut() -= 1;
                if *count.get() == 0 {
                    count.remove();
                    self.crowded.remove(&role);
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

    /// Whether facts of `role` may match triggers through their companions.
    pub(super) fn is_crowded(&self, role: Role) -> bool {
        self.crowded.contains(&role)
    }

    pub(super) fn of_triple(&self, triple: Triple) -> &[Trigger] {
        get(&self.by_triple, &triple)
    }

    pub(super) fn of_companion(&self, role: Role, companion: Companion) -> &[Trigger] {
        get(&self.by_companion, &(role, companion))
    }
}
