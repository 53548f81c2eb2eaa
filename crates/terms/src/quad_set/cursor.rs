//! Many searches in one set.

use super::order::{Order, greatest_key, least_key};
use super::range::Range;
use super::tree::{Tree, keys_from};
use crate::Id;

/// Searches a [`QuadSet`](crate::QuadSet). A search that ends near the one before it is several
/// times as fast as the set's own.
#[derive(Clone)]
pub struct Cursor<'a> {
    root: &'a Tree,
    order: Order,
    /// Where the last search ended.
    leaf: &'a [u128],
}

impl<'a> Cursor<'a> {
    pub(super) fn new(root: &'a Tree, order: Order) -> Self {
        Self {
            root,
            order,
            leaf: &[],
        }
    }

    /// The quads whose leading fields, in the set's order, are `prefix`.
    #[inline]
    pub fn range(&mut self, prefix: &[Id]) -> Range<'a> {
        let key = least_key(prefix);
        if !matches!(self.leaf, [first, .., last] if (*first..=*last).contains(&key)) {
            self.leaf = self.root.leaf_from(key);
        }
        let keys = keys_from(self.leaf, key);
        Range::new(self.root, self.order, keys, greatest_key(prefix))
    }
}
