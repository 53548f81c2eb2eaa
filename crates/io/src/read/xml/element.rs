//! Elements and attributes, with their namespaces.

use std::borrow::Cow;
use std::rc::Rc;

use quick_xml::events::BytesStart;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::doctype::Doctype;
use crate::read::limits;

pub(in crate::read) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// Most elements have no more attributes than this holds without an allocation.
type Few<T> = SmallVec<[T; 2]>;

pub(in crate::read) struct Name<'a> {
    /// The prefix and the local name, as they are written.
    pub(in crate::read) qualified: &'a str,
    pub(in crate::read) prefix: &'a str,
    pub(in crate::read) local: &'a str,
    /// Empty if it has none.
    pub(in crate::read) namespace: Rc<str>,
}

pub(in crate::read) struct Attribute<'a> {
    pub(in crate::read) name: Name<'a>,
    pub(in crate::read) value: Cow<'a, str>,
}

pub(in crate::read) struct Element<'a> {
    pub(in crate::read) name: Name<'a>,
    /// Without the declarations of namespaces.
    pub(in crate::read) attributes: Few<Attribute<'a>>,
    /// Each prefix that it declares, with its namespace.
    pub(in crate::read) declarations: Vec<(String, String)>,
}

/// The namespaces in scope.
pub(super) struct Namespaces {
    /// By prefix, innermost last.
    bound: FxHashMap<String, Vec<Rc<str>>>,
    /// The default namespaces, likewise. Most names have no prefix, and this spares them a lookup.
    defaults: Vec<Rc<str>>,
    /// The prefixes that each open element declares.
    open: Vec<Vec<String>>,
    none: Rc<str>,
}

impl Namespaces {
    pub(super) fn new() -> Self {
        Self {
            bound: FxHashMap::from_iter([("xml".into(), vec![XML.into()])]),
            defaults: Vec::new(),
            open: Vec::new(),
            none: "".into(),
        }
    }

    /// The number of open elements.
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(super) fn open<'a>(
        &mut self,
        tag: &'a BytesStart<'_>,
        doctype: &'a Doctype,
    ) -> Result<Element<'a>, String> {
        if self.depth() == limits::XML_DEPTH {
            return Err("elements are nested deeper than the limit of 2,048".into());
        }
        let qualified = text(tag.name().into_inner())?;
        let mut element = Element {
            name: self.split(qualified),
            attributes: Few::new(),
            declarations: Vec::new(),
        };
        for &(name, written) in &written_attributes(tag, qualified, doctype)? {
            let value = doctype.value(written)?;
            match name
                .strip_prefix("xmlns:")
                .or((name == "xmlns").then_some(""))
            {
                Some(prefix) => element
                    .declarations
                    .push((prefix.to_owned(), value.into_owned())),
                None => element.attributes.push(Attribute {
                    name: self.split(name),
                    value,
                }),
            }
        }
        let mut prefixes = Vec::new();
        for (prefix, namespace) in &element.declarations {
            self.bindings(prefix).push(namespace.as_str().into());
            prefixes.push(prefix.clone());
        }
        self.open.push(prefixes);
        for Attribute { name, .. } in &mut element.attributes {
            if !name.prefix.is_empty() {
                name.namespace = self.resolve(name.prefix)?;
            }
        }
        element.name.namespace = self.resolve(element.name.prefix)?;
        Ok(element)
    }

    pub(super) fn close(&mut self) {
        for prefix in self.open.pop().unwrap_or_default() {
            self.bindings(&prefix).pop();
        }
    }

    fn bindings(&mut self, prefix: &str) -> &mut Vec<Rc<str>> {
        if prefix.is_empty() {
            &mut self.defaults
        } else {
            self.bound.entry(prefix.into()).or_default()
        }
    }

    /// The parts of a name, without a namespace.
    fn split<'a>(&self, qualified: &'a str) -> Name<'a> {
        // Names are so short that a plain loop beats a search.
        let (prefix, local) = match qualified.bytes().position(|byte| byte == b':') {
            Some(colon) => (&qualified[..colon], &qualified[colon + 1..]),
            None => ("", qualified),
        };
        Name {
            qualified,
            prefix,
            local,
            namespace: Rc::clone(&self.none),
        }
    }

    fn resolve(&self, prefix: &str) -> Result<Rc<str>, String> {
        if prefix.is_empty() {
            return Ok(Rc::clone(self.defaults.last().unwrap_or(&self.none)));
        }
        let bound = self.bound.get(prefix).and_then(|bound| bound.last());
        bound
            .cloned()
            .ok_or_else(|| format!("the prefix {prefix}: has not been declared"))
    }
}

/// The name and the written value of each attribute of `tag`, and of each default that it leaves.
fn written_attributes<'a>(
    tag: &'a BytesStart<'_>,
    element: &str,
    doctype: &'a Doctype,
) -> Result<Few<(&'a str, &'a str)>, String> {
    let mut written = Few::new();
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|cause| cause.to_string())?;
        if written.len() == limits::XML_ATTRIBUTES {
            return Err("an element has more attributes than the limit of 10,000".into());
        }
        let Cow::Borrowed(value) = attribute.value else {
            return Err("this attribute cannot be read".into());
        };
        written.push((text(attribute.key.into_inner())?, text(value)?));
    }
    let defaults = doctype.defaults(element)?;
    if written.len() + defaults.len() > 1 {
        let mut names = FxHashSet::default();
        if let Some((name, _)) = written.iter().find(|(name, _)| !names.insert(*name)) {
            return Err(format!("the attribute {name} is given twice"));
        }
        let left = defaults
            .iter()
            .filter(|default| names.insert(&default.name));
        written.extend(left.map(|default| (&*default.name, &*default.value)));
    } else {
        written.extend(
            defaults
                .iter()
                .map(|default| (&*default.name, &*default.value)),
        );
    }
    Ok(written)
}

pub(super) fn text(bytes: &[u8]) -> Result<&str, String> {
    str::from_utf8(bytes).map_err(|_| "this is not UTF-8".into())
}
