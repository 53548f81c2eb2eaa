//! The functions on strings (section 17.4.3).

use std::borrow::Cow;
use std::ops::Range;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use spargebra::algebra::Function;

use crate::failure::{Failure, Outcome, check_string};
use crate::number::Rounding;
use crate::term::{Tagged, Term};

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');

/// The same kind of literal, with a part of the string.
fn slice(mut tagged: Tagged<'_>, bytes: Range<usize>) -> Term<'_> {
    tagged.string = match tagged.string {
        Cow::Borrowed(string) => string[bytes].into(),
        Cow::Owned(string) => string[bytes].to_owned().into(),
    };
    tagged.into()
}

pub(super) fn map(mut tagged: Tagged<'_>, change: fn(&str) -> String) -> Outcome<Term<'_>> {
    tagged.string = change(&tagged.string).into();
    check_string(tagged.string.len())?;
    Ok(tagged.into())
}

pub(super) fn concat<'a>(parts: &[Tagged<'a>]) -> Outcome<Term<'a>> {
    check_string(parts.iter().map(|part| part.string.len()).sum())?;
    let tag = match parts {
        [first, rest @ ..] if rest.iter().all(|part| part.tag == first.tag) => first.tag.clone(),
        _ => "".into(),
    };
    let string = parts.iter().map(|part| &*part.string).collect();
    Ok(Tagged { string, tag }.into())
}

/// As fn:substring: the characters from `start` on, counted from 1, that come before `start + len`.
pub(super) fn substring<'a>(
    tagged: Tagged<'a>,
    start: &Term<'_>,
    len: Option<&Term<'_>>,
) -> Outcome<Term<'a>> {
    let whole =
        |term: &Term<'_>| Ok::<_, Failure>(term.number()?.round(Rounding::Nearest).to_double());
    let start = whole(start)?;
    let end = match len {
        Some(len) => start + whole(len)?,
        None => f64::INFINITY,
    };
    let offset = |position: f64| {
        let mut offsets = tagged.string.char_indices().map(|(offset, _)| offset);
        offsets
            .nth((position - 1.0) as usize)
            .unwrap_or(tagged.string.len())
    };
    let bytes = if start < end {
        offset(start)..offset(end)
    } else {
        0..0
    };
    Ok(slice(tagged, bytes))
}

/// STRBEFORE and STRAFTER.
pub(super) fn beside<'a>(
    function: &Function,
    tagged: Tagged<'a>,
    wanted: &Tagged<'_>,
) -> Outcome<Term<'a>> {
    tagged.check_compatible(wanted)?;
    let string = &*tagged.string;
    let wanted = &*wanted.string;
    let part = match function {
        Function::StrBefore => string.find(wanted).map(|at| 0..at),
        Function::StrAfter => string
            .find(wanted)
            .map(|at| at + wanted.len()..string.len()),
        _ => return Err(Failure::Error),
    };
    Ok(part.map_or(Term::plain(""), |bytes| slice(tagged, bytes)))
}

pub(super) fn encode_for_uri(string: &str) -> Outcome<Term<'static>> {
    let mut encoded = String::new();
    for part in utf8_percent_encode(string, RESERVED) {
        check_string(encoded.len() + part.len())?;
        encoded += part;
    }
    Ok(Term::plain(encoded))
}

/// The basic filtering of RFC 4647.
pub(super) fn language_matches(tag: &str, range: &str) -> bool {
    if range == "*" {
        return !tag.is_empty();
    }
    tag.split_at_checked(range.len())
        .is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(range) && (rest.is_empty() || rest.starts_with('-'))
        })
}
