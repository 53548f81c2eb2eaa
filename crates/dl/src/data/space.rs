//! The disjoint spaces that all data values fall into.

use std::sync::{Arc, LazyLock};

use hence_datatypes::{Datatype, Region};

use super::MANY;
use super::automaton::Automaton;
use super::line::{Line, MAX_OFFSET};
use super::pattern;
use super::value::Value;

/// The characters of XML, in any number.
pub(super) const ANY_TEXT: &str = r"[\x01-\x{D7FF}\x{E000}-\x{FFFD}\x{10000}-\x{10FFFF}]*";
/// A language tag, and the character that parts it from the text.
pub(super) const ANY_TAG: &str = r"[a-z]{1,8}(-[a-z0-9]{1,8})*\x00";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Space {
    Line(Line),
    Strings(Strings),
    /// A space without facets, such as that of `rdf:XMLLiteral` or of `xsd:gYear`.
    Plain(Region),
    /// The values that literals of unknown datatypes are given.
    Unknown,
}

/// A space whose values are sequences of characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Strings {
    Untagged,
    /// The tag in lower case, a NUL, and the text.
    Tagged,
    AnyUri,
    /// One character for each byte.
    HexBinary,
    Base64Binary,
}

impl Strings {
    /// All strings of the space.
    pub(super) fn extent(self) -> &'static Arc<Automaton> {
        static TEXT: LazyLock<Arc<Automaton>> = LazyLock::new(|| pattern::built_in(ANY_TEXT));
        static TAGGED: LazyLock<Arc<Automaton>> =
            LazyLock::new(|| pattern::built_in(&format!("{ANY_TAG}{ANY_TEXT}")));
        static BYTES: LazyLock<Arc<Automaton>> =
            LazyLock::new(|| pattern::built_in(r"[\x00-\xFF]*"));
        match self {
            Self::Untagged | Self::AnyUri => &TEXT,
            Self::Tagged => &TAGGED,
            Self::HexBinary | Self::Base64Binary => &BYTES,
        }
    }
}

/// How many values a space without facets has.
pub(super) fn count_plain(region: Region) -> u64 {
    let zones = 2 * MAX_OFFSET as u64 + 2;
    match region {
        Region::ZeroDuration => 1,
        Region::GMonth => 12 * zones,
        Region::GDay => 31 * zones,
        Region::GMonthDay => 366 * zones,
        _ => MANY,
    }
}

/// The values of a finite space without facets.
pub(super) fn list_plain(region: Region) -> Vec<Value> {
    let days = |prefix: String| (1..=31).map(move |day| format!("{prefix}-{day:02}"));
    let months = (1..=12).map(|month| format!("--{month:02}"));
    let stems: Vec<String> = match region {
        Region::GMonth => months.collect(),
        Region::GDay => days("--".into()).collect(),
        Region::GMonthDay => months.flat_map(days).collect(),
        _ => vec!["PT0S".into()],
    };
    let zones = (-MAX_OFFSET..=MAX_OFFSET).map(|offset| {
        let sign = if offset < 0 { '-' } else { '+' };
        format!("{sign}{:02}:{:02}", offset.abs() / 60, offset.abs() % 60)
    });
    let zones: Vec<String> = zones.chain([String::new()]).collect();
    let datatype = Datatype::all().find(|datatype| datatype.space().contains(region));
    let lexicals = stems
        .iter()
        .flat_map(|stem| zones.iter().map(move |zone| format!("{stem}{zone}")));
    lexicals
        .filter_map(|lexical| Value::parse(&lexical, datatype?))
        .collect()
}
