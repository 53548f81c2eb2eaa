//! Exact rational numbers.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// A fraction in its lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Rational {
    numerator: BigInt,
    denominator: BigInt,
}

impl Rational {
    fn new(numerator: BigInt, denominator: BigInt) -> Self {
        let divisor = numerator.gcd(&denominator);
        Self {
            numerator: numerator / &divisor,
            denominator: denominator / divisor,
        }
    }

    pub(super) fn integer(number: impl Into<BigInt>) -> Self {
        Self {
            numerator: number.into(),
            denominator: BigInt::one(),
        }
    }

    /// The value of a well-formed `xsd:decimal`.
    pub(super) fn of_decimal(lexical: &str) -> Option<Self> {
        let Some((whole, fraction)) = lexical.split_once('.') else {
            return Some(Self::integer(lexical.parse::<BigInt>().ok()?));
        };
        let scale = BigInt::from(10).pow(fraction.len().try_into().ok()?);
        Some(Self::new(format!("{whole}{fraction}").parse().ok()?, scale))
    }

    /// The value of an `owl:rational`, such as `-1/3`.
    pub(super) fn of_fraction(lexical: &str) -> Option<Self> {
        let (numerator, denominator) = lexical.split_once('/')?;
        let unsigned = numerator.strip_prefix(['+', '-']).unwrap_or(numerator);
        let mut digits = unsigned.bytes().chain(denominator.bytes());
        if !digits.all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let numerator = numerator.parse().ok()?;
        let denominator: BigInt = denominator.parse().ok()?;
        denominator
            .is_positive()
            .then(|| Self::new(numerator, denominator))
    }

    pub(super) fn plus(&self, integer: impl Into<BigInt>) -> Self {
        Self {
            numerator: &self.numerator + integer.into() * &self.denominator,
            denominator: self.denominator.clone(),
        }
    }

    pub(super) fn floor(&self) -> BigInt {
        self.numerator.div_floor(&self.denominator)
    }

    pub(super) fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    /// Whether finitely many decimal digits spell the number.
    pub(super) fn is_decimal(&self) -> bool {
        let mut rest = &self.denominator >> self.denominator.trailing_zeros().unwrap_or(0);
        while (&rest % 5_u8).is_zero() {
            rest /= 5_u8;
        }
        rest.is_one()
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
