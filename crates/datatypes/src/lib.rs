//! The datatypes that hence can recognize: which lexical forms they have, which values these
//! denote, and how their value spaces overlap.
//!
//! All values fall into a few [`Region`]s, chosen so that each value space is a union of regions.
//! Containment, overlap and disjointness of datatypes are then operations on bit sets.

mod binary;
mod calendar;
mod compare;
mod cursor;
mod datatype;
mod decimal;
mod duration;
mod json;
mod markup;
mod number;
pub mod pattern;
mod region;
mod string;
mod value;

pub use calendar::Moment;
pub use compare::compare_numbers;
pub use datatype::{Datatype, Datatypes};
pub use region::{Region, Regions};
pub use value::Value;
