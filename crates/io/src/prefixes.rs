//! Prefixes, and terms shortened with them as Turtle allows.

use std::collections::BTreeMap;

use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::{OWL, RDF, RDFS, TYPE, XSD};
use hence_terms::{Dictionary, Triple};
use rustc_hash::FxHashMap;

/// The prefixes that need no declaring in a query or a `--triple`.
pub(crate) const STANDARD: [(&str, &str); 4] =
    [("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD), ("owl", OWL)];

/// Names for namespaces. The first declaration of a name, and the first name of a namespace, win.
#[derive(Clone, Debug, Default)]
pub struct Prefixes {
    namespaces: BTreeMap<String, String>,
    names: FxHashMap<String, String>,
}

impl Prefixes {
    /// Declares a prefix, unless Turtle cannot write it.
    pub fn declare(&mut self, name: &str, namespace: &str) {
        let is_name = name.is_empty()
            || name.starts_with(|c: char| c.is_ascii_alphabetic()) && is_local_name(name);
        if is_name && !self.namespaces.contains_key(name) && oxiri::Iri::parse(namespace).is_ok() {
            self.namespaces.insert(name.into(), namespace.into());
            self.names
                .entry(namespace.into())
                .or_insert_with(|| name.into());
        }
    }

    /// These prefixes, and `rdf`, `rdfs`, `xsd` and `owl` where the names are free.
    #[must_use]
    pub fn with_standard(mut self) -> Self {
        for (name, namespace) in STANDARD {
            self.declare(name, namespace);
        }
        self
    }

    /// Each name with its namespace, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.namespaces
            .iter()
            .map(|(name, namespace)| (&**name, &**namespace))
    }

    pub(crate) fn name_of(&self, namespace: &str) -> Option<&str> {
        self.names.get(namespace).map(String::as_str)
    }

    /// Appends the Turtle form of the term with this text.
    pub fn push(&self, out: &mut String, text: &str) {
        if let Some(iri) = text::iri(text) {
            match self.shorten(iri) {
                Some((name, local)) => out.extend([name, ":", local]),
                None => out.push_str(text),
            }
        } else if let Some(parts) = text::triple_parts(text) {
            out.push_str("<<( ");
            for part in parts {
                self.push(out, part);
                out.push(' ');
            }
            out.push_str(")>>");
        } else if let Some(literal) = LiteralText::new(text)
            && let Some(datatype) = literal.written_datatype()
        {
            if is_bare(literal) {
                return out.push_str(literal.escaped);
            }
            out.extend(["\"", literal.escaped, "\"^^"]);
            self.push(out, datatype);
        } else {
            out.push_str(text);
        }
    }

    /// The prefix and the local name for `iri`. The longest namespace wins, as `obo:GO_` over
    /// `obo:`.
    #[inline]
    fn shorten<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        for (at, byte) in iri.bytes().enumerate().rev() {
            if !is_local_byte(byte) && !b"/#:=".contains(&byte) {
                return None;
            }
            if !byte.is_ascii_punctuation() {
                continue;
            }
            let (namespace, local) = iri.split_at(at + 1);
            if !local.bytes().all(is_local_byte) {
                return None;
            }
            if let Some(name) = self.names.get(namespace)
                && is_local_name(local)
            {
                return Some((name, local));
            }
        }
        None
    }

    /// The Turtle form of the term with this text.
    pub fn term(&self, text: &str) -> String {
        let mut out = String::new();
        self.push(&mut out, text);
        out
    }

    /// The Turtle form of a triple, without the final dot.
    pub fn triple(&self, dictionary: &Dictionary, triple: Triple) -> String {
        let [subject, predicate, object] = triple.map(|term| self.term(dictionary.text(term)));
        format!(
            "{subject} {} {object}",
            if triple[1] == TYPE { "a" } else { &predicate }
        )
    }
}

fn is_local_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.') || !byte.is_ascii()
}

/// Whether every edition of XML and Turtle takes `c` as a letter.
pub(crate) fn is_letter(c: char) -> bool {
    matches!(c, 'A'..='z' | '\u{C0}'..='\u{2FF}' | '\u{386}'..='\u{1FFF}' | '\u{3041}'..='\u{D7A3}')
        && c.is_alphabetic()
}

fn is_local_name(local: &str) -> bool {
    !local.starts_with(['-', '.'])
        && !local.ends_with('.')
        && local.chars().all(|c| {
            if c.is_ascii() {
                is_local_byte(c as u8)
            } else {
                is_letter(c)
            }
        })
}

/// Whether Turtle reads the lexical form alone as this very literal.
fn is_bare(literal: LiteralText<'_>) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let unsigned = literal
        .escaped
        .strip_prefix(['+', '-'])
        .unwrap_or(literal.escaped);
    match literal
        .written_datatype()
        .and_then(text::iri)
        .and_then(|iri| iri.strip_prefix(XSD))
    {
        Some("integer") => is_digits(unsigned),
        Some("decimal") => unsigned
            .split_once('.')
            .is_some_and(|(whole, part)| is_digits(whole) && is_digits(part)),
        Some("boolean") => matches!(literal.escaped, "true" | "false"),
        _ => false,
    }
}
