//! The rows of table 1 for expressions. Each use of one gets blank nodes of its own.

use hence_terms::Id;
use hence_terms::vocabulary::XSD;

use super::{Sink, Translator};
use crate::vocabulary::Word;
use crate::{Bound, ClassExpression, DataRange, Facet, ObjectProperty};

impl<S: Sink> Translator<S> {
    pub(super) fn property(&mut self, property: &ObjectProperty) -> Id {
        if !property.is_inverse {
            return property.name;
        }
        let node = self.sink.blank_node();
        self.add(node, Word::InverseOf, property.name);
        node
    }

    pub(super) fn class(&mut self, class: &ClassExpression) -> Id {
        use ClassExpression::*;
        match class {
            Class(name) => *name,
            ObjectIntersectionOf(operands) => {
                let list = self.list(operands, Self::class);
                self.construct(Word::Class, Word::IntersectionOf, list)
            }
            ObjectUnionOf(operands) => {
                let list = self.list(operands, Self::class);
                self.construct(Word::Class, Word::UnionOf, list)
            }
            ObjectComplementOf(operand) => {
                let operand = self.class(operand);
                self.construct(Word::Class, Word::ComplementOf, operand)
            }
            ObjectOneOf(individuals) => {
                let list = self.list(individuals, Self::itself);
                self.construct(Word::Class, Word::OneOf, list)
            }
            ObjectSomeValuesFrom { property, filler } => {
                let (property, filler) = (self.property(property), self.class(filler));
                self.restriction(property, Word::SomeValuesFrom, filler)
            }
            ObjectAllValuesFrom { property, filler } => {
                let (property, filler) = (self.property(property), self.class(filler));
                self.restriction(property, Word::AllValuesFrom, filler)
            }
            ObjectHasValue {
                property,
                individual,
            } => {
                let property = self.property(property);
                self.restriction(property, Word::HasValue, *individual)
            }
            ObjectHasSelf(property) => {
                let property = self.property(property);
                let yes = self.sink.term(&format!("\"true\"^^<{XSD}boolean>"));
                self.restriction(property, Word::HasSelf, yes)
            }
            ObjectCardinality {
                bound,
                count,
                property,
                filler,
            } => {
                let property = self.property(property);
                let filler = filler
                    .as_ref()
                    .map(|class| (Word::OnClass, self.class(class)));
                self.cardinality(property, *bound, *count, filler)
            }
            DataSomeValuesFrom { property, filler } => {
                let filler = self.range(filler);
                self.restriction(*property, Word::SomeValuesFrom, filler)
            }
            DataAllValuesFrom { property, filler } => {
                let filler = self.range(filler);
                self.restriction(*property, Word::AllValuesFrom, filler)
            }
            DataHasValue { property, literal } => {
                self.restriction(*property, Word::HasValue, *literal)
            }
            DataCardinality {
                bound,
                count,
                property,
                filler,
            } => {
                let filler = filler
                    .as_ref()
                    .map(|range| (Word::OnDataRange, self.range(range)));
                self.cardinality(*property, *bound, *count, filler)
            }
        }
    }

    pub(super) fn range(&mut self, range: &DataRange) -> Id {
        let (word, object) = match range {
            DataRange::Datatype(name) => return *name,
            DataRange::DataIntersectionOf(operands) => {
                (Word::IntersectionOf, self.list(operands, Self::range))
            }
            DataRange::DataUnionOf(operands) => (Word::UnionOf, self.list(operands, Self::range)),
            DataRange::DataComplementOf(operand) => {
                (Word::DatatypeComplementOf, self.range(operand))
            }
            DataRange::DataOneOf(literals) => (Word::OneOf, self.list(literals, Self::itself)),
            DataRange::DatatypeRestriction { datatype, facets } => {
                let list = self.list(facets, Self::facet);
                let node = self.construct(Word::Datatype, Word::OnDatatype, *datatype);
                self.add(node, Word::WithRestrictions, list);
                return node;
            }
        };
        self.construct(Word::Datatype, word, object)
    }

    fn facet(&mut self, facet: &Facet) -> Id {
        let node = self.sink.blank_node();
        self.sink.triple([node, facet.name, facet.value]);
        node
    }

    /// A new node of this class, with one more triple.
    pub(super) fn construct(&mut self, class: Word, predicate: Word, object: Id) -> Id {
        let node = self.node(class);
        self.add(node, predicate, object);
        node
    }

    fn restriction(&mut self, property: Id, predicate: Word, object: Id) -> Id {
        let node = self.construct(Word::Restriction, Word::OnProperty, property);
        self.add(node, predicate, object);
        node
    }

    /// `filler` comes with the predicate that leads to it.
    fn cardinality(
        &mut self,
        property: Id,
        bound: Bound,
        count: u32,
        filler: Option<(Word, Id)>,
    ) -> Id {
        let word = match (bound, filler) {
            (Bound::Min, None) => Word::MinCardinality,
            (Bound::Max, None) => Word::MaxCardinality,
            (Bound::Exact, None) => Word::Cardinality,
            (Bound::Min, Some(_)) => Word::MinQualifiedCardinality,
            (Bound::Max, Some(_)) => Word::MaxQualifiedCardinality,
            (Bound::Exact, Some(_)) => Word::QualifiedCardinality,
        };
        let count = self
            .sink
            .term(&format!("\"{count}\"^^<{XSD}nonNegativeInteger>"));
        let node = self.restriction(property, word, count);
        if let Some((predicate, filler)) = filler {
            self.add(node, predicate, filler);
        }
        node
    }
}
