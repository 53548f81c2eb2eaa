//! The four numeric types of XPath, and the promotion from one to the next.

mod decimal;
mod integer;

use std::cmp::Ordering;
use std::fmt::{Display, UpperExp};

use hence_budget::Exhausted;

pub(crate) use self::decimal::{Decimal, Rounding};
use crate::failure::{OrError, Outcome};

/// One operation on a longer number could outlast a deadline.
pub(crate) const MOST_DIGITS: usize = 100_000;
pub(crate) const TOO_MANY_DIGITS: Exhausted =
    Exhausted::Limit("a number in an expression has more digits than the limit of 100,000");

#[derive(Clone, Debug)]
pub(crate) enum Number {
    /// It has no places.
    Integer(Decimal),
    Decimal(Decimal),
    Float(f32),
    Double(f64),
}

/// An operator of arithmetic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    fn apply<T: num_traits::Float>(self, one: T, other: T) -> T {
        match self {
            Self::Add => one + other,
            Self::Subtract => one - other,
            Self::Multiply => one * other,
            Self::Divide => one / other,
        }
    }
}

/// Two numbers as the type that both promote to.
enum Promoted<'a> {
    Exact(&'a Decimal, &'a Decimal),
    Floats(f32, f32),
    Doubles(f64, f64),
}

impl From<i64> for Number {
    fn from(number: i64) -> Self {
        Self::Integer(number.into())
    }
}

impl Number {
    /// The name of its type in XSD.
    pub(crate) fn type_name(&self) -> &'static str {
        match self {
            Self::Integer(_) => "integer",
            Self::Decimal(_) => "decimal",
            Self::Float(_) => "float",
            Self::Double(_) => "double",
        }
    }

    pub(crate) fn exact(&self) -> Option<&Decimal> {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => Some(exact),
            Self::Float(_) | Self::Double(_) => None,
        }
    }

    pub(crate) fn to_double(&self) -> f64 {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => exact.to_double(),
            Self::Float(number) => f64::from(*number),
            Self::Double(number) => *number,
        }
    }

    pub(crate) fn to_float(&self) -> f32 {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => exact.to_float(),
            Self::Float(number) => *number,
            Self::Double(number) => *number as f32,
        }
    }

    /// The shortest decimal that has this number as its nearest. `None` unless it is finite.
    pub(crate) fn to_decimal(&self) -> Option<Decimal> {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => Some(exact.clone()),
            Self::Float(number) => Decimal::parse(&number.to_string()),
            Self::Double(number) => Decimal::parse(&number.to_string()),
        }
    }

    #[inline]
    fn promote<'a>(&'a self, other: &'a Self) -> Promoted<'a> {
        if let (Some(one), Some(other)) = (self.exact(), other.exact()) {
            Promoted::Exact(one, other)
        } else if matches!(self, Self::Double(_)) || matches!(other, Self::Double(_)) {
            Promoted::Doubles(self.to_double(), other.to_double())
        } else {
            Promoted::Floats(self.to_float(), other.to_float())
        }
    }

    pub(crate) fn compute(&self, operator: Operator, other: &Self) -> Outcome<Self> {
        let exact = match self.promote(other) {
            Promoted::Floats(one, other) => return Ok(Self::Float(operator.apply(one, other))),
            Promoted::Doubles(one, other) => return Ok(Self::Double(operator.apply(one, other))),
            Promoted::Exact(one, other) => match operator {
                Operator::Add => one.add(other),
                Operator::Subtract => one.add(&other.negate()),
                Operator::Multiply => one.multiply(other),
                Operator::Divide => one.divide(other).or_error()?,
            },
        };
        if exact.digits() as usize > MOST_DIGITS {
            return Err(TOO_MANY_DIGITS.into());
        }
        Ok(match (self, other) {
            (Self::Integer(_), Self::Integer(_)) if operator != Operator::Divide => {
                Self::Integer(exact)
            }
            _ => Self::Decimal(exact),
        })
    }

    /// A number of the same type. A float is a double without loss, so one function serves both.
    fn map(&self, exact: impl Fn(&Decimal) -> Decimal, inexact: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Integer(number) => Self::Integer(exact(number)),
            Self::Decimal(number) => Self::Decimal(exact(number)),
            Self::Float(number) => Self::Float(inexact(f64::from(*number)) as f32),
            Self::Double(number) => Self::Double(inexact(*number)),
        }
    }

    pub(crate) fn negate(&self) -> Self {
        self.map(Decimal::negate, |number| -number)
    }

    pub(crate) fn abs(&self) -> Self {
        let exact = |number: &Decimal| {
            if number.is_negative() {
                number.negate()
            } else {
                number.clone()
            }
        };
        self.map(exact, f64::abs)
    }

    pub(crate) fn round(&self, rounding: Rounding) -> Self {
        let inexact = |number: f64| match rounding {
            Rounding::Floor => number.floor(),
            Rounding::Ceiling => number.ceil(),
            Rounding::TowardsZero => number.trunc(),
            Rounding::Nearest if number.fract() == -0.5 => number.ceil(),
            Rounding::Nearest => number.round(),
        };
        self.map(|number| number.round(rounding).into(), inexact)
    }

    /// Whether it is neither 0 nor NaN.
    pub(crate) fn is_true(&self) -> bool {
        match self.exact() {
            Some(exact) => !exact.is_zero(),
            None => self.to_double().abs() > 0.0,
        }
    }

    /// As the operators compare. `None` if one is NaN.
    #[inline]
    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        match self.promote(other) {
            Promoted::Exact(one, other) => Some(one.compare(other)),
            Promoted::Floats(one, other) => one.partial_cmp(&other),
            Promoted::Doubles(one, other) => one.partial_cmp(&other),
        }
    }

    /// By the very values, with NaN first. Promotion rounds, so [`Number::compare`] is not transitive.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        match (self.exact(), other.exact()) {
            (Some(one), Some(other)) => one.compare(other),
            (Some(exact), None) => order_mixed(exact, other.to_double()),
            (None, Some(exact)) => order_mixed(exact, self.to_double()).reverse(),
            (None, None) => {
                let [one, other] = [self, other].map(Self::to_double);
                one.partial_cmp(&other)
                    .unwrap_or(other.is_nan().cmp(&one.is_nan()))
            }
        }
    }

    /// A lexical form. One of a float or a double has an exponent from `plain_below` on.
    pub(crate) fn lexical(&self, plain_below: f64) -> String {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => exact.to_string(),
            Self::Float(number) => inexact_lexical(*number, plain_below),
            Self::Double(number) => inexact_lexical(*number, plain_below),
        }
    }
}

fn order_mixed(exact: &Decimal, inexact: f64) -> Ordering {
    if inexact == f64::INFINITY {
        return Ordering::Less;
    } else if !inexact.is_finite() {
        return Ordering::Greater;
    }
    match exact.to_double().partial_cmp(&inexact) {
        Some(order) if order.is_ne() => order,
        _ => Decimal::exactly(inexact).map_or(Ordering::Equal, |other| exact.compare(&other)),
    }
}

fn inexact_lexical<T: Copy + Display + UpperExp + Into<f64>>(
    number: T,
    plain_below: f64,
) -> String {
    let size = number.into().abs();
    if size.is_infinite() {
        return if number.into() > 0.0 { "INF" } else { "-INF" }.into();
    } else if size.is_nan() || size == 0.0 || (1e-6..plain_below).contains(&size) {
        return number.to_string();
    }
    let text = format!("{number:E}");
    if text.contains('.') {
        text
    } else {
        text.replace('E', ".0E")
    }
}
