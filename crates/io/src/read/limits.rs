//! The limits on input. Each is far above what real files need, and keeps time and memory in
//! bounds.

use crate::Error;

/// The bytes of one token or line.
pub(crate) const TOKEN: usize = 64 << 20;
/// Triple terms within each other.
pub(crate) const TRIPLE_TERMS: usize = 64;
/// How often `<<(` may occur within one statement. The parser builds nested terms before they can
/// be measured, and freeing them recurses, so this bounds the depth beforehand.
pub(crate) const TRIPLE_TERM_OPENINGS: usize = 1000;
/// XML elements within each other.
pub(crate) const XML_DEPTH: usize = 2048;
/// The attributes of one XML element.
pub(crate) const XML_ATTRIBUTES: usize = 10_000;
/// JSON arrays and objects within each other.
pub(crate) const JSON_DEPTH: usize = 512;
/// Entities defined by entities.
pub(crate) const ENTITY_DEPTH: usize = 32;

/// The bytes that entities may add to an XML file of `len` bytes.
pub(crate) fn entity_expansion(len: usize) -> usize {
    (16 << 20) + 20 * len
}

pub(crate) const LONG_TOKEN: &str = "a token or line is longer than the limit of 64 MiB";
pub(crate) const DEEP_TRIPLE_TERM: &str = "triple terms are nested deeper than the limit of 64";

pub(crate) fn check_triple_terms(mut term: oxrdf::TermRef<'_>) -> Result<(), &'static str> {
    for _ in 0..=TRIPLE_TERMS {
        let oxrdf::TermRef::Triple(triple) = term else {
            return Ok(());
        };
        term = triple.object.as_ref();
    }
    Err(DEEP_TRIPLE_TERM)
}

pub(crate) fn long_token() -> Error {
    Error::new(LONG_TOKEN)
}
