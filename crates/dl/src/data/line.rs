//! The spaces with an order, and which values lie at each number of theirs.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::MANY;
use super::intervals::{Cut, Intervals, Side};
use super::rational::Rational;
use super::value::{Content, Value};

/// The greatest offset of a time zone, in minutes.
pub(super) const MAX_OFFSET: i16 = 14 * 60;
const OFFSETS: RangeInclusive<i16> = -MAX_OFFSET..=MAX_OFFSET;
pub(super) const MINUTES_A_DAY: i16 = 24 * 60;

/// A space whose values lie at numbers. The first four make up `owl:real`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Line {
    Integer,
    /// The decimals that are no integers.
    Decimal,
    /// The rationals that are no decimals.
    Rational,
    Irrational,
    /// Numbered in order: -0 is at -1, +0 at 0, and NaN just above infinity.
    Float,
    Double,
    Boolean,
    /// In seconds, as if in UTC.
    LocalDateTime,
    /// In seconds. Each instant has a value for each time zone: they are equal, but not identical.
    ZonedDateTime,
    /// At the minute when the day begins.
    LocalDate,
    ZonedDate,
}

impl Line {
    /// The line of a real number.
    pub(super) fn of_real(number: &Rational) -> Self {
        if number.is_integer() {
            Self::Integer
        } else if number.is_decimal() {
            Self::Decimal
        } else {
            Self::Rational
        }
    }

    /// The number of positive infinity, on a line of floating-point numbers.
    pub(super) fn infinity(self) -> Option<i128> {
        match self {
            Self::Float => Some(f32::INFINITY.to_bits().into()),
            Self::Double => Some(f64::INFINITY.to_bits().into()),
            _ => None,
        }
    }

    /// The numbers that all values lie among.
    pub(super) fn extent(self) -> Intervals {
        match self.infinity() {
            Some(infinity) => Intervals::closed(Some(-infinity - 1), Some(infinity + 1)),
            None if self == Self::Boolean => Intervals::closed(Some(0), Some(1)),
            None => Intervals::closed(None, None),
        }
    }

    /// Whether there are infinitely many values between any two. Otherwise all are at integers.
    fn is_dense(self) -> bool {
        matches!(
            self,
            Self::Decimal
                | Self::Rational
                | Self::Irrational
                | Self::LocalDateTime
                | Self::ZonedDateTime
        )
    }

    /// The time zone of each value at `number`. On a discrete line, that must be an integer.
    fn offsets_at(self, number: &Rational) -> Vec<i16> {
        let minute = || {
            let minute = number.floor().mod_floor(&MINUTES_A_DAY.into());
            minute.to_i16().unwrap_or_default()
        };
        match self {
            Self::Decimal | Self::Rational | Self::Irrational if Self::of_real(number) != self => {
                Vec::new()
            }
            Self::LocalDate if minute() != 0 => Vec::new(),
            Self::ZonedDateTime => OFFSETS.collect(),
            Self::ZonedDate => [-minute(), MINUTES_A_DAY - minute()]
                .into_iter()
                .filter(|offset| OFFSETS.contains(offset))
                .collect(),
            _ => vec![0],
        }
    }

    /// How many values lie in the interval.
    pub(super) fn count(self, interval: &[Cut; 2]) -> u64 {
        let [Cut::At(low, _), Cut::At(high, _)] = interval else {
            return MANY;
        };
        if self.is_dense() {
            return if low == high {
                self.offsets_at(low).len() as u64
            } else {
                MANY
            };
        }
        let [first, end] = integers(interval);
        let count = self.count_below(&end) - self.count_below(&first);
        count.to_u64().unwrap_or(MANY)
    }

    /// On a discrete line, how many values lie below `end`, give or take a constant.
    fn count_below(self, end: &BigInt) -> BigInt {
        let days = |minutes: BigInt| minutes.div_ceil(&MINUTES_A_DAY.into());
        match self {
            Self::LocalDate => days(end.clone()),
            Self::ZonedDate => OFFSETS.map(|offset| days(end + offset)).sum(),
            _ => end.clone(),
        }
    }

    /// Adds the values in the interval, which must have few.
    pub(super) fn list(self, interval: &[Cut; 2], values: &mut Vec<Value>) {
        let mut add = |number: &Rational| {
            for offset in self.offsets_at(number) {
                values.push(Value::new(Content::Point {
                    line: self,
                    number: number.clone(),
                    offset,
                }));
            }
        };
        if let (true, Cut::At(number, _)) = (self.is_dense(), &interval[0]) {
            return add(number);
        }
        let [mut next, end] = integers(interval);
        let step = match self {
            Self::LocalDate => MINUTES_A_DAY,
            _ => 1,
        };
        next = next.next_multiple_of(&step.into());
        while next < end {
            add(&Rational::integer(next.clone()));
            next += step;
        }
    }
}

/// The least integer above each end of a bounded interval.
fn integers(interval: &[Cut; 2]) -> [BigInt; 2] {
    interval.each_ref().map(|cut| match cut {
        Cut::At(number, Side::Below) if number.is_integer() => number.floor(),
        Cut::At(number, _) => number.floor() + 1,
        Cut::Start | Cut::End => BigInt::ZERO,
    })
}
