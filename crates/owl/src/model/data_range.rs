//! Data ranges.
#![expect(missing_docs, reason = "the names are those of the standard")]

use hence_terms::Id;

use super::Kind;

/// A constraining facet, such as `xsd:minInclusive`, with its literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Facet {
    pub name: Id,
    pub value: Id,
}

/// A data range.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum DataRange {
    Datatype(Id),
    DataIntersectionOf(Vec<Self>),
    DataUnionOf(Vec<Self>),
    DataComplementOf(Box<Self>),
    DataOneOf(Vec<Id>),
    DatatypeRestriction { datatype: Id, facets: Vec<Facet> },
}

impl DataRange {
    /// How deep it nests. A datatype has the depth 1.
    pub fn depth(&self) -> usize {
        1 + match self {
            Self::DataIntersectionOf(operands) | Self::DataUnionOf(operands) => {
                operands.iter().map(Self::depth).max().unwrap_or(0)
            }
            Self::DataComplementOf(operand) => operand.depth(),
            _ => 0,
        }
    }

    /// Visits each datatype that the range names. Those of its literals do not count.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Kind, Id)) {
        match self {
            Self::Datatype(datatype) | Self::DatatypeRestriction { datatype, .. } => {
                visit(Kind::Datatype, *datatype);
            }
            Self::DataIntersectionOf(operands) | Self::DataUnionOf(operands) => {
                for operand in operands {
                    operand.for_each_entity(visit);
                }
            }
            Self::DataComplementOf(operand) => operand.for_each_entity(visit),
            Self::DataOneOf(_) => {}
        }
    }
}
