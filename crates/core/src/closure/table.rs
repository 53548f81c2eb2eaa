//! What a triple entails because of its role.
//!
//! The table is a graph of *forms*: triples about a stand-in subject, whose object is a term, the subject
//! again, or a stand-in object. An edge is one application of a linear rule. Nothing here is transitively
//! closed, so the table is as large as the schema, and a walk costs what it yields.

use std::cell::RefCell;
use std::ops::Range;

use hence_terms::vocabulary::{SOME_OBJECT, SOME_SUBJECT, classifies, is_witness};
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Schema;
use crate::rules::Role;

struct Form {
    predicate: Id,
    object: Id,
    edges: Range<u32>,
}

#[derive(Clone, Copy)]
struct Edge {
    target: u32,
    /// Whether the target speaks of the source's object.
    at_object: bool,
}

/// The consequences of each triple of a role.
#[derive(Default)]
pub(super) struct Expansion {
    /// The predicates that link its subject and object, its own among them. Empty for a class.
    pub(super) pairs: SmallVec<[Id; 4]>,
    /// Where a walk about its subject starts.
    pub(super) subject: SmallVec<[u32; 4]>,
    /// Where a walk about its object starts.
    pub(super) object: SmallVec<[u32; 4]>,
}

#[derive(Default)]
pub(crate) struct Table {
    forms: Vec<Form>,
    edges: Vec<Edge>,
    numbers: FxHashMap<(Id, Id), u32>,
    /// Whether each form leads to something that only the kernel can do.
    is_hot: Vec<bool>,
    pub(super) roles: FxHashMap<Role, Expansion>,
    /// For each predicate in some `pairs`, the predicates in use that have it there.
    pub(super) sources: FxHashMap<Id, SmallVec<[Id; 4]>>,
    /// The predicates that a walk can yield.
    pub(super) walked: FxHashSet<Id>,
    /// The transitive predicates whose paths are left out of the kernel.
    pub(crate) paths: Vec<Id>,
}

impl Table {
    pub(crate) fn new(
        schema: &Schema,
        roles: impl Iterator<Item = Role> + Clone,
        paths: Vec<Id>,
    ) -> Self {
        let mut table = Self {
            paths,
            ..Self::default()
        };
        for role in roles.clone() {
            table.number(role.predicate, role.witness()[2]);
        }
        while table.is_hot.len() < table.forms.len() {
            table.explore(schema, table.is_hot.len());
        }
        table.is_hot = table.leading_to(table.is_hot.clone());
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
        table.walked = table
            .forms
            .iter()
            .filter(|form| form.object != SOME_OBJECT)
            .map(|form| form.predicate)
            .collect();
        table
    }

    fn number(&mut self, predicate: Id, object: Id) -> u32 {
        *self.numbers.entry((predicate, object)).or_insert_with(|| {
            self.forms.push(Form {
                predicate,
                object,
                edges: 0..0,
            });
            self.forms.len() as u32 - 1
        })
    }

    fn form_of(&self, role: Role) -> usize {
        self.numbers[&(role.predicate, role.witness()[2])] as usize
    }

    fn explore(&mut self, schema: &Schema, form: usize) {
        let triple = self.triple(form);
        let (start, mut is_hot) = (self.edges.len() as u32, schema.is_wanted(triple));
        for [subject, predicate, object] in schema.consequences(triple) {
            let object = match (subject, object) {
                // What is said of known terms alone, the kernel derives from the role's witness.
                _ if ![subject, predicate, object].into_iter().any(is_witness) => continue,
                _ if !is_witness(subject) || is_witness(predicate) => None,
                _ if classifies(predicate) && is_witness(object) => None,
                (SOME_OBJECT, SOME_SUBJECT) => None,
                (SOME_OBJECT, SOME_OBJECT) => Some(SOME_SUBJECT),
                _ => Some(object),
            };
            match object.map(|object| self.number(predicate, object)) {
                Some(target) => self.edges.push(Edge {
                    target,
                    at_object: subject == SOME_OBJECT,
                }),
                None => is_hot = true,
            }
        }
        self.forms[form].edges = start..self.edges.len() as u32;
        self.is_hot.push(is_hot);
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
        let arrows = (0..marks.len()).flat_map(|form| {
            self.edges(form)
                .iter()
                .map(move |e| (e.target as usize, form))
        });
        let mut arrows: Vec<_> = arrows.collect();
        arrows.sort_unstable();
        while let Some(target) = open.pop() {
            let into = arrows[arrows.partition_point(|arrow| arrow.0 < target)..].iter();
            for &(_, source) in into.take_while(|arrow| arrow.0 == target) {
                if !std::mem::replace(&mut marks[source], true) {
                    open.push(source);
                }
            }
        }
        marks
    }

    fn expand(&self, root: usize) -> Expansion {
        let mut expansion = Expansion::default();
        if self.forms[root].object != SOME_OBJECT {
            expansion.subject.push(root as u32);
            return expansion;
        }
        let (mut open, mut seen) = (vec![root], FxHashSet::from_iter([root as u32]));
        while let Some(form) = open.pop() {
            expansion.pairs.push(self.forms[form].predicate);
            for &Edge { target, at_object } in self.edges(form) {
                match self.forms[target as usize].object {
                    SOME_OBJECT => open.extend(seen.insert(target).then_some(target as usize)),
                    _ if at_object => expansion.object.push(target),
                    _ => expansion.subject.push(target),
                }
            }
        }
        for starts in [&mut expansion.subject, &mut expansion.object] {
            starts.sort_unstable();
            starts.dedup();
        }
        expansion
    }

    /// Emits, once each, the predicate and object of what follows about `node` from the forms in `open`.
    /// It leaves `open` empty.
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

    /// Whether the triples of `role` must be in the kernel.
    pub(crate) fn is_hot(&self, role: Role) -> bool {
        self.is_hot[self.form_of(role)]
    }

    /// Whether some role entails a triple with this object, whatever its own is.
    pub(crate) fn yields_object(&self, object: Id) -> bool {
        self.walked
            .iter()
            .any(|&predicate| self.numbers.contains_key(&(predicate, object)))
    }

    /// The witnesses of all that the roles outside the kernel entail.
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

    /// The roles of both tables whose consequences may differ.
    pub(super) fn roles_changed_since(&self, old: &Self) -> Vec<Role> {
        let mut changed = self.roles_leading_to(|form| {
            let before = old
                .numbers
                .get(&(self.forms[form].predicate, self.forms[form].object));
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
