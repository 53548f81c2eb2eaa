//! Integers of any size. Those of 64 bits allocate nothing.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::ToPrimitive;

/// An integer that fits into `Small` is never `Large`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Integer {
    Small(i64),
    Large(Box<BigInt>),
}

impl From<BigInt> for Integer {
    fn from(number: BigInt) -> Self {
        number
            .to_i64()
            .map_or_else(|| Self::Large(Box::new(number)), Self::Small)
    }
}

impl Integer {
    pub(crate) const ZERO: Self = Self::Small(0);
    pub(crate) const ONE: Self = Self::Small(1);

    /// `text` is digits after an optional sign.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        match text.parse() {
            Ok(small) => Some(Self::Small(small)),
            Err(_) => text.parse::<BigInt>().ok().map(Self::from),
        }
    }

    pub(crate) fn power_of_ten(exponent: u32) -> Self {
        match 10_i64.checked_pow(exponent) {
            Some(small) => Self::Small(small),
            None => BigInt::from(10).pow(exponent).into(),
        }
    }

    fn to_large(&self) -> BigInt {
        match self {
            Self::Small(small) => BigInt::from(*small),
            Self::Large(large) => (**large).clone(),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        large: impl Fn(BigInt, BigInt) -> BigInt,
    ) -> Self {
        if let (&Self::Small(one), &Self::Small(other)) = (self, other)
            && let Some(result) = small(one, other)
        {
            return Self::Small(result);
        }
        large(self.to_large(), other.to_large()).into()
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_add, |one, other| one + other)
    }

    pub(crate) fn subtract(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_sub, |one, other| one - other)
    }

    pub(crate) fn multiply(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_mul, |one, other| one * other)
    }

    /// The quotient, rounded down. `divisor` is above 0.
    pub(crate) fn divide(&self, divisor: &Self) -> Self {
        self.combine(divisor, i64::checked_div_euclid, |one, other| {
            one.div_floor(&other)
        })
    }

    pub(crate) fn negate(&self) -> Self {
        Self::ZERO.subtract(self)
    }

    pub(crate) fn is_odd(&self) -> bool {
        match self {
            Self::Small(small) => small.is_odd(),
            Self::Large(large) => large.is_odd(),
        }
    }

    /// The number of digits. Of a large integer it may be one too many.
    pub(crate) fn digits(&self) -> u32 {
        match self {
            Self::Small(small) => small
                .unsigned_abs()
                .checked_ilog10()
                .map_or(0, |log| log + 1),
            Self::Large(large) => (large.bits() as f64 * std::f64::consts::LOG10_2) as u32 + 1,
        }
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(one), Self::Small(other)) => one.cmp(other),
            _ => self.to_large().cmp(&other.to_large()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(small) => small.fmt(out),
            Self::Large(large) => large.fmt(out),
        }
    }
}
