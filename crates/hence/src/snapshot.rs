//! A closure to read.

use std::sync::Arc;

use hence_budget::{Budget, Interrupt};
use hence_core::{Selection, Trivial};
use hence_entail::Inconsistency;
use hence_io::Origins;
use hence_report::{Names, Proof};
use hence_sparql::{Query, with_stack_for};
use hence_terms::{Id, QuadSource, text};
use oxrdf::{NamedNodeRef, NamedOrBlankNodeRef, Quad, TermRef, Triple, TripleRef};

use crate::context::Context;
use crate::entailments::Entailments;
use crate::error::Error;
use crate::filters::Filters;
use crate::results::QueryResults;
use crate::skipped::Skipped;

/// The closure at one moment. It has only legal triples, and can be sent to other threads.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) inner: hence_core::Snapshot,
    /// Under OWL 2 DL, where `inner` only holds the triples.
    pub(crate) entailments: Option<Arc<Entailments>>,
    pub(crate) context: Arc<Context>,
    pub(crate) interrupt: Option<Interrupt>,
}

impl Snapshot {
    /// All of the closure. An asserted quad stays in its graph. An inferred one is in the graph
    /// that was closed, which for the union is the default graph.
    pub fn quads(&self) -> impl Iterator<Item = Quad> {
        let quads = ids_of(Selection::ALL.of(&self.inner));
        quads.filter_map(|quad| self.inner.dictionary().quad(quad))
    }

    /// Gives `take` those of [`Snapshot::quads`] that `filters` leave.
    pub fn select(&self, filters: Filters, mut take: impl FnMut(Quad)) -> Result<(), Error> {
        let mut selection = Selection::default();
        // Under OWL 2 DL, `inner` takes all for asserted, and none is trivial or anonymous.
        if self.entailments.is_none() {
            selection.inferred_only = filters.skip_asserted;
            selection.asserted_only = filters.skip_inferred;
            selection.skips_anonymous = filters.skip_anonymous;
            if filters.skip_trivial {
                selection.trivial = Some(Trivial::new(&self.inner).map_err(Error::core)?);
            }
        }
        let is_skipped = |quad| match &self.entailments {
            Some(dl) if dl.inferred.binary_search(&quad).is_ok() => filters.skip_inferred,
            Some(_) => filters.skip_asserted,
            None => false,
        };
        for quad in ids_of(selection.of(&self.inner)) {
            if self.interrupt.as_ref().is_some_and(Interrupt::is_raised) {
                return Err(Error::core(hence_budget::Exhausted::Cancelled));
            }
            if !is_skipped(quad)
                && let Some(quad) = self.inner.dictionary().quad(quad)
            {
                take(quad);
            }
        }
        Ok(())
    }

    /// The first contradiction in the closure, in one sentence. [`Options::consistent`] finds its
    /// causes.
    ///
    /// [`Options::consistent`]: crate::Options::consistent
    pub fn clash(&self) -> Result<Option<String>, Error> {
        let found = Inconsistency::find(&self.inner).map_err(Error::core)?;
        Ok(found.map(|found| {
            let dictionary = found.snapshot.dictionary();
            let name = |term| self.context.prefixes.term(dictionary.text(term));
            found.clashes[0].describe(&found.snapshot, name)
        }))
    }

    /// The name and the namespace of each prefix of the input, and of the standard ones.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.context.prefixes.iter()
    }

    /// What [`Options::with_lenient`](crate::Options::with_lenient) left out, for each file that
    /// had bad statements.
    pub fn skipped(&self) -> &[Skipped] {
        &self.context.skipped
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
                .justify(triple, &self.inner, &self.budget())
                .map(Some);
        }
        let proof =
            hence_entail::Proof::in_closure(&self.inner, Id::NONE, triple).map_err(Error::core)?;
        let names = Names {
            dictionary: self.inner.dictionary(),
            prefixes: &self.context.prefixes,
            origins: &Origins::default(),
        };
        Ok(proof.and_then(|proof| names.proofs(&[proof]).pop()))
    }

    /// What of the input was not read or is not used, what rules and views leave undefined, and
    /// which graphs they read that are not there.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.context.notes.clone();
        if let Some(entailments) = &self.entailments {
            notes.extend_from_slice(&entailments.notes);
        }
        for note in self.inner.notes() {
            notes.push(note.spell(|text| self.context.prefixes.term(text)));
        }
        notes
    }

    /// Answers a SPARQL query under the regime. `rdf:`, `rdfs:`, `xsd:` and `owl:` need no
    /// declaring.
    pub fn query(&self, query: &str) -> Result<QueryResults, Error> {
        let budget = self.budget();
        let context = self.context.for_sparql("query", &budget);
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

    fn budget(&self) -> Budget {
        self.context.budget(self.interrupt.as_ref())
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

fn ids_of(source: impl QuadSource) -> impl Iterator<Item = hence_terms::Quad> {
    source.blocks().into_iter().flat_map(move |block| {
        let mut quads = Vec::new();
        source.visit(block, |of_subject| quads.append(of_subject));
        quads
    })
}
