//! From the algebra to a pipeline of operators.
//!
//! A *row* has a *slot* for each variable, which holds an id or nothing. Each operator joins the rows
//! that it gets with the solutions of its pattern, so what is bound already narrows its lookups. Where
//! that would let an expression see a variable that is not in its scope, the pattern is *isolated*:
//! it is evaluated alone, and joined by a hash table.

mod block;
mod counts;
mod draft;
mod filters;
mod join_order;
mod modifiers;
mod operator;
mod planner;
mod tables;

pub(crate) use operator::*;
pub(crate) use planner::Planner;
