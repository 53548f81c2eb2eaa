//! RDF/XML, through oxrdfxml, after a pass that finds what it would let through in silence.

use hence_terms::vocabulary::OWL;
use oxrdfxml::RdfXmlParser;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::collector::Anonymous;
use super::{Collector, Job, Sink, limits, sniff, xml_entities};
use crate::error::count_lines;
use crate::{Error, Place};

pub(super) fn read(text: Vec<u8>, job: &Job<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let text = prepare(text)?;
    check_structure(&text)?;
    let is_lenient = job.options.lenient;
    let mut parser = if is_lenient {
        RdfXmlParser::new().lenient()
    } else {
        RdfXmlParser::new()
    };
    if let Some(base) = job.base {
        parser = parser.with_base_iri(base).map_err(Error::new)?;
    }
    let (mut parser, mut collector) = (
        parser.for_slice(&text),
        Collector::new(job, Anonymous::From(0)),
    );
    let (text, mut counted, mut line) = (text.as_bytes(), 0, 1);
    while let Some(triple) = parser.next() {
        // The parser stands after the tag that it has just read.
        let end = (parser.buffer_position() as usize).clamp(counted, text.len());
        let place = || Place::new(text, memchr::memrchr(b'<', &text[..end]).unwrap_or(0), 1);
        line += count_lines(&text[std::mem::replace(&mut counted, end)..end]);
        let quad = triple
            .map_err(|cause| Error::at(place(), cause))?
            .in_graph(oxrdf::GraphName::DefaultGraph);
        if let Err(cause) = collector.add(&quad, !is_lenient, Some(line)) {
            collector.fault(|| Error::at(place(), cause))?;
        }
        if collector.parsed.batch.quads.len() == 1 {
            collector.parsed.prefixes = parser
                .prefixes()
                .map(|(name, iri)| (name.into(), iri.into()))
                .collect();
        }
        collector.take_if_full().map_or(Ok(()), &mut *sink)?;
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
    if let Some(end) = text
        .trim_start()
        .starts_with("<?xml")
        .then(|| text.find("?>"))
        .flatten()
    {
        let blank = text[..end + 2].replace(|c| c != '\n', " ");
        text.replace_range(..end + 2, &blank);
    }
    let expanded = xml_entities::expand(&text)
        .map_err(|(at, cause)| Error::at(Place::new(text.as_bytes(), at, 1), cause))?;
    Ok(expanded.unwrap_or(text))
}

fn check_structure(text: &str) -> Result<(), Error> {
    let (mut reader, mut depth, mut has_root) = (Reader::from_str(text), 0_usize, false);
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
            if !std::mem::replace(&mut has_root, true) {
                check_root(element)?;
            }
            // The parser compares each attribute with all before it.
            if element.len() > 1 << 16
                && element
                    .attributes()
                    .with_checks(false)
                    .nth(limits::XML_ATTRIBUTES)
                    .is_some()
            {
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

fn check_root(root: &BytesStart<'_>) -> Result<(), Error> {
    let attributes = || {
        root.attributes()
            .with_checks(false)
            .map_while(Result::ok)
            .collect::<Vec<_>>()
    };
    let declares = |namespace: &str| {
        attributes()
            .iter()
            .any(|attribute| attribute.value == namespace.as_bytes())
    };
    let is_about = attributes()
        .iter()
        .any(|attribute| attribute.key.local_name().as_ref() == b"about");
    match root.local_name().as_ref() {
        b"html" | b"HTML" => Err(sniff::html()),
        b"Ontology" if declares(OWL) && !is_about => {
            Err(Error::new("this is OWL/XML, which is not RDF")
                .hint("save it as RDF/XML or Turtle"))
        }
        name if !attributes()
            .iter()
            .any(|attribute| attribute.key.as_namespace_binding().is_some()) =>
        {
            Err(Error::new(format!(
                "this is XML with the root <{}>, not RDF/XML",
                name.escape_ascii()
            )))
        }
        _ => Ok(()),
    }
}
