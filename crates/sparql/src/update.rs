//! SPARQL Update. It changes the asserted quads, and its WHERE sees the closure.

use std::collections::BTreeMap;
use std::time::Instant;

use hence_core::{Change, Reasoner, Snapshot};
use hence_terms::{Dictionary, Edit, Edits, Id, text};
use oxrdf::{BlankNode, GraphName, NamedOrBlankNode, Quad, Term, Triple};
use rustc_hash::FxHashMap;
use spareval::DeleteInsertQuad;
use spargebra::algebra::GraphTarget;
use spargebra::{GraphUpdateOperation as Operation, SparqlParser};

use crate::query::Needs;
use crate::{Context, Error, Graphs};

/// A parsed update. Make, apply and drop it within [`with_stack_for`](crate::with_stack_for).
pub struct Update {
    update: spargebra::Update,
    /// The dataset of each WHERE, from a protocol request.
    pub using: Option<Graphs>,
}

/// The quads that an update asserted or took back, on balance.
#[derive(Default)]
pub struct Applied {
    /// Each quad by its text, with whether it is asserted now.
    quads: BTreeMap<String, (Quad, bool)>,
}

impl Applied {
    /// Each quad, with whether it is asserted now.
    pub fn quads(&self) -> impl Iterator<Item = (&Quad, bool)> {
        self.quads
            .values()
            .map(|(quad, is_asserted)| (quad, *is_asserted))
    }

    /// Takes the update back.
    pub fn undo(self, reasoner: &mut Reasoner) -> Result<(), Error> {
        Self::default()
            .commit(
                reasoner,
                self.quads
                    .into_values()
                    .map(|(quad, is_asserted)| (quad, !is_asserted))
                    .collect(),
            )
            .map(drop)
    }

    /// Applies `quads`, of which the last word about each counts.
    fn commit(
        &mut self,
        reasoner: &mut Reasoner,
        quads: Vec<(Quad, bool)>,
    ) -> Result<Vec<Change>, Error> {
        let (before, mut transaction) = (reasoner.snapshot().clone(), reasoner.transaction()?);
        let mut by_ids = FxHashMap::default();
        for (quad, is_asserted) in quads {
            by_ids.insert(
                transaction.dictionary().intern_quad(&quad)?,
                (quad, is_asserted),
            );
        }
        // An id that the transaction has freed and used again was in no quad of `before`.
        for (ids, (quad, is_asserted)) in by_ids
            .into_iter()
            .filter(|(ids, (_, is_asserted))| before.is_stated(*ids) != *is_asserted)
        {
            transaction.edit(
                ids,
                if is_asserted {
                    Edit::Insert
                } else {
                    Edit::Delete
                },
            );
            let text = quad.to_string();
            if self.quads.remove(&text).is_none() {
                self.quads.insert(text, (quad, is_asserted));
            }
        }
        Ok(transaction.commit()?)
    }
}

impl Update {
    /// Parses `text`.
    pub fn parse(text: &str, context: Context<'_>) -> Result<Self, Error> {
        let update = context.parse(text, SparqlParser::parse_update)?;
        Ok(Self {
            update,
            using: None,
        })
    }

    /// Applies all operations, or none. Each sees the closure that those before it left.
    /// `observe` gets the change of the closure after each, also if a later one fails.
    pub fn apply(
        &self,
        reasoner: &mut Reasoner,
        deadline: Option<Instant>,
        mut observe: impl FnMut(&Dictionary, &[Change]),
    ) -> Result<Applied, Error> {
        let mut applied = Applied::default();
        let outcome = self.update.operations.iter().try_for_each(|operation| {
            let quads = self.quads(operation, reasoner.snapshot(), deadline)?;
            applied
                .commit(reasoner, quads)
                .map(|changes| observe(reasoner.snapshot().dictionary(), &changes))
        });
        match outcome {
            Ok(()) => Ok(applied),
            Err(error) => applied.undo(reasoner).and(Err(error)),
        }
    }

    fn quads(
        &self,
        operation: &Operation,
        snapshot: &Snapshot,
        deadline: Option<Instant>,
    ) -> Result<Vec<(Quad, bool)>, Error> {
        let graph = |name: &spargebra::term::GraphName| match name {
            spargebra::term::GraphName::NamedNode(iri) => iri.clone().into(),
            spargebra::term::GraphName::DefaultGraph => GraphName::DefaultGraph,
        };
        let id = |iri: &oxrdf::NamedNode| snapshot.dictionary().id(&text::of(iri));
        Ok(match operation {
            Operation::InsertData { data } => {
                let mut fresh = FxHashMap::default();
                let triple = |quad: &spargebra::term::Quad| {
                    Triple::new(
                        quad.subject.clone(),
                        quad.predicate.clone(),
                        quad.object.clone(),
                    )
                };
                data.iter()
                    .map(|quad| {
                        (
                            relabel(triple(quad), &mut fresh).in_graph(graph(&quad.graph_name)),
                            true,
                        )
                    })
                    .collect()
            }
            Operation::DeleteData { data } => data
                .iter()
                .map(|q| {
                    (
                        Quad::new(
                            q.subject.clone(),
                            q.predicate.clone(),
                            q.object.clone(),
                            graph(&q.graph_name),
                        ),
                        false,
                    )
                })
                .collect(),
            Operation::DeleteInsert { using: Some(_), .. } if self.using.is_some() => {
                return Err(Error::Refused(
                    "the request names a dataset, and so does the update".into(),
                ));
            }
            Operation::DeleteInsert {
                delete,
                insert,
                using,
                pattern,
            } => {
                let (mut pattern, graphs) = (
                    (**pattern).clone(),
                    using
                        .clone()
                        .map(Graphs::from)
                        .or_else(|| self.using.clone()),
                );
                let mut quads = Needs::of(&mut pattern)?.evaluate(
                    (snapshot, graphs.as_ref()),
                    pattern,
                    deadline,
                    |evaluator, pattern, view| {
                        let prepared = evaluator.prepare_delete_insert(
                            delete.clone(),
                            insert.clone(),
                            self.update.base_iri.clone(),
                            None,
                            &pattern,
                        );
                        let quads = prepared.execute(view)?.map(|quad| match quad? {
                            DeleteInsertQuad::Delete(quad) => Ok((quad, false)),
                            DeleteInsertQuad::Insert(quad) => Ok((quad, true)),
                        });
                        quads.collect::<Result<Vec<_>, Error>>()
                    },
                )?;
                quads.sort_by_key(|(_, is_inserted)| *is_inserted);
                quads
                    .iter()
                    .try_for_each(|(quad, _)| check(quad))
                    .map(|()| quads)?
            }
            Operation::Load {
                silent: false,
                source,
                ..
            } => {
                return Err(Error::Refused(format!(
                    "LOAD {source} is refused: an update reads no file and opens no connection"
                )));
            }
            Operation::Create {
                silent: false,
                graph,
            } if id(graph).is_some_and(|id| snapshot.stated().any(|quad| quad.graph == id)) => {
                return Err(Error::Refused(format!("the graph {graph} exists already")));
            }
            // A graph exists while it has a triple, so there is nothing to create.
            Operation::Load { .. } | Operation::Create { .. } => Vec::new(),
            Operation::Clear { graph, .. } | Operation::Drop { graph, .. } => {
                let named = if let GraphTarget::NamedNode(iri) = graph {
                    id(iri)
                } else {
                    None
                };
                let is_target = |quad: &hence_terms::Quad| match graph {
                    GraphTarget::NamedNode(_) => Some(quad.graph) == named,
                    GraphTarget::DefaultGraph => quad.graph == Id::NONE,
                    GraphTarget::NamedGraphs => quad.graph != Id::NONE,
                    GraphTarget::AllGraphs => true,
                };
                snapshot
                    .stated()
                    .filter(is_target)
                    .filter_map(|quad| Some((snapshot.dictionary().quad(quad)?, false)))
                    .collect()
            }
        })
    }
}

/// An expression can build a term that no file could hold, and so no journal.
fn check(quad: &Quad) -> Result<(), Error> {
    hence_io::check_term(quad.object.as_ref())
        .map_err(|cause| Error::Refused(format!("the update builds a bad term: {cause}")))
}

/// The blank nodes of INSERT DATA are new ones.
fn relabel(
    Triple {
        subject,
        predicate,
        object,
    }: Triple,
    fresh: &mut FxHashMap<BlankNode, BlankNode>,
) -> Triple {
    let subject = match subject {
        NamedOrBlankNode::BlankNode(node) => fresh.entry(node).or_default().clone().into(),
        named => named,
    };
    let object = match object {
        Term::BlankNode(node) => fresh.entry(node).or_default().clone().into(),
        Term::Triple(triple) => relabel(*triple, fresh).into(),
        other => other,
    };
    Triple {
        subject,
        predicate,
        object,
    }
}
