//! The `rdfs:label`s of entities.

use hence_terms::text::LiteralText;
use hence_terms::vocabulary::LABEL;
use hence_terms::{Dictionary, Id, Triple};
use rustc_hash::FxHashMap;

pub(crate) struct Labels {
    /// The label that stands for each entity.
    best: FxHashMap<Id, String>,
    /// The entities that have each label, in any language.
    bearers: FxHashMap<String, Vec<Id>>,
}

impl Labels {
    pub(crate) fn new(triples: impl Iterator<Item = Triple>, dictionary: &Dictionary) -> Self {
        let mut found = Vec::new();
        for [subject, predicate, object] in triples {
            if predicate == LABEL
                && subject.is_iri()
                && let Some(literal) = LiteralText::new(dictionary.text(object))
            {
                found.push((subject, rank(literal.suffix), literal.lexical()));
            }
        }
        found.sort_unstable();
        let mut labels = Self {
            best: FxHashMap::default(),
            bearers: FxHashMap::default(),
        };
        for (entity, _, label) in found {
            // A label goes into one line of a terminal.
            if !label.trim().is_empty() && !label.contains(char::is_control) {
                labels
                    .best
                    .entry(entity)
                    .or_insert_with(|| label.to_string());
            }
            let bearers = labels.bearers.entry(label.into()).or_default();
            if bearers.last() != Some(&entity) {
                bearers.push(entity);
            }
        }
        labels
    }

    pub(crate) fn of(&self, entity: Id) -> Option<&str> {
        self.best.get(&entity).map(String::as_str)
    }

    pub(crate) fn bearers(&self, label: &str) -> &[Id] {
        self.bearers.get(label).map_or(&[], Vec::as_slice)
    }
}

/// A label without a language is best, and then one in the language of the keywords around it.
fn rank(suffix: &str) -> u8 {
    match suffix.strip_prefix('@') {
        None => 0,
        Some(tag) if tag == "en" || tag.starts_with("en-") => 1,
        Some(_) => 2,
    }
}
