//! RDF/XML. oxrdfxml's serializer is not used: it writes a class such as `<http://example.org/1>`
//! as an element without a name, and leaves carriage returns and numeric node ids as they are.

use std::io::{self, Write};

use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::RDF;
use hence_terms::{Dictionary, Id, Quad};
use quick_xml::escape::{escape, partial_escape};

use super::output::BUFFER;
use crate::Prefixes;
use crate::format::SYNTAX_TERMS;
use crate::prefixes::is_letter;

/// Whether XML can spell a triple with these texts.
pub(super) fn can_hold(predicate: &str, object: &str) -> bool {
    let is_text = |literal: LiteralText<'_>| {
        literal
            .lexical()
            .chars()
            .all(|c| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..))
    };
    split(predicate).is_some()
        && LiteralText::new(object).is_none_or(is_text)
        && text::triple_parts(object)
            .is_none_or(|[_, predicate, object]| can_hold(predicate, object))
}

/// The namespace and the XML name that a predicate consists of.
fn split(predicate: &str) -> Option<(&str, &str)> {
    let iri = text::iri(predicate)?;
    let end = iri
        .char_indices()
        .rev()
        .take_while(|&(_, c)| is_letter(c) || c.is_ascii_digit() || "-._".contains(c));
    let (start, _) = end.filter(|&(_, c)| is_letter(c) || c == '_').last()?;
    let (namespace, name) = iri.split_at(start);
    let is_reserved = (namespace == RDF && SYNTAX_TERMS.contains(&name))
        || namespace == "http://www.w3.org/2000/xmlns/";
    (!is_reserved).then_some((namespace, name))
}

pub(super) fn write(
    prefixes: &Prefixes,
    dictionary: &Dictionary,
    quads: &[Quad],
    out: &mut dyn Write,
) -> io::Result<()> {
    let usable = usable_prefixes(prefixes);
    let mut xml = header(&usable, dictionary, quads);
    for quads in quads.chunk_by(|a, b| a.subject == b.subject) {
        xml += &format!(
            "  <rdf:Description {}>\n",
            node(dictionary.text(quads[0].subject), "about")
        );
        for quad in quads {
            let predicate = dictionary.text(quad.predicate);
            let object = dictionary.text(quad.object);
            xml += &format!("    {}\n", property(&usable, predicate, object));
        }
        xml += "  </rdf:Description>\n";
        if xml.len() >= BUFFER {
            out.write_all(std::mem::take(&mut xml).as_bytes())?;
        }
    }
    out.write_all((xml + "</rdf:RDF>\n").as_bytes())
}

/// `rdf`, and those of `prefixes` that XML and this writer leave free.
fn usable_prefixes(prefixes: &Prefixes) -> Prefixes {
    let mut usable = Prefixes::default();
    usable.declare("rdf", RDF);
    for (name, namespace) in prefixes.iter() {
        let is_free = !name.is_empty()
            && !name.to_lowercase().starts_with("xml")
            && !["rdf", "its"].contains(&name);
        if is_free && !namespace.starts_with("http://www.w3.org/XML/") {
            usable.declare(name, namespace);
        }
    }
    usable
}

/// The XML declaration and the start tag of the root.
fn header(prefixes: &Prefixes, dictionary: &Dictionary, quads: &[Quad]) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (name, namespace) in prefixes.iter() {
        xml += &format!("\n    xmlns:{name}=\"{}\"", escape(namespace));
    }
    let has_direction = |text: &str| text.ends_with("--ltr") || text.ends_with("--rtl");
    let needs_rdf_12 = |object: Id| {
        object.is_triple() || (object.is_literal() && has_direction(dictionary.text(object)))
    };
    if quads.iter().any(|quad| needs_rdf_12(quad.object)) {
        xml += "\n    rdf:version=\"1.2\"";
        xml += " xmlns:its=\"http://www.w3.org/2005/11/its\" its:version=\"2.0\"";
    }
    xml + ">\n"
}

/// The attribute that names a node: `rdf:{attribute}` for an IRI, and else `rdf:nodeID`.
fn node(text: &str, attribute: &str) -> String {
    match text::iri(text) {
        Some(iri) => format!("rdf:{attribute}=\"{}\"", escape(iri)),
        None => {
            let label = text.strip_prefix("_:").unwrap_or(text);
            // No XML name starts with a digit. `_1` gets one more too, so that it stays apart from `1`.
            let needs_start = label
                .trim_start_matches('_')
                .starts_with(|c: char| c.is_ascii_digit());
            format!(
                "rdf:nodeID=\"{}{label}\"",
                if needs_start { "_" } else { "" }
            )
        }
    }
}

fn property(prefixes: &Prefixes, predicate: &str, object: &str) -> String {
    let (namespace, local) = split(predicate).unwrap_or_default();
    let (name, declaration) = match prefixes.name_of(namespace) {
        Some(prefix) => (format!("{prefix}:{local}"), String::new()),
        None => (
            local.to_owned(),
            format!(" xmlns=\"{}\"", escape(namespace)),
        ),
    };
    if let Some([subject, predicate, object]) = text::triple_parts(object) {
        let subject = node(subject, "about");
        let property = property(prefixes, predicate, object);
        let content = format!("<rdf:Description {subject}>{property}</rdf:Description>");
        format!("<{name}{declaration} rdf:parseType=\"Triple\">{content}</{name}>")
    } else if let Some(literal) = LiteralText::new(object) {
        let attributes = literal_attributes(literal);
        let content = partial_escape(literal.lexical()).replace('\r', "&#13;");
        format!("<{name}{declaration}{attributes}>{content}</{name}>")
    } else {
        format!("<{name}{declaration} {}/>", node(object, "resource"))
    }
}

/// The attributes for a literal's datatype, or for its language and direction.
fn literal_attributes(literal: LiteralText<'_>) -> String {
    if let Some(datatype) = literal.written_datatype() {
        return format!(" {}", node(datatype, "datatype"));
    }
    let Some(tag) = literal.suffix.get(1..) else {
        return String::new();
    };
    match tag.split_once("--") {
        Some((language, direction)) => format!(" xml:lang=\"{language}\" its:dir=\"{direction}\""),
        None => format!(" xml:lang=\"{tag}\""),
    }
}
