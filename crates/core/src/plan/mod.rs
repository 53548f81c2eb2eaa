//! The compiler: from rules to the clauses that the kernel runs. It goes by form, never by name.
//!
//! | a rule that | becomes | in |
//! | --- | --- | --- |
//! | has one data atom | a linear clause, and a report of each ground rule for the table | `linear` |
//! | makes a predicate transitive | a mark on that predicate, whose paths are walked | `paths` |
//! | replaces equal terms | copies towards the leader of each group | `equality` |
//! | relates all pairs that share a key | a tie from each of them to one leader | `pairs` |
//! | is over a list | one ground rule for each list | `lists` |
//! | is none of these | a join, and a report of the roles that it wants | `builder` |

mod builder;
mod clause;
mod compiled;
mod compiler;
mod equality;
mod linear;
mod lists;
mod pairs;
mod paths;
pub(crate) mod relation;
mod role;

pub(crate) use clause::{Clause, Effect, End, Head, Layer, Placing};
pub(crate) use compiled::{Cycles, Hidden, Linear, Plan};
pub(crate) use compiler::compile;
pub(crate) use lists::Instance;
pub(crate) use role::{Need, Role, Want};
