//! The triples that a search can see.

use hence_core::{Graphs, Snapshot, Trivial};
use hence_terms::{Id, Triple};

/// In a pattern, any term.
pub(crate) const ANY: Id = Id::NONE;

/// The properties that give a resource a name for people, from the most to the least preferred.
const LABEL_PROPERTIES: [&str; 8] = [
    "<http://www.w3.org/2004/02/skos/core#prefLabel>",
    "<http://www.w3.org/2000/01/rdf-schema#label>",
    "<https://schema.org/name>",
    "<http://schema.org/name>",
    "<http://xmlns.com/foaf/0.1/name>",
    "<http://purl.org/dc/terms/title>",
    "<http://purl.org/dc/elements/1.1/title>",
    "<http://www.w3.org/2004/02/skos/core#altLabel>",
];

/// One state of the closure, in all its graphs and without the trivial triples.
pub struct Scope<'a> {
    pub(crate) snapshot: &'a Snapshot,
    trivial: &'a Trivial,
    graphs: Vec<Id>,
    label_properties: Vec<Id>,
    must_stop: &'a dyn Fn() -> bool,
}

impl<'a> Scope<'a> {
    /// The scope of `snapshot`.
    pub fn new(snapshot: &'a Snapshot, trivial: &'a Trivial) -> Self {
        let graphs = if snapshot.settings().graphs == Graphs::Separate {
            snapshot.graphs()
        } else {
            vec![Id::NONE]
        };
        let label_properties = LABEL_PROPERTIES
            .iter()
            .filter_map(|text| snapshot.dictionary().id(text))
            .collect();
        Self {
            snapshot,
            trivial,
            graphs,
            label_properties,
            must_stop: &|| false,
        }
    }

    /// Has a search end soon after `must_stop` says so. Its result is then a part of the whole.
    #[must_use]
    pub fn with_stop(self, must_stop: &'a dyn Fn() -> bool) -> Self {
        Self { must_stop, ..self }
    }

    /// The graphs that are closed.
    pub fn graphs(&self) -> &[Id] {
        &self.graphs
    }

    /// The label properties that the data knows, from the most preferred on.
    pub fn label_properties(&self) -> &[Id] {
        &self.label_properties
    }

    /// The triples that `--skip-trivial` keeps, once for each graph that has them.
    pub fn matching(&self, pattern: Triple) -> impl Iterator<Item = Triple> {
        self.graphs
            .iter()
            .flat_map(move |&graph| self.trivial.kept(self.snapshot, graph, pattern))
    }

    /// The triples that have `term`: as their subject, then their predicate, then their object.
    pub(crate) fn triples_with(&self, term: Id) -> impl Iterator<Item = Triple> {
        [[term, ANY, ANY], [ANY, term, ANY], [ANY, ANY, term]]
            .into_iter()
            .flat_map(|pattern| self.matching(pattern))
    }

    /// The triples that give `subject` the `label`. Either may be [`ANY`].
    pub(crate) fn labelling(&self, subject: Id, label: Id) -> impl Iterator<Item = Triple> {
        self.label_properties
            .iter()
            .flat_map(move |&property| self.matching([subject, property, label]))
    }

    pub(crate) fn estimate(&self, pattern: Triple) -> usize {
        self.graphs
            .iter()
            .map(|&graph| self.snapshot.estimate(graph, pattern))
            .sum()
    }

    pub(crate) fn must_stop(&self) -> bool {
        (self.must_stop)()
    }
}
