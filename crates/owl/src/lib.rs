//! OWL 2 ontologies as the structural specification has them: axioms and class expressions.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod model;

pub use model::*;
