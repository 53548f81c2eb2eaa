//! Keyword search over a closure in eRQL, for those who know neither SPARQL nor the schema.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod documents;
mod evaluate;
mod groups;
mod hits;
mod named;
mod results;
mod scope;
mod syntax;
mod words;

pub use evaluate::Searcher;
pub use named::suggest;
pub use results::{Document, Found, Results};
pub use scope::Scope;
pub use syntax::Query;
