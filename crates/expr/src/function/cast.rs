//! The constructor functions (section 17.5), for each datatype of XSD that hence knows.

use hence_datatypes::{Datatype, Region};
use hence_terms::vocabulary::XSD;

use crate::failure::{Failure, OrError, Outcome};
use crate::number::{Decimal, Number, Rounding};
use crate::term::{Kind, Term};
use crate::value::Value;

/// XPath writes a float or a double with an exponent from here on.
const PLAIN_BELOW: f64 = 1e6;

/// What is cast to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    datatype: Datatype,
    /// In XSD.
    name: &'static str,
}

impl Target {
    pub(crate) fn named(iri: &str) -> Option<Self> {
        let datatype = Datatype::from_iri(iri)?;
        let name = datatype.iri().strip_prefix(XSD)?;
        Some(Self { datatype, name })
    }

    pub(crate) fn cast(self, term: Term<'_>) -> Outcome<Term<'_>> {
        if self.datatype == Datatype::STRING {
            return Ok(Term::plain(match term.value() {
                Ok(Value::Number(number)) => number.lexical(PLAIN_BELOW).into(),
                Ok(value @ (Value::Boolean(_) | Value::Temporal(_))) => value.lexical().into(),
                _ => term.into_lexical()?,
            }));
        }
        let lexical = match term.0 {
            Kind::String(_) => term.into_plain()?,
            Kind::Typed(Value::Opaque, Some(spelling))
                if spelling.datatype == self.datatype.iri() =>
            {
                spelling.lexical
            }
            Kind::Typed(value, _) => self.convert(&value)?.lexical().into(),
            _ => return Err(Failure::Error),
        };
        let lexical = lexical.trim_matches([' ', '\t', '\n', '\r']);
        self.datatype.region(lexical).or_error()?;
        let canonical = match Value::of(lexical, self.datatype.iri()) {
            value @ (Value::Number(_) | Value::Boolean(_) | Value::Temporal(_)) => {
                if value.type_name() == self.name {
                    return Ok(value.into());
                }
                value.lexical()
            }
            Value::Opaque | Value::Oversized => lexical.to_owned(),
        };
        Ok(Term::typed(canonical.into(), self.datatype.iri().into()))
    }

    /// The value as one of the primitive type of the target, or of xsd:integer.
    fn convert(self, value: &Value) -> Outcome<Value> {
        let number = match value {
            Value::Temporal(temporal) => {
                let name = self.name.trim_end_matches("Stamp");
                return temporal.cast(name).or_error().map(Value::Temporal);
            }
            Value::Boolean(truth) => &Number::from(i64::from(*truth)),
            other => other.number()?,
        };
        let is_integer = self
            .datatype
            .space()
            .iter()
            .all(|region| region <= Region::AboveUnsignedLong);
        Ok(Value::Number(match self.name {
            "boolean" => return Ok(Value::Boolean(number.is_true())),
            "double" => Number::Double(number.to_double()),
            "float" => Number::Float(number.to_float()),
            "decimal" => Number::Decimal(number.to_decimal().or_error()?),
            _ if is_integer => {
                let whole = number.round(Rounding::TowardsZero);
                let exact = whole
                    .exact()
                    .cloned()
                    .or_else(|| Decimal::exactly(whole.to_double()));
                Number::Integer(exact.or_error()?)
            }
            _ => return Err(Failure::Error),
        }))
    }
}
