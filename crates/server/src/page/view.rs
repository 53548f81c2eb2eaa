//! One request's view of the data.

use axum::http::StatusCode;
use hence_budget::Budget;
use hence_core::Snapshot;
use hence_search::Scope;
use hence_terms::{Id, Triple};

use crate::refusal::Refusal;
use crate::request::Parameters;
use crate::store::Store;

/// In a pattern, any term.
pub(super) const ANY: Id = Id::NONE;
pub(super) const DEFAULT_GRAPH: Id = Id::NONE;

pub(super) struct View<'a> {
    pub(super) store: &'a Store,
    pub(super) snapshot: &'a Snapshot,
    pub(super) scope: Scope<'a>,
    pub(super) parameters: &'a Parameters,
    pub(super) budget: &'a Budget,
}

impl<'a> View<'a> {
    /// The term that has this text in N-Triples.
    pub(super) fn find(&self, text: &str) -> Option<Id> {
        let id = self.snapshot.dictionary().id(text);
        id.filter(|id| !id.is_internal())
    }

    /// The term that the parameter `name` gives.
    pub(super) fn term(&self, name: &str) -> Result<Id, Refusal> {
        let text = self.parameters.one(name)?;
        self.find(text).ok_or_else(|| {
            Refusal::new(
                StatusCode::NOT_FOUND,
                format!("the data does not mention {text}"),
            )
        })
    }

    pub(super) fn optional_term(&self, name: &str) -> Result<Option<Id>, Refusal> {
        let given = self.parameters.all(name).next();
        given.map(|_| self.term(name)).transpose()
    }

    pub(super) fn number(&self, name: &str) -> Result<usize, Refusal> {
        let parsed = self.parameters.one(name)?.parse();
        parsed.map_err(|_| Refusal::bad_request(format!("\"{name}\" is not a number")))
    }

    pub(super) fn text(&self, term: Id) -> &'a str {
        self.snapshot.dictionary().text(term)
    }

    /// `None` for the default graph.
    pub(super) fn graph_name(&self, graph: Id) -> Option<&'a str> {
        (graph != DEFAULT_GRAPH).then(|| self.text(graph))
    }

    /// The objects of `subject` and `predicate` in any graph.
    pub(super) fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> {
        let triples = self.scope.matching([subject, predicate, ANY]);
        triples.map(|[.., object]: Triple| object)
    }

    /// Fails if the time is up or the client has gone.
    pub(super) fn check_budget(&self) -> Result<(), Refusal> {
        self.budget.check().map_err(hence_core::Error::from)?;
        Ok(())
    }
}
