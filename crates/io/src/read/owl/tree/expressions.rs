//! Property expressions, data ranges and class expressions: sections 6 to 8 of the structural
//! specification.

use hence_owl::{Bound, ClassExpression, DataRange, Facet, Kind, ObjectProperty};

use super::operands::Operands;
use super::{Construct, Label};
use crate::error::Fault;

impl Operands<'_> {
    pub(super) fn object_property(&mut self) -> Result<ObjectProperty, Fault> {
        if self.is_at(Construct::ObjectInverseOf) {
            let property = self.within(Construct::ObjectInverseOf, Self::object_property)?;
            return Ok(property.inverse());
        }
        self.entity(Kind::ObjectProperty).map(ObjectProperty::named)
    }

    pub(super) fn class(&mut self) -> Result<ClassExpression, Fault> {
        if let Some(Label::Name(_) | Label::Entity(..)) = self.label() {
            return self.entity(Kind::Class).map(ClassExpression::Class);
        }
        self.construct("a class expression", |construct, operands| {
            operands.class_of(construct)
        })
    }

    fn class_of(&mut self, construct: Construct) -> Result<Option<ClassExpression>, Fault> {
        use ClassExpression::*;
        Ok(Some(match construct {
            Construct::ObjectIntersectionOf => ObjectIntersectionOf(self.many(Self::class)?),
            Construct::ObjectUnionOf => ObjectUnionOf(self.many(Self::class)?),
            Construct::ObjectComplementOf => ObjectComplementOf(self.class()?.into()),
            Construct::ObjectOneOf => ObjectOneOf(self.many(Self::individual)?),
            Construct::ObjectSomeValuesFrom => ObjectSomeValuesFrom {
                property: self.object_property()?,
                filler: self.class()?.into(),
            },
            Construct::ObjectAllValuesFrom => ObjectAllValuesFrom {
                property: self.object_property()?,
                filler: self.class()?.into(),
            },
            Construct::ObjectHasValue => ObjectHasValue {
                property: self.object_property()?,
                individual: self.individual()?,
            },
            Construct::ObjectHasSelf => ObjectHasSelf(self.object_property()?),
            Construct::ObjectMinCardinality => self.object_cardinality(Bound::Min)?,
            Construct::ObjectMaxCardinality => self.object_cardinality(Bound::Max)?,
            Construct::ObjectExactCardinality => self.object_cardinality(Bound::Exact)?,
            Construct::DataSomeValuesFrom => DataSomeValuesFrom {
                property: self.data_property()?,
                filler: self.range()?.into(),
            },
            Construct::DataAllValuesFrom => DataAllValuesFrom {
                property: self.data_property()?,
                filler: self.range()?.into(),
            },
            Construct::DataHasValue => DataHasValue {
                property: self.data_property()?,
                literal: self.literal()?,
            },
            Construct::DataMinCardinality => self.data_cardinality(Bound::Min)?,
            Construct::DataMaxCardinality => self.data_cardinality(Bound::Max)?,
            Construct::DataExactCardinality => self.data_cardinality(Bound::Exact)?,
            _ => return Ok(None),
        }))
    }

    fn object_cardinality(&mut self, bound: Bound) -> Result<ClassExpression, Fault> {
        Ok(ClassExpression::ObjectCardinality {
            bound,
            count: self.number()?,
            property: self.object_property()?,
            filler: if self.is_empty() {
                None
            } else {
                Some(self.class()?.into())
            },
        })
    }

    fn data_cardinality(&mut self, bound: Bound) -> Result<ClassExpression, Fault> {
        Ok(ClassExpression::DataCardinality {
            bound,
            count: self.number()?,
            property: self.data_property()?,
            filler: if self.is_empty() {
                None
            } else {
                Some(self.range()?.into())
            },
        })
    }

    pub(super) fn range(&mut self) -> Result<DataRange, Fault> {
        use DataRange::*;
        if let Some(Label::Name(_) | Label::Entity(..)) = self.label() {
            return self.entity(Kind::Datatype).map(Datatype);
        }
        self.construct("a data range", |construct, operands| {
            Ok(Some(match construct {
                Construct::DataIntersectionOf => DataIntersectionOf(operands.many(Self::range)?),
                Construct::DataUnionOf => DataUnionOf(operands.many(Self::range)?),
                Construct::DataComplementOf => DataComplementOf(operands.range()?.into()),
                Construct::DataOneOf => DataOneOf(operands.many(Self::literal)?),
                Construct::DatatypeRestriction => DatatypeRestriction {
                    datatype: operands.entity(Kind::Datatype)?,
                    facets: operands.many(Self::facet)?,
                },
                _ => return Ok(None),
            }))
        })
    }

    fn facet(&mut self) -> Result<Facet, Fault> {
        Ok(Facet {
            name: self.iri()?,
            value: self.literal()?,
        })
    }
}
