//! The content of `rdf:parseType="Literal"`, in Exclusive XML Canonicalization with comments.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::read::xml::{Element, Item};

#[derive(Default)]
pub(super) struct XmlLiteral {
    pub(super) text: String,
    open: Vec<Open>,
}

struct Open {
    name: String,
    /// The namespaces that its tag declares, by prefix.
    declared: BTreeMap<String, Rc<str>>,
}

impl XmlLiteral {
    pub(super) fn has_open_element(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn push(&mut self, item: Item<'_, '_>) {
        match item {
            Item::Start(element) => self.start(element),
            Item::End => {
                if let Some(open) = self.open.pop() {
                    self.text.extend(["</", &open.name, ">"]);
                }
            }
            Item::Text(text) => self.push_escaped(text, "&<>\r"),
            Item::Comment(text) => self.text.extend(["<!--", text, "-->"]),
            Item::Instruction(text) => {
                let (target, data) = text.split_once([' ', '\t', '\n']).unwrap_or((text, ""));
                let data = data.trim_ascii_start();
                let space = if data.is_empty() { "" } else { " " };
                self.text.extend(["<?", target, space, data, "?>"]);
            }
        }
    }

    /// A tag declares the namespaces that it uses, unless a tag around it has.
    fn start(&mut self, element: &mut Element<'_>) {
        let names = element.attributes.iter().map(|attribute| &attribute.name);
        let used = names
            .filter(|name| !name.prefix.is_empty())
            .chain([&element.name]);
        let declared: BTreeMap<_, _> = used
            .filter(|name| name.prefix != "xml" && self.in_effect(name.prefix) != &*name.namespace)
            .map(|name| (name.prefix.to_owned(), Rc::clone(&name.namespace)))
            .collect();
        self.text.extend(["<", element.name.qualified]);
        for (prefix, namespace) in &declared {
            let colon = if prefix.is_empty() { "" } else { ":" };
            self.push_attribute(&format!("xmlns{colon}{prefix}"), namespace);
        }
        let attributes = &mut element.attributes;
        attributes
            .sort_by_key(|attribute| (Rc::clone(&attribute.name.namespace), attribute.name.local));
        for attribute in attributes {
            self.push_attribute(attribute.name.qualified, &attribute.value);
        }
        self.text.push('>');
        let name = element.name.qualified.into();
        self.open.push(Open { name, declared });
    }

    fn in_effect(&self, prefix: &str) -> &str {
        let mut open = self.open.iter().rev();
        open.find_map(|open| open.declared.get(prefix))
            .map_or("", |namespace| namespace)
    }

    fn push_attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name, "=\""]);
        self.push_escaped(value, "&<\"\t\n\r");
        self.text.push('"');
    }

    fn push_escaped(&mut self, text: &str, escaped: &str) {
        for character in text.chars() {
            match character {
                _ if !escaped.contains(character) => self.text.push(character),
                '&' => self.text.push_str("&amp;"),
                '<' => self.text.push_str("&lt;"),
                '>' => self.text.push_str("&gt;"),
                '"' => self.text.push_str("&quot;"),
                _ => self
                    .text
                    .push_str(&format!("&#x{:X};", u32::from(character))),
            }
        }
    }
}
