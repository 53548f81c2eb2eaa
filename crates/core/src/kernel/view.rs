//! Lookups in the facts of one graph, with those that all graphs have in common.

use std::rc::Rc;

use hence_terms::{Id, Quad, Stripe, Triple};

use super::graph::Graph;
use super::records::{Rank, Shift};
use super::relation::Relation;
use crate::plan::relation::JOINED;
use crate::plan::{Layer, Plan, Role};
use crate::rules::Literals;
use crate::spellings::Spellings;

/// The guess at the number of objects that a subject has in another process.
const REMOTE: usize = 4;

/// So many predicates are tried one by one, before an index says which of them a node has.
const FEW_PREDICATES: usize = 32;

/// Which process has the facts that match a pattern. A fact is with the owner of its subject, and
/// with every process if its role is replicated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Here,
    At(usize),
    /// Each has some.
    Everywhere,
}

/// What is the same for all graphs during a round.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub(super) plan: &'a Plan,
    pub(super) common: Option<&'a Graph>,
    pub(super) stripe: Stripe,
    pub(super) literals: Literals<'a>,
    pub(super) spellings: &'a Spellings,
}

/// A fact that a lookup has found.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub(super) triple: Triple,
    pub(super) layer: Layer,
    pub(super) rank: Shift,
}

/// How to look a pattern up.
#[derive(Clone, Copy)]
pub(super) struct Lookup {
    /// [`Id::NONE`] stands for any term but an internal predicate.
    pub(super) pattern: Triple,
    pub(super) layers: &'static [Layer],
    pub(super) is_by_value: bool,
}

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) name: Id,
    pub(super) graph: &'a Graph,
    pub(super) around: Surroundings<'a>,
}

/// One relation that a lookup reads.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    relation: &'a Relation,
    predicate: Id,
    layer: Layer,
    /// The rank of all its facts, if they are common.
    rank: Option<Rank>,
}

impl Source<'_> {
    #[inline]
    pub(super) fn visit(self, pair: [Id; 2], visit: &mut impl FnMut(Found)) {
        self.relation.visit(pair, |record| {
            let rank = self.rank.map_or(record.rank, |rank| Shift {
                before: rank,
                after: rank,
            });
            visit(Found {
                triple: [record.pair[0], self.predicate, record.pair[1]],
                layer: self.layer,
                rank,
            });
        });
    }
}

impl<'a> View<'a> {
    pub(super) fn quad(self, triple: Triple) -> Quad {
        Quad::new(self.name, triple)
    }

    #[inline]
    pub(super) fn is_hot(self, role: Role) -> bool {
        self.graph.hot.contains(&role)
            || self
                .around
                .common
                .is_some_and(|common| common.hot.contains(&role))
    }

    #[inline]
    pub(super) fn place(self, lookup: Lookup) -> Place {
        let Surroundings {
            plan,
            stripe,
            spellings,
            ..
        } = self.around;
        let subject = lookup.pattern[0];
        if stripe.processes == 1 || plan.replicated.contains(&Role::of(lookup.pattern)) {
            Place::Here
        } else if subject == Id::NONE || lookup.is_by_value && spellings.of(subject).is_some() {
            Place::Everywhere
        } else if stripe.owns(subject) {
            Place::Here
        } else {
            Place::At(stripe.owner(subject))
        }
    }

    /// About how many facts match, in all processes. It is 0 only if there is none.
    #[inline]
    pub(super) fn estimate(self, lookup: Lookup) -> usize {
        match self.place(lookup) {
            Place::Here => self.count(lookup),
            Place::At(_) if lookup.pattern.contains(&Id::NONE) => REMOTE,
            Place::At(_) => 2,
            Place::Everywhere => (self.count(lookup) + 1) * self.around.stripe.processes,
        }
    }

    #[inline]
    pub(super) fn count(self, lookup: Lookup) -> usize {
        let mut count = 0;
        self.sources(lookup, &mut |source, pair| {
            count += source.relation.count(pair)
        });
        count
    }

    /// Gives `visit` this process's facts that match, whatever their ranks.
    #[inline]
    pub(super) fn visit(self, lookup: Lookup, mut visit: impl FnMut(Found)) {
        self.sources(lookup, &mut |source, pair| source.visit(pair, &mut visit));
    }

    #[inline]
    fn spellings<'t>(self, term: &'t Id, lookup: Lookup) -> &'t [Id]
    where
        'a: 't,
    {
        match self.around.spellings.of(*term) {
            Some(all) if lookup.is_by_value => all,
            _ => std::slice::from_ref(term),
        }
    }

    /// At least the predicates that `node` has in this process, on the `side` of a subject or an object.
    pub(super) fn predicates(self, side: usize, node: Id) -> impl Iterator<Item = Id> {
        let graphs = [self.graph].into_iter().chain(self.around.common);
        graphs
            .flat_map(move |graph| graph.predicates(side, node))
            .copied()
    }

    /// The relations of the joined predicates, if to try each is the cheapest way to the facts that
    /// a node has in them.
    pub(super) fn few_joined(self, layers: &[Layer]) -> Option<Rc<[Source<'a>]>> {
        let joined = self.graph.relation(Layer::Direct, JOINED)?.records();
        if self.around.common.is_some() || joined.len() > FEW_PREDICATES {
            return None;
        }
        let mut sources = Vec::new();
        for record in joined {
            let pattern = [Id::NONE, record.pair[0], Id::NONE];
            relations(self.graph, None, pattern, layers, &mut |source, _| {
                sources.push(source)
            });
        }
        Some(sources.into())
    }

    /// Calls `read` with each relation to read, and each spelling of the nodes to look for there.
    #[inline]
    fn sources(self, lookup: Lookup, read: &mut impl FnMut(Source<'a>, [Id; 2])) {
        let [subject, _, object] = &lookup.pattern;

        for &subject in self.spellings(subject, lookup) {
            for &object in self.spellings(object, lookup) {
                let pattern = [subject, lookup.pattern[1], object];
                relations(self.graph, None, pattern, lookup.layers, read);
                if let Some(common) = self.around.common {
                    relations(common, Some(0), pattern, lookup.layers, read);
                }
            }
        }
    }
}

#[inline]
fn relations<'a>(
    graph: &'a Graph,
    rank: Option<Rank>,
    pattern: Triple,
    layers: &[Layer],
    read: &mut impl FnMut(Source<'a>, [Id; 2]),
) {
    let [subject, predicate, object] = pattern;
    let mut offer = |relation, predicate, layer| {
        let source = Source {
            relation,
            predicate,
            layer,
            rank,
        };
        read(source, [subject, object]);
    };
    let predicates = match pattern {
        [Id::NONE, Id::NONE, Id::NONE] => {
            for &layer in layers {
                for (predicate, relation) in graph.public(layer) {
                    offer(relation, predicate, layer);
                }
            }
            return;
        }
        [Id::NONE, Id::NONE, _] => graph.predicates(1, object),
        [_, Id::NONE, Id::NONE] => graph.predicates(0, subject),
        [_, Id::NONE, _] => std::cmp::min_by_key(
            graph.predicates(0, subject),
            graph.predicates(1, object),
            |predicates| predicates.len(),
        ),
        _ => std::slice::from_ref(&predicate),
    };
    for &predicate in predicates {
        for &layer in layers {
            if let Some(relation) = graph.relation(layer, predicate) {
                offer(relation, predicate, layer);
            }
        }
    }
}
