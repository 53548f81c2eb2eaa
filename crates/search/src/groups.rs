//! Groups of triples, within a cap on their size.

use hence_terms::Triple;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scope::Scope;
use crate::words::Rank;

pub(crate) struct Group {
    /// That of the hit which the group grew from. Of two joined groups, the worse.
    pub(crate) rank: Rank,
    /// The hit comes first, and the rings around it follow.
    pub(crate) triples: Vec<Triple>,
}

/// A group found no room.
pub(crate) struct Full;

/// Distinct groups, and the triples that they may still take.
pub(crate) struct Groups {
    list: Vec<Group>,
    /// The sorted triples of each group.
    seen: FxHashSet<Vec<Triple>>,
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

    /// The groups by rank, and within one rank as they came.
    pub(crate) fn into_list(mut self) -> Vec<Group> {
        self.list.sort_by_key(|group| group.rank);
        self.list
    }

    /// The first group always fits. A repeat takes room too, so that room bounds the work.
    pub(crate) fn add(&mut self, mut group: Group) -> Result<(), Full> {
        let mut sorted = group.triples.clone();
        sorted.sort_unstable();
        sorted.dedup();
        if sorted.len() > self.room && !self.list.is_empty() {
            return Err(Full);
        }
        if sorted.len() < group.triples.len() {
            let mut met = FxHashSet::default();
            group.triples.retain(|&triple| met.insert(triple));
        }
        self.room = self.room.saturating_sub(sorted.len());
        if !sorted.is_empty() && self.seen.insert(sorted) {
            self.list.push(group);
        }
        Ok(())
    }

    /// Adds the union of each group of `left` with each of `right` that shares a triple with it,
    /// from the best rank on.
    pub(crate) fn add_joined(
        &mut self,
        left: &[Group],
        right: &[Group],
        scope: &Scope<'_>,
    ) -> Result<(), Full> {
        let mut holders = FxHashMap::<Triple, Vec<usize>>::default();
        for (number, group) in right.iter().enumerate() {
            for &triple in &group.triples {
                holders.entry(triple).or_default().push(number);
            }
        }
        for rank in [Rank::Exact, Rank::Prefix, Rank::Inside, Rank::Elsewhere] {
            // Both sides are in the order of rank, so no worse group is looked at.
            let end = right.partition_point(|group| group.rank <= rank);
            for group in left.iter().take_while(|group| group.rank <= rank) {
                if scope.must_stop() {
                    return Err(Full);
                }
                let mut partners = Vec::new();
                for numbers in group
                    .triples
                    .iter()
                    .filter_map(|triple| holders.get(triple))
                {
                    partners.extend(numbers.iter().copied().take_while(|&number| number < end));
                }
                partners.sort_unstable();
                partners.dedup();
                for number in partners {
                    let partner = &right[number];
                    if group.rank.max(partner.rank) == rank {
                        let triples = [&group.triples[..], &partner.triples].concat();
                        self.add(Group { rank, triples })?;
                    }
                }
            }
        }
        Ok(())
    }
}
