//! N-Triples and N-Quads.
//!
//! Nearly every line of a real file is already canonical, so its bytes are the texts of its terms. The
//! fast path takes only such lines, and checks each distinct term of a chunk once. Any other line, and
//! so every error, goes to oxttl.

use hence_terms::{Id, Quad};
use memchr::{memchr, memchr2};
use oxttl::{NQuadsParser, NTriplesParser};

use super::encoding::without_mark;
use super::{Collector, limits};
use crate::{Error, Format, Place};

/// Reads whole lines, and returns how many ended. Places count from the start of `text`.
pub(crate) fn read(text: &[u8], format: Format, collector: &mut Collector) -> Result<u64, Error> {
    let (mut rest, mut lines) = (text, 0);
    let mut subject = (&[][..], Id::NONE);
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
        if let Err((offset, message)) = slow_line(line, format, lines, collector) {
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
) -> Result<(), (usize, String)> {
    if line.is_empty() {
        return Ok(());
    }
    if let Some(at) = memchr::memmem::find_iter(line, b"<<(").nth(limits::TRIPLE_TERM_OPENINGS) {
        return Err((at, limits::DEEP_TRIPLE_TERM.into()));
    }
    let quads: Result<Vec<_>, _> = match format {
        Format::NQuads => NQuadsParser::new().for_slice(line).collect(),
        _ => NTriplesParser::new()
            .for_slice(line)
            .map(|triple| Ok(triple?.in_graph(oxrdf::GraphName::DefaultGraph)))
            .collect(),
    };
    let quads = quads.map_err(|error| {
        (
            error.location().start.offset as usize,
            error.message().to_owned(),
        )
    })?;
    quads
        .iter()
        .try_for_each(|quad| collector.add(quad, true, Some(number)))
        .map_err(|message| (0, message))
}

/// The quad of the line at the start of `text`, and what follows the line.
#[inline]
fn fast_line<'a>(
    text: &'a [u8],
    format: Format,
    last_subject: &mut (&'a [u8], Id),
    collector: &mut Collector,
) -> Option<(Quad, &'a [u8])> {
    let rest = match text
        .strip_prefix(last_subject.0)
        .filter(|_| last_subject.1 != Id::NONE)
    {
        Some(rest) if rest.first() == Some(&b' ') => rest,
        _ => {
            let (subject, rest) = resource(text, collector)?;
            *last_subject = (&text[..text.len() - rest.len()], subject);
            rest
        }
    };
    let (predicate, rest) = iri(space(rest)?, collector)?;
    let rest = space(rest)?;
    let (object, rest) = if rest.first() == Some(&b'"') {
        literal(rest, collector)
    } else {
        resource(rest, collector)
    }?;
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
    Some((Quad::new(graph, [last_subject.1, predicate, object]), rest))
}

#[inline]
fn space(text: &[u8]) -> Option<&[u8]> {
    text.split_first()
        .filter(|(first, _)| matches!(first, b' ' | b'\t'))
        .map(|(_, rest)| rest)
}

#[inline]
fn resource<'a>(text: &'a [u8], collector: &mut Collector) -> Option<(Id, &'a [u8])> {
    let Some(label) = text.strip_prefix(b"_:") else {
        return iri(text, collector);
    };
    let (label, rest) = label.split_at(
        label
            .iter()
            .position(|&b| !b.is_ascii_alphanumeric() && b != b'_' && b != b'-')?,
    );
    (label.first().is_some_and(|&first| first != b'-') && space(rest).is_some()).then_some(())?;
    Some((collector.blank_node(str::from_utf8(label).ok()?)?, rest))
}

#[inline]
fn iri<'a>(text: &'a [u8], collector: &mut Collector) -> Option<(Id, &'a [u8])> {
    (text.first() == Some(&b'<')).then_some(())?;
    let (term, rest) = text.split_at(memchr2(b'>', b'\n', text)? + 1);
    Some((collector.parsed.batch.term(term, is_canonical_iri)?, rest))
}

#[inline]
fn literal<'a>(text: &'a [u8], collector: &mut Collector) -> Option<(Id, &'a [u8])> {
    let mut quote = 1;
    loop {
        quote += memchr::memchr3(b'"', b'\\', b'\n', text.get(quote..)?)?;
        match text[quote..] {
            [b'"', ..] => break,
            [b'\\', b'"' | b'\\' | b'n' | b'r' | b't', ..] => quote += 2,
            _ => return None,
        }
    }
    let suffix = &text[quote + 1..];
    let suffix_len = match suffix.first()? {
        b'^' => memchr(b'>', &suffix[..suffix.len().min(1024)])? + 1,
        b'@' => memchr2(b' ', b'\n', suffix)?,
        _ => 0,
    };
    let (term, rest) = text.split_at(quote + 1 + suffix_len);
    let is_canonical = |term: &str| {
        let (quoted, suffix) = term.split_at(quote + 1);
        !quoted
            .bytes()
            .fold(false, |odd, b| odd | (b < b' ') | (b == 0x7F) | (b == 0xEF))
            && is_canonical_suffix(suffix)
    };
    Some((collector.parsed.batch.term(term, is_canonical)?, rest))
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
    match suffix
        .strip_prefix('@')
        .map(|tag| tag.split_once('-').ok_or(tag))
    {
        Some(Ok((language, region))) => is_code(language, 3) && is_code(region, 2),
        Some(Err(language)) => is_code(language, 3),
        None => suffix.is_empty(),
    }
}

fn is_canonical_iri(text: &str) -> bool {
    let iri = text
        .strip_prefix('<')
        .and_then(|text| text.strip_suffix('>'));
    iri.is_some_and(|iri| is_plain_iri(iri) || oxiri::Iri::parse(iri).is_ok())
}

/// Whether `iri` is of the common form that is valid at a glance. If not, it may still be valid.
pub(super) fn is_plain_iri(iri: &str) -> bool {
    const OTHER: u8 = 1;
    const NOT_IN_HOST: u8 = 2;
    static CLASSES: [u8; 256] = {
        let (mut classes, mut byte) = ([OTHER | NOT_IN_HOST; 256], 0);
        while byte < 128 {
            classes[byte] = match byte as u8 {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' => 0,
                b'/' | b'?' | b':' | b'@' | b'!' | b'$' | b'&'..=b',' | b';' | b'=' => NOT_IN_HOST,
                _ => OTHER | NOT_IN_HOST,
            };
            byte += 1;
        }
        classes
    };
    let class = |&byte: &u8| CLASSES[usize::from(byte)];
    let Some(rest) = iri
        .strip_prefix("http://")
        .or_else(|| iri.strip_prefix("https://"))
    else {
        return false;
    };
    let path = &rest.as_bytes()[rest.bytes().take_while(|byte| class(byte) == 0).count()..];
    let (path, fragment) =
        memchr(b'#', path).map_or((path, &[][..]), |at| (&path[..at], &path[at + 1..]));
    let classes = |part: &[u8]| part.iter().fold(0, |classes, byte| classes | class(byte));
    path.first().is_none_or(|&first| first == b'/')
        && (classes(path) | classes(fragment)) & OTHER == 0
}
