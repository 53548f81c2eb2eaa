//! Lookups by triple pattern in the closure of one graph: the bare ones, with all names put in. In
//! a pattern, [`Id::NONE`] stands for any term but an internal predicate.

use hence_terms::{Id, Triple};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::bare::{Bare, Matches};
use super::state::Closure;

/// Up to so many pairs of names are each looked up. For more, the subject's objects are listed.
const FEW_PAIRS: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Lookup<'a>(pub(super) Bare<'a>);

impl<'a> Lookup<'a> {
    pub(super) fn new(closure: &'a Closure, graph: Id) -> Self {
        Self(Bare::new(closure, graph))
    }

    /// Whether the triples of `predicate` are just the bare ones.
    pub(super) fn is_bare(self, predicate: Id) -> bool {
        self.0.closure.aliases.is_empty() || predicate.is_internal() && predicate != Id::NONE
    }

    /// The names of `term` in a triple of `predicate`.
    fn names(self, term: Id, predicate: Id) -> SmallVec<[Id; 4]> {
        if self.is_bare(predicate) {
            smallvec![term]
        } else {
            self.0.closure.aliases.names(self.0.graph, term)
        }
    }

    fn leader(self, term: Id) -> Id {
        self.0.closure.aliases.leader(self.0.graph, term)
    }

    pub(super) fn contains(self, triple @ [subject, predicate, object]: Triple) -> bool {
        if self.is_bare(predicate) {
            return self.0.contains(triple);
        }
        let leader = self.leader(object);
        let subjects = self.names(subject, predicate);
        if subjects.len() * self.0.closure.aliases.size(self.0.graph, leader) <= FEW_PAIRS {
            let objects = self.names(object, predicate);
            return subjects.iter().any(|&subject| {
                objects
                    .iter()
                    .any(|&object| self.0.contains([subject, predicate, object]))
            });
        }
        let mut objects = Vec::new();
        self.0.push_objects(&subjects, predicate, &mut objects);
        objects
            .into_iter()
            .any(|object| self.leader(object) == leader)
    }

    /// Replaces `found` by the objects of `subject` and `predicate`, in order.
    pub(super) fn objects(self, subject: Id, predicate: Id, found: &mut Vec<Id>) {
        found.clear();
        self.0
            .push_objects(&self.names(subject, predicate), predicate, found);
        if !self.is_bare(predicate) {
            let leaders: FxHashSet<_> = found.drain(..).map(|object| self.leader(object)).collect();
            found.extend(
                leaders
                    .into_iter()
                    .flat_map(|leader| self.names(leader, predicate)),
            );
        }
        found.sort_unstable();
        found.dedup();
    }

    fn predicates(self, subject: Id) -> Vec<Id> {
        let mut predicates = Vec::new();
        self.0
            .push_predicates(&self.names(subject, Id::NONE), &mut predicates);
        predicates.sort_unstable();
        predicates.dedup();
        predicates
    }

    /// The triples that match `pattern`, each once.
    pub(super) fn matching(self, pattern @ [subject, predicate, object]: Triple) -> Matches<'a> {
        match pattern {
            [_, Id::NONE, _] => {
                let predicates = self.predicates(subject).into_iter();
                Box::new(
                    predicates
                        .flat_map(move |predicate| self.matching([subject, predicate, object])),
                )
            }
            [Id::NONE, ..] => self.with_all_names(pattern, move |[_, _, object]| {
                self.0.without_subject(predicate, object)
            }),
            [.., Id::NONE] => {
                let mut objects = Vec::new();
                self.objects(subject, predicate, &mut objects);
                Box::new(
                    objects
                        .into_iter()
                        .map(move |object| [subject, predicate, object]),
                )
            }
            _ => Box::new(self.contains(pattern).then_some(pattern).into_iter()),
        }
    }

    /// Like [`Lookup::matching`], but of a transitive predicate only the edges.
    pub(super) fn edges(self, pattern: Triple) -> Matches<'a> {
        if self.0.table.transitive.contains(&pattern[1]) {
            self.with_all_names(pattern, move |pattern| self.0.edges(pattern))
        } else {
            self.matching(pattern)
        }
    }

    /// The matches of `pattern`, given the `bare` matches of any pattern of its kind.
    fn with_all_names(
        self,
        pattern @ [subject, predicate, object]: Triple,
        bare: impl Fn(Triple) -> Matches<'a> + 'a,
    ) -> Matches<'a> {
        if self.is_bare(predicate) {
            return bare(pattern);
        }
        let Bare { closure, graph, .. } = self.0;
        let mut seen = FxHashSet::default();
        let patterns = combine(
            self.names(subject, predicate),
            predicate,
            self.names(object, predicate),
        );
        Box::new(patterns.flat_map(bare).flat_map(move |[s, _, o]| {
            let groups = [s, o].map(|node| closure.aliases.group(graph, node));
            let is_repeat = groups != [None; 2]
                && !seen.insert([groups[0].unwrap_or(s), groups[1].unwrap_or(o)]);
            let names = |asked: Id, node: Id, group: Option<Id>| match group {
                _ if is_repeat => SmallVec::new(),
                Some(leader) if asked == Id::NONE => {
                    closure.aliases.members(graph, leader).collect()
                }
                Some(_) => smallvec![asked],
                None => smallvec![node],
            };
            combine(
                names(subject, s, groups[0]),
                predicate,
                names(object, o, groups[1]),
            )
        }))
    }

    /// The number of matches, or a lower bound that is 0 only if there is none.
    pub(super) fn estimate(self, pattern @ [subject, predicate, object]: Triple) -> usize {
        if subject != Id::NONE {
            self.matching(pattern).count()
        } else if predicate == Id::NONE {
            self.predicates(subject)
                .into_iter()
                .map(|predicate| self.estimate([subject, predicate, object]))
                .sum()
        } else {
            let names = self.names(object, predicate).into_iter();
            names
                .map(|object| self.0.estimate_without_subject(predicate, object))
                .max()
                .unwrap_or(0)
        }
    }
}

fn combine(
    subjects: SmallVec<[Id; 4]>,
    predicate: Id,
    objects: SmallVec<[Id; 4]>,
) -> impl Iterator<Item = Triple> {
    let width = objects.len();
    (0..subjects.len() * width)
        .map(move |at| [subjects[at / width], predicate, objects[at % width]])
}
