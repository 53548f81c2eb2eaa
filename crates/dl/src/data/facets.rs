//! The subset of a space that a constraining facet selects.

use hence_datatypes::pattern::translate_facet;
use hence_owl::Word;
use num_traits::{Signed, ToPrimitive};

use super::intervals::{Cut, Intervals, Side};
use super::line::{Line, MAX_OFFSET};
use super::pattern::{self, Refusal};
use super::rational::Rational;
use super::selection::Subset;
use super::space::{ANY_TAG, ANY_TEXT, Space, Strings};
use super::value::{Content, Value};

/// What `facet` with this `value` leaves of the space. It is invalid if the two do not fit.
pub(super) fn select(space: Space, facet: Word, value: &Value) -> Result<Subset, Refusal> {
    match (space, value.content()) {
        (
            Space::Line(line),
            Content::Point {
                line: of, number, ..
            },
        ) => {
            let intervals = bounded(line, facet, *of, number).ok_or(Refusal::Invalid)?;
            Ok(Subset::Intervals(line, intervals))
        }
        (Space::Strings(Strings::Untagged), _) if facet == Word::LangRange => {
            Ok(Subset::Empty(space))
        }
        (Space::Strings(strings), content) => {
            let automaton = pattern::compile(&expression(strings, facet, content)?)?;
            let within_extent = strings.extent().intersection(&automaton)?;
            Ok(Subset::Language(strings, within_extent.into()))
        }
        _ => Err(Refusal::Invalid),
    }
}

/// The part of `line` on one side of the bound, which is at `number` on the line `of`.
fn bounded(line: Line, facet: Word, of: Line, number: &Rational) -> Option<Intervals> {
    let (is_lower, mut is_inclusive) = match facet {
        Word::MinInclusive => (true, true),
        Word::MinExclusive => (true, false),
        Word::MaxInclusive => (false, true),
        Word::MaxExclusive => (false, false),
        _ => return None,
    };
    // The values from `first` to `last` are neither less nor greater than the bound.
    let mut first = number.clone();
    let mut last = number.clone();
    let mut end = Cut::End;
    // A time without a zone may be in any, so it is ordered only with the times far enough away.
    let mut doubt = 0;
    match (line, of) {
        (Line::Boolean, _) => return None,
        (Line::Float, Line::Float) | (Line::Double, Line::Double) => {
            let infinity = Rational::integer(line.infinity()?);
            let zeros = [-1, 0].map(Rational::integer);
            if *number > infinity {
                return Some(Intervals::default());
            } else if zeros.contains(number) {
                [first, last] = zeros;
            }
            end = Cut::At(infinity, Side::Above);
        }
        _ if line == of || line <= Line::Irrational && of <= Line::Irrational => {}
        (Line::LocalDate, Line::ZonedDate) | (Line::ZonedDate, Line::LocalDate) => {
            doubt = i32::from(MAX_OFFSET);
        }
        (Line::LocalDateTime, Line::ZonedDateTime) | (Line::ZonedDateTime, Line::LocalDateTime) => {
            doubt = 60 * i32::from(MAX_OFFSET);
        }
        _ => return None,
    }
    is_inclusive &= doubt == 0;
    let cut = if is_lower == is_inclusive {
        Cut::At(first.plus(-doubt), Side::Below)
    } else {
        Cut::At(last.plus(doubt), Side::Above)
    };
    let side = if is_lower {
        Intervals::between(cut, end)
    } else {
        Intervals::between(Cut::Start, cut)
    };
    Some(side.intersection(&line.extent()))
}

/// A regular expression for the strings that the facet allows.
fn expression(strings: Strings, facet: Word, value: &Content) -> Result<String, Refusal> {
    let is_binary = matches!(strings, Strings::HexBinary | Strings::Base64Binary);
    let text = match (facet, value) {
        (Word::LangRange, Content::String(Strings::Untagged, range))
            if strings == Strings::Tagged =>
        {
            let tag = language_range(range).ok_or(Refusal::Invalid)?;
            return Ok(format!(r"{tag}\x00{ANY_TEXT}"));
        }
        (Word::Pattern, Content::String(Strings::Untagged, pattern)) if !is_binary => {
            let pattern = translate_facet(pattern).map_err(|_| Refusal::Invalid)?;
            // In parentheses, `a)(b` would pass.
            regex_syntax::parse(&pattern).map_err(|_| Refusal::Invalid)?;
            pattern
        }
        (
            _,
            Content::Point {
                line: Line::Integer,
                number,
                ..
            },
        ) if !number.floor().is_negative() => {
            let length = number.floor().to_u32().ok_or(Refusal::TooLarge)?;
            match facet {
                Word::Length => format!("(?s:.){{{length}}}"),
                Word::MinLength => format!("(?s:.){{{length},}}"),
                Word::MaxLength => format!("(?s:.){{0,{length}}}"),
                _ => return Err(Refusal::Invalid),
            }
        }
        _ => return Err(Refusal::Invalid),
    };
    Ok(match strings {
        Strings::Tagged => format!("{ANY_TAG}({text})"),
        _ => text,
    })
}

/// The tags that match the range under extended filtering (RFC 4647, section 3.3.2).
fn language_range(range: &str) -> Option<String> {
    let mut expression = String::new();
    for (position, subtag) in range.to_ascii_lowercase().split('-').enumerate() {
        let is_valid = (1..=8).contains(&subtag.len())
            && subtag.bytes().all(|byte| byte.is_ascii_alphanumeric());
        match (position, subtag) {
            (0, "*") => expression += "[a-z]+",
            (_, "*") => {}
            _ if !is_valid => return None,
            (0, _) => expression += subtag,
            _ => expression += &format!("(-[a-z0-9]{{2,}})*-{subtag}"),
        }
    }
    Some(expression + "(-[a-z0-9]+)*")
}
