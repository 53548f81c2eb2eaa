//! SPARQL queries and updates over a closure, through spareval, with term ids as its internal
//! terms.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod algebra;
mod error;
mod graph_scope;
mod graphs;
mod join_order;
mod just_read;
mod query;
mod repairs;
mod results;
mod syntax;
mod table;
mod term;
mod update;
mod view;
mod walk;

pub use error::Error;
pub use graphs::Graphs;
pub use query::Query;
pub use results::{ResultFormat, write_results};
pub use spareval::QueryResults;
pub use syntax::{Context, with_stack_for};
pub use update::{Applied, Update};
