//! What the reasoner knows of one graph, and what the kernel must get because of it.

use hence_terms::vocabulary::{SOME_OBJECT, SOME_SUBJECT};
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::CycleHints;
use super::links::Links;
use super::lists::Lists;
use super::promotion::Promotion;
use super::reported::Reported;
use crate::closure::{Aliases, Extent, Rules, Schema, Table};
use crate::plan::{Plan, Role};

/// Which witnesses the kernel gets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Witnesses {
    /// None, while the schema is still unknown.
    None,
    /// One for each role and for all that it entails, so that a deep hierarchy takes one iteration
    /// and not one for each level. A deletion cannot take these back: some might support themselves.
    Entailed,
    /// One for each role of an asserted triple.
    Asserted,
}

/// Why a triple is stored.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// It is asserted, or supplied.
    Input,
    Kernel,
}

/// The stored triples of a role.
#[derive(Clone, Copy, Default)]
struct Uses {
    input: usize,
    kernel: usize,
    /// How much the kernel has of those of the input. Too much is sound, so it falls only when
    /// there are none.
    extent: Extent,
}

#[derive(Clone)]
pub(super) struct Context {
    pub(super) schema: Schema,
    pub(super) reported: Reported,
    pub(super) links: Links,
    pub(super) cycles: CycleHints,
    pub(super) lists: Lists,
    /// The number of asserted triples.
    pub(super) len: usize,
    roles: FxHashMap<Role, Uses>,
    /// The roles that the kernel knows to be hot. Too many is sound, so none leaves.
    hot: FxHashSet<Role>,
    /// The predicates that the kernel copies to the leaders of equal terms. None leaves either.
    pub(super) joined: FxHashSet<Id>,
    witnesses: FxHashSet<Triple>,
    /// The transitive predicates whose paths the kernel derives.
    closed: FxHashSet<Id>,
}

/// What a review of a graph works with.
#[derive(Clone, Copy)]
pub(super) struct Reviewing<'a> {
    pub(super) plan: &'a Plan,
    pub(super) aliases: &'a Aliases,
    pub(super) witnesses: Witnesses,
    /// Whether this process has all edges of a predicate, so that it can walk the paths.
    pub(super) has_edges: &'a (dyn Fn(Id) -> bool + Sync),
    /// Whether to find the hot roles among all that the schema names, and not only those in use.
    pub(super) looks_ahead: bool,
}

/// What a review of a graph decided.
pub(super) struct Review {
    pub(super) table: Table,
    pub(super) promoted: Vec<(Role, Promotion)>,
    pub(super) warmed: Vec<Role>,
    pub(super) joined: Vec<Id>,
    pub(super) witnesses: Vec<(Triple, i8)>,
    pub(super) closed: Vec<(Id, i8)>,
}

/// Replaces `set` by `new`, and returns what went, with -1, and what came, with 1.
fn replace<T: Copy + Eq + std::hash::Hash>(
    set: &mut FxHashSet<T>,
    new: FxHashSet<T>,
) -> Vec<(T, i8)> {
    let gone = set.difference(&new).map(|&item| (item, -1));
    let changes = gone
        .chain(new.difference(set).map(|&item| (item, 1)))
        .collect();
    *set = new;
    changes
}

impl Context {
    pub(super) fn new(plan: &Plan) -> Self {
        Self {
            schema: Schema::new(plan),
            reported: Reported::default(),
            links: Links::default(),
            cycles: CycleHints::default(),
            lists: Lists::default(),
            len: 0,
            roles: FxHashMap::default(),
            hot: FxHashSet::default(),
            joined: FxHashSet::default(),
            witnesses: FxHashSet::default(),
            closed: FxHashSet::default(),
        }
    }

    /// The context of an empty graph, as one that others start from.
    pub(super) fn into_start(self) -> Self {
        Self {
            schema: self.schema.into_fixed(),
            roles: FxHashMap::default(),
            witnesses: FxHashSet::default(),
            ..self
        }
    }

    /// How much the kernel has of each asserted triple of `role`.
    pub(super) fn extent(&self, role: Role) -> Extent {
        self.roles
            .get(&role)
            .map_or(Extent::Nothing, |uses| uses.extent)
    }

    /// Counts triples of `role` in or out, and says whether they are the first or the last of that
    /// `origin`.
    pub(super) fn count(&mut self, role: Role, origin: Origin, diff: isize) -> bool {
        let uses = self.roles.entry(role).or_default();
        let count = if origin == Origin::Input {
            &mut uses.input
        } else {
            &mut uses.kernel
        };
        let before = *count;
        *count = before.saturating_add_signed(diff);
        let has_changed = before == 0 || *count == 0;
        if uses.input == 0 {
            uses.extent = Extent::Nothing;
            if uses.kernel == 0 {
                self.roles.remove(&role);
            }
        }
        if origin == Origin::Input && !role.predicate.is_internal() {
            self.len = self.len.saturating_add_signed(diff);
        }
        has_changed
    }

    pub(super) fn review(&mut self, graph: Id, reviewing: Reviewing<'_>) -> Review {
        let rules = Rules {
            graph,
            schema: &self.schema,
            aliases: reviewing.aliases,
        };
        let must_close = |&predicate: &Id| {
            self.closed.contains(&predicate)
                || rules.needs_paths(predicate)
                || !(reviewing.has_edges)(predicate)
        };
        let (closed, paths) = self.schema.transitive.iter().copied().partition(must_close);
        let mut table = Table::new(rules, self.roles.keys().copied());
        table.paths = paths;

        let ahead = reviewing
            .looks_ahead
            .then(|| Table::new(rules, self.schema.roles().iter().copied()));
        let hot: Vec<_> = ahead
            .iter()
            .chain([&table])
            .flat_map(Table::hot_forms)
            .collect();
        let mut joined = Vec::new();
        if !reviewing.plan.equalities.is_empty() {
            for &form @ [_, predicate, _] in &hot {
                if !predicate.is_internal()
                    && !self.joined.contains(&predicate)
                    && rules.is_wanted(form)
                {
                    self.joined.insert(predicate);
                    joined.push(predicate);
                }
            }
        }
        let gate = |form: Triple| {
            if form[2] == SOME_SUBJECT && reviewing.plan.reflexive.contains(&form[1]) {
                Role::reflexive(form[1])
            } else {
                Role::of(form)
            }
        };
        let warmed = hot
            .into_iter()
            .map(gate)
            .filter(|&role| self.hot.insert(role))
            .collect();

        let mut promoted = Vec::new();
        let mut witnesses = FxHashSet::default();
        for (&role, uses) in self.roles.iter_mut().filter(|(_, uses)| uses.input > 0) {
            table.asserted.insert(role.predicate);
            let promotion = Promotion {
                from: uses.extent,
                to: table.extent(role),
            };
            if promotion.to > promotion.from {
                uses.extent = promotion.to;
                promoted.push((role, promotion));
            }
            if reviewing.witnesses != Witnesses::None {
                witnesses.insert(role.witness());
            }
        }
        if reviewing.witnesses == Witnesses::Entailed {
            let as_witness = |[subject, predicate, object]: Triple| {
                [
                    subject,
                    predicate,
                    if object == subject {
                        SOME_OBJECT
                    } else {
                        object
                    },
                ]
            };
            witnesses.extend(table.cold_forms().map(as_witness));
        }
        Review {
            table,
            promoted,
            warmed,
            joined,
            witnesses: replace(&mut self.witnesses, witnesses),
            closed: replace(&mut self.closed, closed),
        }
    }
}
