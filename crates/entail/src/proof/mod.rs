//! Proofs. They are found on demand, backward from the goal, so a closure keeps no record for them.

mod builder;
mod goals;
mod prover;
mod step;

pub use self::step::{Proof, Reason, Step};
