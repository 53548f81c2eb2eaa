//! The members of each key, and their leader.
//!
//! The leader is a member of the least rank. So it stays the leader in all later iterations of the
//! round, and what is derived from it is monotone.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hence_terms::Id;
use rustc_hash::FxBuildHasher;

use super::records::{Key, NEVER, Pair, Rank, Shift, Upkeep};
use super::relation::{Record, Relation, Update};

#[derive(Clone, Copy, PartialEq)]
struct Leader {
    term: Id,
    rank: Rank,
}

const NO_LEADER: Leader = Leader {
    term: Id::NONE,
    rank: NEVER,
};

struct Group {
    key: Key,
    leader: Leader,
}

/// A member and its leader, and how the rank of that pair has changed.
pub(super) struct Tie<'a> {
    pub(super) key: &'a Key,
    pub(super) member: Id,
    pub(super) leader: Id,
    pub(super) shift: Shift,
}

#[derive(Default)]
pub(super) struct Groups {
    groups: Vec<Group>,
    /// The positions in `groups` that are in use.
    numbers: HashTable<u32>,
    free: Vec<u32>,
    /// From each group's position, counted from 1, to its members.
    members: Relation,
}

fn hash(key: &Key) -> u64 {
    FxBuildHasher.hash_one(key)
}

impl Groups {
    pub(super) fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// What stands for `key` as the subject of an [`Update`].
    pub(super) fn name(&mut self, key: Key) -> Id {
        let Self {
            groups,
            numbers,
            free,
            ..
        } = self;
        if let Some(&number) =
            numbers.find(hash(&key), |&number| groups[number as usize].key == key)
        {
            return Id(number + 1);
        }
        let key_hash = hash(&key);
        let group = Group {
            key,
            leader: NO_LEADER,
        };
        let number = free.pop().unwrap_or(groups.len() as u32);
        match groups.get_mut(number as usize) {
            Some(unused) => *unused = group,
            None => groups.push(group),
        }
        numbers.insert_unique(key_hash, number, |&other| hash(&groups[other as usize].key));
        Id(number + 1)
    }

    /// Applies all `updates` of the iteration `rank`, and gives `emit` each tie that changes.
    /// Returns the members that are due at a later iteration.
    pub(super) fn write(
        &mut self,
        updates: Vec<Update>,
        rank: Rank,
        can_lead: impl Fn(&Key, Id) -> bool,
        mut emit: impl FnMut(Tie<'_>),
    ) -> Vec<(Pair, Rank)> {
        let due = self.members.count_derivations(updates, rank).due;
        let records = self.members.records();
        let changed: Vec<Record> = self
            .members
            .changed()
            .iter()
            .map(|&number| records[number as usize])
            .collect();
        for changed in changed.chunk_by(|one, other| one.pair[0] == other.pair[0]) {
            let name = changed[0].pair[0];
            let Group { key, leader } = &mut self.groups[name.0 as usize - 1];
            let old = *leader;
            let has_left = changed
                .iter()
                .any(|record| record.pair[1] == old.term && record.rank.after > old.rank);
            let mut new = if has_left { NO_LEADER } else { old };
            let mut elect = |record: &Record| {
                if record.rank.after < new.rank && can_lead(key, record.pair[1]) {
                    new = Leader {
                        term: record.pair[1],
                        rank: record.rank.after,
                    };
                }
            };
            if has_left {
                self.members.visit([name, Id::NONE], &mut elect);
            } else {
                changed.iter().for_each(&mut elect);
            }
            *leader = new;
            let mut tie = |record: &Record, leader: Leader, shift: Shift| {
                if leader != NO_LEADER {
                    emit(Tie {
                        key,
                        member: record.pair[1],
                        leader: leader.term,
                        shift: shift.at_least(leader.rank),
                    });
                }
            };
            if new == old {
                for record in changed {
                    tie(record, new, record.rank);
                }
            } else {
                self.members.visit([name, Id::NONE], |record| {
                    tie(
                        record,
                        old,
                        Shift {
                            after: NEVER,
                            ..record.rank
                        },
                    );
                    tie(
                        record,
                        new,
                        Shift {
                            before: NEVER,
                            ..record.rank
                        },
                    );
                });
            }
        }
        if self.members.end_iteration(Upkeep::Incremental) > 0 {
            self.free_empty();
        }
        due
    }

    fn free_empty(&mut self) {
        let mut has_members = vec![false; self.groups.len()];
        for record in self.members.records() {
            has_members[record.pair[0].0 as usize - 1] = true;
        }
        self.numbers.retain(|&mut number| {
            if !has_members[number as usize] {
                self.free.push(number);
            }
            has_members[number as usize]
        });
    }
}
