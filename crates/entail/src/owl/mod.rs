//! What the checker adds under OWL 2 RL: conclusions beyond the rules, and the limits of the
//! profile.

mod descriptions;
mod expression;
mod groups;
mod lists;
mod mirror;
mod profile;
mod sorts;
mod supposer;
mod supposition;

pub use self::profile::OutsideAxiom;
pub(crate) use self::profile::axioms_outside_rl;
pub(crate) use self::supposer::add_lemmas;
