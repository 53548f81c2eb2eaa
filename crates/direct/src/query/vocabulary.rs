//! The terms that a variable can be bound to.

use hence_datatypes::Datatypes;
use hence_owl::{Kind, Word};
use hence_terms::vocabulary::{NOTHING, THING};
use hence_terms::{Dictionary, Id, text};
use rustc_hash::{FxHashMap, FxHashSet};

use super::pattern::is_annotation_property;
use crate::Premise;
use crate::rename::terms_of;

/// What a term stands for in a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Sort {
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
    Literal,
    /// Only annotations speak of it.
    Any,
}

impl Sort {
    const DECLARATIONS: [(Self, Word); 6] = [
        (Self::Class, Word::Class),
        (Self::Datatype, Word::Datatype),
        (Self::ObjectProperty, Word::ObjectProperty),
        (Self::DataProperty, Word::DatatypeProperty),
        (Self::AnnotationProperty, Word::AnnotationProperty),
        (Self::Individual, Word::NamedIndividual),
    ];

    /// The sort of what has `class` as its type.
    pub(super) fn declared_by(class: Word) -> Option<Self> {
        let found = Self::DECLARATIONS.iter().find(|(_, word)| *word == class);
        found.map(|(sort, _)| *sort)
    }

    /// The class that declares a name to be of this sort.
    pub(super) fn declaration(self) -> Option<Word> {
        let found = Self::DECLARATIONS.iter().find(|(sort, _)| *sort == self);
        found.map(|(_, word)| *word)
    }
}

/// The entities of an ontology by sort, and one literal for each value that its axioms have.
pub(super) struct Vocabulary {
    /// Each list is sorted.
    terms: FxHashMap<Sort, Vec<Id>>,
    /// The literal for each value.
    literals: FxHashMap<String, Id>,
}

impl Vocabulary {
    pub(super) fn new(premise: &Premise) -> Self {
        let (signature, dictionary) = (&premise.ontology.signature, &premise.dictionary);
        let mut datatypes = signature.datatypes.clone();
        let mut literals = FxHashMap::default();
        for axiom in &premise.ontology.axioms {
            axiom.for_each_entity(&mut |kind, entity| {
                if kind == Kind::Datatype {
                    datatypes.push(entity);
                }
            });
            for literal in terms_of(axiom).into_iter().filter(|term| term.is_literal()) {
                let spelling = dictionary.text(literal);
                let value = text::of_value(spelling, Datatypes::ALL).into_owned();
                let best = literals.entry(value).or_insert(literal);
                let known = dictionary.text(*best);
                if (spelling.len(), spelling) < (known.len(), known) {
                    *best = literal;
                }
            }
        }
        let mut annotation_properties = signature.annotation_properties.clone();
        let triples = premise.stated.triples(&premise.scope);
        for predicate in FxHashSet::from_iter(triples.map(|triple| triple[1])) {
            if Word::of(predicate, dictionary).is_some_and(is_annotation_property) {
                annotation_properties.push(predicate);
            }
        }
        let mut terms = FxHashMap::from_iter([
            (
                Sort::Class,
                [&signature.classes[..], &[THING, NOTHING]].concat(),
            ),
            (Sort::Datatype, datatypes),
            (Sort::ObjectProperty, signature.object_properties.clone()),
            (Sort::DataProperty, signature.data_properties.clone()),
            (Sort::AnnotationProperty, annotation_properties),
            (Sort::Individual, signature.individuals.clone()),
            (Sort::Literal, literals.values().copied().collect()),
        ]);
        for of_sort in terms.values_mut() {
            of_sort.sort_unstable();
            of_sort.dedup();
        }
        Self { terms, literals }
    }

    /// In order.
    pub(super) fn of(&self, sort: Sort) -> &[Id] {
        self.terms.get(&sort).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has(&self, sort: Sort, term: Id) -> bool {
        self.of(sort).binary_search(&term).is_ok()
    }

    /// The literal of the vocabulary that has the value of `term`, or else `term`.
    pub(super) fn by_value(&self, term: Id, dictionary: &Dictionary) -> Id {
        if !term.is_literal() {
            return term;
        }
        let value = text::of_value(dictionary.text(term), Datatypes::ALL);
        self.literals.get(&*value).copied().unwrap_or(term)
    }
}
