//! The records of a relation by one of their nodes, as linked lists in one array.

use std::collections::hash_map::Entry;

use hence_terms::Id;

use super::hash::NodeMap;

const END: u32 = u32::MAX;
/// A record is looked for only so far down its list. Beyond that it stays until the relation is
/// compacted, so a hub costs a deletion no more than any other node.
const REACH: usize = 32;

#[derive(Clone, Copy)]
struct List {
    newest: u32,
    len: u32,
}

#[derive(Default)]
pub(super) struct Index {
    lists: NodeMap<List>,
    /// For each record, the one before it in its list.
    older: Vec<u32>,
}

impl Index {
    /// Adds the next record.
    #[inline]
    pub(super) fn push(&mut self, node: Id) {
        let list = self.lists.entry(node).or_insert(List {
            newest: END,
            len: 0,
        });
        self.older.push(list.newest);
        list.newest = (self.older.len() - 1) as u32;
        list.len += 1;
    }

    pub(super) fn remove(&mut self, node: Id, record: u32) {
        let Entry::Occupied(mut entry) = self.lists.entry(node) else {
            return;
        };
        let list = entry.get_mut();
        if list.newest == record {
            list.newest = self.older[record as usize];
        } else {
            let is_newer = |&other: &u32| self.older[other as usize] == record;
            let newer = walk(&self.older, list.newest).take(REACH).find(is_newer);
            let Some(newer) = newer else { return };
            self.older[newer as usize] = self.older[record as usize];
        }
        list.len -= 1;
        if list.len == 0 {
            entry.remove();
        }
    }

    #[inline]
    pub(super) fn count(&self, node: Id) -> usize {
        self.lists.get(&node).map_or(0, |list| list.len as usize)
    }

    #[inline]
    pub(super) fn records(&self, node: Id) -> impl Iterator<Item = u32> {
        walk(
            &self.older,
            self.lists.get(&node).map_or(END, |list| list.newest),
        )
    }
}

#[inline]
fn walk(older: &[u32], mut next: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let record = next;
        next = *older.get(record as usize)?;
        Some(record)
    })
}
