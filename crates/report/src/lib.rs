//! The checker's answers in the terms of the user's files: as text, as JSON through serde, and as
//! DOT.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod axioms;
mod dot;
mod names;
mod notes;
mod proof;
mod question;
mod report;
mod text;

pub use axioms::{SpelledAxiom, merge};
pub use names::Names;
pub use notes::notes_on;
pub use proof::{Proof, Source, SpelledTriple, Step};
pub use question::Question;
pub use report::{Clash, Failure, Report, Verdict};
