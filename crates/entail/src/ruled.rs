//! What views conclude in a premise.
//!
//! The checker respells literals, adds terms and supposes triples. A view could see all that, and
//! conclude less. So the views run first, on the premise as it is, and the checker takes their
//! conclusions as given.

use hence_core::{Error, Graphs, Reasoner, Settings, Snapshot};
use hence_terms::{Dataset, Id, Quad, Triple};

use crate::proof::Proof;

/// A graph of a closure that has views.
#[derive(Clone)]
pub(crate) struct Ruled {
    pub(crate) snapshot: Snapshot,
    pub(crate) graph: Id,
}

impl Ruled {
    /// Runs the views of `settings` on the union of `dataset`, which gets the terms that they make.
    pub(crate) fn new(settings: &Settings, dataset: &mut Dataset) -> Result<Self, Error> {
        let mut settings = settings.clone();
        settings.graphs = Graphs::Union;
        let snapshot = Reasoner::close(&settings, dataset.clone())?;
        dataset.dictionary = snapshot.dictionary().clone();
        Ok(Self {
            snapshot,
            graph: Id::NONE,
        })
    }

    /// Those that are not asserted, as quads of the default graph.
    pub(crate) fn conclusions(&self) -> Vec<Quad> {
        let quads = self.snapshot.concluded(self.graph);
        quads.map(|quad| quad.in_graph(Id::NONE)).collect()
    }

    /// `None` unless `triple` is among the [conclusions](Self::conclusions).
    pub(crate) fn prove(&self, triple: Triple) -> Result<Option<Proof>, Error> {
        let quad = Quad::new(self.graph, triple);
        if !self.snapshot.is_concluded(quad) || self.snapshot.is_asserted(quad) {
            return Ok(None);
        }
        Proof::in_closure(&self.snapshot, self.graph, triple)
    }
}
