//! RDF/XML, through oxrdfxml, after a pass that finds what it would let through in silence.

use hence_terms::vocabulary::OWL;
use oxrdfxml::RdfXmlParser;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::xml_entities;
use crate::place::count_lines;
use crate::read::collector::{Collector, Terms};
use crate::read::job::Job;
use crate::read::labels::Anonymous;
use crate::read::parsed::Sink;
use crate::read::{limits, sniff};
use crate::{Error, Place};

pub(in crate::read) fn read(
    text: Vec<u8>,
    job: &Job<'_>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let text = prepare(text)?;
    check_structure(&text)?;
    let terms = Terms::of(job);
    let mut parser = match terms {
        Terms::Checked => RdfXmlParser::new(),
        Terms::Unchecked => RdfXmlParser::new().lenient(),
    };
    if let Some(base) = job.base {
        parser = parser.with_base_iri(base).map_err(Error::new)?;
    }
    let mut parser = parser.for_slice(&text);
    let mut collector = Collector::new(job, Anonymous::From(0));
    let text = text.as_bytes();
    // The byte at `counted` is on this line.
    let mut line = 1;
    let mut counted = 0;
    while let Some(triple) = parser.next() {
        // The parser stands after the tag that it has just read.
        let end = (parser.buffer_position() as usize).clamp(counted, text.len());
        let place = || Place::new(text, memchr::memrchr(b'<', &text[..end]).unwrap_or(0), 1);
        line += count_lines(&text[counted..end]);
        counted = end;
        let quad = triple
            .map_err(|cause| Error::at(place(), cause))?
            .in_graph(oxrdf::GraphName::DefaultGraph);
        if let Err(cause) = collector.add(&quad, terms, Some(line)) {
            collector.fault(|| Error::at(place(), cause))?;
        }
        if collector.parsed.batch.quads.len() == 1 {
            collector.parsed.prefixes = parser
                .prefixes()
                .map(|(name, iri)| (name.into(), iri.into()))
                .collect();
        }
        if let Some(parsed) = collector.take_if_full() {
            sink(parsed)?;
        }
    }
    sink(collector.parsed)
}

/// The text with XML's line ends, without its declaration, and with its entities expanded.
fn prepare(text: Vec<u8>) -> Result<String, Error> {
    let mut text = String::from_utf8(text).map_err(|error| Error::not_utf8(&error))?;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // The text is UTF-8 by now, whatever it declares.
    if text.trim_start().starts_with("<?xml")
        && let Some(end) = text.find("?>")
    {
        let blank = text[..end + 2].replace(|c| c != '\n', " ");
        text.replace_range(..end + 2, &blank);
    }
    let expanded = xml_entities::expand(&text)
        .map_err(|fault| Error::at(Place::new(text.as_bytes(), fault.offset, 1), fault.message))?;
    Ok(expanded.unwrap_or(text))
}

fn check_structure(text: &str) -> Result<(), Error> {
    let mut reader = Reader::from_str(text);
    let mut depth = 0_usize;
    let mut has_root = false;
    loop {
        let start = reader.buffer_position() as usize;
        let fail = |message: &str| Err(Error::at(Place::new(text.as_bytes(), start, 1), message));
        let event = match reader.read_event() {
            Ok(event) => event,
            Err(quick_xml::Error::Syntax(cause))
                if reader.buffer_position() as usize >= text.len() =>
            {
                return fail(&format!("the file is truncated: {cause}"));
            }
            Err(cause) => return fail(&cause.to_string()),
        };
        if let Event::Start(element) | Event::Empty(element) = &event {
            if !has_root {
                has_root = true;
                check_root(element)?;
            }
            if has_too_many_attributes(element) {
                return fail("an element has more attributes than the limit of 10,000");
            }
        }
        match event {
            _ if event.len() > limits::TOKEN => return fail(limits::LONG_TOKEN),
            Event::Start(_) if depth == limits::XML_DEPTH => {
                return fail("elements are nested deeper than the limit of 2,048");
            }
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::DocType(_) => return fail("a DOCTYPE belongs before the first element, once"),
            Event::Eof if depth > 0 || !has_root => {
                return fail("the file is truncated: it ends before its root element does");
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// The parser compares each attribute with all before it.
fn has_too_many_attributes(element: &BytesStart<'_>) -> bool {
    let mut attributes = element.attributes();
    attributes.with_checks(false);
    element.len() > 1 << 16 && attributes.nth(limits::XML_ATTRIBUTES).is_some()
}

/// Refuses the kinds of XML that are mistaken for RDF/XML.
fn check_root(root: &BytesStart<'_>) -> Result<(), Error> {
    let attributes: Vec<_> = root
        .attributes()
        .with_checks(false)
        .map_while(Result::ok)
        .collect();
    let declares_owl = attributes
        .iter()
        .any(|attribute| attribute.value == OWL.as_bytes());
    let is_about = attributes
        .iter()
        .any(|attribute| attribute.key.local_name().as_ref() == b"about");
    let has_namespace = attributes
        .iter()
        .any(|attribute| attribute.key.as_namespace_binding().is_some());
    match root.local_name().as_ref() {
        b"html" | b"HTML" => Err(sniff::html()),
        b"Ontology" if declares_owl && !is_about => {
            Err(Error::new("this is OWL/XML, which is not RDF")
                .hint("save it as RDF/XML or Turtle"))
        }
        name if !has_namespace => Err(Error::new(format!(
            "this is XML with the root <{}>, not RDF/XML",
            name.escape_ascii()
        ))),
        _ => Ok(()),
    }
}
