//! What has been read.

use std::ops::Range;
use std::sync::OnceLock;

use hence_io::{Loader, Origins, Prefixes};
use hence_terms::{Dictionary, Id, Quad, Triple};

use crate::labels::Labels;

/// The graphs whose merge is one ontology. The schema is a part of each.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    /// All graphs.
    Union,
    /// These, in order. The default graph is [`Id::NONE`].
    Graphs(Vec<Id>),
}

/// The quads of a run. What only a message needs is worked out when the first one is made.
pub struct Stated {
    loader: Loader,
    /// The loader's parts that hold in every graph.
    schema: Range<usize>,
    prefixes: Prefixes,
    origins: OnceLock<Origins>,
    labels: OnceLock<Labels>,
}

impl Stated {
    /// The quads of `loader`, of which the parts in `schema` hold in every graph.
    pub fn new(loader: Loader, schema: Range<usize>) -> Self {
        Self {
            prefixes: loader.prefixes.clone().with_standard(),
            loader,
            schema,
            origins: OnceLock::new(),
            labels: OnceLock::new(),
        }
    }

    /// The terms.
    pub fn dictionary(&self) -> &Dictionary {
        &self.loader.dataset.dictionary
    }

    /// The declared prefixes, and the standard ones.
    pub fn prefixes(&self) -> &Prefixes {
        &self.prefixes
    }

    /// The quads that are not of the schema.
    pub(crate) fn quads(&self) -> impl Iterator<Item = Quad> {
        let parts = &self.loader.dataset.parts;
        let before = parts[..self.schema.start].iter();
        let all = before.chain(&parts[self.schema.end..]);
        all.flatten().copied()
    }

    pub(crate) fn schema(&self) -> impl Iterator<Item = Triple> {
        let parts = &self.loader.dataset.parts[self.schema.clone()];
        parts.iter().flatten().map(|quad| quad.triple())
    }

    /// The triples of `scope`. Some may come twice.
    pub(crate) fn triples(&self, scope: &Scope) -> impl Iterator<Item = Triple> {
        let is_in_scope = move |quad: &Quad| match scope {
            Scope::Union => true,
            Scope::Graphs(graphs) => graphs.binary_search(&quad.graph).is_ok(),
        };
        let own = self.quads().filter(is_in_scope).map(Quad::triple);
        own.chain(self.schema())
    }

    /// The names of the graphs, in order.
    pub(crate) fn named_graphs(&self) -> Vec<Id> {
        let mut graphs = Vec::new();
        for quad in self.quads() {
            if quad.graph != Id::NONE && graphs.last() != Some(&quad.graph) {
                graphs.push(quad.graph);
            }
        }
        graphs.sort_unstable();
        graphs.dedup();
        graphs
    }

    pub(crate) fn origins(&self) -> &Origins {
        self.origins.get_or_init(|| self.loader.origins())
    }

    pub(crate) fn labels(&self) -> &Labels {
        let find = || Labels::new(self.triples(&Scope::Union), self.dictionary());
        self.labels.get_or_init(find)
    }
}
