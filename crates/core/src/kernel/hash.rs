//! Hashes that keep neighbouring ids in one cache line. Facts come in the order of their subjects,
//! and a large table is far beyond the cache, so this spares most of its misses.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hasher};

use hence_terms::Id;
use rustc_hash::FxBuildHasher;

/// Ids that differ only in so many bits are neighbours. More would make long probes.
const NEAR_BITS: u32 = 3;

/// The hash of `node` with `other`. A table takes the position from its low bits, and tells
/// neighbours apart by the top ones.
#[inline]
pub(super) fn near(node: Id, other: Id) -> u64 {
    let offset = u64::from(node.0 % (1 << NEAR_BITS));
    let block = FxBuildHasher.hash_one(u64::from(node.0 >> NEAR_BITS) << 32 | u64::from(other.0));
    block ^ offset ^ offset << (u64::BITS - NEAR_BITS)
}

pub(super) type NodeMap<V> = HashMap<Id, V, BuildHasherDefault<NodeHasher>>;

/// Hashes one [`Id`].
#[derive(Default)]
pub(super) struct NodeHasher(u32);

impl Hasher for NodeHasher {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = self.0 << 8 | u32::from(byte);
        }
    }

    #[inline]
    fn write_u32(&mut self, id: u32) {
        self.0 = id;
    }

    #[inline]
    fn finish(&self) -> u64 {
        near(Id(self.0), Id::NONE)
    }
}
