//! Why an input is not OWL 2 DL, with file and line.

use hence_owl::{Axiom, Breach, MappingError, Ontology};

use crate::rename::terms_of;
use crate::{Error, Speller};

impl Speller<'_> {
    pub(crate) fn unreadable(&self, error: MappingError) -> Error {
        Error::refused(format!("{error}:{}", self.cite_triples(&[error.triple])))
    }

    pub(crate) fn breach(&self, breach: &Breach) -> String {
        breach.describe(&|term| self.term_and_label(term))
    }

    /// Cites the first axiom that has all the IRIs which the reasoner names.
    pub(crate) fn unsupported(&self, error: hence_dl::Error, ontology: &Ontology) -> Error {
        let hence_dl::Error::Unsupported(mut reason) = error else {
            return error.into();
        };
        let words = reason.split_inclusive('>');
        let iris: Vec<_> = words
            .filter_map(|word| Some(word[word.rfind('<')?..].to_owned()))
            .collect();
        let has_all = |axiom: &Axiom| {
            let texts = Vec::from_iter(
                terms_of(axiom)
                    .into_iter()
                    .map(|term| self.dictionary.text(term)),
            );
            let is_named = |text: &&str| text.starts_with('"') && reason.contains(text);
            let has = |iri: &String| texts.iter().any(|text| text.ends_with(iri));
            texts.iter().any(is_named) || !iris.is_empty() && iris.iter().all(has)
        };
        let place = ontology.axioms.iter().position(has_all);
        for iri in &iris {
            reason = reason.replace(iri, &self.stated.prefixes().term(iri));
        }
        if let Some(place) = place {
            reason += &format!(":{}", self.cite(&self.axioms(ontology, &[place])));
        }
        Error::refused(reason)
    }
}
