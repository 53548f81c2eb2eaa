//! N-Triples and N-Quads.
//!
//! Nearly every line of a real file is already canonical, so its bytes are the texts of its terms.
//! The fast path takes only such lines, and checks each distinct term of a chunk once. Any other
//! line, and so every error, goes to oxttl.

use hence_terms::{Id, Quad};
use memchr::{memchr, memchr2};
use oxttl::{NQuadsParser, NTriplesParser};

use super::check::is_plain_iri;
use super::collector::{Collector, Terms};
use super::encoding::without_mark;
use super::limits;
use crate::error::Fault;
use crate::{Error, Format, Place};

/// The subject of the line before, which the next line often repeats.
#[derive(Default)]
struct Subject<'a> {
    /// Its bytes in the file.
    text: &'a [u8],
    /// [`Id::NONE`] before the first subject.
    id: Id,
}

/// Reads whole lines, and returns how many ended. Places count from the start of `text`.
pub(crate) fn read(text: &[u8], format: Format, collector: &mut Collector) -> Result<u64, Error> {
    let mut rest = text;
    let mut lines = 0;
    let mut subject = Subject::default();
    while !rest.is_empty() {
        lines += 1;
        if let Some((quad, after)) = fast_line(rest, format, &mut subject, collector) {
            collector.push(quad, Some(lines));
            rest = after;
            continue;
        }
        let (line, after) = rest.split_at(memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
        // Files that were joined with `cat` have their byte-order marks in the middle.
        let line = without_mark(line);
        if let Err(Fault { offset, message }) = slow_line(line, format, lines, collector) {
            collector.fault(|| Error::at(Place::new(line, offset, lines), message))?;
        }
        rest = after
            .strip_prefix(b"\r\n")
            .or(after.get(1..))
            .unwrap_or_default();
    }
    Ok(lines)
}

fn slow_line(
    line: &[u8],
    format: Format,
    number: u64,
    collector: &mut Collector,
) -> Result<(), Fault> {
    if line.is_empty() {
        return Ok(());
    }
    if let Some(at) = memchr::memmem::find_iter(line, b"<<(").nth(limits::TRIPLE_TERM_OPENINGS) {
        return Err(Fault::new(at, limits::DEEP_TRIPLE_TERM));
    }
    let quads: Result<Vec<_>, _> = match format {
        Format::NQuads => NQuadsParser::new().for_slice(line).collect(),
        _ => NTriplesParser::new()
            .for_slice(line)
            .map(|triple| Ok(triple?.in_graph(oxrdf::GraphName::DefaultGraph)))
            .collect(),
    };
    let quads = quads
        .map_err(|error| Fault::new(error.location().start.offset as usize, error.message()))?;
    for quad in &quads {
        collector
            .add(quad, Terms::Checked, Some(number))
            .map_err(|message| Fault::new(0, message))?;
    }
    Ok(())
}

/// The quad of the line at the start of `text`, and what follows the line.
#[inline]
fn fast_line<'a>(
    text: &'a [u8],
    format: Format,
    last_subject: &mut Subject<'a>,
    collector: &mut Collector,
) -> Option<(Quad, &'a [u8])> {
    let rest = match text.strip_prefix(last_subject.text) {
        Some(rest) if last_subject.id != Id::NONE && rest.first() == Some(&b' ') => rest,
        _ => {
            let (id, rest) = resource(text, collector)?;
            *last_subject = Subject {
                text: &text[..text.len() - rest.len()],
                id,
            };
            rest
        }
    };
    let (predicate, rest) = iri(space(rest)?, collector)?;
    let rest = space(rest)?;
    let (object, rest) = if rest.first() == Some(&b'"') {
        literal(rest, collector)?
    } else {
        resource(rest, collector)?
    };
    let (graph, rest) = match space(rest).unwrap_or(rest) {
        [b'.', rest @ ..] => (Id::NONE, rest),
        rest if format == Format::NQuads => {
            let (graph, rest) = resource(rest, collector)?;
            (graph, space(rest)?.strip_prefix(b".")?)
        }
        _ => return None,
    };
    let rest = rest
        .strip_prefix(b"\n")
        .or_else(|| rest.strip_prefix(b"\r\n"))?;
    Some((Quad::new(graph, [last_subject.id, predicate, object]), rest))
}

#[inline]
fn space(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b' ' | b'\t', rest @ ..] => Some(rest),
        _ => None,
    }
}

#[inline]
fn resource<'a>(text: &'a [u8], collector: &mut Collector) -> Option<(Id, &'a [u8])> {
    let Some(label) = text.strip_prefix(b"_:") else {
        return iri(text, collector);
    };
    let len = label
        .iter()
        .position(|&b| !b.is_ascii_alphanumeric() && b != b'_' && b != b'-')?;
    let (label, rest) = label.split_at(len);
    if matches!(label, [] | [b'-', ..]) || space(rest).is_none() {
        return None;
    }
    Some((collector.blank_node(str::from_utf8(label).ok()?)?, rest))
}

#[inline]
pub(super) fn iri<'a>(text: &'a [u8], collector: &mut Collector) -> Option<(Id, &'a [u8])> {
    if text.first() != Some(&b'<') {
        return None;
    }
    let (term, rest) = text.split_at(memchr2(b'>', b'\n', text)? + 1);
    Some((collector.parsed.batch.term(term, is_canonical_iri)?, rest))
}

#[inline]
fn literal<'a>(text: &'a [u8], collector: &mut Collector) -> Option<(Id, &'a [u8])> {
    let quoted = quoted_len(text)?;
    let suffix = &text[quoted..];
    let suffix_len = match suffix.first()? {
        b'^' => memchr(b'>', &suffix[..suffix.len().min(1024)])? + 1,
        b'@' => memchr2(b' ', b'\n', suffix)?,
        _ => 0,
    };
    let (term, rest) = text.split_at(quoted + suffix_len);
    let is_canonical = |term: &str| is_canonical_literal(term, quoted);
    Some((collector.parsed.batch.term(term, is_canonical)?, rest))
}

/// The length of the string at the start of `text`, if it has only the commonest escapes.
#[inline]
pub(super) fn quoted_len(text: &[u8]) -> Option<usize> {
    let mut quote = 1;
    loop {
        quote += memchr::memchr3(b'"', b'\\', b'\n', text.get(quote..)?)?;
        match text[quote..] {
            [b'"', ..] => return Some(quote + 1),
            [b'\\', b'"' | b'\\' | b'n' | b'r' | b't', ..] => quote += 2,
            _ => return None,
        }
    }
}

#[inline]
pub(super) fn is_canonical_literal(term: &str, quoted_len: usize) -> bool {
    let (quoted, suffix) = term.split_at(quoted_len);
    // Without an early exit the compiler vectorizes the pass.
    let may_need_escape = quoted
        .bytes()
        .fold(false, |odd, b| odd | (b < b' ') | (b == 0x7F) | (b == 0xEF));
    !may_need_escape && is_canonical_suffix(suffix)
}

fn is_canonical_suffix(suffix: &str) -> bool {
    if let Some(datatype) = suffix.strip_prefix("^^") {
        return is_canonical_iri(datatype)
            && !datatype.ends_with("#string>")
            && !datatype.ends_with("angString>");
    }
    let is_code = |code: &str, longest| {
        (2..=longest).contains(&code.len()) && code.bytes().all(|b| b.is_ascii_lowercase())
    };
    let Some(tag) = suffix.strip_prefix('@') else {
        return suffix.is_empty();
    };
    match tag.split_once('-') {
        Some((language, region)) => is_code(language, 3) && is_code(region, 2),
        None => is_code(tag, 3),
    }
}

pub(super) fn is_canonical_iri(text: &str) -> bool {
    let iri = text
        .strip_prefix('<')
        .and_then(|text| text.strip_suffix('>'));
    iri.is_some_and(|iri| is_plain_iri(iri) || oxiri::Iri::parse(iri).is_ok())
}
