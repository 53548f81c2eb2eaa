//! The functions of section 17.4, by what they take.

pub(crate) mod cast;
pub(crate) mod n3;
mod strings;
mod terms;

use std::fmt::Write;

use oxsdatatypes::TimezoneOffset;
use sha2::Digest;
use spargebra::algebra::Function as F;

use crate::evaluator::{Evaluator, Solution};
use crate::expression::Call;
use crate::failure::{Failure, OrError, Outcome};
use crate::number::{Decimal, Number, Rounding};
use crate::regex::Regex;
use crate::temporal::Temporal;
use crate::term::{Kind, Term};
use crate::value::Value;

impl<'a> Evaluator<'a> {
    pub(crate) fn call(
        &mut self,
        call: &'a Call,
        solution: &mut dyn Solution<'a>,
    ) -> Outcome<Term<'a>> {
        match (&call.function, &call.arguments[..]) {
            (F::Concat, arguments) => {
                let mut parts = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    parts.push(self.tagged(argument, solution)?);
                }
                self.afford(parts.iter().map(|part| part.string.len()).sum())?;
                strings::concat(&parts)
            }
            (F::Regex, [string, ..]) => {
                let string = self.tagged(string, solution)?.string;
                self.with_regex(call, 2, solution, |regex, meter| {
                    meter.count(regex.steps(&string))?;
                    Ok(regex.is_match(&string, meter.budget())?.into())
                })
            }
            (F::Replace, [string, _, replacement, ..]) => {
                let mut tagged = self.tagged(string, solution)?;
                let replacement = self.term(replacement, solution)?.into_plain()?;
                self.with_regex(call, 3, solution, |regex, meter| {
                    meter.count(regex.steps(&tagged.string))?;
                    tagged.string = regex
                        .replace(&tagged.string, &replacement, meter.budget())?
                        .into();
                    Ok(tagged.into())
                })
            }
            (function, []) => self.without_arguments(function),
            (function, [one]) => {
                let one = self.term(one, solution)?;
                self.unary(function, one)
            }
            (function, [one, other]) => binary(
                function,
                self.term(one, solution)?,
                self.term(other, solution)?,
            ),
            (function, [first, second, third]) => {
                let first = self.term(first, solution)?;
                let second = self.term(second, solution)?;
                let third = self.term(third, solution)?;
                match function {
                    F::SubStr => strings::substring(first.into_tagged()?, &second, Some(&third)),
                    F::StrLangDir => terms::tagged(first, second, Some(third)),
                    F::Triple => terms::triple([first, second, third]),
                    _ => Err(Failure::Error),
                }
            }
            _ => Err(Failure::Error),
        }
    }

    /// Gives `search` the pattern of `call`, whose flags are the argument at `flags_at`.
    fn with_regex(
        &mut self,
        call: &'a Call,
        flags_at: usize,
        solution: &mut dyn Solution<'a>,
        search: impl FnOnce(&Regex, &mut hence_budget::Meter<'a>) -> Outcome<Term<'a>>,
    ) -> Outcome<Term<'a>> {
        if let Some(known) = call.regex.as_ref().and_then(|regex| regex.get()) {
            return search(known.as_ref().or_error()?, &mut self.meter);
        }
        let pattern = self
            .term(call.arguments.get(1).or_error()?, solution)?
            .into_plain()?;
        let flags = match call.arguments.get(flags_at) {
            Some(flags) => self.term(flags, solution)?.into_plain()?,
            None => "".into(),
        };
        let regex = self.regex(&pattern, &flags)?;
        if let Some(constant) = &call.regex {
            constant.get_or_init(|| regex.clone());
        }
        search(&regex.or_error()?, &mut self.meter)
    }

    /// `None` if the pattern is not valid.
    fn regex(&mut self, pattern: &str, flags: &str) -> Outcome<Option<Regex>> {
        if let Some((key, regex)) = &self.last_regex
            && *key == [pattern, flags]
        {
            return Ok(regex.clone());
        }
        let regex = Failure::catch(Regex::new(pattern, flags, self.meter.budget()))?;
        self.last_regex = Some(([pattern.into(), flags.into()], regex.clone()));
        Ok(regex)
    }

    fn without_arguments(&self, function: &F) -> Outcome<Term<'a>> {
        Ok(match function {
            F::BNode => Term(Kind::Blank(self.execution.fresh_label().into())),
            F::Rand => Value::Number(Number::Double(fastrand::f64())).into(),
            F::Now => Value::Temporal(Temporal::DateTime(self.execution.now)).into(),
            F::Uuid => Term(Kind::Iri(format!("urn:uuid:{}", terms::uuid()).into())),
            F::StrUuid => Term::plain(terms::uuid()),
            _ => return Err(Failure::Error),
        })
    }

    fn unary(&mut self, function: &F, term: Term<'a>) -> Outcome<Term<'a>> {
        let number = |number: Number| Term::from(Value::Number(number));
        Ok(match function {
            F::IsIri => matches!(term.0, Kind::Iri(_)).into(),
            F::IsBlank => matches!(term.0, Kind::Blank(_)).into(),
            F::IsLiteral => matches!(term.0, Kind::String(_) | Kind::Typed(..)).into(),
            F::IsTriple => matches!(term.0, Kind::Triple(_)).into(),
            F::IsNumeric => matches!(term.value(), Ok(Value::Number(_) | Value::Oversized)).into(),
            F::Str => Term::plain(term.into_lexical()?),
            F::Datatype => Term(Kind::Iri(term.into_datatype()?)),
            F::Lang => Term::plain(terms::language_and_direction(&term)?.0.to_owned()),
            F::LangDir => Term::plain(terms::language_and_direction(&term)?.1.to_owned()),
            F::HasLang => terms::language_and_direction(&term)
                .is_ok_and(|(tag, _)| !tag.is_empty())
                .into(),
            F::HasLangDir => terms::language_and_direction(&term)
                .is_ok_and(|(_, way)| !way.is_empty())
                .into(),
            F::Iri => terms::iri(term, self.execution.base.as_ref())?,
            F::BNode => {
                let label = self.labels.entry(term.into_plain()?.into_owned());
                let label = label.or_insert_with(|| self.execution.fresh_label());
                Term(Kind::Blank(label.clone().into()))
            }
            F::Subject => terms::part(&term, 0)?,
            F::Predicate => terms::part(&term, 1)?,
            F::Object => terms::part(&term, 2)?,
            F::Abs => number(term.number()?.abs()),
            F::Ceil => number(term.number()?.round(Rounding::Ceiling)),
            F::Floor => number(term.number()?.round(Rounding::Floor)),
            F::Round => number(term.number()?.round(Rounding::Nearest)),
            F::StrLen => (term.into_tagged()?.string.chars().count() as i64).into(),
            F::UCase => strings::map(term.into_tagged()?, str::to_uppercase)?,
            F::LCase => strings::map(term.into_tagged()?, str::to_lowercase)?,
            F::EncodeForUri => strings::encode_for_uri(&term.into_tagged()?.string)?,
            F::Md5 => self.hash::<md5::Md5>(term)?,
            F::Sha1 => self.hash::<sha1::Sha1>(term)?,
            F::Sha256 => self.hash::<sha2::Sha256>(term)?,
            F::Sha384 => self.hash::<sha2::Sha384>(term)?,
            F::Sha512 => self.hash::<sha2::Sha512>(term)?,
            _ => field(function, term.temporal()?).or_error()?,
        })
    }

    fn hash<D: Digest>(&mut self, term: Term<'_>) -> Outcome<Term<'a>> {
        let mut digest = D::new();
        for block in term.into_plain()?.as_bytes().chunks(1 << 16) {
            self.meter.count(block.len() / 16)?;
            digest.update(block);
        }
        let mut hex = String::new();
        for byte in digest.finalize() {
            _ = write!(hex, "{byte:02x}");
        }
        Ok(Term::plain(hex))
    }
}

/// The functions on dates and times.
fn field(function: &F, temporal: Temporal) -> Option<Term<'static>> {
    Some(match function {
        F::Year => temporal.date()?.year().into(),
        F::Month => i64::from(temporal.date()?.month()).into(),
        F::Day => i64::from(temporal.date()?.day()).into(),
        F::Hours => i64::from(temporal.time()?.hour()).into(),
        F::Minutes => i64::from(temporal.time()?.minute()).into(),
        F::Seconds => {
            let seconds = Decimal::parse(&temporal.time()?.second().to_string())?;
            Value::Number(Number::Decimal(seconds)).into()
        }
        F::Timezone => Value::Temporal(Temporal::DayTimeDuration(temporal.zone()??.into())).into(),
        F::Tz => Term::plain(
            temporal
                .zone()?
                .map(|zone| zone.to_string())
                .unwrap_or_default(),
        ),
        _ => return None,
    })
}

fn binary<'a>(function: &F, one: Term<'a>, other: Term<'a>) -> Outcome<Term<'a>> {
    match function {
        F::LangMatches => {
            Ok(strings::language_matches(&one.into_plain()?, &other.into_plain()?).into())
        }
        F::StrLang => terms::tagged(one, other, None),
        F::StrDt => terms::typed(one, other),
        F::SubStr => strings::substring(one.into_tagged()?, &other, None),
        F::Adjust => {
            let zone = match other.temporal()? {
                Temporal::DayTimeDuration(offset) => TimezoneOffset::try_from(offset).or_error()?,
                Temporal::Duration(offset) => TimezoneOffset::try_from(offset).or_error()?,
                _ => return Err(Failure::Error),
            };
            Ok(Value::Temporal(one.temporal()?.adjust(zone).or_error()?).into())
        }
        _ => strings::beside(function, one.into_tagged()?, &other.into_tagged()?),
    }
}
