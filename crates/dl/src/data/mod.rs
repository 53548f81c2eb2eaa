//! Sets of data values, by the datatype map of OWL 2 (structural specification, section 4).
//!
//! All values fall into disjoint *spaces*. A space with an order is a *line*, and its subsets are
//! intervals. The subsets of a space of strings are regular languages. Datatypes and facets select
//! such subsets, and enumerations add or remove single values. So each data range is a set that
//! can be complemented, intersected and counted exactly.

mod automaton;
mod datatype_map;
mod facets;
mod intervals;
mod line;
mod pattern;
mod rational;
mod selection;
mod space;
#[cfg(test)]
mod tests;
mod value;
mod values;

pub(crate) use value::Value;
pub(crate) use values::Values;

/// The size of a set that is infinite, or too large to list. Sizes saturate at it.
const MANY: u64 = u64::MAX;
