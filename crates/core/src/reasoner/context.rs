//! What the reasoner knows of one graph, and what the kernel must get because of it.

use hence_terms::vocabulary::CLOSED;
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::closure::{Schema, Table};
use crate::rules::{Need, Role};

/// Which stand-ins the kernel gets for the triples outside it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Witnesses {
    /// None, while the schema is still unknown.
    None,
    /// One for each role and for all that it entails, so that a deep hierarchy takes one iteration and
    /// not one for each level. A deletion cannot take these back: some might then support themselves.
    Entailed,
    /// One for each role.
    Asserted,
}

pub(super) struct Context {
    pub(super) schema: Schema,
    /// The number of asserted and supplied triples of each role in use.
    roles: FxHashMap<Role, usize>,
    /// The roles whose triples are in the kernel. Too many is sound, so a role leaves only when unused.
    pub(super) promoted: FxHashSet<Role>,
    transitive: FxHashSet<Id>,
    /// The number of asserted triples.
    pub(super) len: usize,
    /// The witnesses and the `hence:closed` facts that the kernel has.
    given: FxHashSet<Triple>,
}

/// What a review of a graph decided.
pub(super) struct Review {
    pub(super) table: Table,
    pub(super) promoted: Vec<Role>,
    pub(super) updates: Vec<(Triple, isize)>,
}

impl Context {
    pub(super) fn new(schema: Schema) -> Self {
        Self {
            schema,
            roles: FxHashMap::default(),
            promoted: FxHashSet::default(),
            transitive: FxHashSet::default(),
            len: 0,
            given: FxHashSet::default(),
        }
    }

    /// Counts triples of `role` in or out, and says whether the role came into use or went out of it.
    pub(super) fn count(&mut self, role: Role, diff: isize) -> bool {
        if !role.predicate.is_internal() {
            self.len = self.len.saturating_add_signed(diff);
        }
        let count = self.roles.entry(role).or_default();
        let before = std::mem::replace(count, count.saturating_add_signed(diff));
        if *count > 0 {
            return before == 0;
        }
        self.roles.remove(&role);
        self.promoted.remove(&role);
        true
    }

    pub(super) fn update_transitive(&mut self, predicate: Id, diff: isize) {
        if diff > 0 {
            self.transitive.insert(predicate);
        } else {
            self.transitive.remove(&predicate);
        }
        self.schema
            .want((Role::of_predicate(predicate), Need::Edges), diff);
    }

    /// Paths are walked only along a predicate of which this process `sees_all` edges.
    pub(super) fn review(&mut self, witnesses: Witnesses, sees_all: impl Fn(Id) -> bool) -> Review {
        let gate = |predicate| [predicate, CLOSED, predicate];
        let (closed, paths): (Vec<Id>, _) = self.transitive.iter().partition(|&&p| {
            self.given.contains(&gate(p)) || self.schema.needs_paths(p) || !sees_all(p)
        });
        let table = Table::new(&self.schema, self.roles.keys().copied(), paths);
        let hot = self
            .roles
            .keys()
            .copied()
            .filter(|&role| table.is_hot(role));
        let promoted = hot.filter(|&role| self.promoted.insert(role)).collect();

        let mut given: FxHashSet<_> = closed.into_iter().map(gate).collect();
        match witnesses {
            Witnesses::None => {}
            Witnesses::Entailed => given.extend(table.cold_forms()),
            Witnesses::Asserted => {
                given.extend(
                    self.roles
                        .keys()
                        .filter(|role| !self.promoted.contains(role))
                        .map(|role| role.witness()),
                );
            }
        }
        let removed = self.given.difference(&given).map(|&triple| (triple, -1));
        let updates = removed
            .chain(given.difference(&self.given).map(|&triple| (triple, 1)))
            .collect();
        self.given = given;
        Review {
            table,
            promoted,
            updates,
        }
    }
}
