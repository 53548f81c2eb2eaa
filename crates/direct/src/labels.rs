//! The `rdfs:label`s and the local names of entities.

use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::LABEL;
use hence_terms::{Dictionary, Id, Triple};
use rustc_hash::FxHashMap;

pub(crate) struct Labels {
    /// The label that stands for each entity.
    best: FxHashMap<Id, Label>,
    /// The entities that have each label, in any language.
    bearers: FxHashMap<String, Vec<Id>>,
    /// How many IRIs end in each local name.
    namesakes: FxHashMap<Box<str>, usize>,
}

struct Label {
    text: String,
    language: Language,
}

/// The better ones first. English is the language of the keywords around a label.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Language {
    None,
    English,
    Other,
}

impl Labels {
    pub(crate) fn new(triples: impl Iterator<Item = Triple>, dictionary: &Dictionary) -> Self {
        let mut found = Vec::new();
        for [subject, predicate, object] in triples {
            if predicate == LABEL
                && subject.is_iri()
                && let Some(literal) = LiteralText::new(dictionary.text(object))
            {
                found.push((subject, language(literal.suffix), literal.lexical()));
            }
        }
        found.sort_unstable();
        let mut labels = Self {
            best: FxHashMap::default(),
            bearers: FxHashMap::default(),
            namesakes: FxHashMap::default(),
        };
        for name in dictionary.iter().filter_map(|(_, term)| local_name(term)) {
            *labels.namesakes.entry(name.into()).or_default() += 1;
        }
        for (entity, language, label) in found {
            // A label goes into one line of a terminal.
            if !label.trim().is_empty() && !label.contains(char::is_control) {
                let text = label.to_string();
                labels
                    .best
                    .entry(entity)
                    .or_insert(Label { text, language });
            }
            let bearers = labels.bearers.entry(label.into()).or_default();
            if bearers.last() != Some(&entity) {
                bearers.push(entity);
            }
        }
        labels
    }

    pub(crate) fn of(&self, entity: Id) -> Option<&str> {
        Some(&self.best.get(&entity)?.text)
    }

    /// The label that can take the place of `entity`, whose text is `term`. One in another language
    /// than English takes only that of a code, such as `GO_0008150`.
    pub(crate) fn in_place_of(&self, entity: Id, term: &str) -> Option<&str> {
        let label = self.best.get(&entity)?;
        let is_code = local_name(term).is_none_or(|name| name.contains(char::is_numeric));
        let is_clear = self.bearers(&label.text).len() == 1;
        (is_clear && (is_code || label.language != Language::Other)).then_some(&label.text)
    }

    /// Whether `word` is the local name of another term than `term`.
    pub(crate) fn names_another(&self, word: &str, term: &str) -> bool {
        let own = usize::from(local_name(term) == Some(word));
        self.namesakes.get(word).is_some_and(|&count| count > own)
    }

    /// The local name of `term`, if nothing else could be meant by it.
    pub(crate) fn own_local_name<'a>(&self, entity: Id, term: &'a str) -> Option<&'a str> {
        local_name(term).filter(|&name| {
            self.namesakes.get(name) == Some(&1)
                && self.bearers(name).iter().all(|&bearer| bearer == entity)
        })
    }

    pub(crate) fn bearers(&self, label: &str) -> &[Id] {
        self.bearers.get(label).map_or(&[], Vec::as_slice)
    }
}

fn language(suffix: &str) -> Language {
    match suffix.strip_prefix('@') {
        None => Language::None,
        Some(tag) if tag == "en" || tag.starts_with("en-") => Language::English,
        Some(_) => Language::Other,
    }
}

fn local_name(term: &str) -> Option<&str> {
    Some(text::iri(term)?.rsplit_once(['#', '/'])?.1)
}
