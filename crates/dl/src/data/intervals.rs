//! Unions of intervals.

use super::rational::Rational;

/// A place between numbers: just below one, or just above it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cut {
    Start,
    At(Rational, Side),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Below,
    Above,
}

/// The numbers that have an odd count of these ascending cuts below them.
#[derive(Clone, Debug, Default)]
pub(super) struct Intervals(Vec<Cut>);

impl Intervals {
    pub(super) fn between(low: Cut, high: Cut) -> Self {
        if low < high {
            Self(vec![low, high])
        } else {
            Self::default()
        }
    }

    /// From `least` to `greatest`, both included. `None` is no bound.
    pub(super) fn closed(least: Option<i128>, greatest: Option<i128>) -> Self {
        let cut = |number, side| Cut::At(Rational::integer(number), side);
        Self::between(
            least.map_or(Cut::Start, |least| cut(least, Side::Below)),
            greatest.map_or(Cut::End, |greatest| cut(greatest, Side::Above)),
        )
    }

    /// The two ends of each interval.
    pub(super) fn iter(&self) -> impl Iterator<Item = &[Cut; 2]> {
        self.0.as_chunks().0.iter()
    }

    pub(super) fn contains(&self, number: &Rational) -> bool {
        let below = self.0.partition_point(|cut| match cut {
            Cut::Start => true,
            Cut::At(at, Side::Below) => at <= number,
            Cut::At(at, Side::Above) => at < number,
            Cut::End => false,
        });
        below % 2 == 1
    }

    pub(super) fn complement(&self) -> Self {
        let ends = [[Cut::Start].as_slice(), &self.0, &[Cut::End]].concat();
        let gaps = ends.as_chunks::<2>().0.iter();
        Self(
            gaps.filter(|[low, high]| low < high)
                .flatten()
                .cloned()
                .collect(),
        )
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        let mut cuts = Vec::new();
        let mut ours = self.iter().peekable();
        let mut theirs = other.iter().peekable();
        while let (Some([low, high]), Some([other_low, other_high])) = (ours.peek(), theirs.peek())
        {
            let shared = [low.max(other_low), high.min(other_high)];
            if shared[0] < shared[1] {
                cuts.extend(shared.map(Cut::clone));
            }
            if high < other_high {
                ours.next();
            } else {
                theirs.next();
            }
        }
        Self(cuts)
    }
}
