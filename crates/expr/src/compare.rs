//! `=`, `<` and the order of ORDER BY.

use std::cmp::Ordering;

use hence_datatypes::Datatypes;
use hence_terms::text::{self, LiteralText};

use crate::failure::{Failure, OrError, Outcome};
use crate::term::{Kind, Term};
use crate::value::Value;

pub(crate) fn same_term(one: &Term<'_>, other: &Term<'_>) -> bool {
    match (&one.0, &other.0) {
        (Kind::Iri(one), Kind::Iri(other)) => one == other,
        (Kind::String(one), Kind::String(other)) => one == other,
        _ => one.text() == other.text(),
    }
}

/// `=`. It is an error where two literals are different terms, and the value of one is unknown.
#[inline]
pub(crate) fn equal(one: &Term<'_>, other: &Term<'_>) -> Outcome<bool> {
    match (&one.0, &other.0) {
        (Kind::Blank(one), Kind::Blank(other)) | (Kind::Iri(one), Kind::Iri(other)) => {
            Ok(one == other)
        }
        (Kind::String(one), Kind::String(other)) => Ok(one == other),
        (Kind::Typed(left, _), Kind::Typed(right, _)) => match (left, right) {
            (Value::Number(one), Value::Number(other)) => {
                Ok(one.compare(other) == Some(Ordering::Equal))
            }
            (Value::Boolean(one), Value::Boolean(other)) => Ok(one == other),
            (Value::Temporal(one), Value::Temporal(other)) => one.equals(*other).or_error(),
            (Value::Opaque | Value::Oversized, _) | (_, Value::Opaque | Value::Oversized) => {
                equal_by_datatypes(one, other)
            }
            _ => Ok(false),
        },
        (Kind::String(string), Kind::Typed(Value::Opaque, _))
        | (Kind::Typed(Value::Opaque, _), Kind::String(string)) => {
            match equal_by_datatypes(one, other) {
                Err(Failure::Error) if !string.tag.is_empty() => Ok(false),
                outcome => outcome,
            }
        }
        (Kind::Triple(one), Kind::Triple(other)) => {
            let mut are_equal = true;
            for (one, other) in parts(one).iter().zip(&parts(other)) {
                are_equal = are_equal && equal(one, other)?;
            }
            Ok(are_equal)
        }
        _ => Ok(false),
    }
}

/// `=` on literals that no operator takes, such as those of xsd:token or xsd:gYear.
fn equal_by_datatypes(one: &Term<'_>, other: &Term<'_>) -> Outcome<bool> {
    let texts = [one.text(), other.text()];
    if texts[0] == texts[1] {
        return Ok(true);
    }
    let key = |text: &String| LiteralText::new(text)?.value_key(Datatypes::ALL);
    Ok(key(&texts[0]).or_error()? == key(&texts[1]).or_error()?)
}

fn parts(triple: &str) -> [Term<'_>; 3] {
    text::triple_parts(triple)
        .unwrap_or(["<>"; 3])
        .map(Term::read)
}

/// `<` and its kin. `None` if a number is NaN, which makes each of them false.
#[inline]
pub(crate) fn compare(one: &Term<'_>, other: &Term<'_>) -> Outcome<Option<Ordering>> {
    match (&one.0, &other.0) {
        (Kind::String(one), Kind::String(other)) if one.tag == other.tag => {
            Ok(Some(one.string.cmp(&other.string)))
        }
        (Kind::Typed(one, _), Kind::Typed(other, _)) => match (one, other) {
            (Value::Boolean(one), Value::Boolean(other)) => Ok(Some(one.cmp(other))),
            (Value::Temporal(one), Value::Temporal(other)) => {
                one.compare(*other).or_error().map(Some)
            }
            _ => Ok(one.number()?.compare(other.number()?)),
        },
        _ => Err(Failure::Error),
    }
}

fn rank(term: &Term<'_>) -> u8 {
    match &term.0 {
        Kind::Blank(_) => 0,
        Kind::Iri(_) => 1,
        Kind::Typed(Value::Number(_), _) => 2,
        Kind::Typed(Value::Boolean(_), _) => 3,
        Kind::Typed(Value::Temporal(_), _) => 4,
        Kind::String(_) => 5,
        Kind::Typed(Value::Opaque | Value::Oversized, _) => 6,
        Kind::Triple(_) => 7,
    }
}

/// The order of ORDER BY, MIN and MAX. It is total, and agrees with `<` wherever that is true.
/// Literals of one value are equal in it.
#[inline]
pub fn order(one: &Term<'_>, other: &Term<'_>) -> Ordering {
    match (&one.0, &other.0) {
        (Kind::Blank(one), Kind::Blank(other)) | (Kind::Iri(one), Kind::Iri(other)) => {
            one.cmp(other)
        }
        (Kind::String(one), Kind::String(other)) => one.cmp(other),
        _ if rank(one) != rank(other) => rank(one).cmp(&rank(other)),
        (Kind::Typed(one, one_spelling), Kind::Typed(other, other_spelling)) => {
            match (one, other) {
                (Value::Number(one), Value::Number(other)) => one.order(other),
                (Value::Boolean(one), Value::Boolean(other)) => one.cmp(other),
                (Value::Temporal(one), Value::Temporal(other)) => one.order(*other),
                _ => one_spelling.cmp(other_spelling),
            }
        }
        (Kind::Triple(one), Kind::Triple(other)) => order_triples(one, other),
        _ => Ordering::Equal,
    }
}

fn order_triples(one: &str, other: &str) -> Ordering {
    let mut orders =
        std::iter::zip(parts(one), parts(other)).map(|(one, other)| order(&one, &other));
    orders
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}
