//! SPARQL's operators, functions and aggregates (SPARQL 1.1 Query, sections 17 and 18.5.1), with
//! those of SPARQL 1.2 and the arithmetic of dates and durations. It knows no dataset.
//!
//! | file | its job |
//! | --- | --- |
//! | `term`, `value`, `number`, `temporal` | what an expression gives, and its arithmetic |
//! | `compare` | `=`, `<`, and the order of ORDER BY |
//! | `regex` | XPath's regular expressions |
//! | `expression`, `evaluator` | an expression whose variables are numbered, and its value in a solution |
//! | `function` | the calls, and the built-ins of N3 that compute |
//! | `aggregate` | the set functions |
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod aggregate;
mod compare;
mod evaluator;
mod expression;
mod failure;
mod function;
mod number;
mod regex;
mod temporal;
mod term;
mod value;

pub use aggregate::Accumulator;
pub use compare::order;
pub use evaluator::{Evaluator, Execution, Solution};
pub use expression::{Expression, Names, Unsupported};
pub use failure::{Failure, Outcome};
pub use function::n3::{BuiltIn, Shape, are_equal};
pub use regex::regex_fault;
pub use term::Term;
