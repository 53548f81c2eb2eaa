//! Reads class expressions, data ranges and property expressions: tables 11 to 15 of the mapping.

use hence_terms::Id;
use hence_terms::text::LiteralText;
use hence_terms::vocabulary::{NOTHING, THING};

use super::error::{Flaw, MappingError};
use super::graph::{Graph, Term};
use super::inference::kind_for;
use super::kinds::{Kinds, Marks};
use crate::vocabulary::Word;
use crate::{Bound, ClassExpression, DataRange, Facet, ObjectProperty};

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
    fn nested<T>(
        &mut self,
        place: usize,
        read: impl FnOnce(&mut Self, usize) -> Matched<T>,
    ) -> Matched<T> {
        if self.path.len() >= ClassExpression::MAX_DEPTH {
            let flaw = match self.path.contains(&place) {
                true => Flaw::CyclicExpression,
                false => Flaw::TooDeep,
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
    fn constructor(&self, node: Id) -> Matched<usize> {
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

    pub(super) fn class(&mut self, term: Id) -> Matched<ClassExpression> {
        match self.graph.term(term) {
            Term::Own if !self.kinds.is(term, Marks::DATATYPE) => Ok(ClassExpression::Class(term)),
            Term::Word(Word::Thing | Word::Nothing) => Ok(ClassExpression::Class(term)),
            Term::Word(Word::Resource) => Ok(ClassExpression::Class(THING)),
            Term::Blank => self.class_at(self.constructor(term)?),
            _ => Err(Failure::NoMatch),
        }
    }

    /// The class expression that the constructor at `place` makes.
    pub(super) fn class_at(&mut self, place: usize) -> Matched<ClassExpression> {
        self.nested(place, |reader, place| {
            let object = reader.graph.object(place);
            Ok(match require(reader.graph.predicate(place))? {
                Word::IntersectionOf => join(
                    reader.list(object, Self::class)?,
                    ClassExpression::ObjectIntersectionOf,
                )
                .unwrap_or(ClassExpression::Class(THING)),
                Word::UnionOf => join(
                    reader.list(object, Self::class)?,
                    ClassExpression::ObjectUnionOf,
                )
                .unwrap_or(ClassExpression::Class(NOTHING)),
                Word::ComplementOf => {
                    ClassExpression::ObjectComplementOf(Box::new(reader.class(object)?))
                }
                Word::OneOf => match reader.list(object, Self::individual)? {
                    individuals if individuals.is_empty() => ClassExpression::Class(NOTHING),
                    individuals => ClassExpression::ObjectOneOf(individuals),
                },
                predicate => {
                    reader.restriction(reader.graph.triples[place][0], predicate, object)?
                }
            })
        })
    }

    /// The kind that `property` has where its values are in `filler`.
    pub(super) fn kind_with(&self, property: Id, filler: Id) -> Marks {
        match self.kinds.of(property).within(Marks::OBJECT_OR_DATA) {
            Marks::OBJECT_OR_DATA if self.kinds.is(filler, Marks::DATATYPE) => Marks::DATA,
            Marks::OBJECT_OR_DATA => Marks::OBJECT,
            kind => kind,
        }
    }

    fn restriction(&mut self, node: Id, predicate: Word, object: Id) -> Matched<ClassExpression> {
        let property = self.take(node, Word::OnProperty)?;
        let is_data = self.kind_with(property, object) == Marks::DATA;
        Ok(match predicate {
            Word::SomeValuesFrom if is_data => ClassExpression::DataSomeValuesFrom {
                property: self.data_property(property)?,
                filler: Box::new(self.data_range(object)?),
            },
            Word::SomeValuesFrom => ClassExpression::ObjectSomeValuesFrom {
                property: self.object_property(property)?,
                filler: Box::new(self.class(object)?),
            },
            Word::AllValuesFrom if is_data => ClassExpression::DataAllValuesFrom {
                property: self.data_property(property)?,
                filler: Box::new(self.data_range(object)?),
            },
            Word::AllValuesFrom => ClassExpression::ObjectAllValuesFrom {
                property: self.object_property(property)?,
                filler: Box::new(self.class(object)?),
            },
            Word::HasValue if kind_for(object) == Marks::DATA => ClassExpression::DataHasValue {
                property: self.data_property(property)?,
                literal: object,
            },
            Word::HasValue => ClassExpression::ObjectHasValue {
                property: self.object_property(property)?,
                individual: self.individual(object)?,
            },
            Word::HasSelf => {
                ensure(matches!(self.lexical(object)?, "true" | "1"))?;
                ClassExpression::ObjectHasSelf(self.object_property(property)?)
            }
            _ => self.cardinality(node, property, predicate, object)?,
        })
    }

    fn cardinality(
        &mut self,
        node: Id,
        property: Id,
        predicate: Word,
        number: Id,
    ) -> Matched<ClassExpression> {
        let bound = match predicate {
            Word::MinCardinality | Word::MinQualifiedCardinality => Bound::Min,
            Word::MaxCardinality | Word::MaxQualifiedCardinality => Bound::Max,
            Word::Cardinality | Word::QualifiedCardinality => Bound::Exact,
            _ => return Err(Failure::NoMatch),
        };
        let count = require(self.lexical(number)?.parse().ok())?;
        let has = |word| self.graph.places(node, word).next().is_some();
        let (on_class, on_data_range) = (has(Word::OnClass), has(Word::OnDataRange));
        let is_qualified = !matches!(
            predicate,
            Word::MinCardinality | Word::MaxCardinality | Word::Cardinality
        );
        ensure(u8::from(on_class) + u8::from(on_data_range) == u8::from(is_qualified))?;
        let kind = self.kinds.of(property).within(Marks::OBJECT_OR_DATA);
        // To count the literals apart from the individuals would change the meaning.
        ensure(is_qualified || kind != Marks::OBJECT_OR_DATA)?;
        if on_data_range || !on_class && kind == Marks::DATA {
            let mut filler = None;
            if is_qualified {
                let range = self.take(node, Word::OnDataRange)?;
                filler = Some(Box::new(self.data_range(range)?));
            }
            return Ok(ClassExpression::DataCardinality {
                bound,
                count,
                property: self.data_property(property)?,
                filler,
            });
        }
        let mut filler = None;
        if is_qualified {
            let class = self.take(node, Word::OnClass)?;
            filler = Some(Box::new(self.class(class)?));
        }
        Ok(ClassExpression::ObjectCardinality {
            bound,
            count,
            property: self.object_property(property)?,
            filler,
        })
    }

    /// The lexical form of a number or a boolean. Files give these all sorts of datatypes.
    fn lexical(&self, literal: Id) -> Matched<&'a str> {
        let text = require(LiteralText::new(self.graph.dictionary.text(literal)))?;
        Ok(text.escaped.trim())
    }

    pub(super) fn data_range(&mut self, term: Id) -> Matched<DataRange> {
        match self.graph.term(term) {
            Term::Blank => self.data_range_at(self.constructor(term)?),
            _ => Ok(DataRange::Datatype(self.datatype(term)?)),
        }
    }

    pub(super) fn datatype(&self, term: Id) -> Matched<Id> {
        let may_be = self.graph.term(term) == Term::Own && !self.kinds.is(term, Marks::CLASS);
        ensure(term.is_iri() && (may_be || self.kinds.is(term, Marks::DATATYPE)))?;
        Ok(term)
    }

    /// The data range that the constructor at `place` makes.
    pub(super) fn data_range_at(&mut self, place: usize) -> Matched<DataRange> {
        self.nested(place, |reader, place| {
            let [node, _, object] = reader.graph.triples[place];
            Ok(match require(reader.graph.predicate(place))? {
                Word::IntersectionOf => require(join(
                    reader.list(object, Self::data_range)?,
                    DataRange::DataIntersectionOf,
                ))?,
                Word::UnionOf => require(join(
                    reader.list(object, Self::data_range)?,
                    DataRange::DataUnionOf,
                ))?,
                Word::DatatypeComplementOf => {
                    DataRange::DataComplementOf(Box::new(reader.data_range(object)?))
                }
                Word::OneOf => DataRange::DataOneOf(reader.list(object, Self::literal)?),
                Word::OnDatatype => {
                    let facets = reader.take(node, Word::WithRestrictions)?;
                    DataRange::DatatypeRestriction {
                        datatype: reader.datatype(object)?,
                        facets: reader.list(facets, Self::facets)?.concat(),
                    }
                }
                _ => return Err(Failure::NoMatch),
            })
        })
    }

    /// The facets on one node, of which the mapping itself writes only one.
    fn facets(&mut self, node: Id) -> Matched<Vec<Facet>> {
        let mut facets = Vec::new();
        for place in self.graph.about(node) {
            let [_, name, value] = self.graph.triples[place];
            if value.is_literal() && !self.kinds.is(name, Marks::ANNOTATION) {
                self.taken.push(place);
                facets.push(Facet { name, value });
            }
        }
        ensure(!facets.is_empty())?;
        Ok(facets)
    }
}

/// The only operand, or what `combine` makes of several.
fn join<T>(mut operands: Vec<T>, combine: fn(Vec<T>) -> T) -> Option<T> {
    if operands.len() < 2 {
        operands.pop()
    } else {
        Some(combine(operands))
    }
}
