//! Checks the terms that no strict parser has seen.

use hence_terms::vocabulary::RDF;
use memchr::memchr;
use oxrdf::{Literal, LiteralRef, TermRef};

use super::labels::is_writable;
use super::limits;

/// Whether the readers would take `term`.
pub fn check_term(term: TermRef<'_>) -> Result<(), String> {
    limits::check_triple_terms(term)?;
    check(term)
}

/// Says why a line whose terms have so many `bytes` could not be read.
pub fn check_line(bytes: usize) -> Result<(), String> {
    // The rest of a line is a few spaces and marks.
    if bytes + 16 > limits::TOKEN {
        return Err(limits::LONG_TOKEN.into());
    }
    Ok(())
}

/// [`check_term`] for a term whose depth is known to be within the limit.
pub(super) fn check(term: TermRef<'_>) -> Result<(), String> {
    match term {
        TermRef::NamedNode(node) => check_iri(node.as_str()),
        TermRef::BlankNode(node) if is_writable(node.as_str()) => Ok(()),
        TermRef::BlankNode(node) => Err(format!("{node} is no valid blank node label")),
        TermRef::Literal(literal) => check_literal(literal),
        TermRef::Triple(triple) => {
            check(triple.subject.as_ref().into())?;
            check(triple.predicate.as_ref().into())?;
            check(triple.object.as_ref())
        }
    }
}

fn check_literal(literal: LiteralRef<'_>) -> Result<(), String> {
    if let Some(tag) = literal.language() {
        Literal::new_language_tagged_literal("", tag)
            .map_err(|cause| format!("@{tag}: {cause}"))?;
        return Ok(());
    }
    let datatype = literal.datatype().as_str();
    if let Some("langString" | "dirLangString") = datatype.strip_prefix(RDF) {
        return Err("a literal of this datatype needs a language tag".into());
    }
    check_iri(datatype)
}

fn check_iri(iri: &str) -> Result<(), String> {
    if !is_plain_iri(iri)
        && let Err(cause) = oxiri::Iri::parse(iri)
    {
        return Err(format!("<{iri}> is no valid IRI: {cause}"));
    }
    Ok(())
}

/// Whether `iri` is of the common form that is valid at a glance. If not, it may still be valid.
pub(super) fn is_plain_iri(iri: &str) -> bool {
    const OTHER: u8 = 1;
    const NOT_IN_HOST: u8 = 2;
    static CLASSES: [u8; 256] = {
        let mut classes = [OTHER | NOT_IN_HOST; 256];
        let mut byte = 0;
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
    let host_len = rest.bytes().take_while(|byte| class(byte) == 0).count();
    let path = &rest.as_bytes()[host_len..];
    let (path, fragment) = match memchr(b'#', path) {
        Some(at) => (&path[..at], &path[at + 1..]),
        None => (path, &[][..]),
    };
    let classes = |part: &[u8]| part.iter().fold(0, |classes, byte| classes | class(byte));
    path.first().is_none_or(|&first| first == b'/')
        && (classes(path) | classes(fragment)) & OTHER == 0
}
