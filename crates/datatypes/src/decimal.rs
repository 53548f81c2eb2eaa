//! Decimals of any length, kept as their digits.

use std::cmp::Ordering;

use crate::Region;
use crate::cursor::Cursor;

/// A decimal without leading or trailing zeros. Zero is not negative.
pub(crate) struct Decimal<'a> {
    pub(crate) negative: bool,
    pub(crate) whole: &'a str,
    pub(crate) fraction: &'a str,
}

impl<'a> Decimal<'a> {
    pub(crate) fn read(cursor: &mut Cursor<'a>) -> Option<Self> {
        let negative = cursor.sign();
        let whole = cursor.digits();
        let fraction = if cursor.eat('.') { cursor.digits() } else { "" };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let whole = whole.trim_start_matches('0');
        let fraction = fraction.trim_end_matches('0');
        Some(Self {
            negative: negative && !(whole.is_empty() && fraction.is_empty()),
            whole,
            fraction,
        })
    }

    pub(crate) fn region(&self) -> Region {
        const UPPER_BOUNDS: [(i128, Region); 14] = [
            (i64::MIN as i128 - 1, Region::BelowLong),
            (i32::MIN as i128 - 1, Region::NegativeLong),
            (i16::MIN as i128 - 1, Region::NegativeInt),
            (i8::MIN as i128 - 1, Region::NegativeShort),
            (-1, Region::NegativeByte),
            (0, Region::Zero),
            (i8::MAX as i128, Region::PositiveByte),
            (u8::MAX as i128, Region::UnsignedByte),
            (i16::MAX as i128, Region::PositiveShort),
            (u16::MAX as i128, Region::UnsignedShort),
            (i32::MAX as i128, Region::PositiveInt),
            (u32::MAX as i128, Region::UnsignedInt),
            (i64::MAX as i128, Region::PositiveLong),
            (u64::MAX as i128, Region::UnsignedLong),
        ];
        if !self.fraction.is_empty() {
            return Region::Fraction;
        }
        let magnitude = if self.whole.is_empty() {
            0
        } else {
            self.whole.parse().unwrap_or(i128::MAX)
        };
        let number = if self.negative { -magnitude } else { magnitude };
        UPPER_BOUNDS
            .iter()
            .find(|(bound, _)| number <= *bound)
            .map_or(Region::AboveUnsignedLong, |&(_, region)| region)
    }

    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let magnitude = |number: &Self| (number.whole.len(), number.whole, number.fraction);
        let order = magnitude(self).cmp(&magnitude(other));
        other.negative.cmp(&self.negative).then(if self.negative {
            order.reverse()
        } else {
            order
        })
    }
}
