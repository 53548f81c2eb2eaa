//! The terms that the evaluator passes around.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use hence_terms::Id;

/// Two terms are equal if they have one value, so joins match literals as patterns do.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    /// The id of the value, or [`Id::NONE`] if the dictionary has none.
    pub(crate) value: Id,
    pub(crate) spelling: Spelling,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spelling {
    Stored(Id),
    /// A term of the query, or one that it computed.
    Other(Rc<oxrdf::Term>),
}

impl Term {
    /// A term that is its own value.
    pub(crate) fn plain(id: Id) -> Self {
        Self {
            value: id,
            spelling: Spelling::Stored(id),
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && (self.value != Id::NONE || self.spelling == other.spelling)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if self.value == Id::NONE {
            self.spelling.hash(state)
        } else {
            self.value.hash(state)
        }
    }
}
