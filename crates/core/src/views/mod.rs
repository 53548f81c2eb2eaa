//! Where views meet the reasoner.
//!
//! A *view* is a rule that the kernel cannot run: it negates, computes, counts, makes nodes or names
//! graphs. Another crate keeps views current, from outside the kernel. It hears how the closure has
//! shifted, and answers with *conclusions*. The kernel takes these as it takes asserted quads, and
//! readers see them as inferred ones.
//!
//! A graph whose name is a literal is *hidden*. It is closed as any other is, and only views see it.

mod influence;

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use hence_budget::Budget;
use hence_terms::{Dictionary, Edit, Id, Quad};
use rustc_hash::FxHashSet;

pub use self::influence::{Consequences, Influence};
use crate::Error;
use crate::closure::{Change, Snapshot};

/// The views of a reasoner's settings.
pub trait Views: Debug + Send + Sync + RefUnwindSafe {
    /// Whether each named graph must be closed for them.
    fn needs_named_graphs(&self) -> bool;

    /// Those that run within each graph, for a dataset that has the results of the others.
    fn within_graphs(&self) -> Option<Arc<dyn Views>>;

    /// Their keeper for one reasoner, which has concluded nothing yet.
    fn keeper(&self) -> Box<dyn Keeper>;
}

/// Keeps the conclusions of views current. After an error it is of no more use.
pub trait Keeper: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Concludes until nothing is left to do. `shift` is what a change of the input has done, and
    /// `None` the first time.
    fn settle(
        &mut self,
        host: &mut dyn Host,
        shift: Option<Shift>,
    ) -> Result<Arc<dyn Account>, Error>;

    /// Visits the terms whose ids it holds.
    fn for_each_term(&self, visit: &mut dyn FnMut(Id));
}

/// The reasoner, as a [`Keeper`] sees it.
pub trait Host {
    /// The closure as it is now.
    fn snapshot(&self) -> &Snapshot;

    /// The terms, to add to.
    fn dictionary(&mut self) -> &mut Dictionary;

    /// That of the transaction.
    fn budget(&self) -> &Budget;

    /// Lets the closure follow `conclusions`.
    fn conclude(&mut self, conclusions: &Conclusions) -> Result<Shift, Error>;
}

/// A change to what views conclude.
#[derive(Default)]
pub struct Conclusions {
    /// Each is for the closure of its own graph alone. One for a graph that is not closed is dropped.
    pub quads: Vec<(Quad, Edit)>,
    /// The quads that come or go as results of a graph's definition. They are output in that graph.
    pub members: Vec<(Quad, Edit)>,
    /// The hidden graphs that begin, before the quads come.
    pub opened: Vec<Id>,
    /// The hidden graphs that end, with all their quads.
    pub closed: Vec<Id>,
}

/// How the closure has changed.
pub struct Shift {
    /// The closure before.
    pub before: Snapshot,
    /// In all graphs that are closed, generalized and internal quads too.
    pub changes: Vec<Change>,
    /// The graphs that have begun or ended.
    pub graphs: Vec<Id>,
}

/// What views can tell about one state of the closure.
pub trait Account: Send + Sync + RefUnwindSafe {
    /// Up to `most` ways in which views conclude `quad`.
    /// A property path has too many ways to list, so those given go round the `avoided` quads.
    fn derivations(
        &self,
        snapshot: &Snapshot,
        quad: Quad,
        most: usize,
        avoided: &FxHashSet<Quad>,
    ) -> Result<Vec<Derivation>, Error>;

    /// The hidden graph that has what is true or undefined in `graph`, if anything can be undefined.
    fn possible(&self, graph: Id) -> Option<Id>;

    /// The graph that `graph` has the possible triples of, or else `graph` itself.
    fn original(&self, graph: Id) -> Id;

    /// What users should know: what is undefined, and which graphs are missing.
    fn notes(&self, snapshot: &Snapshot) -> Vec<Phrase>;
}

/// One way in which a quad is concluded.
#[derive(Clone, Default)]
pub struct Derivation {
    /// The name of the rule. `None` if the quad is just the copy of its one premise.
    pub rule: Option<String>,
    /// What matched.
    pub premises: Vec<Quad>,
    /// The patterns that have no match.
    pub absent: Vec<Phrase>,
    /// The groups of matches that were aggregated.
    pub aggregated: Vec<Phrase>,
    /// What a rule that derives false says of the match.
    pub message: Option<Phrase>,
}

impl Derivation {
    /// That of a quad in a hidden graph, as a copy of `original`.
    pub fn copy(original: Quad) -> Self {
        Self {
            premises: vec![original],
            ..Self::default()
        }
    }
}

/// Text with terms in it, which a reader of it spells with its own prefixes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Phrase(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(String),
    Term(String),
}

impl Phrase {
    /// Appends plain text.
    pub fn text(&mut self, text: impl Into<String>) -> &mut Self {
        self.0.push(Part::Text(text.into()));
        self
    }

    /// Appends a term in N-Triples.
    pub fn term(&mut self, term: impl Into<String>) -> &mut Self {
        self.0.push(Part::Term(term.into()));
        self
    }

    /// The whole text, with what `name` makes of each term.
    pub fn spell(&self, name: impl Fn(&str) -> String) -> String {
        let parts = self.0.iter().map(|part| match part {
            Part::Text(text) => text.clone(),
            Part::Term(term) => name(term),
        });
        parts.collect()
    }
}
