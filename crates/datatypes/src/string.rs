//! `xsd:string`, the chain of types that restrict it, `rdf:PlainLiteral` and `xsd:anyURI`.

use crate::{Region, Value};

/// `Char` of XML 1.1.
fn is_xml_text(text: &str) -> bool {
    !text.contains('\0') && (text.is_ascii() || !text.contains(['\u{FFFE}', '\u{FFFF}']))
}

fn is_name_start(c: char) -> bool {
    matches!(c, 'a'..='z' | 'A'..='Z' | ':' | '_' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

fn is_name_part(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}'
            | '\u{203F}' | '\u{2040}')
}

pub(crate) fn is_nc_name(text: &str) -> bool {
    region(text) <= Region::NcName
}

fn is_language(text: &str) -> bool {
    text.split('-').enumerate().all(|(position, part)| {
        (1..=8).contains(&part.len())
            && part
                .bytes()
                .all(|b| b.is_ascii_alphabetic() || position > 0 && b.is_ascii_digit())
    })
}

fn region(text: &str) -> Region {
    if text.is_empty() || !text.chars().all(is_name_part) {
        // Without an early exit the compiler vectorizes the pass, which most strings take.
        let breaks = text
            .bytes()
            .fold(false, |found, b| found | matches!(b, b'\t' | b'\n' | b'\r'));
        if breaks {
            Region::String
        } else if text.starts_with(' ') || text.ends_with(' ') || text.contains("  ") {
            Region::NormalizedString
        } else {
            Region::Token
        }
    } else if !text.starts_with(is_name_start) {
        Region::NmToken
    } else if text.contains(':') {
        Region::Name
    } else if is_language(text) {
        Region::Language
    } else {
        Region::NcName
    }
}

pub(crate) fn parse(text: &str) -> Option<Value<'_>> {
    is_xml_text(text).then(|| Value::new(region(text), text))
}

/// A string, `@`, and a language tag or nothing.
pub(crate) fn plain_literal(lexical: &str) -> Option<Value<'_>> {
    let (text, tag) = lexical.rsplit_once('@')?;
    if tag.is_empty() {
        return parse(text);
    }
    (is_xml_text(text) && is_language(tag)).then(|| Value::new(Region::LangString, text))
}

pub(crate) fn any_uri(text: &str) -> Option<Value<'_>> {
    is_xml_text(text).then(|| Value::new(Region::AnyUri, text))
}
