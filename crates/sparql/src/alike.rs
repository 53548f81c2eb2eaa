//! When a join takes two terms for one. Queries and rules must agree on that.

use std::borrow::Cow;
use std::hash::BuildHasher;

use hence_datatypes::Datatypes;
use hence_terms::{Id, text};
use rustc_hash::FxBuildHasher;

/// Terms whose literals match by value.
pub trait Alike {
    /// The text of a term.
    fn spelling(&self, term: Id) -> &str;

    /// The datatypes whose literals match by value.
    fn by_value(&self) -> Datatypes;

    /// Whether another term may be alike.
    #[inline]
    fn goes_by_value(&self, term: Id) -> bool {
        term.is_literal() && self.by_value() != Datatypes::NONE
    }

    /// The text of the term that stands for the value of a literal.
    fn value_text(&self, literal: Id) -> Cow<'_, str> {
        text::of_value(self.spelling(literal), self.by_value())
    }

    /// Whether a join takes the two for one.
    #[inline]
    fn are_alike(&self, one: Id, other: Id) -> bool {
        one == other
            || self.goes_by_value(one)
                && other.is_literal()
                && self.value_text(one) == self.value_text(other)
    }

    /// A number that terms share if they [are alike](Self::are_alike).
    #[inline]
    fn join_hash(&self, term: Id) -> u64 {
        if self.goes_by_value(term) {
            FxBuildHasher.hash_one(&*self.value_text(term))
        } else {
            term.0.into()
        }
    }
}
