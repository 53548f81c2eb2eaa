//! A set of candidates: a sorted list while it is small, and else a bit for each value.

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Domain {
    Sparse(Vec<u32>),
    Dense {
        /// The last word is not 0.
        bits: Vec<u64>,
        /// How many are set.
        len: usize,
    },
}

impl Domain {
    pub(super) fn from_values(mut values: Vec<u32>) -> Self {
        let bound = values
            .iter()
            .max()
            .map_or(0, |&greatest| greatest as usize + 1);
        if values.len() > 64 + bound / 32 {
            let mut bits = vec![0; bound.div_ceil(64)];
            for value in values {
                bits[value as usize / 64] |= 1 << (value % 64);
            }
            let len = bits
                .iter()
                .map(|word: &u64| word.count_ones() as usize)
                .sum();
            return Self::Dense { bits, len };
        }
        values.sort_unstable();
        values.dedup();
        Self::Sparse(values)
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Sparse(values) => values.len(),
            Self::Dense { len, .. } => *len,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(super) fn contains(&self, value: u32) -> bool {
        match self {
            Self::Sparse(values) => values.binary_search(&value).is_ok(),
            Self::Dense { bits, .. } => bits
                .get(value as usize / 64)
                .is_some_and(|word| word >> (value % 64) & 1 == 1),
        }
    }

    pub(super) fn first(&self) -> Option<u32> {
        self.first_from(0)
    }

    /// The least value that is not below `least`.
    pub(super) fn first_from(&self, least: u32) -> Option<u32> {
        match self {
            Self::Sparse(values) => values
                .get(values.partition_point(|&value| value < least))
                .copied(),
            Self::Dense { bits, .. } => {
                (least..bits.len() as u32 * 64).find(|&value| self.contains(value))
            }
        }
    }

    #[inline]
    pub(super) fn for_each(&self, mut visit: impl FnMut(u32)) {
        match self {
            Self::Sparse(values) => {
                for &value in values {
                    visit(value);
                }
            }
            Self::Dense { bits, .. } => {
                for (mut word, base) in bits.iter().copied().zip((0..).step_by(64)) {
                    while word != 0 {
                        visit(base + word.trailing_zeros());
                        word &= word - 1;
                    }
                }
            }
        }
    }

    pub(super) fn filter(&self, mut keep: impl FnMut(u32) -> bool) -> Self {
        let mut kept = Vec::with_capacity(self.len());
        self.for_each(|value| {
            if keep(value) {
                kept.push(value);
            }
        });
        Self::from_values(kept)
    }
}
