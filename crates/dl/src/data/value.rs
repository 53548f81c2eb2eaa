//! One data value, and the way to it from a literal.

use std::sync::Arc;

use hence_datatypes::{Datatype, Moment, Region};
use hence_owl::Word;
use hence_terms::text::LiteralText;
use hence_terms::{Dictionary, Id};
use num_bigint::BigInt;
use num_integer::Integer;

use super::line::{Line, MINUTES_A_DAY};
use super::rational::Rational;
use super::space::{Space, Strings};
use crate::Error;

/// The longest number or date. Arithmetic takes quadratic time.
const MAX_DIGITS: usize = 10_000;

/// A data value. Two are equal exactly if OWL 2 takes them for identical.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Value(Arc<Content>);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Content {
    Point {
        line: Line,
        number: Rational,
        /// The time zone in minutes, or 0 if there is none.
        offset: i16,
    },
    String(Strings, Box<str>),
    /// With a key that tells it from the others of its region.
    Plain(Region, Box<str>),
    /// The text of a literal whose datatype hence does not know. It may denote any value.
    Unknown(Box<str>),
}

impl Value {
    pub(super) fn new(content: Content) -> Self {
        Self(Arc::new(content))
    }

    pub(super) fn content(&self) -> &Content {
        &self.0
    }

    pub(super) fn space(&self) -> Space {
        match *self.0 {
            Content::Point { line, .. } => Space::Line(line),
            Content::String(strings, _) => Space::Strings(strings),
            Content::Plain(region, _) => Space::Plain(region),
            Content::Unknown(_) => Space::Unknown,
        }
    }

    /// The text of the literal, if its datatype is unknown.
    pub(crate) fn unknown(&self) -> Option<&str> {
        match &*self.0 {
            Content::Unknown(text) => Some(text),
            _ => None,
        }
    }

    /// As [`Value::of`], but a literal of an unknown datatype gets a value of its own. That is one
    /// way to read it, so a model may rest on it, and a clash may not.
    pub(crate) fn of_any(literal: Id, dictionary: &Dictionary) -> Result<Self, Error> {
        let text = dictionary.text(literal);
        if LiteralText::new(text).is_some_and(|parts| has_unknown_datatype(&parts)) {
            return Ok(Self::new(Content::Unknown(text.into())));
        }
        Self::of(literal, dictionary)
    }

    /// What the literal denotes.
    pub(crate) fn of(literal: Id, dictionary: &Dictionary) -> Result<Self, Error> {
        let text = dictionary.text(literal);
        let refuse = |why: &str| Error::Unsupported(format!("the literal {text} {why}"));
        let parts = LiteralText::new(text).ok_or_else(|| refuse("is none"))?;
        let lexical = parts.lexical();
        let datatype = parts.datatype();
        let has_digits = datatype.is_none_or(|datatype| {
            let mut regions = datatype.space().iter();
            regions.any(|region| region <= Region::AboveUnsignedLong || is_dated(region))
        });
        if has_unknown_datatype(&parts) {
            return Err(Error::unknown_literal(text));
        } else if lexical.len() > MAX_DIGITS && has_digits {
            return Err(Error::Unsupported(format!(
                "the literal \"{lexical:.20}...\" has more than {MAX_DIGITS} digits"
            )));
        }
        let value = match (datatype, parts.suffix.strip_prefix('@')) {
            (None, _) => Rational::of_fraction(&lexical).map(Self::real),
            (Some(Datatype::LANG_STRING), Some(tag)) => Self::tagged(&lexical, tag),
            (Some(Datatype::DIR_LANG_STRING), Some(_)) => Some(Self::new(Content::Plain(
                Region::DirLangString,
                text.into(),
            ))),
            (Some(datatype), _) => Self::parse(&lexical, datatype),
        };
        value.ok_or_else(|| refuse("is ill-typed"))
    }

    /// The value of a lexical form without a tag, unless it is ill-typed.
    pub(super) fn parse(lexical: &str, datatype: Datatype) -> Option<Self> {
        let value = datatype.value(lexical)?;
        let key = value.key();
        let string = |strings, text: &str| Self::new(Content::String(strings, text.into()));
        Some(match value.region() {
            region if region <= Region::AboveUnsignedLong => {
                Self::real(Rational::of_decimal(lexical)?)
            }
            region if region <= Region::String => string(Strings::Untagged, key),
            region if is_dated(region) => Self::moment(&Moment::of(lexical)?, region)?,
            Region::LangString if datatype == Datatype::PLAIN_LITERAL => {
                Self::tagged(key, lexical.rsplit_once('@')?.1)?
            }
            Region::LangString | Region::DirLangString => return None,
            Region::Boolean => {
                Self::point(Line::Boolean, Rational::integer(u8::from(key == "true")))
            }
            Region::Float => {
                let number: f32 = lexical.parse().ok()?;
                let magnitude = number.abs().to_bits().into();
                Self::floating(Line::Float, number.into(), magnitude)?
            }
            Region::Double => {
                let number: f64 = lexical.parse().ok()?;
                Self::floating(Line::Double, number, number.abs().to_bits().into())?
            }
            Region::AnyUri => string(Strings::AnyUri, key),
            Region::HexBinary => string(Strings::HexBinary, &bytes(key, HEX_DIGITS)),
            Region::Base64Binary => string(Strings::Base64Binary, &bytes(key, BASE64_DIGITS)),
            region => Self::new(Content::Plain(region, key.into())),
        })
    }

    fn point(line: Line, number: Rational) -> Self {
        Self::new(Content::Point {
            line,
            number,
            offset: 0,
        })
    }

    fn real(number: Rational) -> Self {
        Self::point(Line::of_real(&number), number)
    }

    /// `magnitude` is the bits of the number without its sign, which ascend with it.
    fn floating(line: Line, number: f64, magnitude: i128) -> Option<Self> {
        let position = if number.is_nan() {
            line.infinity()? + 1
        } else if number.is_sign_negative() {
            -magnitude - 1
        } else {
            magnitude
        };
        Some(Self::point(line, Rational::integer(position)))
    }

    fn tagged(text: &str, tag: &str) -> Option<Self> {
        let string = format!("{}\0{text}", tag.to_ascii_lowercase());
        let is_valid = Strings::Tagged.extent().accepts(&string);
        is_valid.then(|| Self::new(Content::String(Strings::Tagged, string.into())))
    }

    fn moment(moment: &Moment<'_>, region: Region) -> Option<Self> {
        let offset = moment.offset.unwrap_or(0);
        let [hour, minute, second] = moment.clock.map(i32::from);
        let days = days(moment.year.as_ref()?, moment.month, moment.day);
        let minutes = days * MINUTES_A_DAY + (60 * hour + minute - i32::from(offset));
        let line = match region {
            Region::LocalDateTime => Line::LocalDateTime,
            Region::DateTimeStamp => Line::ZonedDateTime,
            _ if moment.offset.is_none() => Line::LocalDate,
            _ => Line::ZonedDate,
        };
        let number = match region {
            Region::Date => Rational::integer(minutes),
            _ => Rational::of_decimal(&format!("{second}.{}", moment.fraction))?.plus(minutes * 60),
        };
        Some(Self::new(Content::Point {
            line,
            number,
            offset,
        }))
    }
}

fn is_dated(region: Region) -> bool {
    matches!(
        region,
        Region::LocalDateTime | Region::DateTimeStamp | Region::Date
    )
}

/// The number of a day in the Gregorian calendar.
fn days(year: &BigInt, month: u8, day: u8) -> BigInt {
    // In a year that begins with March, the leap day comes last.
    let year = year - u8::from(month < 3);
    let month = (u32::from(month) + 9) % 12;
    let every = |years: u16| year.div_floor(&years.into());
    &year * 365 + every(4) - every(100) + every(400) + (153 * month + 2) / 5 + day
}

const HEX_DIGITS: &str = "0123456789ABCDEF";
const BASE64_DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// One character for each byte that `text` spells in these digits.
fn bytes(text: &str, digits: &str) -> String {
    let mut bytes = String::new();
    let mut buffer = 0_usize;
    let mut bits = 0;
    for digit in text.chars().filter_map(|digit| digits.find(digit)) {
        buffer = buffer << digits.len().ilog2() | digit;
        bits += digits.len().ilog2();
        if bits >= 8 {
            bits -= 8;
            bytes.push(char::from((buffer >> bits) as u8));
        }
    }
    bytes
}

fn has_unknown_datatype(literal: &LiteralText<'_>) -> bool {
    literal.datatype().is_none() && literal.written_datatype() != Some(&Word::Rational.text())
}
