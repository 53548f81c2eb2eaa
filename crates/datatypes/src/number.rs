//! Booleans, unbounded decimals, and floating-point numbers.

use std::cmp::Ordering;

use crate::cursor::Cursor;
use crate::{Datatype, Region, Value};

/// A decimal without leading or trailing zeros. Zero is not negative.
struct Decimal<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
}

impl<'a> Decimal<'a> {
    fn read(cursor: &mut Cursor<'a>) -> Option<Self> {
        let negative = cursor.sign();
        let whole = cursor.digits();
        let fraction = if cursor.eat('.') { cursor.digits() } else { "" };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (whole, fraction) = (
            whole.trim_start_matches('0'),
            fraction.trim_end_matches('0'),
        );
        Some(Self {
            negative: negative && !(whole.is_empty() && fraction.is_empty()),
            whole,
            fraction,
        })
    }

    fn region(&self) -> Region {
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
            .map_or(Region::AboveUnsignedLong, |pair| pair.1)
    }

    fn compare(&self, other: &Self) -> Ordering {
        let magnitude = |number: &Self| (number.whole.len(), number.whole, number.fraction);
        let order = magnitude(self).cmp(&magnitude(other));
        other.negative.cmp(&self.negative).then(if self.negative {
            order.reverse()
        } else {
            order
        })
    }
}

pub(crate) fn boolean(text: &str) -> Option<Value<'_>> {
    match text {
        "true" | "1" => Some(Value::new(Region::Boolean, "true")),
        "false" | "0" => Some(Value::new(Region::Boolean, "false")),
        _ => None,
    }
}

pub(crate) fn decimal(text: &str) -> Option<Value<'_>> {
    let mut cursor = Cursor(text);
    let number = Decimal::read(&mut cursor)?;
    cursor.end()?;
    Some(match number.region() {
        Region::Fraction => {
            let sign = if number.negative { "-" } else { "" };
            Value::new(
                Region::Fraction,
                format!("{sign}{}.{}", number.whole, number.fraction),
            )
        }
        // The region holds the sign.
        region => Value::new(region, number.whole),
    })
}

pub(crate) fn integer(text: &str) -> Option<Value<'_>> {
    if text.contains('.') {
        None
    } else {
        decimal(text)
    }
}

/// Rust reads more spellings than XSD has, such as `inf` and `nan`.
fn floating_point(text: &str) -> Option<&str> {
    if !matches!(text, "INF" | "+INF" | "-INF" | "NaN") {
        let mut cursor = Cursor(text);
        Decimal::read(&mut cursor)?;
        if cursor.eat('e') || cursor.eat('E') {
            cursor.sign();
            cursor.digits().bytes().next()?;
        }
        cursor.end()?;
    }
    Some(text)
}

pub(crate) fn float(text: &str) -> Option<Value<'_>> {
    Some(Value::new(
        Region::Float,
        floating_point(text)?
            .parse::<f32>()
            .ok()?
            .to_bits()
            .to_string(),
    ))
}

pub(crate) fn double(text: &str) -> Option<Value<'_>> {
    Some(Value::new(
        Region::Double,
        floating_point(text)?
            .parse::<f64>()
            .ok()?
            .to_bits()
            .to_string(),
    ))
}

/// Compares two literals as numbers: exactly if both are decimals, and else as doubles.
/// `None` if one of them is no number.
pub fn compare_numbers(left: (&str, Datatype), right: (&str, Datatype)) -> Option<Ordering> {
    let read = |(lexical, datatype): (&str, Datatype)| match datatype.region(lexical)? {
        Region::Float => Some((false, f64::from(lexical.parse::<f32>().ok()?))),
        Region::Double => Some((false, lexical.parse().ok()?)),
        region if region <= Region::AboveUnsignedLong => Some((true, lexical.parse().ok()?)),
        _ => None,
    };
    match (read(left)?, read(right)?) {
        ((true, _), (true, _)) => {
            Some(Decimal::read(&mut Cursor(left.0))?.compare(&Decimal::read(&mut Cursor(right.0))?))
        }
        ((_, left), (_, right)) => left.partial_cmp(&right),
    }
}
