//! What the rules have become in one graph, now that their schema atoms have matched.

use std::collections::BTreeMap;
use std::sync::Arc;

use hence_terms::vocabulary::{SOME_OBJECT, SOME_SUBJECT, TYPE, classifies, is_witness, resolve};
use hence_terms::{Id, Triple};
use rustc_hash::FxHashSet;

use super::aliases::Aliases;
use crate::counts::count;
use crate::plan::{Linear, Need, Plan, Role, Want};

/// A clone shares the part that never changes.
#[derive(Clone, Default)]
pub(crate) struct Schema {
    fixed: Arc<Entries>,
    own: Entries,
    pub(crate) transitive: FxHashSet<Id>,
}

/// Both sets count the matches that give each entry.
#[derive(Clone, Default)]
struct Entries {
    linear: BTreeMap<Linear, i64>,
    wants: BTreeMap<Want, i64>,
}

impl Schema {
    pub(crate) fn new(plan: &Plan) -> Self {
        let fixed = Entries {
            linear: plan.linear.iter().map(|&rule| (rule, 1)).collect(),
            wants: plan.wants.iter().map(|&want| (want, 1)).collect(),
        };
        Self {
            fixed: Arc::new(fixed),
            own: Entries::default(),
            transitive: FxHashSet::default(),
        }
    }

    /// The same schema, as one that others start from and only add to.
    pub(crate) fn into_fixed(mut self) -> Self {
        let fixed = Arc::make_mut(&mut self.fixed);
        fixed.linear.append(&mut self.own.linear);
        fixed.wants.append(&mut self.own.wants);
        self
    }

    /// Counts a rule in or out, and says whether the schema changed.
    pub(crate) fn count_linear(&mut self, rule: Linear, diff: i64) -> bool {
        count(&mut self.own.linear, rule, diff)
    }

    /// Counts a want in or out, and says whether the schema changed.
    pub(crate) fn count_want(&mut self, want: Want, diff: i64) -> bool {
        count(&mut self.own.wants, want, diff)
    }

    /// Each role that a rule or a want names.
    pub(crate) fn roles(&self) -> FxHashSet<Role> {
        let both = [&*self.fixed, &self.own];
        let of_rules = both
            .iter()
            .flat_map(|entries| entries.linear.keys())
            .map(|rule| rule.role);
        let of_wants = both
            .iter()
            .flat_map(|entries| entries.wants.keys())
            .map(|want| want.role);
        of_rules
            .chain(of_wants)
            .filter(|role| role.is_exact() && !role.predicate.is_hidden())
            .collect()
    }

    fn entries_for(&self, role: Role) -> impl Iterator<Item = (&Entries, Role)> {
        role.patterns()
            .flat_map(|pattern| [(&*self.fixed, pattern), (&self.own, pattern)])
    }

    fn needs(&self, role: Role) -> impl Iterator<Item = Need> {
        let wants = self.entries_for(role).flat_map(|(entries, role)| {
            entries.wants.range(
                Want {
                    role,
                    need: Need::Edges,
                }..=Want {
                    role,
                    need: Need::All,
                },
            )
        });
        wants.map(|(want, _)| want.need)
    }
}

/// The linear rules of a graph: those of its schema, and those that put in the other names of a
/// predicate or a class.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub(crate) graph: Id,
    pub(crate) schema: &'a Schema,
    pub(crate) aliases: &'a Aliases,
}

impl Rules<'_> {
    /// Gives `emit` what one linear rule derives from `triple`, which may have stand-ins.
    pub(super) fn consequences(
        self,
        triple @ [subject, predicate, object]: Triple,
        mut emit: impl FnMut(Triple),
    ) {
        for (entries, role) in self.schema.entries_for(Role::of(triple)) {
            let rules = entries.linear.range(
                Linear {
                    role,
                    head: [Id::NONE; 3],
                }..,
            );
            for (rule, _) in rules.take_while(|(rule, _)| rule.role == role) {
                emit(rule.head.map(|term| resolve(term, triple)));
            }
        }
        if !predicate.is_internal() {
            self.neighbours(predicate, |name| emit([subject, name, object]));
        }
        if predicate == TYPE && !is_witness(object) {
            self.neighbours(object, |name| emit([subject, predicate, name]));
        }
    }

    /// The leader of a member, and the members of a leader.
    fn neighbours(self, term: Id, mut emit: impl FnMut(Id)) {
        match self.aliases.group(self.graph, term) {
            Some(leader) if leader != term => emit(leader),
            Some(leader) => self.aliases.members(self.graph, leader).for_each(emit),
            None => {}
        }
    }

    /// Whether a join must see `triple`.
    pub(crate) fn is_wanted(self, triple @ [subject, predicate, object]: Triple) -> bool {
        let mut needs = self.schema.needs(Role::of(triple));
        self.schema.transitive.contains(&predicate)
            || needs.any(|need| need != Need::Irreflexive || subject != object)
    }

    /// Whether the paths of `predicate` entail anything that its edges do not.
    pub(crate) fn needs_paths(self, predicate: Id) -> bool {
        let role = Role::of_predicate(predicate);
        let mut carries_pairs = false;
        self.consequences(role.witness(), |head| {
            // Paths that become paths of another transitive predicate are there through its edges.
            let is_walked = self.schema.transitive.contains(&head[1]);
            carries_pairs |=
                !is_walked && head.contains(&SOME_SUBJECT) && head.contains(&SOME_OBJECT);
        });
        carries_pairs
            || classifies(predicate)
            || self.schema.needs(role).any(|need| need != Need::Edges)
    }
}
