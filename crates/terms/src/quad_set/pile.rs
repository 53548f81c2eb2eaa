//! Quads on their way into a set.

use crate::Quad;

/// So many keys sort within the cache.
pub(super) const RUN: usize = 1 << 15;

/// A pile is a list of quads in no order, repeats allowed, that waits to be added to a set. It lies
/// in parts, which threads can sort apart and which never move once they are full.
#[derive(Default)]
pub struct Pile(pub Vec<Vec<Quad>>);

impl Pile {
    /// Adds `quad` to the last part, or to a new one if that is full.
    #[inline]
    pub fn push(&mut self, quad: Quad) {
        match self.0.last_mut() {
            Some(part) if part.len() < RUN => part.push(quad),
            _ => self.0.push(vec![quad]),
        }
    }
}
