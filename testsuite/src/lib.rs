//! Runs W3C test manifests. A test of a type that the runner does not know fails.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod earl;
mod entailment;
mod graphs;
mod manifest;
mod outcome;
mod owl;
mod runner;
mod solutions;
mod sparql;
mod syntax;

pub use earl::earl;
pub use outcome::{Outcome, Status};
pub use runner::run;
