//! A cursor over neighbouring quads of a set.

use super::order::{Order, greatest_key};
use super::tree::Tree;
use crate::{Id, Quad};

/// Neighbouring quads of a [`QuadSet`](crate::QuadSet), in its order.
#[derive(Clone)]
pub struct Range<'a> {
    root: &'a Tree,
    order: Order,
    /// What is left of the current leaf. Empty only at the end.
    keys: &'a [u128],
    /// No key of the range is greater.
    last: u128,
}

impl<'a> Range<'a> {
    #[inline]
    pub(super) fn new(root: &'a Tree, order: Order, keys: &'a [u128], last: u128) -> Self {
        Self {
            root,
            order,
            keys,
            last,
        }
    }

    #[inline]
    pub(super) fn peek_key(&self) -> Option<u128> {
        self.keys.first().copied().filter(|&key| key <= self.last)
    }

    /// The next quad, without taking it.
    #[inline]
    pub fn peek(&self) -> Option<Quad> {
        self.peek_key().map(|key| self.order.quad(key))
    }

    /// The first two fields of the next quad as one number, which is the greatest at the end.
    #[inline]
    pub fn head(&self) -> u64 {
        self.peek_key().map_or(u64::MAX, head_of)
    }

    /// Takes the quads whose [`Range::head`] is `head`, and gives the last two fields of each.
    #[inline]
    pub fn drain_at(&mut self, head: u64, mut visit: impl FnMut(Id, Id)) {
        while let Some((&key, rest)) = self.keys.split_first()
            && head_of(key) == head
        {
            self.keys = if rest.is_empty() {
                self.root.seek(key + 1)
            } else {
                rest
            };
            visit(Id((key >> 32) as u32), Id(key as u32));
        }
    }

    /// Goes on after the last quad that starts with `prefix`.
    pub fn skip_past(&mut self, prefix: &[Id]) {
        if self.keys.is_empty() {
            return;
        }
        let last = greatest_key(prefix);
        if let Some(near) = self.keys.iter().take(16).position(|&key| key > last) {
            self.keys = &self.keys[near..];
        } else if let Some(next) = last.checked_add(1) {
            self.keys = self.root.seek(next);
        } else {
            self.keys = &[];
        }
    }
}

impl Iterator for Range<'_> {
    type Item = Quad;

    #[inline]
    fn next(&mut self) -> Option<Quad> {
        let (&key, rest) = self.keys.split_first()?;
        if key > self.last {
            return None;
        }
        self.keys = if rest.is_empty() && key < self.last {
            self.root.seek(key + 1)
        } else {
            rest
        };
        Some(self.order.quad(key))
    }
}

#[inline]
fn head_of(key: u128) -> u64 {
    (key >> 64) as u64
}
