//! What the attributes of an element say, and what it inherits.

use std::rc::Rc;

use hence_terms::vocabulary::RDF;
use oxiri::Iri;
use oxrdf::{BaseDirection, Literal, NamedNode};

use crate::format::SYNTAX_TERMS;
use crate::read::check::is_plain_iri;
use crate::read::xml::{Element, Name, XML};

const ITS: &str = "http://www.w3.org/2005/11/its";

/// The attributes that old documents write without a prefix (section 6.1.4).
const UNPREFIXED: [&str; 5] = ["ID", "about", "resource", "parseType", "type"];

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Version {
    #[default]
    Rdf11,
    Rdf12Basic,
    Rdf12,
}

/// What holds within an element.
#[derive(Clone, Default)]
pub(super) struct Scope {
    base: Option<Rc<Iri<String>>>,
    language: Option<Rc<str>>,
    direction: Option<BaseDirection>,
    pub(super) version: Version,
}

#[derive(Default)]
pub(super) struct Attributes {
    pub(super) scope: Scope,
    pub(super) id: Option<String>,
    pub(super) node_id: Option<String>,
    pub(super) about: Option<String>,
    pub(super) resource: Option<String>,
    pub(super) datatype: Option<String>,
    pub(super) parse_type: Option<String>,
    pub(super) annotation: Option<String>,
    pub(super) annotation_node_id: Option<String>,
    /// The value of `rdf:type`.
    pub(super) class: Option<String>,
    /// The other property attributes, with their values.
    pub(super) properties: Vec<(NamedNode, String)>,
}

impl Scope {
    pub(super) fn new(base: Option<&str>) -> Self {
        Self {
            base: base.map(|base| Rc::new(Iri::parse_unchecked(base.to_owned()))),
            ..Self::default()
        }
    }

    /// The IRI is not checked before a statement has it, so that only that statement is bad.
    pub(super) fn resolve(&self, reference: String) -> NamedNode {
        let is_resolved = is_plain_iri(&reference) && !reference.contains("/.");
        NamedNode::new_unchecked(match &self.base {
            Some(base) if !is_resolved => base.resolve_unchecked(&reference).into_inner(),
            _ => reference,
        })
    }

    pub(super) fn literal(&self, text: String) -> Literal {
        match (self.language.as_deref(), self.direction) {
            (Some(language), Some(direction)) if self.version != Version::Rdf11 => {
                Literal::new_directional_language_tagged_literal_unchecked(
                    text, language, direction,
                )
            }
            (Some(language), _) => Literal::new_language_tagged_literal_unchecked(text, language),
            (None, _) => Literal::new_simple_literal(text),
        }
    }
}

impl Attributes {
    pub(super) fn of(element: &mut Element<'_>, outer: &Scope) -> Result<Self, String> {
        let mut own = Self {
            scope: outer.clone(),
            ..Self::default()
        };
        for attribute in element.attributes.drain(..) {
            own.add(&attribute.name, attribute.value.into_owned())?;
        }
        Ok(own)
    }

    fn add(&mut self, name: &Name<'_>, value: String) -> Result<(), String> {
        let scope = &mut self.scope;
        let start = name.qualified.get(..3).unwrap_or_default();
        match (&*name.namespace, name.local) {
            (XML, "lang") => scope.language = (!value.is_empty()).then(|| value.into()),
            (XML, "base") => {
                let base = scope.resolve(value).into_string();
                let base = Iri::parse(base.clone());
                scope.base = Some(Rc::new(base.map_err(|cause| format!("xml:base: {cause}"))?));
            }
            (ITS, "dir") => {
                scope.direction = match &*value {
                    "ltr" => Some(BaseDirection::Ltr),
                    "rtl" => Some(BaseDirection::Rtl),
                    _ if value.is_empty() || scope.version == Version::Rdf11 => None,
                    _ => return Err(format!("its:dir is ltr or rtl, not {value}")),
                }
            }
            (ITS, "version") => {}
            _ if start.eq_ignore_ascii_case("xml") => {}
            (RDF, local) => self.add_of_rdf(local, value)?,
            ("", local) if UNPREFIXED.contains(&local) => self.add_of_rdf(local, value)?,
            _ => self.properties.push((iri_of(name)?, value)),
        }
        Ok(())
    }

    fn add_of_rdf(&mut self, local: &str, value: String) -> Result<(), String> {
        match local {
            "ID" => self.id = Some(value),
            "nodeID" => self.node_id = Some(value),
            "about" => self.about = Some(value),
            "resource" => self.resource = Some(value),
            "datatype" => self.datatype = Some(value),
            "parseType" => self.parse_type = Some(value),
            "annotation" => self.annotation = Some(value),
            "annotationNodeID" => self.annotation_node_id = Some(value),
            "type" => self.class = Some(value),
            "version" => {
                self.scope.version = match &*value {
                    "1.1" => Version::Rdf11,
                    "1.2-basic" => Version::Rdf12Basic,
                    "1.2" => Version::Rdf12,
                    _ => return Err(format!("rdf:version is 1.1, 1.2 or 1.2-basic, not {value}")),
                }
            }
            // RDF has withdrawn it, and it says nothing of the data.
            "bagID" if is_name(&value) => {}
            _ if SYNTAX_TERMS.contains(&local) => {
                return Err(format!("rdf:{local} cannot be an attribute"));
            }
            _ => self
                .properties
                .push((NamedNode::new_unchecked([RDF, local].concat()), value)),
        }
        Ok(())
    }

    /// Whether they make the object of an empty property element a node.
    pub(super) fn have_object(&self) -> bool {
        self.resource.is_some()
            || self.node_id.is_some()
            || self.class.is_some()
            || !self.properties.is_empty()
    }
}

pub(super) fn iri_of(name: &Name<'_>) -> Result<NamedNode, String> {
    if name.namespace.is_empty() {
        return Err(format!(
            "{} has no namespace, and RDF/XML needs one",
            name.qualified
        ));
    }
    Ok(NamedNode::new_unchecked(
        [&name.namespace, name.local].concat(),
    ))
}

/// Whether `text` is an NCName. Turtle took the characters of its labels from those.
pub(super) fn is_name(text: &str) -> bool {
    !text.starts_with(|c: char| c.is_ascii_digit())
        && !text.contains(':')
        && !text.is_empty()
        && oxrdf::BlankNodeRef::new(&format!("{text}x")).is_ok()
}
