//! The state of matching one axiom, and the parts that all axioms share: lists, names, properties.

use hence_terms::Id;

use super::error::{Flaw, MappingError};
use super::graph::{Graph, Term};
use super::kinds::{Kinds, Marks};
use crate::vocabulary::Word;
use crate::{ClassExpression, ObjectProperty};

/// Why triples give no expression or axiom.
pub(super) enum Failure {
    /// They match no pattern of the mapping.
    NoMatch,
    Error(MappingError),
}

impl From<MappingError> for Failure {
    fn from(error: MappingError) -> Self {
        Self::Error(error)
    }
}

pub(super) type Matched<T> = Result<T, Failure>;

pub(super) fn require<T>(found: Option<T>) -> Matched<T> {
    found.ok_or(Failure::NoMatch)
}

pub(super) fn ensure(holds: bool) -> Matched<()> {
    require(holds.then_some(()))
}

/// Whether a triple with this predicate says which class or data range its subject is.
pub(super) fn is_constructor(predicate: Word) -> bool {
    matches!(
        predicate,
        Word::IntersectionOf
            | Word::UnionOf
            | Word::ComplementOf
            | Word::OneOf
            | Word::SomeValuesFrom
            | Word::AllValuesFrom
            | Word::HasValue
            | Word::HasSelf
            | Word::MinCardinality
            | Word::MaxCardinality
            | Word::Cardinality
            | Word::MinQualifiedCardinality
            | Word::MaxQualifiedCardinality
            | Word::QualifiedCardinality
            | Word::DatatypeComplementOf
            | Word::OnDatatype
    )
}

pub(super) struct Reader<'a> {
    pub(super) graph: &'a Graph<'a>,
    pub(super) kinds: &'a Kinds,
    /// The places of the triples that the current axiom has taken so far.
    pub(super) taken: Vec<usize>,
    /// The places of the triples that define the expressions being read, from the outermost.
    path: Vec<usize>,
    /// The greatest length that `path` has had.
    pub(super) deepest: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(graph: &'a Graph<'a>, kinds: &'a Kinds) -> Self {
        Self {
            graph,
            kinds,
            taken: Vec::new(),
            path: Vec::new(),
            deepest: 0,
        }
    }

    /// Takes the one triple with this subject and predicate, and gives its object.
    pub(super) fn take(&mut self, subject: Id, predicate: Word) -> Matched<Id> {
        let place = require(self.graph.only(subject, predicate))?;
        self.taken.push(place);
        Ok(self.graph.object(place))
    }

    pub(super) fn list<T>(
        &mut self,
        head: Id,
        mut read: impl FnMut(&mut Self, Id) -> Matched<T>,
    ) -> Matched<Vec<T>> {
        let list = require(self.graph.list(head)?)?;
        self.taken.extend(list.places);
        let mut members = Vec::with_capacity(list.members.len());
        for member in list.members {
            members.push(read(self, member)?);
        }
        Ok(members)
    }

    /// Takes the triple at `place`, and reads the expression that it defines.
    pub(super) fn nested<T>(
        &mut self,
        place: usize,
        read: impl FnOnce(&mut Self, usize) -> Matched<T>,
    ) -> Matched<T> {
        if self.path.len() >= ClassExpression::MAX_DEPTH {
            let flaw = if self.path.contains(&place) {
                Flaw::CyclicExpression
            } else {
                Flaw::TooDeep
            };
            return Err(self.graph.error(place, flaw).into());
        }
        self.graph.step(place)?;
        self.taken.push(place);
        self.path.push(place);
        self.deepest = self.deepest.max(self.path.len());
        let expression = read(self, place);
        self.path.pop();
        expression
    }

    /// The place of the triple that defines a blank node. With two, its meaning is not plain.
    pub(super) fn constructor(&self, node: Id) -> Matched<usize> {
        let graph = self.graph;
        let mut places = graph
            .about(node)
            .filter(|&place| graph.predicate(place).is_some_and(is_constructor));
        require(places.next().filter(|_| places.next().is_none()))
    }

    pub(super) fn individual(&mut self, term: Id) -> Matched<Id> {
        match self.graph.term(term) {
            Term::Own => Ok(term),
            Term::Blank if !self.kinds.is(term, Marks::SCHEMA) => Ok(term),
            _ => Err(Failure::NoMatch),
        }
    }

    pub(super) fn literal(&mut self, term: Id) -> Matched<Id> {
        require(term.is_literal().then_some(term))
    }

    pub(super) fn data_property(&mut self, term: Id) -> Matched<Id> {
        ensure(term.is_iri() && self.kinds.is(term, Marks::DATA))?;
        Ok(term)
    }

    pub(super) fn object_property(&mut self, term: Id) -> Matched<ObjectProperty> {
        if term.is_blank() {
            let place = require(self.graph.places(term, Word::InverseOf).next())?;
            return self.nested(place, |reader, place| {
                Ok(reader
                    .object_property(reader.graph.object(place))?
                    .inverse())
            });
        }
        ensure(self.kinds.is(term, Marks::OBJECT))?;
        Ok(ObjectProperty::named(term))
    }
}

/// The only operand, or what `combine` makes of several.
pub(super) fn join<T>(mut operands: Vec<T>, combine: fn(Vec<T>) -> T) -> Option<T> {
    if operands.len() < 2 {
        operands.pop()
    } else {
        Some(combine(operands))
    }
}
