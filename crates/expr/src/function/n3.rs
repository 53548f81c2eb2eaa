//! The built-ins of Notation3 that compute a term, on SPARQL's values. N3 is the more lenient: a string
//! may stand for a number or a time, and any literal or IRI for its string.

use hence_budget::Exhausted;
use oxsdatatypes::DateTime;
use spargebra::algebra::Function as F;

use super::field;
use crate::compare::equal;
use crate::evaluator::Evaluator;
use crate::failure::{Failure, OrError, Outcome, check_string};
use crate::number::{Decimal, MOST_DIGITS, Number, Operator, Rounding, TOO_MANY_DIGITS};
use crate::temporal::Temporal;
use crate::term::{Kind, Term};
use crate::value::Value;

/// How a built-in takes its arguments.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// The subject is the argument, and the object the result.
    OfOne,
    /// The subject is the list of arguments.
    OfList,
    /// The subject and the object are the arguments, and the result says whether it holds.
    Test,
}

#[derive(Clone, Copy)]
enum Meaning {
    Sum,
    Product,
    Binary(Operator),
    IntegerQuotient,
    Remainder,
    Power,
    Extreme(std::cmp::Ordering),
    Exact(fn(&Number) -> Number),
    Round(Rounding),
    Real(fn(f64) -> f64),
    Concatenation,
    Format,
    Text(fn(&str) -> Term<'static>),
    Substring,
    Matches(bool),
    Replace,
    Scrape,
    Field(&'static F),
    Second,
    DayOfWeek,
    InSeconds,
    Uri,
    Typed,
    Tagged,
}

/// One of the built-ins.
#[derive(Clone, Copy)]
pub struct BuiltIn(Meaning);

impl BuiltIn {
    /// The one of this name, as in `math#sum`.
    pub fn named(name: &str) -> Option<Self> {
        use Meaning as M;
        Some(Self(match name {
            "math#sum" => M::Sum,
            "math#product" => M::Product,
            "math#difference" => M::Binary(Operator::Subtract),
            "math#quotient" => M::Binary(Operator::Divide),
            "math#integerQuotient" => M::IntegerQuotient,
            "math#remainder" => M::Remainder,
            "math#exponentiation" => M::Power,
            "math#max" => M::Extreme(std::cmp::Ordering::Greater),
            "math#min" => M::Extreme(std::cmp::Ordering::Less),
            "math#negation" => M::Exact(Number::negate),
            "math#absoluteValue" => M::Exact(Number::abs),
            "math#rounded" => M::Round(Rounding::Nearest),
            "math#ceiling" => M::Round(Rounding::Ceiling),
            "math#floor" => M::Round(Rounding::Floor),
            "math#sin" => M::Real(f64::sin),
            "math#cos" => M::Real(f64::cos),
            "math#tan" => M::Real(f64::tan),
            "math#asin" => M::Real(f64::asin),
            "math#acos" => M::Real(f64::acos),
            "math#atan" => M::Real(f64::atan),
            "math#sinh" => M::Real(f64::sinh),
            "math#cosh" => M::Real(f64::cosh),
            "math#tanh" => M::Real(f64::tanh),
            "math#degrees" => M::Real(f64::to_degrees),
            "math#radians" => M::Real(f64::to_radians),
            "string#concatenation" => M::Concatenation,
            "string#format" => M::Format,
            "string#length" => M::Text(|text| (text.chars().count() as i64).into()),
            "string#lowerCase" => M::Text(|text| Term::plain(text.to_lowercase())),
            "string#upperCase" => M::Text(|text| Term::plain(text.to_uppercase())),
            "string#substring" => M::Substring,
            "string#matches" => M::Matches(true),
            "string#notMatches" => M::Matches(false),
            "string#replace" => M::Replace,
            "string#scrape" => M::Scrape,
            "time#year" => M::Field(&F::Year),
            "time#month" => M::Field(&F::Month),
            "time#day" => M::Field(&F::Day),
            "time#hour" => M::Field(&F::Hours),
            "time#minute" => M::Field(&F::Minutes),
            "time#timeZone" => M::Field(&F::Tz),
            "time#second" => M::Second,
            "time#dayOfWeek" => M::DayOfWeek,
            "time#inSeconds" => M::InSeconds,
            "log#uri" => M::Uri,
            "log#dtlit" => M::Typed,
            "log#langlit" => M::Tagged,
            _ => return None,
        }))
    }

    /// How it takes its arguments.
    pub fn shape(self) -> Shape {
        use Meaning as M;
        match self.0 {
            M::Matches(_) => Shape::Test,
            M::Exact(_) | M::Round(_) | M::Real(_) | M::Text(_) | M::Uri => Shape::OfOne,
            M::Field(_) | M::Second | M::DayOfWeek | M::InSeconds => Shape::OfOne,
            _ => Shape::OfList,
        }
    }
}

/// Whether `=` holds of the two.
pub fn are_equal(one: &Term<'_>, other: &Term<'_>) -> bool {
    matches!(equal(one, other), Ok(true))
}

fn number(term: &Term<'_>) -> Outcome<Number> {
    let Kind::String(tagged) = &term.0 else {
        return term.number().cloned();
    };
    let readings = ["integer", "decimal", "double"].into_iter().map(|name| {
        let datatype = format!("{}{name}", hence_terms::vocabulary::XSD);
        Value::of(&tagged.string, &datatype).number().cloned()
    });
    readings.into_iter().find(Result::is_ok).or_error()?
}

fn temporal(term: &Term<'_>) -> Outcome<Temporal> {
    let Kind::String(tagged) = &term.0 else {
        return term.temporal();
    };
    let mut readings = ["dateTime", "date"].into_iter();
    readings
        .find_map(|name| Temporal::parse(name, &tagged.string))
        .or_error()
}

fn string(term: &Term<'_>) -> Outcome<String> {
    Ok(term.borrow().into_lexical()?.into_owned())
}

fn whole(number: &Number, rounding: Rounding) -> Outcome<Number> {
    Ok(Number::Integer(
        number.round(rounding).to_decimal().or_error()?,
    ))
}

/// The quotient rounded down, and what is left then.
fn divide(one: &Number, other: &Number) -> Outcome<[Number; 2]> {
    let mut quotient = whole(&one.compute(Operator::Divide, other)?, Rounding::Floor)?;
    let mut rest = one.compute(
        Operator::Subtract,
        &quotient.compute(Operator::Multiply, other)?,
    )?;
    // The division has rounded, perhaps up to the next whole number.
    let zero = Number::from(0);
    if rest.is_true() && rest.compare(&zero) != other.compare(&zero) {
        quotient = quotient.compute(Operator::Subtract, &1.into())?;
        rest = rest.compute(Operator::Add, other)?;
    }
    Ok([quotient, rest])
}

/// Exact for an exact base and a whole exponent that is not negative.
fn power(base: &Number, exponent: &Number) -> Outcome<Number> {
    let times = exponent.to_double();
    if base.exact().is_none() || !matches!(exponent, Number::Integer(_)) || times < 0.0 {
        return Ok(Number::Double(base.to_double().powf(times)));
    } else if times > 4.0 * MOST_DIGITS as f64 {
        return Err(TOO_MANY_DIGITS.into());
    }
    let times = times as u32;
    let mut result = Number::from(1);
    for bit in (0..u32::BITS - times.leading_zeros()).rev() {
        result = result.compute(Operator::Multiply, &result)?;
        if times >> bit & 1 == 1 {
            result = result.compute(Operator::Multiply, base)?;
        }
    }
    Ok(result)
}

/// Puts an argument in place of each `%s` and `%d`.
fn format(template: &str, mut arguments: impl Iterator<Item = String>) -> Outcome<String> {
    let mut text = String::new();
    let mut rest = template;
    while let Some((before, after)) = rest.split_once('%') {
        text += before;
        match after.bytes().next() {
            Some(b'%') => text.push('%'),
            Some(b's' | b'd') => text += &arguments.next().or_error()?,
            _ => return Err(Exhausted::Limit("string:format takes only %s, %d and %%").into()),
        }
        rest = &after[1..];
    }
    Ok(text + rest)
}

/// The whole seconds from 1970 to a time, which is in UTC unless it has a zone.
fn seconds_since_1970(time: Temporal) -> Option<Number> {
    let Temporal::DateTime(time) = time.cast("dateTime")? else {
        return None;
    };
    let zone = if time.timezone_offset().is_some() {
        "Z"
    } else {
        ""
    };
    let start: DateTime = format!("1970-01-01T00:00:00{zone}").parse().ok()?;
    let seconds = Decimal::parse(&time.checked_sub(start)?.as_seconds().to_string())?;
    whole(&Number::Decimal(seconds), Rounding::Floor).ok()
}

impl<'a> Evaluator<'a> {
    /// The result of `built_in`, or `None` if it has none for these arguments.
    pub fn compute(
        &mut self,
        built_in: BuiltIn,
        arguments: &[Term<'a>],
    ) -> Result<Option<Term<'a>>, Exhausted> {
        self.afford(arguments.iter().map(Term::size).sum())?;
        Failure::catch(self.built_in(built_in.0, arguments))
    }

    fn built_in(&mut self, meaning: Meaning, arguments: &[Term<'a>]) -> Outcome<Term<'a>> {
        use Meaning as M;
        let strings = || arguments.iter().map(string).collect::<Outcome<Vec<_>>>();
        let budget = self.meter.budget();
        let text = match (meaning, arguments) {
            (M::Concatenation, _) => strings()?.concat(),
            (M::Format, [template, ..]) => {
                format(&string(template)?, strings()?.into_iter().skip(1))?
            }
            (M::Text(compute), [text]) => return Ok(compute(&string(text)?)),
            (M::Substring, [text, start, len @ ..]) if len.len() <= 1 => {
                return super::strings::substring(
                    Term::plain(string(text)?).into_tagged()?,
                    start,
                    len.first(),
                );
            }
            (M::Matches(wanted), [text, pattern]) => {
                let regex = self.regex(&string(pattern)?, "")?.or_error()?;
                return Ok((regex.is_match(&string(text)?, budget)? == wanted).into());
            }
            (M::Replace, [text, pattern, replacement]) => {
                let regex = self.regex(&string(pattern)?, "")?.or_error()?;
                regex.replace(&string(text)?, &string(replacement)?, budget)?
            }
            (M::Scrape, [text, pattern]) => {
                let regex = self.regex(&string(pattern)?, "")?.or_error()?;
                regex.first_group(&string(text)?, budget)?
            }
            (M::Field(function), [time]) => return field(function, temporal(time)?).or_error(),
            (M::Uri, [Term(Kind::Iri(iri))]) => iri.to_string(),
            (M::Typed, [lexical, datatype]) => {
                return super::terms::typed(Term::plain(string(lexical)?), datatype.clone());
            }
            (M::Tagged, [lexical, tag]) => {
                return super::terms::tagged(Term::plain(string(lexical)?), tag.clone(), None);
            }
            _ => return Ok(Value::Number(arithmetic(meaning, arguments)?).into()),
        };
        check_string(text.len())?;
        Ok(Term::plain(text))
    }
}

fn arithmetic(meaning: Meaning, arguments: &[Term<'_>]) -> Outcome<Number> {
    use Meaning as M;
    let fold = |operator, start: i64| {
        arguments
            .iter()
            .try_fold(Number::from(start), |so_far, next| {
                so_far.compute(operator, &number(next)?)
            })
    };
    Ok(match (meaning, arguments) {
        (M::Sum, _) => fold(Operator::Add, 0)?,
        (M::Product, _) => fold(Operator::Multiply, 1)?,
        (M::Binary(operator), [one, other]) => number(one)?.compute(operator, &number(other)?)?,
        (M::IntegerQuotient, [one, other]) => divide(&number(one)?, &number(other)?)?[0].clone(),
        (M::Remainder, [one, other]) => divide(&number(one)?, &number(other)?)?[1].clone(),
        (M::Power, [base, exponent]) => power(&number(base)?, &number(exponent)?)?,
        (M::Extreme(better), [first, rest @ ..]) => {
            let mut best = number(first)?;
            for next in rest {
                let next = number(next)?;
                if next.compare(&best).or_error()? == better {
                    best = next;
                }
            }
            best
        }
        (M::Exact(compute), [one]) => compute(&number(one)?),
        (M::Round(rounding), [one]) => whole(&number(one)?, rounding)?,
        (M::Real(compute), [one]) => Number::Double(
            Some(compute(number(one)?.to_double()))
                .filter(|real| !real.is_nan())
                .or_error()?,
        ),
        (M::Second, [time]) => whole(
            field(&F::Seconds, temporal(time)?).or_error()?.number()?,
            Rounding::Floor,
        )?,
        (M::InSeconds, [time]) => seconds_since_1970(temporal(time)?).or_error()?,
        (M::DayOfWeek, [time]) => {
            // From Sunday as 0. The first day of 1970 was a Thursday.
            let day = temporal(time)?
                .date()
                .and_then(|date| date.adjust(None))
                .or_error()?;
            let [days, _] = divide(
                &seconds_since_1970(Temporal::Date(day)).or_error()?,
                &86_400.into(),
            )?;
            let [_, weekday] = divide(&days.compute(Operator::Add, &4.into())?, &7.into())?;
            weekday
        }
        _ => return Err(Failure::Error),
    })
}
