//! The global restrictions of OWL 2 DL: section 11 of the structural specification.
//!
//! Only those that decidability rests on are checked. So a premise may have anonymous individuals
//! anywhere, since there they act as names.

mod breach;
mod data;
mod dependencies;
mod properties;

use hence_terms::Dictionary;

pub use self::breach::Breach;
use crate::Axiom;

/// Finds the first breach of the global restrictions, if the axioms have one.
pub fn check_restrictions(axioms: &[Axiom], dictionary: &Dictionary) -> Result<(), Breach> {
    properties::check_simple(axioms, dictionary)?;
    properties::check_regular(axioms, dictionary)?;
    data::check_top_property(axioms, dictionary)?;
    data::check_definitions(axioms, dictionary)
}
