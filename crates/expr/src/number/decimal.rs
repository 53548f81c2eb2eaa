//! Decimals of any size. Sums and products are exact.

use std::cmp::Ordering;
use std::fmt;

use super::integer::Integer;

/// A quotient has at least so many places, and so many significant digits.
const PRECISION: u32 = 18;

/// `units` divided by ten to the power of `places`. It may have trailing zeros.
#[derive(Clone, Debug)]
pub(crate) struct Decimal {
    units: Integer,
    places: u32,
}

/// The way to a whole number.
#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Floor,
    Ceiling,
    /// To the nearest, and from a half upwards.
    Nearest,
    TowardsZero,
}

impl From<Integer> for Decimal {
    fn from(units: Integer) -> Self {
        Self { units, places: 0 }
    }
}

impl From<i64> for Decimal {
    fn from(number: i64) -> Self {
        Integer::Small(number).into()
    }
}

impl Decimal {
    /// `text` is in the lexical space of xsd:decimal.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let Some((whole, fraction)) = text.split_once('.') else {
            return Integer::parse(text).map(Self::from);
        };
        let fraction = fraction.trim_end_matches('0');
        let zero = if whole.ends_with(|c: char| c.is_ascii_digit()) {
            ""
        } else {
            "0"
        };
        Some(Self {
            units: Integer::parse(&[whole, zero, fraction].concat())?,
            places: u32::try_from(fraction.len()).ok()?,
        })
    }

    /// The very value of a finite double, which has at most 1,074 places.
    pub(crate) fn exactly(number: f64) -> Option<Self> {
        if number.fract() == 0.0 {
            Self::parse(&format!("{number:.0}"))
        } else {
            Self::parse(&format!("{number:.1074}"))
        }
    }

    /// About how many digits it takes to write it.
    pub(crate) fn digits(&self) -> u32 {
        self.units.digits().max(self.places)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.units == Integer::ZERO
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.units < Integer::ZERO
    }

    /// The units, had it so many `places`, which are at least its own.
    #[inline]
    fn units_at(&self, places: u32) -> Integer {
        self.units
            .multiply(&Integer::power_of_ten(places - self.places))
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        let places = self.places.max(other.places);
        Self {
            units: self.units_at(places).add(&other.units_at(places)),
            places,
        }
    }

    pub(crate) fn negate(&self) -> Self {
        Self {
            units: self.units.negate(),
            places: self.places,
        }
    }

    pub(crate) fn multiply(&self, other: &Self) -> Self {
        Self {
            units: self.units.multiply(&other.units),
            places: self.places + other.places,
        }
    }

    /// The quotient, rounded half to even. `None` if `divisor` is 0.
    pub(crate) fn divide(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        } else if divisor.is_negative() {
            return self.negate().divide(&divisor.negate());
        }
        let leading_zeros = (divisor.units.digits() + self.places)
            .saturating_sub(self.units.digits() + divisor.places);
        let places = (PRECISION + leading_zeros).max(self.places);
        let dividend = self.units_at(places + divisor.places);
        let lower = dividend.divide(&divisor.units);
        let rest = dividend.subtract(&lower.multiply(&divisor.units));
        let goes_up = match rest.add(&rest).cmp(&divisor.units) {
            Ordering::Less => false,
            Ordering::Equal => lower.is_odd(),
            Ordering::Greater => true,
        };
        let units = if goes_up {
            lower.add(&Integer::ONE)
        } else {
            lower
        };
        // The way through the text drops the trailing zeros.
        Self::parse(&Self { units, places }.to_string())
    }

    pub(crate) fn round(&self, rounding: Rounding) -> Integer {
        let one = Integer::power_of_ten(self.places);
        match rounding {
            Rounding::TowardsZero if self.is_negative() => self.round(Rounding::Ceiling),
            Rounding::Floor | Rounding::TowardsZero => self.units.divide(&one),
            Rounding::Ceiling => self.units.negate().divide(&one).negate(),
            Rounding::Nearest => self.units.add(&self.units).add(&one).divide(&one.add(&one)),
        }
    }

    #[inline]
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        if self.places == other.places {
            return self.units.cmp(&other.units);
        }
        let places = self.places.max(other.places);
        self.units_at(places).cmp(&other.units_at(places))
    }

    /// The nearest double.
    pub(crate) fn to_double(&self) -> f64 {
        match self.units {
            // Both numbers are exact, and a division rounds once.
            Integer::Small(units) if units.unsigned_abs() < 1 << 53 && self.places <= 18 => {
                units as f64 / 10_i64.pow(self.places) as f64
            }
            _ => self.to_string().parse().unwrap_or(f64::NAN),
        }
    }

    /// The nearest float.
    pub(crate) fn to_float(&self) -> f32 {
        self.to_string().parse().unwrap_or(f32::NAN)
    }
}

/// The canonical form of XSD 1.1, in which a whole number has no point.
impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.places == 0 {
            return self.units.fmt(out);
        }
        let units = self.units.to_string();
        let digits = units.trim_start_matches('-');
        let places = self.places as usize;
        let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + digits;
        let (whole, fraction) = padded.split_at(padded.len() - places);
        let sign = if self.is_negative() { "-" } else { "" };
        match fraction.trim_end_matches('0') {
            "" => write!(out, "{sign}{whole}"),
            fraction => write!(out, "{sign}{whole}.{fraction}"),
        }
    }
}
