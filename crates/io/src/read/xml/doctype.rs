//! What a file's own DOCTYPE declares: entities, and the defaults of attributes. Nothing external is
//! read.

use std::borrow::Cow;
use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::read::limits;

#[derive(Default)]
pub(super) struct Doctype {
    /// The replacement text of each entity, or `None` for an external one. The name of a parameter
    /// entity starts with `%`.
    entities: FxHashMap<String, Option<String>>,
    /// By the name of their element.
    attributes: FxHashMap<String, Vec<AttributeDefault>>,
    /// The bytes of the file that have been read, and those that entities have added.
    pub(super) read: Cell<usize>,
    added: Cell<usize>,
}

pub(super) struct AttributeDefault {
    pub(super) name: String,
    /// As it is written.
    pub(super) value: String,
}

/// What stands between `&` and `;`.
pub(super) enum Reference<'a> {
    Character(char),
    Entity(&'a str),
}

/// The reference at the start of `text`, which is after its `&`, and what follows it.
pub(super) fn reference(text: &str) -> Result<(Reference<'_>, &str), String> {
    let (name, rest) = text
        .split_once(';')
        .filter(|(name, _)| !name.contains([' ', '\n', '&', '=']))
        .ok_or("this & starts no reference; write it as &amp;")?;
    let character = match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        _ => match name.strip_prefix('#') {
            Some(number) => character(number).ok_or_else(|| format!("&{name}; is no character"))?,
            None => return Ok((Reference::Entity(name), rest)),
        },
    };
    Ok((Reference::Character(character), rest))
}

fn character(number: &str) -> Option<char> {
    let code = match number.strip_prefix('x') {
        Some(hex) => u32::from_str_radix(hex, 16).ok()?,
        None => number.parse().ok()?,
    };
    char::from_u32(code).filter(|&c| c != '\0' && !number.contains('+'))
}

/// What follows the comment or processing instruction at the start of `text`, or nothing if that
/// does not end.
pub(super) fn after_remark(text: &str) -> Option<&str> {
    [("<!--", "-->"), ("<?", "?>")]
        .iter()
        .find_map(|(open, close)| {
            let rest = text.strip_prefix(open)?;
            Some(rest.split_once(close).map_or("", |(_, rest)| rest))
        })
}

/// The words of the declaration at the start of `text`, and the text from its `>` or `[` on. Quotes
/// and parentheses make one word.
fn words(mut text: &str) -> Option<(Vec<&str>, &str)> {
    let mut words = Vec::new();
    loop {
        text = text.trim_start();
        let len = match text.chars().next()? {
            '>' | '[' => return Some((words, text)),
            quote @ ('"' | '\'') => text[1..].find(quote)? + 2,
            '(' => text.find(')')? + 1,
            _ => text.find(|c: char| c.is_whitespace() || "\"'>[(".contains(c))?,
        };
        let (word, rest) = text.split_at(len);
        words.push(word);
        text = rest;
    }
}

fn unquoted(word: &str) -> Option<&str> {
    word.starts_with(['"', '\''])
        .then(|| &word[1..word.len() - 1])
}

impl Doctype {
    /// Reads the DOCTYPE at the start of `text`, and returns what follows it, unless it does not end.
    pub(super) fn declare<'a>(&mut self, text: &'a str) -> Result<Option<&'a str>, String> {
        let Some((_, rest)) = words(text) else {
            return Ok(None);
        };
        let Some(subset) = rest.strip_prefix('[') else {
            return Ok(rest.strip_prefix('>'));
        };
        let rest = self.declare_all(subset, 0)?.strip_prefix(']');
        Ok(rest.and_then(|rest| rest.trim_start().strip_prefix('>')))
    }

    /// Reads the declarations up to a `]`, or as many as are whole.
    fn declare_all<'a>(&mut self, mut text: &'a str, depth: usize) -> Result<&'a str, String> {
        loop {
            text = text.trim_start();
            if let Some(rest) = after_remark(text) {
                text = rest;
            } else if text.starts_with('%')
                && let Some((name, rest)) = text.split_once(';')
            {
                // Any entity of an external one is reported where it is used.
                if self.entities.get(name).is_some_and(Option::is_some) {
                    let replacement = self.replacement(name, depth)?.to_owned();
                    self.declare_all(&replacement, depth + 1)?;
                }
                text = rest;
            } else if text.starts_with("<!")
                && let Some((words, rest)) = words(text)
            {
                self.declare_one(&words)?;
                text = &rest[1..];
            } else if text.starts_with(']') || !text.contains('>') || text.starts_with("<!") {
                return Ok(text);
            } else {
                return Err("the DOCTYPE has text that is no declaration".into());
            }
        }
    }

    /// The first declaration of a name holds.
    fn declare_one(&mut self, words: &[&str]) -> Result<(), String> {
        let (name, value) = match *words {
            ["<!ENTITY", "%", name, value, ..] => (format!("%{name}"), value),
            ["<!ENTITY", name, value, ..] => (name.to_owned(), value),
            ["<!ATTLIST", element, ref definitions @ ..] => {
                self.declare_attributes(element, definitions);
                return Ok(());
            }
            _ => return Ok(()),
        };
        let replacement = unquoted(value).map(with_characters).transpose()?;
        self.entities.entry(name).or_insert(replacement);
        Ok(())
    }

    fn declare_attributes(&mut self, element: &str, definitions: &[&str]) {
        let words = definitions.iter().copied();
        let words: Vec<_> = words
            .filter(|&w| w != "#FIXED" && w != "NOTATION")
            .collect();
        let defaults = self.attributes.entry(element.into()).or_default();
        // Each definition now is a name, a type and a default.
        for definition in words.chunks_exact(3) {
            if let Some(value) = unquoted(definition[2])
                && defaults.len() < limits::XML_ATTRIBUTES
            {
                defaults.push(AttributeDefault {
                    name: definition[0].into(),
                    value: value.into(),
                });
            }
        }
    }

    /// The defaults of an element's attributes. They count as added text.
    pub(super) fn defaults(&self, element: &str) -> Result<&[AttributeDefault], String> {
        let defaults = self.attributes.get(element).map_or(&[][..], Vec::as_slice);
        for default in defaults {
            self.add(&default.name, &default.value)?;
        }
        Ok(defaults)
    }

    /// The text of the entity `name`, for a reference within so many others.
    pub(super) fn replacement(&self, name: &str, depth: usize) -> Result<&str, String> {
        let text = match self.entities.get(name) {
            Some(Some(text)) => text,
            Some(None) => {
                return Err(format!(
                    "&{name}; is an external entity, which hence does not read"
                ));
            }
            None => return Err(format!("the entity &{name}; is not declared in this file")),
        };
        if depth == limits::ENTITY_DEPTH {
            return Err(format!(
                "&{name}; is defined by itself, or deeper than the limit of {depth} entities"
            ));
        }
        self.add(name, text)?;
        Ok(text)
    }

    fn add(&self, name: &str, text: &str) -> Result<(), String> {
        self.added.set(self.added.get() + text.len() + 8);
        if self.added.get() > limits::entity_expansion(self.read.get()) {
            return Err(format!(
                "{name} expands past the limit of 16 MiB and 20 times the file"
            ));
        }
        Ok(())
    }

    /// The value of an attribute that is written as `text` (XML, section 3.3.3).
    pub(super) fn value<'t>(&self, text: &'t str) -> Result<Cow<'t, str>, String> {
        // Without an early exit, this loop takes many bytes at a time.
        if !text
            .bytes()
            .fold(false, |found, byte| found | (byte == b'&') | (byte < b' '))
        {
            return Ok(text.into());
        }
        let mut value = String::new();
        self.push_value(&mut value, text, 0)?;
        Ok(value.into())
    }

    fn push_value(&self, out: &mut String, mut text: &str, depth: usize) -> Result<(), String> {
        while let Some(at) = text.bytes().position(|byte| byte == b'&' || byte < b' ') {
            out.push_str(&text[..at]);
            let (mark, rest) = (text.as_bytes()[at], &text[at + 1..]);
            text = rest;
            match mark {
                b'&' => {
                    let (found, after) = reference(rest)?;
                    match found {
                        Reference::Character(character) => out.push(character),
                        Reference::Entity(name) => {
                            self.push_value(out, self.replacement(name, depth)?, depth + 1)?;
                        }
                    }
                    text = after;
                }
                b'\t' | b'\n' | b'\r' => out.push(' '),
                other => out.push(other.into()),
            }
        }
        out.push_str(text);
        if out.len() > limits::TOKEN {
            return Err(limits::LONG_TOKEN.into());
        }
        Ok(())
    }
}

/// References to characters are replaced where an entity is declared, and all others where it is used.
fn with_characters(mut text: &str) -> Result<String, String> {
    let mut out = String::new();
    while let Some(at) = text.find("&#") {
        out.push_str(&text[..at]);
        let (found, rest) = reference(&text[at + 1..])?;
        if let Reference::Character(character) = found {
            out.push(character);
        }
        text = rest;
    }
    Ok(out + text)
}
