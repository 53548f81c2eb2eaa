//! OWL 2 ontologies as the structural specification has them: axioms and class expressions.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod from_triples;
pub mod manchester;
mod model;
mod restrictions;
mod to_triples;
mod vocabulary;

pub use from_triples::{
    Claim, Conclusion, Flaw, Mapped, MappingError, conclusion_from_triples, from_triples,
};
pub use model::*;
pub use restrictions::{Breach, check_restrictions};
pub use to_triples::{Sink, Translator, to_triples};
pub use vocabulary::Word;
