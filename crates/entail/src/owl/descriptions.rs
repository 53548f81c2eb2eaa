//! Reads the nodes of a graph as OWL's structures, by the local names of their properties.

use hence_terms::vocabulary::{OWL, RDF, RDFS};
use hence_terms::{Dictionary, Id, Triple, text};
use rustc_hash::FxHashMap;

/// The local name of a term of the RDF, RDFS or OWL vocabulary. No two of those used here share
/// one.
pub(super) fn name(dictionary: &Dictionary, term: Id) -> &str {
    if !term.is_iri() {
        return "";
    }
    let iri = text::iri(dictionary.text(term)).unwrap_or_default();
    [OWL, RDF, RDFS]
        .iter()
        .find_map(|namespace| iri.strip_prefix(namespace))
        .unwrap_or_default()
}

/// The term with this local name in OWL's namespace, if the dictionary has it.
pub(super) fn owl_term(dictionary: &Dictionary, name: &str) -> Option<Id> {
    dictionary.id(&format!("<{OWL}{name}>"))
}

/// One node of an RDF list, and its `rdf:first`.
pub(super) struct Cell {
    pub(super) node: Id,
    pub(super) member: Id,
}

/// The triples of some graph by their subjects, with the local name of each predicate.
pub(super) struct Descriptions<'a> {
    pub(super) dictionary: &'a Dictionary,
    triples: FxHashMap<Id, Vec<Triple>>,
}

impl<'a> Descriptions<'a> {
    pub(super) fn new(dictionary: &'a Dictionary, triples: impl Iterator<Item = Triple>) -> Self {
        let mut by_subject = FxHashMap::<Id, Vec<Triple>>::default();
        for triple in triples {
            by_subject.entry(triple[0]).or_default().push(triple);
        }
        Self {
            dictionary,
            triples: by_subject,
        }
    }

    pub(super) fn of(&self, node: Id) -> &[Triple] {
        self.triples.get(&node).map_or(&[], Vec::as_slice)
    }

    pub(super) fn get(&self, node: Id, property: &str) -> Option<Id> {
        self.of(node)
            .iter()
            .find(|triple| name(self.dictionary, triple[1]) == property)
            .map(|triple| triple[2])
    }

    /// The cells of a list that ends.
    pub(super) fn list(&self, mut node: Id) -> Option<Vec<Cell>> {
        let mut cells = Vec::new();
        while name(self.dictionary, node) != "nil" {
            // With more cells than there are subjects, the list would be a cycle.
            if cells.len() >= self.triples.len() {
                return None;
            }
            let member = self.get(node, "first")?;
            cells.push(Cell { node, member });
            node = self.get(node, "rest")?;
        }
        Some(cells)
    }
}
