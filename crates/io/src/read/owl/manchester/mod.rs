//! The Manchester syntax, by the W3C's note and as the OWL API writes it.
//!
//! The `grammar` of expressions serves both a file of `frames` and a `query`, which differ in how
//! their `names` are found.

mod frames;
mod grammar;
mod keyword;
mod literals;
mod names;
mod query;
mod rules;
mod sections;

pub(in crate::read) use self::frames::read;
pub(super) use self::keyword::starts_document;
pub use self::query::parse_class_expression;
