//! The order of numeric literals.

use std::cmp::Ordering;

use crate::cursor::Cursor;
use crate::decimal::Decimal;
use crate::{Datatype, Region};

/// A well-typed numeric literal.
struct Number<'a> {
    lexical: &'a str,
    is_decimal: bool,
    nearest_double: f64,
}

impl<'a> Number<'a> {
    fn read((lexical, datatype): (&'a str, Datatype)) -> Option<Self> {
        let region = datatype.region(lexical)?;
        let is_decimal = region <= Region::AboveUnsignedLong;
        let nearest_double = if region == Region::Float {
            f64::from(lexical.parse::<f32>().ok()?)
        } else if region == Region::Double || is_decimal {
            lexical.parse().ok()?
        } else {
            return None;
        };
        Some(Self {
            lexical,
            is_decimal,
            nearest_double,
        })
    }

    fn decimal(&self) -> Option<Decimal<'a>> {
        Decimal::read(&mut Cursor(self.lexical))
    }
}

/// Compares two literals as numbers: exactly if both are decimals, and else as doubles.
/// `None` if one of them is no number.
pub fn compare_numbers(left: (&str, Datatype), right: (&str, Datatype)) -> Option<Ordering> {
    let left = Number::read(left)?;
    let right = Number::read(right)?;
    if left.is_decimal && right.is_decimal {
        Some(left.decimal()?.compare(&right.decimal()?))
    } else {
        left.nearest_double.partial_cmp(&right.nearest_double)
    }
}
