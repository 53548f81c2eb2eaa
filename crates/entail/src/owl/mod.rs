//! What the checker adds under OWL 2 RL: conclusions beyond the rules, and the limits of the profile.

mod expression;
mod profile;
mod supposition;

use hence_terms::vocabulary::{OWL, RDF, RDFS};
use hence_terms::{Dictionary, Id};

pub(crate) use self::supposition::add_lemmas;

/// The local name of a term of the RDF, RDFS or OWL vocabulary. No two of those used here share one.
fn name(dictionary: &Dictionary, term: Id) -> &str {
    let iri = hence_terms::text::iri(dictionary.text(term)).unwrap_or_default();
    [OWL, RDF, RDFS]
        .iter()
        .find_map(|namespace| iri.strip_prefix(namespace))
        .unwrap_or_default()
}

/// The triples of some graph by their subjects, with the local name of each predicate.
struct Descriptions<'a> {
    dictionary: &'a Dictionary,
    triples: rustc_hash::FxHashMap<Id, Vec<hence_terms::Triple>>,
}

impl<'a> Descriptions<'a> {
    fn new(dictionary: &'a Dictionary, triples: impl Iterator<Item = hence_terms::Triple>) -> Self {
        let mut descriptions = Self {
            dictionary,
            triples: Default::default(),
        };
        triples.for_each(|triple| {
            descriptions
                .triples
                .entry(triple[0])
                .or_default()
                .push(triple)
        });
        descriptions
    }

    fn of(&self, node: Id) -> &[hence_terms::Triple] {
        self.triples.get(&node).map_or(&[], Vec::as_slice)
    }

    fn get(&self, node: Id, property: &str) -> Option<Id> {
        self.of(node)
            .iter()
            .find(|triple| name(self.dictionary, triple[1]) == property)
            .map(|triple| triple[2])
    }

    /// The cells and members of a list that ends.
    fn list(&self, mut cell: Id) -> Option<Vec<(Id, Id)>> {
        let mut cells = Vec::new();
        while name(self.dictionary, cell) != "nil" {
            cells.push((
                cell,
                self.get(cell, "first")
                    .filter(|_| cells.len() < self.triples.len())?,
            ));
            cell = self.get(cell, "rest")?;
        }
        Some(cells)
    }
}
