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
    /// The prefixes that each open element declares.
    open: Vec<Vec<String>>,
    none: Rc<str>,
}

impl Namespaces {
    pub(super) fn new() -> Self {
        Self {
            bound: FxHashMap::from_iter([("xml".into(), vec![XML.into()])]),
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
        let mut declarations = Vec::new();
        let mut values = Few::new();
        for (name, written) in written_attributes(tag, qualified, doctype)? {
            let value = doctype.value(written)?;
            match name
                .strip_prefix("xmlns:")
                .or((name == "xmlns").then_some(""))
            {
                Some(prefix) => declarations.push((prefix.to_owned(), value.into_owned())),
                None => values.push((name, value)),
            }
        }
        for (prefix, namespace) in &declarations {
            let bound = self.bound.entry(prefix.clone()).or_default();
            bound.push(namespace.as_str().into());
        }
        self.open.push(
            declarations
                .iter()
                .map(|(prefix, _)| prefix.clone())
                .collect(),
        );
        let mut attributes = Few::with_capacity(values.len());
        for (qualified, value) in values {
            let mut name = self.resolve(qualified)?;
            if name.prefix.is_empty() {
                name.namespace = Rc::clone(&self.none);
            }
            attributes.push(Attribute { name, value });
        }
        Ok(Element {
            name: self.resolve(qualified)?,
            attributes,
            declarations,
        })
    }

    pub(super) fn close(&mut self) {
        for prefix in self.open.pop().unwrap_or_default() {
            self.bound.get_mut(&prefix).and_then(Vec::pop);
        }
    }

    fn resolve<'a>(&self, qualified: &'a str) -> Result<Name<'a>, String> {
        let (prefix, local) = qualified.split_once(':').unwrap_or(("", qualified));
        let namespace = match self.bound.get(prefix).and_then(|bound| bound.last()) {
            Some(namespace) => namespace,
            None if prefix.is_empty() => &self.none,
            None => return Err(format!("the prefix {prefix}: has not been declared")),
        };
        Ok(Name {
            qualified,
            prefix,
            local,
            namespace: Rc::clone(namespace),
        })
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
