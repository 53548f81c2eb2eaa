//! What a triple entails because of its role.
//!
//! The table is a graph of *forms*: triples about a stand-in subject, whose object is a term, the
//! subject again, or a stand-in object. An edge is one application of a linear rule. Nothing here is
//! transitively closed, so the table is as large as the schema, and a walk costs what it yields.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use hence_terms::vocabulary::{SOME_OBJECT, SOME_SUBJECT, TYPE, classifies, is_witness};
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::aliases::Aliases;
use super::schema::{Rules, Schema};
use crate::plan::Role;

struct Form {
    predicate: Id,
    object: Id,
    edges: Range<u32>,
    /// Whether a join wants it, or a rule makes of it what no form can say.
    is_for_kernel: bool,
}

#[derive(Clone, Copy)]
struct Edge {
    target: u32,
    /// Whether the target speaks of the source's object.
    at_object: bool,
}

/// How much of each triple of a role the kernel must get.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extent {
    #[default]
    Nothing,
    Subject,
    Whole,
}

/// The consequences of each triple of a role.
#[derive(Default)]
pub(super) struct Expansion {
    /// The predicates that link its subject and object, its own first. Empty for a class.
    pub(super) pairs: SmallVec<[Id; 4]>,
    /// Where a walk about its subject starts.
    pub(super) subject: SmallVec<[u32; 4]>,
    /// Where a walk about its object starts.
    pub(super) object: SmallVec<[u32; 4]>,
    extent: Extent,
}

#[derive(Default)]
pub(crate) struct Table {
    forms: Vec<Form>,
    edges: Vec<Edge>,
    /// By predicate and object.
    numbers: FxHashMap<[Id; 2], u32>,
    /// Whether each form leads to one that is for the kernel.
    is_hot: Vec<bool>,
    /// The roles in use.
    pub(super) roles: FxHashMap<Role, Expansion>,
    /// For each predicate in some `pairs`, the predicates in use that have it there.
    pub(super) sources: FxHashMap<Id, SmallVec<[Id; 4]>>,
    /// The predicates that a walk can yield.
    pub(super) walked: FxHashSet<Id>,
    /// The predicates of the asserted and the supplied triples.
    pub(crate) asserted: FxHashSet<Id>,
    pub(super) transitive: FxHashSet<Id>,
    /// The transitive predicates whose paths are left out of the kernel.
    pub(crate) paths: FxHashSet<Id>,
    without_rules: OnceLock<Arc<Table>>,
}

impl Table {
    pub(crate) fn new(rules: Rules<'_>, roles: impl Iterator<Item = Role> + Clone) -> Self {
        let mut table = Self {
            transitive: rules.schema.transitive.clone(),
            ..Self::default()
        };
        for role in roles.clone() {
            table.number(role.predicate, role.witness()[2]);
        }
        let mut explored = 0;
        while explored < table.forms.len() {
            table.explore(rules, explored);
            explored += 1;
        }
        table.is_hot =
            table.leading_to(table.forms.iter().map(|form| form.is_for_kernel).collect());
        for role in roles {
            let expansion = table.expand(table.form_of(role));
            for &predicate in &expansion.pairs {
                table
                    .sources
                    .entry(predicate)
                    .or_default()
                    .push(role.predicate);
            }
            table.roles.insert(role, expansion);
        }
        let about_nodes = table.forms.iter().filter(|form| form.object != SOME_OBJECT);
        table.walked = about_nodes.map(|form| form.predicate).collect();
        table
    }

    /// The table of the same roles in which each entails nothing but itself.
    pub(super) fn without_rules(&self) -> Arc<Self> {
        let table = self.without_rules.get_or_init(|| {
            let rules = Rules {
                graph: Id::NONE,
                schema: &Schema::default(),
                aliases: &Aliases::default(),
            };
            let mut table = Self::new(rules, self.roles.keys().copied());
            table.asserted.clone_from(&self.asserted);
            Arc::new(table)
        });
        Arc::clone(table)
    }

    fn number(&mut self, predicate: Id, object: Id) -> u32 {
        *self.numbers.entry([predicate, object]).or_insert_with(|| {
            self.forms.push(Form {
                predicate,
                object,
                edges: 0..0,
                is_for_kernel: false,
            });
            self.forms.len() as u32 - 1
        })
    }

    fn form_of(&self, role: Role) -> usize {
        self.numbers[&[role.predicate, role.witness()[2]]] as usize
    }

    fn explore(&mut self, rules: Rules<'_>, form: usize) {
        let triple = self.triple(form);
        let start = self.edges.len() as u32;
        let mut is_for_kernel = rules.is_wanted(triple);
        rules.consequences(triple, |consequence @ [subject, predicate, object]| {
            // What is said of known terms alone, the kernel derives from the role's witness.
            if !consequence.into_iter().any(is_witness) {
                return;
            }
            let is_reversed = [subject, object] == [SOME_OBJECT, SOME_SUBJECT];
            let has_unknown_role =
                is_witness(predicate) || classifies(predicate) && is_witness(object);
            if !is_witness(subject) || is_reversed || has_unknown_role {
                is_for_kernel = true;
                return;
            }
            let target = self.number(
                predicate,
                if object == subject {
                    SOME_SUBJECT
                } else {
                    object
                },
            );
            self.edges.push(Edge {
                target,
                at_object: subject == SOME_OBJECT,
            });
        });
        self.forms[form].edges = start..self.edges.len() as u32;
        self.forms[form].is_for_kernel = is_for_kernel;
    }

    fn triple(&self, form: usize) -> Triple {
        [
            SOME_SUBJECT,
            self.forms[form].predicate,
            self.forms[form].object,
        ]
    }

    fn edges(&self, form: usize) -> &[Edge] {
        let Range { start, end } = self.forms[form].edges;
        &self.edges[start as usize..end as usize]
    }

    /// Marks each form that leads to a marked one.
    fn leading_to(&self, mut marks: Vec<bool>) -> Vec<bool> {
        let mut open: Vec<_> = (0..marks.len()).filter(|&form| marks[form]).collect();
        if open.is_empty() {
            return marks;
        }
        // Each is a target and a source.
        let mut arrows = Vec::with_capacity(self.edges.len());
        for form in 0..marks.len() {
            arrows.extend(
                self.edges(form)
                    .iter()
                    .map(|edge| (edge.target as usize, form)),
            );
        }
        arrows.sort_unstable();
        while let Some(form) = open.pop() {
            let into = &arrows[arrows.partition_point(|&(target, _)| target < form)..];
            for &(_, source) in into.iter().take_while(|&&(target, _)| target == form) {
                if !marks[source] {
                    marks[source] = true;
                    open.push(source);
                }
            }
        }
        marks
    }

    fn expand(&self, root: usize) -> Expansion {
        let mut expansion = Expansion::default();
        let mut needs_object = false;
        if self.forms[root].object == SOME_OBJECT {
            let mut open = vec![root];
            let mut seen = FxHashSet::from_iter([root as u32]);
            while let Some(form) = open.pop() {
                expansion.pairs.push(self.forms[form].predicate);
                needs_object |= self.forms[form].is_for_kernel;
                for &Edge { target, at_object } in self.edges(form) {
                    if at_object {
                        expansion.object.push(target);
                        needs_object |= self.is_hot[target as usize];
                    } else if self.forms[target as usize].object != SOME_OBJECT {
                        expansion.subject.push(target);
                    } else if seen.insert(target) {
                        open.push(target as usize);
                    }
                }
            }
        } else {
            expansion.subject.push(root as u32);
            needs_object = true;
        }
        if self.is_hot[root] {
            expansion.extent = if needs_object {
                Extent::Whole
            } else {
                Extent::Subject
            };
        }
        for starts in [&mut expansion.subject, &mut expansion.object] {
            starts.sort_unstable();
            starts.dedup();
        }
        expansion
    }

    /// Emits, once each, the predicate and object of what follows about `node` from the forms in
    /// `open`. It leaves `open` empty.
    pub(super) fn walk(&self, node: Id, open: &mut Vec<u32>, mut emit: impl FnMut(Id, Id)) {
        thread_local! {
            /// The number of walks so far, and the last walk that came to each form.
            static VISITS: RefCell<(u64, Vec<u64>)> = RefCell::default();
        }
        VISITS.with_borrow_mut(|(walk, visits)| {
            *walk += 1;
            visits.resize(visits.len().max(self.forms.len()), 0);
            while let Some(form) = open.pop().map(|form| form as usize) {
                if std::mem::replace(&mut visits[form], *walk) != *walk {
                    let Form {
                        predicate, object, ..
                    } = self.forms[form];
                    emit(
                        predicate,
                        if object == SOME_SUBJECT { node } else { object },
                    );
                    open.extend(self.edges(form).iter().map(|edge| edge.target));
                }
            }
        });
    }

    /// How much of the triples of `role`, which is in use, the kernel must get.
    pub(crate) fn extent(&self, role: Role) -> Extent {
        self.roles[&role].extent
    }

    /// Whether other names for `term` would change the table.
    pub(crate) fn depends_on(&self, term: Id) -> bool {
        self.walked.contains(&term)
            || self.sources.contains_key(&term)
            || self.numbers.contains_key(&[TYPE, term])
    }

    /// The forms that lead to one that is for the kernel.
    pub(crate) fn hot_forms(&self) -> impl Iterator<Item = Triple> {
        (0..self.forms.len())
            .filter(|&form| self.is_hot[form])
            .map(|form| self.triple(form))
    }

    /// The other forms.
    pub(crate) fn cold_forms(&self) -> impl Iterator<Item = Triple> {
        (0..self.forms.len())
            .filter(|&form| !self.is_hot[form])
            .map(|form| self.triple(form))
    }

    /// The roles that lead to a form for which `is_marked` holds.
    fn roles_leading_to(&self, is_marked: impl Fn(usize) -> bool) -> Vec<Role> {
        let marks = self.leading_to((0..self.forms.len()).map(is_marked).collect());
        self.roles
            .keys()
            .copied()
            .filter(|&role| marks[self.form_of(role)])
            .collect()
    }

    /// The roles that entail a triple whose predicate and object pass `test`.
    pub(super) fn roles_yielding(&self, test: impl Fn(Id, Id) -> bool) -> Vec<Role> {
        self.roles_leading_to(|form| test(self.forms[form].predicate, self.forms[form].object))
    }

    /// The predicates with which a walk can yield `object`, whatever node it is about.
    pub(super) fn predicates_into(&self, object: Id) -> impl Iterator<Item = Id> {
        self.walked
            .iter()
            .copied()
            .filter(move |&predicate| self.numbers.contains_key(&[predicate, object]))
    }

    /// The roles of both tables whose consequences may differ.
    pub(super) fn roles_changed_since(&self, old: &Self) -> Vec<Role> {
        let mut changed = self.roles_leading_to(|form| {
            let before = old
                .numbers
                .get(&[self.forms[form].predicate, self.forms[form].object]);
            before.is_none_or(|&before| !self.targets(form).eq(old.targets(before as usize)))
        });
        changed.retain(|role| old.roles.contains_key(role));
        changed
    }

    fn targets(&self, form: usize) -> impl Iterator<Item = (Triple, bool)> {
        self.edges(form)
            .iter()
            .map(|edge| (self.triple(edge.target as usize), edge.at_object))
    }
}
