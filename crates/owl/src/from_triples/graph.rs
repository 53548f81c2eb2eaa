//! A graph, indexed by subject.

use std::cell::Cell;
use std::ops::Range;

use hence_terms::vocabulary::{self, XSD};
use hence_terms::{Dictionary, Id, Triple, text};

use super::error::{Flaw, MappingError};
use crate::vocabulary::{Word, is_reserved};

/// The namespace of SWRL, whose rules are no assertions about individuals.
const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// What a term is, whatever the graph says of it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Term {
    /// An IRI that an ontology may use for an entity.
    Own,
    Blank,
    Literal,
    Word(Word),
    /// A datatype of XML Schema or RDF.
    Datatype,
    /// Any other reserved IRI, or a triple term. No axiom has one.
    Other,
}

impl Term {
    fn of_iri(id: Id, dictionary: &Dictionary) -> Self {
        let iri = text::iri(dictionary.text(id)).unwrap_or_default();
        if !is_reserved(iri) && !iri.starts_with(SWRL) {
            Self::Own
        } else if let Some(word) = Word::of(id, dictionary) {
            Self::Word(word)
        } else if iri.starts_with(XSD) || vocabulary::datatype(id).is_some() {
            Self::Datatype
        } else {
            Self::Other
        }
    }
}

/// A well-formed list.
pub(super) struct List {
    pub(super) members: Vec<Id>,
    /// The places of its `rdf:first` and `rdf:rest` triples.
    pub(super) places: Vec<usize>,
}

/// The triples, each once, in the order of their subjects. A *place* is a position among them.
pub(super) struct Graph<'a> {
    pub(super) dictionary: &'a Dictionary,
    pub(super) triples: Vec<Triple>,
    /// By `Id::index`, the place of the first triple of that subject.
    starts: Vec<u32>,
    /// By `Id::index`, what each IRI in the triples is.
    iris: Vec<Option<Term>>,
    /// How many more list cells and expressions may be visited.
    steps: Cell<usize>,
}

impl<'a> Graph<'a> {
    pub(super) fn new(given: &[Triple], dictionary: &'a Dictionary) -> Self {
        let bound = dictionary.index_bound();
        let mut iris = vec![None; bound];
        for &id in given.as_flattened() {
            if id.is_iri() && iris[id.index()].is_none() {
                iris[id.index()] = Some(Term::of_iri(id, dictionary));
            }
        }
        // A counting sort by subject, which leaves only short runs to sort.
        let mut starts = first_places(given, bound);
        let mut triples = vec![Triple::default(); given.len()];
        for &triple in given {
            let next = &mut starts[triple[0].index()];
            triples[*next as usize] = triple;
            *next += 1;
        }
        for run in triples.chunk_by_mut(|one, other| one[0] == other[0]) {
            run.sort_unstable();
        }
        triples.dedup();
        Self {
            dictionary,
            starts: first_places(&triples, bound),
            iris,
            steps: Cell::new(2_000_000 + 16 * triples.len()),
            triples,
        }
    }

    pub(super) fn term(&self, id: Id) -> Term {
        if id.is_blank() {
            Term::Blank
        } else if id.is_literal() {
            Term::Literal
        } else if id.is_iri() {
            self.iris[id.index()].unwrap_or(Term::Own)
        } else {
            Term::Other
        }
    }

    /// Whether the term with this `Id::index` is in the triples, and is [`Term::Own`].
    pub(super) fn is_own_iri_at(&self, index: usize) -> bool {
        self.iris[index] == Some(Term::Own)
    }

    pub(super) fn word(&self, id: Id) -> Option<Word> {
        match self.term(id) {
            Term::Word(word) => Some(word),
            _ => None,
        }
    }

    pub(super) fn object(&self, place: usize) -> Id {
        self.triples[place][2]
    }

    /// The predicate at `place`, if it is a word.
    pub(super) fn predicate(&self, place: usize) -> Option<Word> {
        self.word(self.triples[place][1])
    }

    /// The places of the triples of `subject`.
    pub(super) fn about(&self, subject: Id) -> Range<usize> {
        self.starts[subject.index()] as usize..self.starts[subject.index() + 1] as usize
    }

    /// The places of the triples with this subject and predicate.
    pub(super) fn places(&self, subject: Id, predicate: Word) -> impl Iterator<Item = usize> {
        self.about(subject)
            .filter(move |&place| self.predicate(place) == Some(predicate))
    }

    /// The place of the triple with this subject and predicate, if there is just one.
    pub(super) fn only(&self, subject: Id, predicate: Word) -> Option<usize> {
        let mut places = self.places(subject, predicate);
        places.next().filter(|_| places.next().is_none())
    }

    /// The place of the triple that gives `subject` this type.
    pub(super) fn typed(&self, subject: Id, class: Word) -> Option<usize> {
        self.places(subject, Word::Type)
            .find(|&place| self.word(self.object(place)) == Some(class))
    }

    pub(super) fn contains(&self, triple: Triple) -> bool {
        let about = &self.triples[self.about(triple[0])];
        about.binary_search(&triple).is_ok()
    }

    pub(super) fn error(&self, place: usize, flaw: Flaw) -> MappingError {
        MappingError {
            triple: self.triples[place],
            flaw,
        }
    }

    /// Counts a visit. Shared blank nodes can make a small graph stand for huge axioms.
    pub(super) fn step(&self, place: usize) -> Result<(), MappingError> {
        let left = self.steps.get().checked_sub(1);
        self.steps
            .set(left.ok_or_else(|| self.error(place, Flaw::TooLarge))?);
        Ok(())
    }

    /// The list that begins at `cell`, unless it branches or breaks off.
    pub(super) fn list(&self, mut cell: Id) -> Result<Option<List>, MappingError> {
        let mut list = List {
            members: Vec::new(),
            places: Vec::new(),
        };
        while self.word(cell) != Some(Word::Nil) {
            let (Some(first), Some(rest)) =
                (self.only(cell, Word::First), self.only(cell, Word::Rest))
            else {
                return Ok(None);
            };
            if list.places.len() > self.triples.len() {
                return Err(self.error(rest, Flaw::CyclicList));
            }
            self.step(rest)?;
            list.members.push(self.object(first));
            list.places.extend([first, rest]);
            cell = self.object(rest);
            // A reserved IRI cannot be a cell, so it can only be a misspelled `rdf:nil`.
            if cell.is_iri() && self.term(cell) == Term::Other && self.about(cell).is_empty() {
                break;
            }
        }
        Ok(Some(list))
    }
}

/// Where the triples of each subject would begin if they were in order, and where the last end.
fn first_places(triples: &[Triple], bound: usize) -> Vec<u32> {
    let mut starts = vec![0; bound + 1];
    for triple in triples {
        starts[triple[0].index() + 1] += 1;
    }
    for index in 1..starts.len() {
        starts[index] += starts[index - 1];
    }
    starts
}
