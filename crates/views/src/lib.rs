//! Views: the rules that negate, compute, count, make nodes or name graphs. They come from the
//! definitions of Networked Graphs, from CONSTRUCT queries, and from N3.
//!
//! Their meaning is the well-founded model, in which the regime's rules take part. From the bottom
//! up, and each importing only what is below it:
//!
//! - `source` and `definitions` have the rules as they are written, and `translate` hands the plain
//!   ones to the kernel.
//! - `algebra` and `program` are their compiled form, which `compile` makes.
//! - `solve` finds the solutions of a pattern that agree with some bindings, and `tables` holds what
//!   has been aggregated.
//! - `plan` orders the rules into strata, by what they read and what follows from what they derive.
//! - `account` tells how a quad is concluded.
//! - `keep` keeps the conclusions current.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod account;
mod algebra;
mod compile;
mod definitions;
mod dependencies;
mod describe;
mod graphs;
mod keep;
mod plan;
mod program;
mod rule_set;
mod solve;
mod source;
mod tables;
mod terms;
mod translate;

pub use definitions::{Prologue, Prologues, is_definition};
pub use rule_set::RuleSet;
