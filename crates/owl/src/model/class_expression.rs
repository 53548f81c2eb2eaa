//! Class expressions, and the property expressions in them.
#![expect(missing_docs, reason = "the names are those of the standard")]

use hence_terms::Id;

use super::{DataRange, Kind};

/// An object property, or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectProperty {
    pub name: Id,
    pub is_inverse: bool,
}

impl ObjectProperty {
    /// The property of this name.
    pub fn named(name: Id) -> Self {
        Self {
            name,
            is_inverse: false,
        }
    }

    /// The same property, read backwards.
    #[must_use]
    pub fn inverse(self) -> Self {
        Self {
            name: self.name,
            is_inverse: !self.is_inverse,
        }
    }
}

/// How a cardinality restriction counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    Min,
    Max,
    Exact,
}

/// A class expression. A cardinality without a filler is unqualified.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ClassExpression {
    Class(Id),
    ObjectIntersectionOf(Vec<Self>),
    ObjectUnionOf(Vec<Self>),
    ObjectComplementOf(Box<Self>),
    ObjectOneOf(Vec<Id>),
    ObjectSomeValuesFrom {
        property: ObjectProperty,
        filler: Box<Self>,
    },
    ObjectAllValuesFrom {
        property: ObjectProperty,
        filler: Box<Self>,
    },
    ObjectHasValue {
        property: ObjectProperty,
        individual: Id,
    },
    ObjectHasSelf(ObjectProperty),
    ObjectCardinality {
        bound: Bound,
        count: u32,
        property: ObjectProperty,
        filler: Option<Box<Self>>,
    },
    DataSomeValuesFrom {
        property: Id,
        filler: Box<DataRange>,
    },
    DataAllValuesFrom {
        property: Id,
        filler: Box<DataRange>,
    },
    DataHasValue {
        property: Id,
        literal: Id,
    },
    DataCardinality {
        bound: Bound,
        count: u32,
        property: Id,
        filler: Option<Box<DataRange>>,
    },
}

impl ClassExpression {
    /// How deep an expression may nest. All that read one refuse more, so that code may recurse.
    pub const MAX_DEPTH: usize = 200;

    /// How deep it nests. A class has the depth 1.
    pub fn depth(&self) -> usize {
        1 + match self {
            Self::ObjectIntersectionOf(operands) | Self::ObjectUnionOf(operands) => {
                operands.iter().map(Self::depth).max().unwrap_or(0)
            }
            Self::ObjectComplementOf(filler)
            | Self::ObjectSomeValuesFrom { filler, .. }
            | Self::ObjectAllValuesFrom { filler, .. }
            | Self::ObjectCardinality {
                filler: Some(filler),
                ..
            } => filler.depth(),
            Self::DataSomeValuesFrom { filler, .. }
            | Self::DataAllValuesFrom { filler, .. }
            | Self::DataCardinality {
                filler: Some(filler),
                ..
            } => filler.depth(),
            _ => 0,
        }
    }

    /// Visits each entity and anonymous individual in the expression, as often as it occurs.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Kind, Id)) {
        match self {
            Self::Class(class) => visit(Kind::Class, *class),
            Self::ObjectIntersectionOf(operands) | Self::ObjectUnionOf(operands) => {
                for operand in operands {
                    operand.for_each_entity(visit);
                }
            }
            Self::ObjectComplementOf(operand) => operand.for_each_entity(visit),
            Self::ObjectOneOf(individuals) => {
                for &individual in individuals {
                    visit(Kind::Individual, individual);
                }
            }
            Self::ObjectSomeValuesFrom { property, filler }
            | Self::ObjectAllValuesFrom { property, filler } => {
                visit(Kind::ObjectProperty, property.name);
                filler.for_each_entity(visit);
            }
            Self::ObjectHasValue {
                property,
                individual,
            } => {
                visit(Kind::ObjectProperty, property.name);
                visit(Kind::Individual, *individual);
            }
            Self::ObjectHasSelf(property) => visit(Kind::ObjectProperty, property.name),
            Self::ObjectCardinality {
                property, filler, ..
            } => {
                visit(Kind::ObjectProperty, property.name);
                if let Some(filler) = filler {
                    filler.for_each_entity(visit);
                }
            }
            Self::DataSomeValuesFrom { property, filler }
            | Self::DataAllValuesFrom { property, filler } => {
                visit(Kind::DataProperty, *property);
                filler.for_each_entity(visit);
            }
            Self::DataHasValue { property, .. } => visit(Kind::DataProperty, *property),
            Self::DataCardinality {
                property, filler, ..
            } => {
                visit(Kind::DataProperty, *property);
                if let Some(filler) = filler {
                    filler.for_each_entity(visit);
                }
            }
        }
    }
}
