//! The way in.

use std::sync::Arc;

use hence_core::Graphs;
use hence_terms::{Id, Triple};

use crate::{Error, Premise, Scope, Settings, Stated};

/// What has been read, and how to reason with it.
#[derive(Clone)]
pub struct Direct {
    /// The quads.
    pub stated: Arc<Stated>,
    /// Whether the default graph is the union of all graphs.
    pub graphs: Graphs,
    /// The threads and the budget.
    pub settings: Settings,
}

impl Direct {
    /// The ontology of the union of all graphs.
    pub fn premise(&self) -> Result<Premise, Error> {
        self.premise_of(&Scope::Union)
    }

    pub(crate) fn premise_of(&self, scope: &Scope) -> Result<Premise, Error> {
        Premise::new(&self.stated, scope, &self.settings)
    }

    /// The ontology of the default graph.
    pub fn default_premise(&self) -> Result<Premise, Error> {
        self.premise_of(&self.scope_of(Id::NONE))
    }

    /// Whether the default graph has `triple`.
    pub fn states(&self, triple: Triple) -> bool {
        let scope = self.scope_of(Id::NONE);
        self.stated.triples(&scope).any(|stated| stated == triple)
    }

    /// The graphs whose merge is the ontology of `graph`.
    pub(crate) fn scope_of(&self, graph: Id) -> Scope {
        if graph == Id::NONE && self.graphs != Graphs::Separate {
            Scope::Union
        } else {
            Scope::Graphs(vec![graph])
        }
    }
}
