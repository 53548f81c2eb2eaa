//! A closure to read.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use hence_budget::{Budget, Memory};
use hence_core::Selection;
use hence_input::deadline;
use hence_io::{Origins, Prefixes};
use hence_report::{Names, Proof};
use hence_sparql::{Context, Query, with_stack_for};
use hence_terms::{Id, QuadSource, text};
use oxrdf::{NamedNodeRef, NamedOrBlankNodeRef, Quad, TermRef, Triple, TripleRef};

use crate::entailments::Entailments;
use crate::error::Error;
use crate::results::QueryResults;

/// The budget of a query or an update that starts now. Those of a process share one memory.
pub(crate) fn budget(timeout: Option<Duration>) -> Budget {
    static MEMORY: LazyLock<Memory> = LazyLock::new(Memory::available);
    Budget::new(&MEMORY, deadline(timeout))
}

/// The closure at one moment. It has only legal triples, and can be sent to other threads.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) inner: hence_core::Snapshot,
    /// Under OWL 2 DL, where `inner` only holds the triples.
    pub(crate) entailments: Option<Arc<Entailments>>,
    pub(crate) prefixes: Arc<Prefixes>,
    pub(crate) timeout: Option<Duration>,
}

impl Snapshot {
    /// All of the closure. An asserted quad stays in its graph. An inferred one is in the graph
    /// that was closed, which for the union is the default graph.
    pub fn quads(&self) -> impl Iterator<Item = Quad> {
        let source = Selection::ALL.of(&self.inner);
        let quads = source.blocks().into_iter().flat_map(move |block| {
            let mut quads = Vec::new();
            source.visit(block, |of_subject| quads.append(of_subject));
            quads
        });
        quads.filter_map(|quad| self.inner.dictionary().quad(quad))
    }

    /// Whether the closure of the default graph has this very triple.
    pub fn contains<'a>(&self, triple: impl Into<TripleRef<'a>>) -> bool {
        self.ids(triple.into()).is_some_and(|triple| {
            self.inner
                .contains(hence_terms::Quad::new(Id::NONE, triple))
        })
    }

    /// The triples of the closure of the default graph that have these terms. `None` stands for
    /// any.
    pub fn matching(
        &self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
    ) -> impl Iterator<Item = Triple> + use<'_> {
        let triples = self
            .pattern([subject.map(Into::into), predicate.map(Into::into), object])
            .map(|pattern| self.inner.matching(Id::NONE, pattern));
        triples
            .into_iter()
            .flatten()
            .filter_map(|triple| {
                self.inner
                    .dictionary()
                    .quad(hence_terms::Quad::new(Id::NONE, triple))
            })
            .map(Triple::from)
    }

    /// Proves a triple of the closure of the default graph. `None` if the closure does not have it.
    pub fn explain<'a>(&self, triple: impl Into<TripleRef<'a>>) -> Result<Option<Proof>, Error> {
        let Some(triple) = self.ids(triple.into()) else {
            return Ok(None);
        };
        // What the input states is its own proof, and may be no axiom.
        if let Some(entailments) = &self.entailments
            && self
                .inner
                .contains(hence_terms::Quad::new(Id::NONE, triple))
            && !entailments.is_stated(triple)
        {
            return entailments
                .justify(triple, &self.inner, &budget(self.timeout))
                .map(Some);
        }
        let proof =
            hence_entail::Proof::in_closure(&self.inner, Id::NONE, triple).map_err(Error::core)?;
        let names = Names {
            dictionary: self.inner.dictionary(),
            prefixes: &self.prefixes,
            origins: &Origins::default(),
        };
        Ok(proof.and_then(|proof| names.proofs(&[proof]).pop()))
    }

    /// What rules and views leave undefined, and which graphs they read that are not there. Under
    /// OWL 2 DL, which triples map to no axiom.
    pub fn notes(&self) -> Vec<String> {
        if let Some(entailments) = &self.entailments {
            return entailments.notes.clone();
        }
        let notes = self.inner.notes().into_iter();
        notes
            .map(|note| note.spell(|text| self.prefixes.term(text)))
            .collect()
    }

    /// Answers a SPARQL query under the regime. `rdf:`, `rdfs:`, `xsd:` and `owl:` need no
    /// declaring.
    pub fn query(&self, query: &str) -> Result<QueryResults, Error> {
        let budget = budget(self.timeout);
        let context = Context {
            name: "query",
            prefixes: &self.prefixes,
            base: None,
            budget: &budget,
        };
        let run = || {
            let query = Query::parse(query, context).map_err(Error::sparql)?;
            let answer = match &self.entailments {
                Some(entailments) => entailments.answer(&query, &budget)?,
                None => query.answer(&self.inner, &budget).map_err(Error::sparql)?,
            };
            answer.collect().map_err(Error::sparql)
        };
        let results = with_stack_for(query, run).map_err(Error::sparql)??;
        Ok(QueryResults::new(results))
    }

    fn ids(&self, triple: TripleRef<'_>) -> Option<hence_terms::Triple> {
        self.pattern(
            [
                triple.subject.into(),
                triple.predicate.into(),
                triple.object,
            ]
            .map(Some),
        )
    }

    /// `None` if a term is unknown, so that nothing matches.
    fn pattern(&self, terms: [Option<TermRef<'_>>; 3]) -> Option<hence_terms::Triple> {
        let [subject, predicate, object] = terms.map(|term| match term {
            Some(term) => self.inner.dictionary().id(&text::of(term)),
            None => Some(Id::NONE),
        });
        Some([subject?, predicate?, object?])
    }
}
