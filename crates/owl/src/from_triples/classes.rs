//! Reads class expressions: tables 13 and 15 of the mapping.

use hence_terms::Id;
use hence_terms::text::LiteralText;
use hence_terms::vocabulary::{NOTHING, THING};

use super::graph::Term;
use super::kinds::Marks;
use super::reader::{Failure, Matched, Reader, ensure, join, require};
use crate::vocabulary::Word;
use crate::{Bound, ClassExpression};

impl<'a> Reader<'a> {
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
            Word::HasValue if object.is_literal() => ClassExpression::DataHasValue {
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
}
