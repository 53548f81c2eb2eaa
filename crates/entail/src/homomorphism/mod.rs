//! Maps the blank nodes of a pattern into a closure. The problem is NP-complete.
//!
//! No blank node is a predicate, so each constraint is on one variable or two. The solver finds
//! candidates outward from the most selective variable, folds every tree into the node that it
//! hangs from, and searches only the cycles that remain. Nothing recurses on the size of the input.

mod domain;
mod network;
mod pattern;
mod predicate;
mod relations;
mod search;
mod solver;

pub(crate) use self::pattern::Pattern;
pub(crate) use self::solver::Solver;
