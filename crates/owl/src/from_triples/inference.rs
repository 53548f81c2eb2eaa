//! Finds the kinds of the terms that a graph does not declare.
//!
//! Evidence counts in this order: declarations, the axioms that a term is in, the properties that
//! it is linked to, and the assertions that use it. A property that is still open after that is an
//! object property.

use hence_terms::Id;

use super::declarations::declared;
use super::error::MappingError;
use super::graph::{Graph, Term};
use super::kinds::{Kinds, Marks};
use crate::Signature;
use crate::vocabulary::Word;

/// The kinds of the terms of `graph`. If it is a conclusion, those of its `premise` come first.
pub(super) fn infer(graph: &Graph<'_>, premise: Option<&Signature>) -> Result<Kinds, MappingError> {
    let mut inference = Inference {
        graph,
        kinds: declared(graph, premise),
        property_links: Vec::new(),
        range_links: Vec::new(),
        fillers: Vec::new(),
    };
    for place in 0..graph.triples.len() {
        inference.read_axiom(place)?;
    }
    inference.settle(premise.is_some());
    Ok(inference.kinds)
}

struct Inference<'a> {
    graph: &'a Graph<'a>,
    kinds: Kinds,
    /// Pairs of properties of one kind, both ways round.
    property_links: Vec<[Id; 2]>,
    /// Pairs whose second is a data range if the first is.
    range_links: Vec<[Id; 2]>,
    /// Each undeclared property, with a class or data range that its values are in.
    fillers: Vec<[Id; 2]>,
}

impl Inference<'_> {
    /// Notes what the triple at `place` tells of its terms, if it is a part of an axiom.
    fn read_axiom(&mut self, place: usize) -> Result<(), MappingError> {
        let graph = self.graph;
        let [subject, _, object] = graph.triples[place];
        let Some(predicate) = graph.predicate(place) else {
            return Ok(());
        };
        let members = || Ok(graph.list(object)?.map_or(Vec::new(), |list| list.members));
        match predicate {
            Word::Type => self.read_type(subject, object),
            Word::SubClassOf | Word::DisjointWith | Word::ComplementOf => {
                self.kinds.mark(subject, Marks::CLASS);
                self.kinds.mark(object, Marks::CLASS);
            }
            Word::EquivalentClass => {
                self.link_ranges(subject, object);
                self.link_ranges(object, subject);
            }
            Word::IntersectionOf | Word::UnionOf | Word::DisjointUnionOf => {
                for member in members()? {
                    self.link_ranges(member, subject);
                }
            }
            Word::OneOf => {
                for member in members()? {
                    if member.is_literal() {
                        self.kinds.mark(subject, Marks::DATATYPE);
                    } else {
                        self.kinds.mark(subject, Marks::CLASS);
                        self.kinds.mark(member, Marks::INDIVIDUAL);
                    }
                }
            }
            Word::OnDatatype | Word::DatatypeComplementOf => {
                self.kinds.mark(subject, Marks::DATATYPE);
            }
            Word::SomeValuesFrom | Word::AllValuesFrom | Word::OnClass | Word::OnDataRange => {
                self.kinds.mark(object, Marks::SET);
            }
            Word::OnProperty => self.read_restriction(subject, object),
            Word::SubPropertyOf => self.link_properties(subject, object),
            Word::EquivalentProperty | Word::PropertyDisjointWith => {
                self.link_properties(subject, object);
                if predicate == Word::PropertyDisjointWith {
                    self.use_logically(subject, Marks::NONE);
                }
            }
            Word::InverseOf => {
                self.use_logically(subject, Marks::OBJECT);
                self.use_logically(object, Marks::OBJECT);
            }
            Word::PropertyChainAxiom => {
                for property in members()?.into_iter().chain([subject]) {
                    self.use_logically(property, Marks::OBJECT);
                }
            }
            Word::HasKey => {
                self.kinds.mark(subject, Marks::CLASS);
                for property in members()? {
                    self.use_logically(property, Marks::NONE);
                }
            }
            Word::Domain | Word::Range => self.read_bound(subject, predicate, object),
            Word::Members if graph.typed(subject, Word::AllDisjointProperties).is_some() => {
                let properties = members()?;
                for &property in &properties {
                    self.use_logically(property, Marks::NONE);
                    self.link_properties(property, properties[0]);
                }
            }
            Word::Members if graph.typed(subject, Word::AllDisjointClasses).is_some() => {
                for class in members()? {
                    self.kinds.mark(class, Marks::CLASS);
                }
            }
            Word::AssertionProperty => {
                let kind = match graph.only(subject, Word::TargetValue) {
                    Some(_) => Marks::DATA,
                    None => Marks::OBJECT,
                };
                self.use_logically(object, kind);
            }
            Word::SameAs | Word::DifferentFrom => {
                self.kinds.mark(subject, Marks::INDIVIDUAL);
                self.kinds.mark(object, Marks::INDIVIDUAL);
            }
            Word::Imports | Word::VersionIri | Word::AnnotatedSource => {
                self.kinds.mark(subject, Marks::HEADER);
            }
            _ => {}
        }
        Ok(())
    }

    fn read_type(&mut self, subject: Id, class: Id) {
        match self.graph.term(class) {
            Term::Own | Term::Blank | Term::Word(Word::Thing | Word::Nothing) => {
                self.kinds.mark(subject, Marks::INDIVIDUAL);
                self.kinds.mark(class, Marks::CLASS);
            }
            Term::Word(Word::FunctionalProperty) => self.use_logically(subject, Marks::NONE),
            Term::Word(
                Word::AllDifferent
                | Word::AllDisjointClasses
                | Word::AllDisjointProperties
                | Word::NegativePropertyAssertion,
            ) => self.kinds.mark(subject, Marks::HEADER),
            Term::Word(word) if word.characteristic().is_some() => {
                self.use_logically(subject, Marks::OBJECT);
            }
            _ => {}
        }
    }

    fn read_restriction(&mut self, restriction: Id, property: Id) {
        self.kinds.mark(restriction, Marks::CLASS);
        self.use_logically(property, Marks::NONE);
        if self.kinds.is(property, Marks::DECLARED) {
            return;
        }
        for place in self.graph.about(restriction) {
            let object = self.graph.object(place);
            match self.graph.predicate(place) {
                Some(Word::SomeValuesFrom | Word::AllValuesFrom) => {
                    self.fillers.push([property, object]);
                }
                Some(Word::HasValue) => self.use_logically(property, kind_for(object)),
                Some(Word::OnDataRange) => self.use_logically(property, Marks::DATA),
                Some(Word::OnClass | Word::HasSelf) => self.use_logically(property, Marks::OBJECT),
                _ => {}
            }
        }
    }

    /// Reads a domain or a range. One such as `rdfs:Class` or `xsd:string` suits an annotation too.
    fn read_bound(&mut self, property: Id, predicate: Word, bound: Id) {
        self.kinds.mark(property, Marks::PROPERTY);
        self.kinds.mark(bound, Marks::SET);
        if matches!(
            self.graph.term(bound),
            Term::Own | Term::Blank | Term::Word(Word::Thing | Word::Nothing)
        ) {
            self.use_logically(property, Marks::NONE);
        }
        if predicate == Word::Range {
            self.fillers.push([property, bound]);
        }
    }

    fn use_logically(&mut self, property: Id, kind: Marks) {
        self.add(property, Marks::LOGICAL | kind);
    }

    /// Gives marks to a property, unless its kind is declared or it cannot be one.
    fn add(&mut self, property: Id, marks: Marks) {
        if self.is_open(property) {
            self.kinds.mark(property, Marks::PROPERTY | marks);
        }
    }

    fn is_open(&self, property: Id) -> bool {
        matches!(self.graph.term(property), Term::Own | Term::Blank)
            && !self.kinds.is(property, Marks::DECLARED)
    }

    fn link_properties(&mut self, one: Id, other: Id) {
        for [from, to] in [[one, other], [other, one]] {
            if self.is_open(to) {
                self.kinds.mark(to, Marks::PROPERTY);
                self.property_links.push([from, to]);
            }
        }
    }

    fn link_ranges(&mut self, from: Id, to: Id) {
        self.kinds.mark(from, Marks::SET);
        self.kinds.mark(to, Marks::SET);
        if !self.kinds.is(to, Marks::CLASS) {
            self.range_links.push([from, to]);
        }
    }

    fn settle(&mut self, is_conclusion: bool) {
        self.range_links.sort_unstable();
        self.property_links.sort_unstable();
        let kinds = &mut self.kinds;
        spread(kinds, &self.range_links, Marks::DATATYPE, Marks::CLASS);
        spread(kinds, &self.range_links, Marks::CLASS, Marks::DATATYPE);
        for [property, filler] in std::mem::take(&mut self.fillers) {
            if self.kinds.is(filler, Marks::DATATYPE) {
                self.add(property, Marks::DATA);
            } else if self.kinds.is(filler, Marks::CLASS) {
                self.add(property, Marks::OBJECT);
            }
        }
        self.spread_among_properties();
        self.read_assertions(is_conclusion);
        self.spread_among_properties();
        for &[_, property] in &self.property_links {
            if !self.kinds.is(property, Marks::ANNOTATION) {
                self.kinds.mark(property, Marks::LOGICAL);
            }
        }
        self.kinds.default_to_object_properties();
    }

    fn spread_among_properties(&mut self) {
        let (kinds, links) = (&mut self.kinds, &self.property_links);
        spread(kinds, links, Marks::LOGICAL, Marks::NONE);
        spread(kinds, links, Marks::OBJECT_OR_DATA, Marks::NONE);
        let logical = Marks::OBJECT_OR_DATA | Marks::LOGICAL;
        spread(kinds, links, Marks::ANNOTATION, logical);
    }

    /// Gives each undeclared predicate the kinds that its subjects and objects call for.
    fn read_assertions(&mut self, is_conclusion: bool) {
        let graph = self.graph;
        let mut uses: Vec<(Id, Marks)> = Vec::new();
        let mut seen = Kinds::new(graph);
        for &[subject, predicate, object] in &graph.triples {
            if graph.term(predicate) != Term::Own || !self.is_open(predicate) {
                continue;
            }
            // In a conclusion, a misspelled predicate must not pass for an annotation, which holds.
            let describes_schema = !is_conclusion
                && self.kinds.is(subject, Marks::SCHEMA)
                && !self.kinds.is(subject, Marks::INDIVIDUAL);
            let is_logical = self.kinds.is(predicate, Marks::LOGICAL);
            let marks = if self.kinds.is(subject, Marks::HEADER) {
                if is_logical {
                    continue;
                }
                Marks::ANNOTATION | Marks::HEADER
            } else if describes_schema && !is_logical {
                Marks::ANNOTATION
            } else {
                kind_for(object)
            };
            if seen.of(predicate) == Marks::NONE {
                uses.push((predicate, self.kinds.of(predicate)));
            }
            seen.mark(predicate, marks);
        }
        for (predicate, before) in uses {
            let is_settled = before.has_any(Marks::OBJECT_OR_DATA | Marks::ANNOTATION);
            let allowed = if is_settled || seen.is(predicate, Marks::HEADER) {
                Marks::ANNOTATION
            } else {
                Marks::ANNOTATION | Marks::OBJECT_OR_DATA
            };
            self.add(predicate, seen.of(predicate).within(allowed));
        }
    }
}

/// The kind of a property that has this value.
pub(super) fn kind_for(value: Id) -> Marks {
    if value.is_literal() {
        Marks::DATA
    } else {
        Marks::OBJECT
    }
}

/// Carries `marks` along the sorted `links`, to terms that have none of them nor of `unless`.
fn spread(kinds: &mut Kinds, links: &[[Id; 2]], marks: Marks, unless: Marks) {
    let mut reached: Vec<Id> = links.iter().map(|&[from, _]| from).collect();
    reached.dedup();
    reached.retain(|&term| kinds.is(term, marks));
    while let Some(term) = reached.pop() {
        let first = links.partition_point(|&[from, _]| from < term);
        for &[_, to] in links[first..].iter().take_while(|&&[from, _]| from == term) {
            if !kinds.is(to, marks | unless) {
                kinds.mark(to, kinds.of(term).within(marks));
                reached.push(to);
            }
        }
    }
}
