//! The checker's answers in the terms of the user's files: as text, as JSON through serde, and as DOT.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod proof;
mod report;
mod text;

pub use proof::{Names, Proof, Source, SpelledTriple, Step};
pub use report::{Clash, Failure, Question, Report, Verdict};
