//! Sets whose members are counted in and out.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// Changes the count of `key`, and says whether the key came or went.
pub(crate) fn count<K: Ord>(counts: &mut BTreeMap<K, i64>, key: K, diff: i64) -> bool {
    match counts.entry(key) {
        Entry::Vacant(entry) => {
            entry.insert(diff);
            true
        }
        Entry::Occupied(entry) if *entry.get() + diff == 0 => {
            entry.remove();
            true
        }
        Entry::Occupied(mut entry) => {
            *entry.get_mut() += diff;
            false
        }
    }
}
