//! What a literal denotes.

use std::borrow::Cow;

use crate::Region;

/// A value. Two literals denote the same thing exactly if their values are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Value<'a> {
    region: Region,
    key: Cow<'a, str>,
}

impl<'a> Value<'a> {
    pub(crate) fn new(region: Region, key: impl Into<Cow<'a, str>>) -> Self {
        Self {
            region,
            key: key.into(),
        }
    }

    /// The region that holds the value.
    pub fn region(&self) -> Region {
        self.region
    }

    /// Text that tells the value from the others in its region.
    pub fn key(&self) -> &str {
        &self.key
    }
}
