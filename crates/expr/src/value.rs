//! What a typed literal is to the operators.

use hence_datatypes::{Datatype, Region};
use hence_terms::vocabulary::XSD;

use crate::failure::{Failure, Outcome};
use crate::number::{Decimal, MOST_DIGITS, Number, TOO_MANY_DIGITS};
use crate::temporal::Temporal;

/// A computed float or double is written without an exponent up to here.
const PLAIN_BELOW: f64 = 1e21;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Number(Number),
    Boolean(bool),
    Temporal(Temporal),
    /// A number past [`MOST_DIGITS`].
    Oversized,
    /// The literal is ill-typed, or no operator takes its datatype.
    Opaque,
}

impl Value {
    pub(crate) fn of(lexical: &str, datatype: &str) -> Self {
        Self::parse(lexical, datatype).unwrap_or(Self::Opaque)
    }

    /// `datatypes` decides what is well-typed, as it does for the reasoner.
    fn parse(lexical: &str, datatype: &str) -> Option<Self> {
        let type_name = datatype.strip_prefix(XSD)?;
        if type_name == "integer"
            && let Ok(small) = lexical.parse::<i64>()
        {
            return Some(Self::Number(small.into()));
        }
        let region = Datatype::from_iri(datatype)?.region(lexical)?;
        let is_exact = region <= Region::AboveUnsignedLong;
        Some(match type_name {
            _ if is_exact && lexical.len() > MOST_DIGITS => Self::Oversized,
            "decimal" => Self::Number(Number::Decimal(Decimal::parse(lexical)?)),
            _ if is_exact => Self::Number(Number::Integer(Decimal::parse(lexical)?)),
            "float" => Self::Number(Number::Float(lexical.parse().ok()?)),
            "double" => Self::Number(Number::Double(lexical.parse().ok()?)),
            "boolean" => Self::Boolean(matches!(lexical, "true" | "1")),
            _ => Self::Temporal(Temporal::parse(type_name, lexical)?),
        })
    }

    /// The failure of an operator that does not take this value.
    pub(crate) fn refusal(&self) -> Failure {
        match self {
            Self::Oversized => TOO_MANY_DIGITS.into(),
            _ => Failure::Error,
        }
    }

    pub(crate) fn number(&self) -> Outcome<&Number> {
        match self {
            Self::Number(number) => Ok(number),
            other => Err(other.refusal()),
        }
    }

    /// The lexical form of a value that was computed.
    pub(crate) fn lexical(&self) -> String {
        match self {
            Self::Number(number) => number.lexical(PLAIN_BELOW),
            Self::Boolean(truth) => truth.to_string(),
            Self::Temporal(temporal) => temporal.to_string(),
            Self::Oversized | Self::Opaque => String::new(),
        }
    }

    /// The name in XSD of the datatype of a value that was computed.
    pub(crate) fn type_name(&self) -> &'static str {
        match self {
            Self::Number(number) => number.type_name(),
            Self::Boolean(_) => "boolean",
            Self::Temporal(temporal) => temporal.type_name(),
            Self::Oversized | Self::Opaque => "string",
        }
    }
}
