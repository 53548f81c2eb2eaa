//! Decides whether one graph entails another, and says why or why not.
//!
//! A [`Premise`] is a closure that holds all that a conclusion could ask for. The conclusion
//! follows if its blank nodes can be mapped so that the closure has each of its triples.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod alike;
mod clash;
mod contradiction;
mod datatyped;
mod decide;
mod homomorphism;
mod inconsistency;
mod lemma;
mod marks;
mod near_miss;
mod owl;
mod premise;
mod prepare;
mod proof;
mod ruled;
mod unused;
mod values;
mod verdict;
mod watch;

pub use clash::Clash;
pub use contradiction::Contradiction;
pub use inconsistency::Inconsistency;
pub use owl::OutsideAxiom;
pub use premise::Premise;
pub use proof::{Proof, Reason, Step};
pub use unused::Unused;
pub use verdict::{Failure, Mapping, Verdict};
pub use watch::Watch;
