//! A reasoner for OWL 2 DL under the Direct Semantics, which is the description logic SROIQ(D).
//!
//! 1. `knowledge` turns the axioms into concepts and rules.
//! 2. `saturation` finds for all classes at once what follows without a choice, and for most of
//!    them that nothing else does.
//! 3. `tableau` decides all that is left, by a search for a model.
//! 4. `reasoner` reduces each question to these two.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod concept;
mod data;
mod error;
mod justify;
mod knowledge;
mod label;
mod prover;
mod reasoner;
mod role;
mod saturation;
mod settings;
mod tableau;
mod taxonomy;

pub use error::Error;
pub use justify::{Goal, justify};
pub use reasoner::{Position, Reasoner, Types};
pub use settings::{Progress, Settings};
pub use taxonomy::Taxonomy;
