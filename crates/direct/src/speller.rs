//! From ids and axioms to the words of the user's files.

use hence_owl::{Axiom, Ontology, manchester};
use hence_report::{Names, SpelledAxiom};
use hence_terms::{Dictionary, Id, Triple};

use crate::stated::Stated;

/// The words of Manchester syntax that a bare label could be taken for.
const KEYWORDS: [&str; 12] = [
    "and", "or", "not", "that", "some", "only", "value", "min", "max", "exactly", "inverse", "Self",
];

/// Names terms, by their labels where that is clear.
#[derive(Clone, Copy)]
pub struct Speller<'a> {
    pub(crate) stated: &'a Stated,
    /// That of `stated`, or one that has grown from it.
    pub(crate) dictionary: &'a Dictionary,
}

impl<'a> Speller<'a> {
    /// The terms.
    pub fn dictionary(&self) -> &'a Dictionary {
        self.dictionary
    }

    /// A term in Turtle.
    pub fn term(&self, term: Id) -> String {
        self.stated.prefixes().term(self.dictionary.text(term))
    }

    /// The `rdfs:label` of an entity.
    pub fn label(&self, entity: Id) -> Option<&'a str> {
        self.stated.labels().of(entity)
    }

    /// An entity as an axiom shows it: by its label, in quotes unless it is one word; else by its
    /// prefixed name, its local name or its IRI.
    pub fn name(&self, term: Id) -> String {
        let labels = self.stated.labels();
        let text = self.dictionary.text(term);
        match labels.in_place_of(term, text) {
            Some(label) if is_one_word(label) && !labels.names_another(label, text) => {
                return label.into();
            }
            Some(label) => {
                return format!("'{}'", label.replace('\\', "\\\\").replace('\'', "\\'"));
            }
            None => {}
        }
        let spelled = self.term(term);
        match labels.own_local_name(term, text) {
            Some(name) if spelled == text && is_one_word(name) => name.into(),
            _ => spelled,
        }
    }

    /// The term, and behind it the label.
    pub fn term_and_label(&self, term: Id) -> String {
        let spelled = self.term(term);
        match self.label(term) {
            Some(label) if !spelled.ends_with(&format!(":{label}")) => {
                format!("{spelled} ({label})")
            }
            _ => spelled,
        }
    }

    pub(crate) fn names(&self) -> Names<'a> {
        Names {
            dictionary: self.dictionary,
            prefixes: self.stated.prefixes(),
            origins: self.stated.origins(),
        }
    }

    pub(crate) fn axiom(&self, axiom: &Axiom, main_triple: Triple) -> SpelledAxiom {
        SpelledAxiom {
            text: manchester::write_axiom(axiom, self.dictionary, &|term| self.name(term)),
            main_triple,
        }
    }

    /// The axioms at `places`.
    pub(crate) fn axioms(&self, ontology: &Ontology, places: &[usize]) -> Vec<SpelledAxiom> {
        let spell = |&at: &usize| self.axiom(&ontology.axioms[at], ontology.main_triples[at]);
        places.iter().map(spell).collect()
    }

    /// An indented line for each of `axioms`, with its file and line. A line break comes before each.
    pub(crate) fn cite(&self, axioms: &[SpelledAxiom]) -> String {
        let triples = axioms.iter().map(|axiom| axiom.main_triple);
        let origins = self.stated.origins().find(triples);
        let mut lines = String::new();
        for axiom in axioms {
            lines += &format!("\n  {}", axiom.text);
            if let Some(origin) = origins[&axiom.main_triple].first() {
                lines += &format!("  in {origin}");
            }
        }
        lines
    }

    /// The same for the first few of `triples`.
    pub(crate) fn cite_triples(&self, triples: &[Triple]) -> String {
        const SHOWN: usize = 5;
        let (shown, rest) = triples.split_at(triples.len().min(SHOWN));
        let spell = |&main_triple: &Triple| SpelledAxiom {
            text: self.stated.prefixes().triple(self.dictionary, main_triple) + " .",
            main_triple,
        };
        let mut lines = self.cite(&Vec::from_iter(shown.iter().map(spell)));
        if !rest.is_empty() {
            lines += &format!("\n  ... and {} more", rest.len());
        }
        lines
    }
}

fn is_one_word(label: &str) -> bool {
    label.starts_with(char::is_alphabetic)
        && label
            .chars()
            .all(|c| c.is_alphanumeric() || c == '_' || c == '-')
        && !KEYWORDS.contains(&label)
}
