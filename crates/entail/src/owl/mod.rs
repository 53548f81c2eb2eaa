//! What the checker adds under OWL 2 RL: conclusions beyond the rules, and the limits of the
//! profile.

mod descriptions;
mod expression;
mod profile;
mod supposition;

pub(crate) use self::supposition::add_lemmas;
