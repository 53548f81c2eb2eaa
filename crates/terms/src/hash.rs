//! The hash of a term's text, which a batch computes once and the dictionary uses again.

use std::hash::{BuildHasher, Hasher};
use std::sync::LazyLock;

/// The hash of a term's text. Its seed is random, so that no input can be made to collide.
#[inline]
pub(crate) fn hash(text: &[u8]) -> u64 {
    static STATE: LazyLock<foldhash::fast::RandomState> = LazyLock::new(Default::default);
    let mut hasher = STATE.build_hasher();
    hasher.write(text);
    hasher.finish()
}
