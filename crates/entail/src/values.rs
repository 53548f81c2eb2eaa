//! The literals that denote one value.

use hence_core::Error;
use hence_datatypes::Datatypes;
use hence_terms::text::{self, LiteralText};
use hence_terms::{Dataset, Dictionary, Id, Triple};
use rustc_hash::FxHashMap;

/// One literal for each value, and one triple term for those that differ only in such literals.
#[derive(Clone, Default)]
pub(crate) struct Values {
    recognized: Datatypes,
    by_key: FxHashMap<String, Id>,
    /// The terms that another stands for.
    replaced: FxHashMap<Id, Id>,
}

impl Values {
    /// The values of the literals in `dictionary`. Those in `preferred` stand for theirs.
    pub(crate) fn new(
        dictionary: &Dictionary,
        recognized: Datatypes,
        preferred: impl Iterator<Item = Id>,
    ) -> Self {
        let mut values = Self {
            recognized,
            ..Self::default()
        };
        if recognized != Datatypes::NONE {
            let terms = preferred
                .map(|term| (term, dictionary.text(term)))
                .chain(dictionary.iter());
            for (term, text) in terms {
                if term.is_literal() {
                    values.add(dictionary, term, text);
                }
            }
        }
        values
    }

    fn add(&mut self, dictionary: &Dictionary, term: Id, text: &str) {
        // Most literals are plain or tagged strings. These have one spelling, so they need no key.
        let Some(literal) =
            LiteralText::new(text).filter(|literal| literal.written_datatype().is_some())
        else {
            return;
        };
        let Some(key) = literal.value_key(self.recognized) else {
            return;
        };
        let plain = literal
            .plain_string(self.recognized)
            .and_then(|text| dictionary.id(&text));
        let first = plain.unwrap_or_else(|| *self.by_key.entry(key).or_insert(term));
        if first != term {
            self.replaced.insert(term, first);
        }
    }

    /// Finds the triple term that stands for each. `dictionary` gains those terms, and all their
    /// parts.
    pub(crate) fn add_triple_terms(&mut self, dictionary: &mut Dictionary) -> Result<(), Error> {
        let triple_terms: Vec<_> = dictionary
            .iter()
            .filter(|(term, _)| term.is_triple())
            .map(|(term, text)| (term, text.to_owned()))
            .collect();
        for (term, text) in triple_terms {
            let standing = self.within(dictionary, &text)?;
            if standing != term {
                self.replaced.insert(term, standing);
            }
        }
        Ok(())
    }

    fn within(&mut self, dictionary: &mut Dictionary, text: &str) -> Result<Id, Error> {
        let Some([subject, predicate, object]) = text::triple_parts(text) else {
            let term = dictionary.intern(text)?;
            self.add(dictionary, term, text);
            return Ok(self.standing_for(term));
        };
        dictionary.intern(subject)?;
        dictionary.intern(predicate)?;
        let object = self.within(dictionary, object)?;
        let text = text::of_triple([subject, predicate, dictionary.text(object)]);
        Ok(dictionary.intern(&text)?)
    }

    /// The term that stands for all with the value of `term`.
    pub(crate) fn standing_for(&self, term: Id) -> Id {
        if term.is_resource() {
            term
        } else {
            self.replaced.get(&term).copied().unwrap_or(term)
        }
    }

    /// Replaces each object by the term that stands for it. Returns what each changed triple was.
    pub(crate) fn replace_objects(&self, dataset: &mut Dataset) -> FxHashMap<Triple, Triple> {
        let mut written = FxHashMap::default();
        if self.replaced.is_empty() {
            return written;
        }
        for quad in dataset.parts.iter_mut().flatten() {
            let original = quad.triple();
            quad.object = self.standing_for(quad.object);
            if quad.triple() != original {
                written.insert(quad.triple(), original);
            }
        }
        written
    }
}
