//! Groups of triples, within a cap on their size.

use hence_terms::Triple;
use rustc_hash::{FxHashMap, FxHashSet};

/// In order, and each once.
pub(crate) type Group = Vec<Triple>;

/// A group found no room.
pub(crate) struct Full;

/// Distinct groups, and the triples that they may still take.
pub(crate) struct Groups {
    list: Vec<Group>,
    seen: FxHashSet<Group>,
    room: usize,
}

impl Groups {
    pub(crate) fn new(room: usize) -> Self {
        Self {
            list: Vec::new(),
            seen: FxHashSet::default(),
            room,
        }
    }

    pub(crate) fn into_list(self) -> Vec<Group> {
        self.list
    }

    /// The first group always fits. A repeat takes room too, so that room bounds the work.
    pub(crate) fn add(&mut self, mut group: Group) -> Result<(), Full> {
        group.sort_unstable();
        group.dedup();
        if group.len() > self.room && !self.list.is_empty() {
            return Err(Full);
        }
        self.room = self.room.saturating_sub(group.len());
        if !group.is_empty() && self.seen.insert(group.clone()) {
            self.list.push(group);
        }
        Ok(())
    }

    /// Adds the union of each group of `left` with each of `right` that shares a triple with it.
    pub(crate) fn add_joined(&mut self, left: &[Group], right: &[Group]) -> Result<(), Full> {
        let mut holders = FxHashMap::<Triple, Vec<usize>>::default();
        for (number, group) in right.iter().enumerate() {
            for &triple in group {
                holders.entry(triple).or_default().push(number);
            }
        }
        for group in left {
            let mut met = FxHashSet::default();
            let partners = group.iter().filter_map(|triple| holders.get(triple));
            for &number in partners.flatten() {
                if met.insert(number) {
                    self.add([&group[..], &right[number]].concat())?;
                }
            }
        }
        Ok(())
    }
}
