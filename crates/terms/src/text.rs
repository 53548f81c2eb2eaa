//! A term's text: its canonical N-Triples form. Two terms are the same exactly if their texts are.

use std::borrow::Cow;
use std::fmt::Write;

use hence_datatypes::{Datatype, Datatypes, Value};
use oxrdf::{BaseDirection, BlankNode, Literal, LiteralRef, NamedNode, Term, TermRef, Triple};

use crate::vocabulary::{RDF, RDFS, XSD};

/// Appends the text of `term`. `blank` appends the text of each blank node, given its label.
pub fn push(out: &mut String, term: TermRef<'_>, blank: &mut impl FnMut(&mut String, &str)) {
    match term {
        TermRef::NamedNode(iri) => out.extend(["<", iri.as_str(), ">"]),
        TermRef::BlankNode(node) => blank(out, node.as_str()),
        TermRef::Literal(literal) => push_literal(out, literal),
        TermRef::Triple(triple) => {
            out.push_str("<<( ");
            for part in [
                triple.subject.as_ref().into(),
                triple.predicate.as_ref().into(),
                triple.object.as_ref(),
            ] {
                push(out, part, blank);
                out.push(' ');
            }
            out.push_str(")>>");
        }
    }
}

fn push_literal(out: &mut String, literal: LiteralRef<'_>) {
    push_quoted(out, literal.value());
    if let Some(language) = literal.language() {
        out.push('@');
        out.extend(language.chars().map(|c| c.to_ascii_lowercase()));
        out.push_str(match literal.direction() {
            Some(BaseDirection::Ltr) => "--ltr",
            Some(BaseDirection::Rtl) => "--rtl",
            None => "",
        });
    } else if literal.datatype() != oxrdf::vocab::xsd::STRING {
        out.extend(["^^<", literal.datatype().as_str(), ">"]);
    }
}

fn push_quoted(out: &mut String, lexical: &str) {
    out.push('"');
    if lexical
        .bytes()
        .all(|b| b >= b' ' && !matches!(b, b'"' | b'\\' | 0x7F | 0xEF))
    {
        out.push_str(lexical);
    } else {
        for c in lexical.chars() {
            match c {
                '\u{8}' => out.push_str("\\b"),
                '\t' => out.push_str("\\t"),
                '\n' => out.push_str("\\n"),
                '\u{C}' => out.push_str("\\f"),
                '\r' => out.push_str("\\r"),
                '"' | '\\' => out.extend(['\\', c]),
                '\0'..='\u{1F}' | '\u{7F}' | '\u{FFFE}' | '\u{FFFF}' => {
                    _ = write!(out, "\\u{:04X}", c as u32)
                }
                _ => out.push(c),
            }
        }
    }
    out.push('"');
}

/// The text of the plain string `lexical`.
pub fn quoted(lexical: &str) -> String {
    let mut out = String::new();
    push_quoted(&mut out, lexical);
    out
}

/// The text of `term`, with blank nodes under their own labels.
pub fn of<'a>(term: impl Into<TermRef<'a>>) -> String {
    let mut out = String::new();
    push(&mut out, term.into(), &mut |out, label| {
        out.extend(["_:", label])
    });
    out
}

/// The text of the triple term whose parts have these texts.
pub fn of_triple([subject, predicate, object]: [&str; 3]) -> String {
    format!("<<( {subject} {predicate} {object} )>>")
}

/// The term that has this text. `None` for an internal term.
pub fn term(text: &str) -> Option<Term> {
    if let Some([subject, predicate, object]) = triple_parts(text) {
        let predicate = NamedNode::new_unchecked(iri(predicate)?);
        let subject = oxrdf::NamedOrBlankNode::try_from(term(subject)?).ok()?;
        Some(Triple::new(subject, predicate, term(object)?).into())
    } else if let Some(iri) = iri(text) {
        Some(NamedNode::new_unchecked(iri).into())
    } else if let Some(label) = text.strip_prefix("_:") {
        Some(BlankNode::new_unchecked(label).into())
    } else {
        LiteralText::new(text)
            .filter(|literal| literal.suffix != "^^!")
            .map(|literal| literal.to_literal().into())
    }
}

/// The IRI, if the text is that of one.
#[inline]
pub fn iri(text: &str) -> Option<&str> {
    text.strip_prefix('<')
        .filter(|rest| !rest.starts_with('<'))?
        .strip_suffix('>')
}

/// The texts of the parts, if the text is that of a triple term.
pub fn triple_parts(text: &str) -> Option<[&str; 3]> {
    let mut parts = text
        .strip_prefix("<<( ")?
        .strip_suffix(" )>>")?
        .splitn(3, ' ');
    Some([parts.next()?, parts.next()?, parts.next()?])
}

/// Visits the text of each blank node that `term` is, or has within it.
pub fn for_each_blank_node<'a>(term: &'a str, visit: &mut impl FnMut(&'a str)) {
    if term.starts_with("_:") {
        visit(term);
    } else if let Some(parts) = triple_parts(term) {
        for part in parts {
            for_each_blank_node(part, visit);
        }
    }
}

/// The text of `term`, with what `spell` makes of the text of each blank node in its place.
pub fn respell_blank_nodes(term: &str, spell: &mut impl FnMut(&str) -> String) -> String {
    if term.starts_with("_:") {
        spell(term)
    } else if let Some(parts) = triple_parts(term) {
        let parts = parts.map(|part| respell_blank_nodes(part, spell));
        of_triple(parts.each_ref().map(String::as_str))
    } else {
        term.into()
    }
}

/// Whether the text is that of `rdf:_1`, `rdf:_2` and so on.
pub fn is_container_property(text: &str) -> bool {
    let number = text
        .get(1..)
        .and_then(|rest| rest.strip_prefix(RDF)?.strip_prefix('_')?.strip_suffix('>'));
    number.is_some_and(|number| {
        text.starts_with('<')
            && number.starts_with(|c| c != '0')
            && number.bytes().all(|b| b.is_ascii_digit())
    })
}

/// Whether the text is that of an IRI which brings its axioms only when a graph mentions it.
pub fn is_open_vocabulary(text: &str) -> bool {
    let Some(iri) = iri(text) else {
        return false;
    };
    if !iri.starts_with("http://www.w3.org/") {
        return false;
    }
    let is_rdf_12 =
        iri.strip_prefix(RDF) == Some("reifies") || iri.strip_prefix(RDFS) == Some("Proposition");
    is_rdf_12 || is_container_property(text) || Datatype::from_iri(iri).is_some()
}

/// The text of the term that stands for the value of `literal`, which may be `literal` itself.
#[inline]
pub fn of_value(literal: &str, recognized: Datatypes) -> Cow<'_, str> {
    let typed = Some(literal)
        .filter(|text| text.ends_with('>'))
        .and_then(LiteralText::new);
    typed
        .and_then(|typed| typed.value_text(recognized))
        .map_or(literal.into(), Cow::Owned)
}

/// The parts of a literal's text.
#[derive(Clone, Copy, Debug)]
pub struct LiteralText<'a> {
    /// The lexical form with its escapes, without the quotes.
    pub escaped: &'a str,
    /// What follows the closing quote.
    pub suffix: &'a str,
}

impl<'a> LiteralText<'a> {
    /// The parts, if the text is that of a literal.
    pub fn new(text: &'a str) -> Option<Self> {
        text.strip_prefix('"')?
            .rsplit_once('"')
            .map(|(escaped, suffix)| Self { escaped, suffix })
    }

    /// The lexical form.
    #[inline]
    pub fn lexical(self) -> Cow<'a, str> {
        if memchr::memchr(b'\\', self.escaped.as_bytes()).is_none() {
            return self.escaped.into();
        }
        let mut chars = self.escaped.chars();
        std::iter::from_fn(|| next_unescaped(&mut chars)).collect()
    }

    /// The text of the datatype's IRI, unless the literal is a plain or a tagged string.
    pub fn written_datatype(self) -> Option<&'a str> {
        self.suffix.strip_prefix("^^")
    }

    /// The datatype, if hence knows it.
    pub fn datatype(self) -> Option<Datatype> {
        match self.written_datatype() {
            Some(text) => Datatype::from_iri(
                iri(text).filter(|iri| iri.starts_with(XSD) || iri.starts_with(RDF))?,
            ),
            None if self.suffix.is_empty() => Some(Datatype::STRING),
            None if self.suffix.contains("--") => Some(Datatype::DIR_LANG_STRING),
            None => Some(Datatype::LANG_STRING),
        }
    }

    /// Text that two literals share exactly if they have one value. `None` if the literal is
    /// ill-typed, or its datatype is not in `recognized`.
    pub fn value_key(self, recognized: Datatypes) -> Option<String> {
        let lexical = self.lexical();
        let value: Value<'_> = self
            .datatype()
            .filter(|&known| recognized.contains(known))?
            .value(&lexical)?;
        let tag = match self.plain_literal_parts() {
            Some((_, tag)) => tag.into(),
            None if self.suffix.starts_with('@') => self.suffix.into(),
            None => Cow::from(""),
        };
        Some(format!("{}{tag} {}", value.region().index(), value.key()))
    }

    /// For a typed literal with a value, the text of the term that stands for that value: the plain
    /// literal for a string, with or without a tag, and else one that no syntax can spell.
    pub fn value_text(self, recognized: Datatypes) -> Option<String> {
        self.written_datatype()?;
        let key = self.value_key(recognized)?;
        let plain = self.plain_string(recognized);
        Some(plain.unwrap_or_else(|| format!("\"{key}\"^^!")))
    }

    /// The text of the plain literal, with or without a tag, that has the value of this well-typed
    /// one. `None` if the value is no string of a recognized kind.
    pub fn plain_string(self, recognized: Datatypes) -> Option<String> {
        if let Some((escaped, tag)) = self.plain_literal_parts() {
            let kind = if tag.is_empty() {
                Datatype::STRING
            } else {
                Datatype::LANG_STRING
            };
            return recognized
                .contains(kind)
                .then(|| format!("\"{escaped}\"{tag}"));
        }
        let is_string = self.datatype()?.space().is_subset(Datatype::STRING.space());
        (is_string && recognized.contains(Datatype::STRING))
            .then(|| format!("\"{}\"", self.escaped))
    }

    /// For an `rdf:PlainLiteral`, the escaped string and the suffix of the plain literal that it
    /// spells: `x` and `@en` for `"x@EN"`, `x` and nothing for `"x@"`.
    fn plain_literal_parts(self) -> Option<(&'a str, String)> {
        if iri(self.written_datatype()?)? != Datatype::PLAIN_LITERAL.iri() {
            return None;
        }
        Some(match self.escaped.rsplit_once('@')? {
            (escaped, "") => (escaped, String::new()),
            (escaped, tag) => (escaped, format!("@{}", tag.to_ascii_lowercase())),
        })
    }

    fn to_literal(self) -> Literal {
        let lexical = self.lexical();
        if let Some(datatype) = self.written_datatype().and_then(iri) {
            return Literal::new_typed_literal(lexical, NamedNode::new_unchecked(datatype));
        }
        let Some(tag) = self.suffix.strip_prefix('@') else {
            return Literal::new_simple_literal(lexical);
        };
        match tag.split_once("--") {
            Some((language, direction)) => {
                let direction = if direction == "ltr" {
                    BaseDirection::Ltr
                } else {
                    BaseDirection::Rtl
                };
                Literal::new_directional_language_tagged_literal_unchecked(
                    lexical, language, direction,
                )
            }
            None => Literal::new_language_tagged_literal_unchecked(lexical, tag),
        }
    }
}

/// Takes one character, or the escape that stands for one.
#[inline]
fn next_unescaped(chars: &mut std::str::Chars<'_>) -> Option<char> {
    let first = chars.next()?;
    if first != '\\' {
        return Some(first);
    }
    match chars.next()? {
        'b' => Some('\u{8}'),
        't' => Some('\t'),
        'n' => Some('\n'),
        'f' => Some('\u{C}'),
        'r' => Some('\r'),
        'u' => {
            let mut code = 0;
            for digit in chars.take(4) {
                code = code * 16 + digit.to_digit(16)?;
            }
            char::from_u32(code)
        }
        itself => Some(itself),
    }
}
