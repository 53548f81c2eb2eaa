//! RDF/XML. oxrdfxml's serializer is not used: it writes a class such as `<http://example.org/1>` as an
//! element without a name, and leaves carriage returns and numeric node ids as they are.

use std::io::{self, Write};

use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::RDF;
use hence_terms::{Dictionary, Quad};
use quick_xml::escape::escape;

use crate::Prefixes;
use crate::prefixes::is_letter;

/// The names in `rdf:` that are RDF/XML's own syntax.
const SYNTAX: [&str; 12] = [
    "RDF",
    "Description",
    "ID",
    "about",
    "parseType",
    "resource",
    "nodeID",
    "datatype",
    "li",
    "bagID",
    "aboutEach",
    "aboutEachPrefix",
];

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
    let (namespace, name) = iri.split_at(end.filter(|&(_, c)| is_letter(c) || c == '_').last()?.0);
    (!(namespace == RDF && SYNTAX.contains(&name) || namespace == "http://www.w3.org/2000/xmlns/"))
        .then_some((namespace, name))
}

pub(super) fn write(
    prefixes: &Prefixes,
    dictionary: &Dictionary,
    quads: &[Quad],
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_free = |name: &str| {
        !name.is_empty()
            && !name.to_lowercase().starts_with("xml")
            && !["rdf", "its"].contains(&name)
    };
    let mut usable = Prefixes::default();
    usable.declare("rdf", RDF);
    let others = prefixes.iter().filter(|&(name, namespace)| {
        is_free(name) && !namespace.starts_with("http://www.w3.org/XML/")
    });
    others.for_each(|(name, namespace)| usable.declare(name, namespace));
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (name, namespace) in usable.iter() {
        xml += &format!("\n    xmlns:{name}=\"{}\"", escape(namespace));
    }
    let has_direction = |quad: &Quad| {
        ["--ltr", "--rtl"]
            .iter()
            .any(|end| dictionary.text(quad.object).ends_with(end))
    };
    if quads
        .iter()
        .any(|quad| quad.object.is_triple() || quad.object.is_literal() && has_direction(quad))
    {
        xml += "\n    rdf:version=\"1.2\" xmlns:its=\"http://www.w3.org/2005/11/its\" its:version=\"2.0\"";
    }
    xml += ">\n";
    for quads in quads.chunk_by(|a, b| a.subject == b.subject) {
        xml += &format!(
            "  <rdf:Description {}>\n",
            node(dictionary.text(quads[0].subject), "about")
        );
        for quad in quads {
            xml += &format!(
                "    {}\n",
                property(
                    &usable,
                    dictionary.text(quad.predicate),
                    dictionary.text(quad.object)
                )
            );
        }
        xml += "  </rdf:Description>\n";
        if xml.len() >= super::BUFFER {
            out.write_all(std::mem::take(&mut xml).as_bytes())?;
        }
    }
    out.write_all((xml + "</rdf:RDF>\n").as_bytes())
}

fn node(text: &str, attribute: &str) -> String {
    match text::iri(text) {
        Some(iri) => format!("rdf:{attribute}=\"{}\"", escape(iri)),
        None => format!("rdf:nodeID=\"b{}\"", text.trim_start_matches("_:")),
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
    let (attributes, content) =
        if let Some([subject, predicate, object]) = text::triple_parts(object) {
            let (subject, property) = (
                node(subject, "about"),
                property(prefixes, predicate, object),
            );
            (
                " rdf:parseType=\"Triple\"".into(),
                format!("<rdf:Description {subject}>{property}</rdf:Description>"),
            )
        } else if let Some(literal) = LiteralText::new(object) {
            let attributes = match (
                literal.written_datatype(),
                literal
                    .suffix
                    .get(1..)
                    .map(|tag| tag.split_once("--").ok_or(tag)),
            ) {
                (Some(datatype), _) => format!(" {}", node(datatype, "datatype")),
                (_, Some(Ok((language, direction)))) => {
                    format!(" xml:lang=\"{language}\" its:dir=\"{direction}\"")
                }
                (_, Some(Err(language))) => format!(" xml:lang=\"{language}\""),
                _ => String::new(),
            };
            (
                attributes,
                quick_xml::escape::partial_escape(literal.lexical()).replace('\r', "&#13;"),
            )
        } else {
            return format!("<{name}{declaration} {}/>", node(object, "resource"));
        };
    format!("<{name}{declaration}{attributes}>{content}</{name}>")
}
