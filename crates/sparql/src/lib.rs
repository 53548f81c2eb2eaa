//! SPARQL queries and updates over a closure, within a budget of time and memory.
//!
//! From the bottom up, and each importing only what is below it:
//!
//! - `syntax` parses a text into spargebra's algebra.
//! - `dataset` is a snapshot as the graphs of one request, with ids for the terms that it computes.
//! - `plan` orders the joins, and turns the algebra into a pipeline of operators.
//! - `eval` runs that on batches of ids, on all cores.
//! - `results` and `update` make answers and changes of the rows.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod algebra;
mod alike;
mod construct;
mod dataset;
mod error;
mod eval;
mod graphs;
mod leaves;
mod needs;
mod plan;
mod query;
mod results;
mod syntax;
mod template;
mod update;
mod walk;

pub use alike::Alike;
pub use construct::{Construct, place_of};
pub use error::Error;
pub use graphs::Graphs;
pub use leaves::{Leaf, Reads, Table, Tables};
pub use query::Query;
pub use results::{Answer, ResultFormat, Results};
pub use syntax::{Context, with_stack_for};
pub use update::Update;
