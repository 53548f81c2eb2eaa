//! The clashes that rules derive.
//!
//! The closure has only a fact `a hence:false b` for them. One cause can leave several facts, and
//! one fact can have several causes. So the bodies of the rules are matched again, and of the
//! matches with one cause the plainest is kept.

mod causes;
mod matched;
mod naming;
mod search;

pub use self::causes::Contradiction;
