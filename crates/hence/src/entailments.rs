//! What a [`Snapshot`](crate::Snapshot) is under OWL 2 DL.

use std::sync::Mutex;

use hence_budget::Budget;
use hence_core::{Regime, Snapshot};
use hence_direct::{Direct, Endpoint};
use hence_input::Input;
use hence_report::{Proof, Question};
use hence_sparql::{Answer, Query};
use hence_terms::parallel::lock;
use hence_terms::{Dataset, Quad, Triple};

use crate::error::Error;

/// Answers what a closure's triples cannot.
pub(crate) struct Entailments {
    direct: Direct,
    /// A reasoner takes one question at a time.
    endpoint: Mutex<Endpoint>,
    /// The quads of the closure that the input lacks, in order.
    pub(crate) inferred: Vec<Quad>,
    pub(crate) notes: Vec<String>,
}

impl Entailments {
    /// Also returns the triples of the closure, to be looked up.
    pub(crate) fn new(input: Input) -> Result<(Self, Snapshot), Error> {
        let direct = input.into_direct().map_err(Error::core)?;
        let closure = direct.closure().map_err(Error::direct)?;
        let mut settings = hence_core::Settings::new(Regime::Simple);
        settings.graphs = direct.graphs;
        settings.workers = direct.settings.workers;
        let parts = vec![closure.asserted, closure.inferred.clone()];
        let dataset = Dataset::new(closure.dictionary, parts);
        let triples = hence_core::Reasoner::close(&settings, dataset).map_err(Error::core)?;
        let entailments = Self {
            endpoint: Mutex::new(Endpoint::new(direct.clone())),
            direct,
            inferred: closure.inferred,
            notes: closure.notes,
        };
        Ok((entailments, triples))
    }

    pub(crate) fn answer(&self, query: &Query, budget: &Budget) -> Result<Answer, Error> {
        lock(&self.endpoint)
            .answer(query, budget)
            .map_err(Error::direct)
    }

    pub(crate) fn is_stated(&self, triple: Triple) -> bool {
        self.direct.states(triple)
    }

    /// Justifies a triple of the closure, whose ids are those of `triples`.
    pub(crate) fn justify(
        &self,
        triple: Triple,
        triples: &Snapshot,
        budget: &Budget,
    ) -> Result<Proof, Error> {
        let mut premise = self.direct.default_premise().map_err(Error::direct)?;
        premise.set_budget(budget);
        premise.adopt_terms(triples.dictionary());
        let mut question = Question::new(Some(vec![triple]));
        question.explain = true;
        let proof = premise.answer(&question).map_err(Error::direct)?.proof;
        // A triple of the closure lacks a justification only if the time ran out.
        proof.ok_or_else(|| Error::core(hence_core::Error::Timeout))
    }
}
