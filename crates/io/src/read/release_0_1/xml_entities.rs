//! Expands the entities of an XML file's own DOCTYPE, within limits. External ones are never read.

use rustc_hash::FxHashMap;

use crate::error::Fault;
use crate::read::limits;

struct Entities<'a> {
    /// `None` for an external entity.
    values: FxHashMap<&'a str, Option<&'a str>>,
    /// How many more bytes and references the expansion may take.
    budget: usize,
}

/// `text` without its DOCTYPE and with its entities expanded, on the same lines. `None` if it has
/// no DOCTYPE.
pub(super) fn expand(text: &str) -> Result<Option<String>, Fault> {
    let mut rest = text.trim_start();
    while let Some(after) = skip_markup(rest) {
        rest = after.trim_start();
    }
    if !rest.starts_with("<!DOCTYPE") {
        return Ok(None);
    }
    let start = text.len() - rest.len();
    let budget = limits::entity_expansion(text.len());
    let mut entities = Entities {
        values: FxHashMap::default(),
        budget,
    };
    rest = entities
        .read_doctype(rest)
        .ok_or_else(|| Fault::new(start, "the file is truncated within its DOCTYPE"))?;
    let mut out = String::with_capacity(text.len());
    out.push_str(&text[..start]);
    out.extend(text[start..text.len() - rest.len()].matches('\n'));
    while let Some(at) = memchr::memchr2(b'<', b'&', rest.as_bytes()) {
        out.push_str(&rest[..at]);
        rest = &rest[at..];
        let after = match skip_markup(rest) {
            Some(after) => {
                out.push_str(&rest[..rest.len() - after.len()]);
                after
            }
            None => entities
                .push_one(&mut out, rest, 0)
                .map_err(|cause| Fault::new(text.len() - rest.len(), cause))?,
        };
        rest = after;
    }
    Ok(Some(out + rest))
}

/// What follows the comment, CDATA section or processing instruction at the start of `text`.
fn skip_markup(text: &str) -> Option<&str> {
    let marks = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    marks.iter().find_map(|(open, close)| {
        Some(
            text.strip_prefix(open)?
                .split_once(close)
                .map_or("", |(_, rest)| rest),
        )
    })
}

/// The text before the first of `ends` outside quotes, and the text from there on.
fn until<'a>(text: &'a str, ends: &[char]) -> Option<(&'a str, &'a str)> {
    let mut quote = None;
    for (at, c) in text.char_indices() {
        match quote {
            None if c == '"' || c == '\'' => quote = Some(c),
            Some(open) if open == c => quote = None,
            _ => {}
        }
        if quote.is_none() && ends.contains(&c) {
            return Some(text.split_at(at));
        }
    }
    None
}

/// The name of the entity that `text` starts with a reference to, unless XML itself defines it.
fn reference(text: &str) -> Option<&str> {
    if !text.starts_with('&') {
        return None;
    }
    let end = text.bytes().take(256).position(|b| b == b';')?;
    let name = &text[1..end];
    (!["amp", "lt", "gt", "quot", "apos"].contains(&name)).then_some(name)
}

/// Appends the first character of `text`, and returns what follows it. An entity's value may stand
/// in an attribute, and must not add a line.
fn push_character<'a>(out: &mut String, text: &'a str) -> &'a str {
    let mut chars = text.chars();
    match chars.next() {
        Some('"') => out.push_str("&quot;"),
        Some('\'') => out.push_str("&apos;"),
        Some('\n') => out.push_str("&#10;"),
        Some(other) => out.push(other),
        None => {}
    }
    chars.as_str()
}

impl<'a> Entities<'a> {
    /// Notes the declarations, and returns what follows the DOCTYPE.
    fn read_doctype(&mut self, text: &'a str) -> Option<&'a str> {
        let (_, mut rest) = until(text, &['[', '>'])?;
        while !rest.starts_with('>') {
            rest = &rest[rest.find(['<', ']'])?..];
            if let Some(after) = rest.strip_prefix(']') {
                return after.trim_start().strip_prefix('>');
            } else if let Some(after) = skip_markup(rest) {
                rest = after.trim_start_matches('>');
                continue;
            }
            let (declaration, after) = until(rest, &['>'])?;
            let entity = declaration
                .strip_prefix("<!ENTITY")
                .and_then(|e| e.trim_start().split_once(char::is_whitespace));
            if let Some((name, value)) = entity {
                let value = value.trim();
                let quoted = ['"', '\'']
                    .into_iter()
                    .find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote));
                self.values.entry(name).or_insert(quoted);
            }
            rest = after.trim_start_matches('>');
        }
        rest.get(1..)
    }

    /// Appends the reference or the character at the start of `text`, and returns what follows it.
    fn push_one(
        &mut self,
        out: &mut String,
        text: &'a str,
        depth: usize,
    ) -> Result<&'a str, String> {
        let Some((&name, &value)) =
            reference(text).and_then(|name| self.values.get_key_value(name))
        else {
            return Ok(push_character(out, text));
        };
        let mut value = value
            .ok_or_else(|| format!("&{name}; is an external entity, which hence does not read"))?;
        let too_much =
            || format!("&{name}; expands past the limit of 16 MiB and 20 times the file");
        self.budget = self
            .budget
            .checked_sub(value.len() + 8)
            .ok_or_else(too_much)?;
        if depth == limits::ENTITY_DEPTH {
            return Err(format!(
                "&{name}; is defined by itself, or deeper than the limit of {depth} entities"
            ));
        }
        while let Some(at) = value.find(['&', '"', '\'', '\n']) {
            out.push_str(&value[..at]);
            value = self.push_one(out, &value[at..], depth + 1)?;
        }
        out.push_str(value);
        Ok(&text[name.len() + 2..])
    }
}
