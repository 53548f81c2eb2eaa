//! A state of the closure as its readers see it.

use std::sync::Arc;

use hence_datatypes::{Datatypes, Region};
use hence_terms::vocabulary::{self, MENTIONED, TRANSITIVE, TYPE, VALUE_IN};
use hence_terms::{Dictionary, Id, Quad, Triple};
use rustc_hash::FxHashSet;

use super::Closure;
use super::paths::Direction;
use super::scan::{Scan, Scope};
use crate::rules::{Program, Role};
use crate::{Graphs, Settings};

/// The closure at one moment. A clone is cheap, and no later transaction changes it.
///
/// Lookups see generalized triples. In a pattern, [`Id::NONE`] stands for any term.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) closure: Closure,
    pub(crate) dictionary: Dictionary,
    pub(crate) program: Arc<Program>,
    pub(crate) settings: Arc<Settings>,
}

impl Snapshot {
    /// The terms.
    pub fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    /// The rules that the closure is under.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The settings of the reasoner.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The graphs that are closed, in order, from the default graph on.
    pub fn graphs(&self) -> Vec<Id> {
        let mut graphs: Vec<_> = self.closure.tables.keys().copied().collect();
        graphs.sort_unstable();
        graphs
    }

    /// Whether the closure of `graph` exists.
    pub fn has_graph(&self, graph: Id) -> bool {
        self.closure.tables.contains_key(&graph)
    }

    /// Whether the closure has `quad`.
    pub fn contains(&self, quad: Quad) -> bool {
        self.closure.contains(quad)
    }

    /// Whether the input has `quad`. With an internal predicate: whether it is supplied about a term.
    pub fn is_asserted(&self, quad: Quad) -> bool {
        self.closure.asserted.contains(quad)
    }

    /// The asserted quads of `graph`.
    pub fn asserted(&self, graph: Id) -> impl Iterator<Item = Quad> {
        self.closure
            .asserted
            .between(&[graph, Id::FIRST_PUBLIC], &[graph])
            .filter(|quad| !quad.predicate.is_internal())
    }

    /// Whether `term` is the subject or the object of an asserted or a supplied triple of `graph`.
    pub fn has_node(&self, graph: Id, term: Id) -> bool {
        self.closure.asserted.has(&[graph, term]) || self.closure.incoming.has(&[graph, term])
    }

    /// Whether an asserted or a supplied triple of `graph` has this predicate, which is not `rdf:type`.
    pub fn has_role(&self, graph: Id, predicate: Id) -> bool {
        self.closure
            .table(graph)
            .roles
            .contains_key(&Role::of_predicate(predicate))
    }

    /// Whether the input of `graph` has `term`, also as a datatype or within a triple term.
    pub fn mentions(&self, graph: Id, term: Id) -> bool {
        self.closure
            .incoming
            .range(&[graph, term])
            .any(|quad| quad.predicate != MENTIONED)
            || self.closure.has_subject(graph, term)
            || self.has_role(graph, term)
    }

    /// The object of the fact with this predicate that is supplied about `term`.
    pub fn supplied(&self, graph: Id, term: Id, predicate: Id) -> Option<Id> {
        self.closure
            .asserted
            .range(&[graph, term, predicate])
            .next()
            .map(|fact| fact.object)
    }

    /// The quads of the input, each in the graph that states it.
    pub fn stated(&self) -> impl Iterator<Item = Quad> {
        let closed = if self.settings.graphs == Graphs::Separate {
            self.graphs()
        } else {
            vec![Id::NONE]
        };
        closed
            .into_iter()
            .flat_map(|graph| self.asserted(graph))
            .flat_map(|quad| self.homes(quad).map(move |home| quad.in_graph(home)))
    }

    /// Whether the input states `quad` in that very graph.
    pub fn is_stated(&self, quad: Quad) -> bool {
        let has_homes = self.closure.homes.has(&quad.triple());
        if has_homes {
            self.closure.homes.contains(quad)
        } else {
            self.is_asserted(quad)
        }
    }

    /// The same closure, for work that must end at `deadline`.
    #[must_use]
    pub fn with_deadline(&self, deadline: std::time::Instant) -> Self {
        Self {
            settings: Arc::new(Settings {
                deadline: Some(deadline),
                ..Settings::clone(&self.settings)
            }),
            ..self.clone()
        }
    }

    /// The graphs of the input that state an asserted quad. They differ from its own for a union.
    #[inline]
    pub fn homes(&self, quad: Quad) -> impl Iterator<Item = Id> {
        let is_union = quad.graph == Id::NONE && !self.closure.homes.is_empty();
        let homes = is_union.then(|| self.closure.homes(quad.triple()));
        homes
            .into_iter()
            .flatten()
            .chain((!is_union).then_some(quad.graph))
    }

    /// Whether the input has a named graph.
    pub fn has_named_graphs(&self) -> bool {
        self.closure.tables.len() > 1
            || self
                .closure
                .homes
                .range(&[])
                .any(|quad| quad.graph != Id::NONE)
    }

    /// The triples of the closure of `graph` that match `pattern`, each once.
    pub fn matching(&self, graph: Id, pattern: Triple) -> impl Iterator<Item = Triple> + use<'_> {
        self.closure.matching(graph, pattern)
    }

    /// Replaces `found` by the objects of `subject` and `predicate`, in order.
    pub fn objects(&self, graph: Id, subject: Id, predicate: Id, found: &mut Vec<Id>) {
        self.closure.objects(graph, subject, predicate, found);
    }

    /// Like [`Snapshot::matching`], but for a transitive predicate only enough triples to give the others.
    pub fn edges(&self, graph: Id, pattern @ [subject, predicate, object]: Triple) -> Vec<Triple> {
        let (closure, paths) = (&self.closure, self.closure.paths(graph, predicate));
        let is_direct = |triple: &Triple| closure.direct.contains(Quad::new(graph, *triple));
        match (subject, object) {
            _ if !is_direct(&[predicate, TRANSITIVE, predicate]) => {
                self.matching(graph, pattern).collect()
            }
            _ if !closure.table(graph).paths.contains(&predicate) => {
                self.matching(graph, pattern).filter(is_direct).collect()
            }
            (Id::NONE, Id::NONE) => paths.edges().map(Quad::triple).collect(),
            (Id::NONE, _) => paths
                .neighbours(object, Direction::Backward)
                .map(|s| [s, predicate, object])
                .collect(),
            (_, Id::NONE) => paths
                .neighbours(subject, Direction::Forward)
                .map(|o| [subject, predicate, o])
                .collect(),
            _ => Some(pattern).filter(is_direct).into_iter().collect(),
        }
    }

    /// The number of matches, or a lower bound that is 0 only if there is none.
    pub fn estimate(&self, graph: Id, pattern: Triple) -> usize {
        self.closure.estimate(graph, pattern)
    }

    /// Builds the index now, and not at the first lookup without a subject. Transactions keep it current.
    pub fn build_index(&self) {
        self.closure.index();
    }

    /// A pass over the legal triples.
    pub fn scan(&self) -> Scan<'_> {
        Scan::new(
            &self.closure,
            Scope::Legal,
            self.closure.tables.keys().copied(),
        )
    }

    /// The facts with an internal predicate, in all graphs. It builds no index.
    pub fn facts(&self, predicate: Id) -> Vec<Quad> {
        let closure = &self.closure;
        let mut roles = closure.tables.values().flat_map(|table| table.roles.keys());
        let is_supplied = roles.any(|role| role.predicate == predicate);
        let sets = [&closure.direct]
            .into_iter()
            .chain(is_supplied.then_some(&closure.asserted));
        let mut facts: Vec<_> = sets
            .flat_map(|set| set.range(&[]))
            .filter(|q| q.predicate == predicate)
            .collect();
        facts.sort_unstable();
        facts.dedup();
        facts
    }

    /// Each graph and node that has a recognized datatype as a type, with all such types. A literal may
    /// be left out if nothing but its own value gives it these. It builds no index.
    pub fn datatyped_nodes(&self) -> Vec<(Id, Id, Datatypes)> {
        let closure = &self.closure;
        let recognized = |class| {
            vocabulary::datatype(class).filter(|&known| self.program.recognized.contains(known))
        };
        let is_typing = |predicate, object| predicate == TYPE && recognized(object).is_some();
        let mut roles = FxHashSet::default();
        for (&graph, table) in closure.tables.iter() {
            for role in table.roles_yielding(is_typing) {
                let own = Region::all().find(|&region| {
                    role.predicate == VALUE_IN && vocabulary::region_id(region) == role.class
                });
                let mut is_foreign = own.is_none();
                table.walk(
                    Id::NONE,
                    &mut table.roles[&role].subject.to_vec(),
                    |predicate, object| {
                        let space = recognized(object)
                            .filter(|_| predicate == TYPE)
                            .map(|datatype| datatype.space());
                        is_foreign |= space
                            .zip(own)
                            .is_some_and(|(space, own)| !space.contains(own));
                    },
                );
                roles.extend(is_foreign.then_some((graph, role)));
            }
        }
        let typed = closure.direct.range(&[]).chain(closure.indirect.range(&[]));
        let mut nodes: Vec<_> = typed
            .filter(|q| is_typing(q.predicate, q.object))
            .map(|q| (q.graph, q.subject))
            .collect();
        if !roles.is_empty() {
            nodes.extend(
                closure
                    .asserted
                    .map_blocks(closure.workers, |quads| {
                        let around = quads
                            .filter(|quad| roles.contains(&(quad.graph, Role::of(quad.triple()))));
                        around
                            .flat_map(|quad| {
                                [(quad.graph, quad.subject), (quad.graph, quad.object)]
                            })
                            .collect::<Vec<_>>()
                    })
                    .concat(),
            );
        }
        nodes.sort_unstable();
        nodes.dedup();
        let typed =
            hence_terms::parallel::map(closure.workers, nodes.chunks(4096).collect(), |nodes| {
                let mut classes = Vec::new();
                let types = |&(graph, node): &(Id, Id)| {
                    closure.objects(graph, node, TYPE, &mut classes);
                    (
                        graph,
                        node,
                        classes
                            .iter()
                            .filter_map(|&class| recognized(class))
                            .collect::<Datatypes>(),
                    )
                };
                nodes
                    .iter()
                    .map(types)
                    .filter(|&(_, _, types)| types != Datatypes::NONE)
                    .collect::<Vec<_>>()
            });
        typed.concat()
    }
}
