//! The choices that a fact rests on, for backjumping.

/// A set of choices. A union costs one entry, and only a clash reads the set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Dependency(u32);

impl Dependency {
    /// That of a fact which holds whatever is chosen.
    pub(super) const NONE: Self = Self(0);
}

#[derive(Clone, Copy)]
enum Entry {
    Choice { level: u32 },
    Union(Dependency, Dependency),
}

/// The sets of all facts. Dependency `n` is entry `n - 1`.
#[derive(Clone, Default)]
pub(super) struct Dependencies {
    entries: Vec<Entry>,
    /// For each entry, the last reading that came to it.
    seen_in: Vec<u64>,
    readings: u64,
}

impl Dependencies {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.entries.truncate(len);
    }

    fn push(&mut self, entry: Entry) -> Dependency {
        self.entries.push(entry);
        Dependency(self.entries.len() as u32)
    }

    pub(super) fn of_choice(&mut self, level: u32) -> Dependency {
        self.push(Entry::Choice { level })
    }

    pub(super) fn of_choices(&mut self, levels: &[u32]) -> Dependency {
        let mut all = Dependency::NONE;
        for &level in levels {
            let choice = self.of_choice(level);
            all = self.union(all, choice);
        }
        all
    }

    #[inline]
    pub(super) fn union(&mut self, first: Dependency, second: Dependency) -> Dependency {
        if first == Dependency::NONE || first == second {
            second
        } else if second == Dependency::NONE {
            first
        } else {
            self.push(Entry::Union(first, second))
        }
    }

    pub(super) fn union_of(&mut self, sets: impl IntoIterator<Item = Dependency>) -> Dependency {
        let sets = sets.into_iter();
        sets.fold(Dependency::NONE, |all, set| self.union(all, set))
    }

    /// The levels of the choices in a set, sorted.
    pub(super) fn levels(&mut self, set: Dependency) -> Vec<u32> {
        self.readings += 1;
        if self.seen_in.len() < self.entries.len() {
            self.seen_in.resize(self.entries.len(), 0);
        }
        let mut levels = Vec::new();
        let mut stack = vec![set];
        while let Some(Dependency(number)) = stack.pop() {
            let Some(index) = (number as usize).checked_sub(1) else {
                continue;
            };
            if std::mem::replace(&mut self.seen_in[index], self.readings) != self.readings {
                match self.entries[index] {
                    Entry::Choice { level } => levels.push(level),
                    Entry::Union(first, second) => stack.extend([first, second]),
                }
            }
        }
        levels.sort_unstable();
        levels.dedup();
        levels
    }
}
