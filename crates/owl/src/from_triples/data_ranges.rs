//! Reads data ranges: tables 12 and 14 of the mapping.

use hence_terms::Id;

use super::graph::Term;
use super::kinds::Marks;
use super::reader::{Failure, Matched, Reader, ensure, join, require};
use crate::vocabulary::Word;
use crate::{DataRange, Facet};

impl Reader<'_> {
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
