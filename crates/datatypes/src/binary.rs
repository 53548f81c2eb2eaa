//! `xsd:hexBinary` and `xsd:base64Binary`. XSD keeps their value spaces apart.

use crate::{Region, Value};

pub(crate) fn hex(text: &str) -> Option<Value<'_>> {
    (text.len().is_multiple_of(2) && text.bytes().all(|b| b.is_ascii_hexdigit()))
        .then(|| Value::new(Region::HexBinary, text.to_ascii_uppercase()))
}

pub(crate) fn base64(text: &str) -> Option<Value<'_>> {
    if text.starts_with(' ') || text.ends_with(' ') || text.contains("  ") {
        return None;
    }
    let packed = text.replace(' ', "");
    let digits = packed.trim_end_matches('=');
    // The bits that padding leaves over must be zero, so each value has one packed spelling.
    let well_padded = match packed.len() - digits.len() {
        0 => true,
        1 => digits.ends_with(|c| "AEIMQUYcgkosw048".contains(c)),
        2 => digits.ends_with(|c| "AQgw".contains(c)),
        _ => false,
    };
    let in_alphabet = digits
        .bytes()
        .all(|b| b.is_ascii_alphanumeric() || b == b'+' || b == b'/');
    (well_padded && in_alphabet && packed.len().is_multiple_of(4))
        .then(|| Value::new(Region::Base64Binary, packed))
}
