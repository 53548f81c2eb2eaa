//! What the rules have become in one graph, now that their schema atoms have matched.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::Arc;

use hence_terms::vocabulary::{SOME_OBJECT, SOME_SUBJECT, classifies, resolve};
use hence_terms::{Id, Triple};
use rustc_hash::FxHashSet;

use crate::kernel::{Action, Request};
use crate::rules::{Linear, Need, Plan, Role, Want};

/// A clone shares the part that never changes.
#[derive(Clone)]
pub(crate) struct Schema {
    fixed: Arc<Entries>,
    own: Entries,
    /// The terms that have a link. The kernel must have all triples about them.
    pub(crate) linked: FxHashSet<Id>,
}

/// Both sets count the matches that give each entry.
#[derive(Clone, Default)]
struct Entries {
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
        let fixed = Entries {
            linear: plan.linear.iter().map(|&rule| (rule, 1)).collect(),
            wants: plan.wants.iter().map(|&want| (want, 1)).collect(),
        };
        Self {
            fixed: Arc::new(fixed),
            own: Entries::default(),
            linked: FxHashSet::default(),
        }
    }

    /// The same schema, as one that others start from and only add to.
    pub(crate) fn into_fixed(mut self) -> Self {
        let fixed = Arc::make_mut(&mut self.fixed);
        fixed.linear.append(&mut self.own.linear);
        fixed.wants.append(&mut self.own.wants);
        self.linked.clear();
        self
    }

    /// Takes in a request that came or went, and says whether the schema changed.
    pub(crate) fn update(
        &mut self,
        plan: &Plan,
        ((_, role), action): &Request,
        diff: isize,
    ) -> bool {
        match action {
            Action::Index(_, need) => self.want((*role, *need), diff),
            Action::IndexPart(..) => false,
            Action::Meet(partial) => match &plan.steps[partial.step as usize] {
                step if step.is_linear => {
                    step.specialize(&partial.values)
                        .filter(|&rule| count(&mut self.own.linear, rule, diff))
                        .count()
                        > 0
                }
                step => self.want((*role, step.need), diff),
            },
        }
    }

    pub(crate) fn want(&mut self, want: Want, diff: isize) -> bool {
        count(&mut self.own.wants, want, diff)
    }

    fn entries_for(&self, role: Role) -> impl Iterator<Item = (&Entries, Role)> {
        role.patterns()
            .flat_map(|pattern| [(&*self.fixed, pattern), (&self.own, pattern)])
    }

    /// What one linear rule derives from `triple`, which may have stand-ins.
    pub(super) fn consequences(&self, triple: Triple) -> impl Iterator<Item = Triple> {
        let rules = self
            .entries_for(Role::of(triple))
            .flat_map(|(entries, pattern)| {
                entries
                    .linear
                    .range((pattern, [Id::NONE; 3])..)
                    .take_while(move |((role, _), _)| *role == pattern)
            });
        rules.map(move |((_, head), _)| head.map(|term| resolve(term, triple)))
    }

    fn needs(&self, role: Role) -> impl Iterator<Item = Need> {
        let wants = self.entries_for(role).flat_map(|(entries, pattern)| {
            entries
                .wants
                .range((pattern, Need::Edges)..=(pattern, Need::All))
        });
        wants.map(|((_, need), _)| *need)
    }

    /// Whether a step of the kernel must see `triple`.
    pub(super) fn is_wanted(&self, triple: Triple) -> bool {
        self.linked.contains(&triple[2])
            || self
                .needs(Role::of(triple))
                .any(|need| need != Need::Irreflexive || triple[0] != triple[2])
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
