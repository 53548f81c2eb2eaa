//! From axioms to triples: section 2 of "OWL 2 Mapping to RDF Graphs".
//!
//! Nothing here looks into an id, so the ids may be those of a dictionary or of a reader's batch.

mod axioms;
mod expressions;
mod rules;

use hence_terms::{Dictionary, Id, LimitError, Triple};

use crate::vocabulary::Word;
use crate::{Annotation, Axiom, Kind, Statement};

/// Gives ids to terms, and takes triples of them.
pub trait Sink {
    /// The id of the term with this N-Triples form.
    fn term(&mut self, text: &str) -> Id;
    /// A blank node that nothing has used.
    fn blank_node(&mut self) -> Id;
    /// Takes a triple.
    fn triple(&mut self, triple: Triple);
}

/// The standard's operator T, which gives its triples to a sink.
pub struct Translator<S> {
    /// Where the triples go.
    pub sink: S,
    /// The id of each word, or [`Id::NONE`] before its first use.
    words: Vec<Id>,
}

impl<S: Sink> Translator<S> {
    /// A translator into `sink`.
    pub fn new(sink: S) -> Self {
        Self {
            sink,
            words: vec![Id::NONE; Word::ALL.len()],
        }
    }

    /// Translates the header of an ontology, and returns its node.
    pub fn ontology(&mut self, iri: Option<Id>, version: Option<Id>) -> Id {
        let ontology = iri.unwrap_or_else(|| self.sink.blank_node());
        self.add_type(ontology, Word::Ontology);
        if let Some(version) = version {
            self.add(ontology, Word::VersionIri, version);
        }
        ontology
    }

    /// Translates an import.
    pub fn import(&mut self, ontology: Id, imported: Id) {
        self.add(ontology, Word::Imports, imported);
    }

    /// The standard's TANN: translates the annotations of `subject` (section 2.2).
    pub fn annotate(&mut self, subject: Id, annotations: &[Annotation]) {
        for annotation in annotations {
            let triple = [subject, annotation.property, annotation.value];
            self.add_annotated(triple, Word::Annotation, &annotation.annotations);
        }
    }

    /// Translates a statement with its annotations.
    pub fn statement(&mut self, statement: &Statement, annotations: &[Annotation]) {
        match *statement {
            Statement::Axiom(ref axiom) => self.axiom(axiom, annotations),
            Statement::Declaration { kind, entity } => {
                let class = self.word(match kind {
                    Kind::Class => Word::Class,
                    Kind::Datatype => Word::Datatype,
                    Kind::ObjectProperty => Word::ObjectProperty,
                    Kind::DataProperty => Word::DatatypeProperty,
                    Kind::AnnotationProperty => Word::AnnotationProperty,
                    Kind::Individual => Word::NamedIndividual,
                });
                self.main_triple(entity, Word::Type, class, annotations);
            }
            Statement::AnnotationAssertion {
                property,
                subject,
                value,
            } => self.add_annotated([subject, property, value], Word::Axiom, annotations),
            Statement::SubAnnotationPropertyOf { sub, sup } => {
                self.main_triple(sub, Word::SubPropertyOf, sup, annotations);
            }
            Statement::AnnotationPropertyDomain { property, domain } => {
                self.main_triple(property, Word::Domain, domain, annotations);
            }
            Statement::AnnotationPropertyRange { property, range } => {
                self.main_triple(property, Word::Range, range, annotations);
            }
            Statement::Rule(ref rule) => self.rule(rule, annotations),
        }
    }

    /// Adds the main triple of an axiom (section 2.3.1).
    fn main_triple(&mut self, subject: Id, word: Word, object: Id, annotations: &[Annotation]) {
        let triple = [subject, self.word(word), object];
        self.add_annotated(triple, Word::Axiom, annotations);
    }

    /// Adds a triple, and for its annotations a node of this class that stands for it.
    fn add_annotated(&mut self, triple: Triple, class: Word, annotations: &[Annotation]) {
        self.sink.triple(triple);
        if !annotations.is_empty() {
            let [source, property, target] = triple;
            let node = self.node(class);
            self.add(node, Word::AnnotatedSource, source);
            self.add(node, Word::AnnotatedProperty, property);
            self.add(node, Word::AnnotatedTarget, target);
            self.annotate(node, annotations);
        }
    }

    fn word(&mut self, word: Word) -> Id {
        let id = &mut self.words[word as usize];
        if *id == Id::NONE {
            *id = self.sink.term(&word.text());
        }
        *id
    }

    fn add(&mut self, subject: Id, predicate: Word, object: Id) {
        let predicate = self.word(predicate);
        self.sink.triple([subject, predicate, object]);
    }

    fn add_type(&mut self, subject: Id, class: Word) {
        let class = self.word(class);
        self.add(subject, Word::Type, class);
    }

    /// A new blank node of this class.
    fn node(&mut self, class: Word) -> Id {
        let node = self.sink.blank_node();
        self.add_type(node, class);
        node
    }

    /// The standard's SEQ: a list of what `translate` makes of each item.
    fn list<T>(&mut self, items: &[T], translate: impl Fn(&mut Self, &T) -> Id) -> Id {
        self.list_of_cells(items, |this| this.sink.blank_node(), translate)
    }

    fn list_of_cells<T>(
        &mut self,
        items: &[T],
        new_cell: impl Fn(&mut Self) -> Id,
        translate: impl Fn(&mut Self, &T) -> Id,
    ) -> Id {
        let mut rest = self.word(Word::Nil);
        for item in items.iter().rev() {
            let first = translate(self, item);
            let cell = new_cell(self);
            self.add(cell, Word::First, first);
            self.add(cell, Word::Rest, rest);
            rest = cell;
        }
        rest
    }

    /// An entity, an individual or a literal is translated to itself.
    fn itself(&mut self, id: &Id) -> Id {
        *id
    }
}

/// The triples of `axioms`, whose ids are those of `dictionary`.
pub fn to_triples(
    axioms: &[Axiom],
    dictionary: &mut Dictionary,
) -> Result<Vec<Triple>, LimitError> {
    let mut translator = Translator::new(Interned {
        next_label: dictionary.len(),
        dictionary,
        triples: Ok(Vec::new()),
    });
    for axiom in axioms {
        translator.axiom(axiom, &[]);
    }
    translator.sink.triples
}

/// A sink over a dictionary.
struct Interned<'a> {
    dictionary: &'a mut Dictionary,
    triples: Result<Vec<Triple>, LimitError>,
    next_label: usize,
}

impl Sink for Interned<'_> {
    fn term(&mut self, text: &str) -> Id {
        self.dictionary.intern(text).unwrap_or_else(|error| {
            self.triples = Err(error);
            Id::NONE
        })
    }

    fn blank_node(&mut self) -> Id {
        loop {
            let text = format!("_:t{}", self.next_label);
            self.next_label += 1;
            if self.dictionary.id(&text).is_none() {
                return self.term(&text);
            }
        }
    }

    fn triple(&mut self, triple: Triple) {
        if let Ok(triples) = &mut self.triples {
            triples.push(triple);
        }
    }
}
