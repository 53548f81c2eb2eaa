//! The rules that axioms are absorbed into, indexed by what makes them fire.

use smallvec::SmallVec;

use crate::concept::Concept;
use crate::label::{Label, Truth};
use crate::role::{Role, Roles};

/// One side of a rule with two triggers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Conjunction {
    partner: Concept,
    consequence: Concept,
}

/// What to do when a label gains one concept.
#[derive(Default)]
pub(crate) struct Entry {
    pub(crate) implied: SmallVec<[Concept; 4]>,
    /// Sorted, once the rules are closed.
    conjunctions: Vec<Conjunction>,
    /// The disjunctions that lose a disjunct.
    pub(crate) watchers: Vec<Concept>,
    is_wanted: bool,
}

impl Entry {
    /// Visits the consequence of each rule whose other trigger is in `label`, with the position
    /// of that trigger.
    #[inline]
    pub(crate) fn for_each_conjunction(
        &self,
        label: &Label,
        mut visit: impl FnMut(Concept, usize),
    ) {
        if self.conjunctions.len() <= 4 * label.len() {
            for conjunction in &self.conjunctions {
                if let Truth::Holds(position) = label.truth(conjunction.partner) {
                    visit(conjunction.consequence, position);
                }
            }
            return;
        }
        for (position, &partner) in label.as_slice().iter().enumerate() {
            let start = self
                .conjunctions
                .partition_point(|each| each.partner < partner);
            let rest = self.conjunctions[start..].iter();
            for conjunction in rest.take_while(|each| each.partner == partner) {
                visit(conjunction.consequence, position);
            }
        }
    }
}

/// All rules.
#[derive(Default)]
pub(crate) struct Rules {
    entries: Vec<Entry>,
    no_entry: Entry,
    /// By role, what holds of the source of each edge.
    domains: Vec<Vec<Concept>>,
    /// What holds of everything.
    pub(crate) globals: Vec<Concept>,
    /// The concepts that a label may get, and that are not prepared yet.
    wanted: Vec<Concept>,
}

impl Rules {
    #[inline]
    pub(crate) fn of(&self, concept: Concept) -> &Entry {
        self.entries.get(concept.index()).unwrap_or(&self.no_entry)
    }

    fn entry(&mut self, concept: Concept) -> &mut Entry {
        if self.entries.len() <= concept.index() {
            self.entries
                .resize_with(concept.index() + 1, Entry::default);
        }
        &mut self.entries[concept.index()]
    }

    #[inline]
    pub(crate) fn domain(&self, role: Role) -> &[Concept] {
        self.domains.get(role.index()).map_or(&[], Vec::as_slice)
    }

    fn domain_mut(&mut self, role: Role) -> &mut Vec<Concept> {
        if self.domains.len() <= role.index() {
            self.domains.resize_with(role.index() + 1, Vec::new);
        }
        &mut self.domains[role.index()]
    }

    /// Whether a label may ever have the concept.
    pub(crate) fn is_wanted(&self, concept: Concept) -> bool {
        self.of(concept).is_wanted
    }

    pub(super) fn want(&mut self, concept: Concept) {
        if !std::mem::replace(&mut self.entry(concept).is_wanted, true) {
            self.wanted.push(concept);
        }
    }

    pub(super) fn next_wanted(&mut self) -> Option<Concept> {
        self.wanted.pop()
    }

    pub(super) fn watch(&mut self, refutation: Concept, disjunction: Concept) {
        self.entry(refutation).watchers.push(disjunction);
    }

    /// Adds the rule `trigger → consequence`. With top as its trigger, it holds everywhere.
    pub(crate) fn imply(&mut self, trigger: Concept, consequence: Concept) {
        if consequence == Concept::TOP || consequence == trigger {
            return;
        }
        self.want(consequence);
        if trigger == Concept::TOP {
            self.globals.push(consequence);
        } else {
            self.entry(trigger).implied.push(consequence);
        }
    }

    pub(super) fn imply_jointly(&mut self, [first, second]: [Concept; 2], consequence: Concept) {
        self.want(consequence);
        for (trigger, partner) in [(first, second), (second, first)] {
            self.entry(trigger).conjunctions.push(Conjunction {
                partner,
                consequence,
            });
        }
    }

    pub(super) fn add_domain(&mut self, role: Role, consequence: Concept) {
        self.want(consequence);
        self.domain_mut(role).push(consequence);
    }

    pub(super) fn inherit_domains(&mut self, role: Role, roles: &Roles) {
        let supers = roles.supers(role).iter();
        let mut domain: Vec<_> = supers.flat_map(|&sup| self.domain(sup)).copied().collect();
        domain.sort_unstable();
        domain.dedup();
        *self.domain_mut(role) = domain;
    }

    /// Comes after the last axiom.
    pub(super) fn close(&mut self, roles: &Roles) {
        for role in roles.iter() {
            self.inherit_domains(role, roles);
        }
        for entry in &mut self.entries {
            entry.conjunctions.sort_unstable();
        }
    }
}
