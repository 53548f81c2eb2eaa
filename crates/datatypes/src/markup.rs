//! `rdf:XMLLiteral` and `rdf:HTML`. Their values are DOM fragments, the same if their nodes are
//! equal.

use std::fmt::Write;

use quick_xml::NsReader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{QName, ResolveResult};
use scraper::{Html, Node};

use crate::string::is_nc_name;
use crate::{Region, Value};

pub(crate) fn html(text: &str) -> Option<Value<'_>> {
    let mut key = String::new();
    // The nodes in document order, each with its number of children, determine the tree.
    for node in Html::parse_fragment(text).tree.root().descendants() {
        match node.value() {
            Node::Element(element) => {
                let mut attributes: Vec<_> = element.attrs().collect();
                attributes.sort_unstable();
                write!(
                    key,
                    "<{} {} {attributes:?}",
                    &*element.name.ns,
                    element.name()
                )
                .ok()?;
            }
            Node::Text(text) => write!(key, "{:?}", &**text).ok()?,
            Node::Comment(text) => write!(key, "!{:?}", &**text).ok()?,
            _ => {}
        }
        write!(key, "{};", node.children().count()).ok()?;
    }
    Some(Value::new(Region::Html, key))
}

pub(crate) fn xml(text: &str) -> Option<Value<'_>> {
    let text = xml_chars(text)?.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = NsReader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_comments = true;
    let mut key = String::new();
    let mut depth = 0_usize;
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) => {
                depth += 1;
                key += &start_tag(&reader, &element)?;
            }
            Event::End(_) => {
                depth = depth.checked_sub(1)?;
                key.push('>');
            }
            Event::Text(raw) => {
                let raw = str::from_utf8(&raw)
                    .ok()
                    .filter(|raw| !raw.contains("]]>"))?;
                write!(key, "{:?}", xml_chars(&unescape(raw).ok()?)?).ok()?;
            }
            Event::CData(raw) => write!(key, "[{:?}", str::from_utf8(&raw).ok()?).ok()?,
            Event::Comment(raw) => write!(key, "!{:?}", str::from_utf8(&raw).ok()?).ok()?,
            Event::PI(raw) => write!(
                key,
                "?{:?}",
                (raw.target(), raw.content().trim_ascii_start())
            )
            .ok()?,
            Event::Eof => return (depth == 0).then(|| Value::new(Region::Xml, key)),
            _ => return None,
        }
    }
}

/// `Char` of XML 1.0.
fn xml_chars(text: &str) -> Option<&str> {
    let allowed = |c| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..);
    text.chars().all(allowed).then_some(text)
}

fn start_tag(reader: &NsReader<&[u8]>, element: &BytesStart<'_>) -> Option<String> {
    let mut attributes = Vec::new();
    for attribute in element.attributes() {
        let attribute = attribute.ok()?;
        let raw = str::from_utf8(&attribute.value)
            .ok()
            .filter(|raw| !raw.contains('<'))?;
        let value = unescape(&raw.replace(['\t', '\n'], " ")).ok()?.into_owned();
        xml_chars(&value)?;
        let (namespace, _) = reader.resolve_attribute(attribute.key);
        attributes.push((checked_name(attribute.key, &namespace)?, value));
    }
    attributes.sort_unstable();
    let (namespace, _) = reader.resolve_element(element.name());
    let name = checked_name(element.name(), &namespace)?;
    Some(format!("<{name} {attributes:?}"))
}

/// The text of `name`, if it is a qualified name whose prefix is declared.
fn checked_name(name: QName<'_>, namespace: &ResolveResult<'_>) -> Option<String> {
    let is_declared = !matches!(namespace, ResolveResult::Unknown(_));
    let text = str::from_utf8(name.as_ref()).ok()?;
    (is_declared && text.splitn(2, ':').all(is_nc_name)).then(|| text.to_owned())
}
