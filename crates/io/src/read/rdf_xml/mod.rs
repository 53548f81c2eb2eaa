//! The grammar of RDF/XML (section 7), with the additions of RDF 1.2, over a stream of XML.

mod attributes;
mod literal;
mod statements;

use hence_terms::vocabulary::RDF;
use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode};

use self::attributes::{Attributes, Scope, Version, iri_of};
use self::literal::XmlLiteral;
use self::statements::{Node, Property, Statements, anonymous, object};
use super::collector::Collector;
use super::job::Job;
use super::labels::Anonymous;
use super::owl::owl_xml;
use super::parsed::{Parsed, Sink};
use super::xml::{Element, Handler, Item, Position};
use super::{limits, sniff};
use crate::Error;
use crate::format::SYNTAX_TERMS;

pub(super) struct Grammar<'a, 's> {
    open: Vec<Open>,
    outermost: Scope,
    statements: Statements,
    sink: &'a mut Sink<'s>,
}

/// An element that has not ended.
struct Open {
    scope: Scope,
    production: Production,
}

enum Production {
    /// `rdf:RDF`
    Root,
    /// A node element or `rdf:parseType="Resource"`, with the number of its `rdf:li` so far.
    Node { subject: Node, items: u64 },
    /// Any other property element.
    Property(Property, Content),
}

/// What a property element has so far.
enum Content {
    Text {
        text: String,
        datatype: Option<NamedNode>,
    },
    Node(Node),
    Literal(XmlLiteral),
    Collection(Vec<Node>),
    Triple,
}

impl Handler for Grammar<'_, '_> {
    fn take(&mut self, item: Item<'_, '_>, at: &mut Position<'_, '_>) -> Result<(), Error> {
        let content = match self.open.last_mut().map(|open| &mut open.production) {
            Some(Production::Property(_, content)) => Some(content),
            _ => None,
        };
        let len = match (item, content) {
            (item, Some(Content::Literal(literal)))
                if literal.has_open_element() || !matches!(item, Item::End) =>
            {
                literal.push(item);
                literal.text.len()
            }
            (Item::Text(more), Some(Content::Text { text, .. })) => {
                text.push_str(more);
                text.len()
            }
            (Item::Text(text), _) if !text.trim_ascii().is_empty() => {
                return Err(at.error(format!("RDF/XML allows no text here: {}", text.trim())));
            }
            (Item::Start(element), _) => return self.start(element, at),
            (Item::End, _) => return self.end(at),
            _ => 0,
        };
        if len > limits::TOKEN {
            return Err(at.error(limits::LONG_TOKEN));
        }
        Ok(())
    }
}

impl<'a, 's> Grammar<'a, 's> {
    pub(super) fn new(job: &Job<'_>, sink: &'a mut Sink<'s>) -> Self {
        Self {
            open: Vec::new(),
            outermost: Scope::new(job.base),
            statements: Statements::new(Collector::new(job, Anonymous::From(0))),
            sink,
        }
    }

    /// What the sink has not been given yet.
    pub(super) fn finish(self) -> Parsed {
        self.statements.collector.parsed
    }

    fn start(&mut self, element: &mut Element<'_>, at: &mut Position<'_, '_>) -> Result<(), Error> {
        if self.open.is_empty() {
            refuse_other_kinds(element)?;
            let prefixes = &mut self.statements.collector.parsed.prefixes;
            prefixes.append(&mut element.declarations);
        }
        let name = iri_of(&element.name).map_err(|cause| at.error(cause))?;
        let outer = self.open.last().map_or(&self.outermost, |open| &open.scope);
        let own = Attributes::of(element, outer).map_err(|cause| at.error(cause))?;
        let scope = own.scope.clone();
        let local = name.as_str().strip_prefix(RDF).unwrap_or_default();
        let misplaced = |kind| Err(at.error(format!("rdf:{local} cannot be a {kind} element")));
        let production = match self.open.last_mut().map(|open| &mut open.production) {
            None if local == "RDF" => Production::Root,
            Some(Production::Node { subject, items }) => {
                let predicate = if SYNTAX_TERMS.contains(&local) && local != "li" {
                    return misplaced("property");
                } else if local == "li" {
                    *items += 1;
                    NamedNode::new_unchecked(format!("{RDF}_{items}"))
                } else {
                    name
                };
                let subject = subject.clone();
                self.property_element(subject, predicate, own, at)?
            }
            _ if SYNTAX_TERMS.contains(&local) && local != "Description" => {
                return misplaced("node");
            }
            _ => self.node_element(name, own, at)?,
        };
        self.open.push(Open { scope, production });
        self.statements.end_tag(at)
    }

    fn node_element(
        &mut self,
        name: NamedNode,
        mut own: Attributes,
        at: &Position<'_, '_>,
    ) -> Result<Production, Error> {
        let statements = &mut self.statements;
        let subject = match (own.id.take(), own.node_id.take(), own.about.take()) {
            _ if own.resource.is_some() || own.parse_type.is_some() => {
                let cause = "rdf:resource and rdf:parseType belong on a property element";
                statements.bad(cause.into(), at)?
            }
            (None, None, None) => anonymous(),
            (Some(id), None, None) => statements.with_id(&id, &own.scope, at)?,
            (None, Some(label), None) => statements.with_label(label, at)?,
            (None, None, Some(about)) => Ok(own.scope.resolve(about).into()),
            _ => statements.bad(
                "give only one of rdf:ID, rdf:nodeID and rdf:about".into(),
                at,
            )?,
        };
        statements.describe(&subject, &mut own, at)?;
        if name.as_str().strip_prefix(RDF) != Some("Description") {
            statements.add(&subject, rdf::TYPE, Ok(name.into()), at)?;
        }
        if let Some(Production::Property(_, content)) =
            self.open.last_mut().map(|open| &mut open.production)
        {
            match content {
                Content::Collection(members) => members.push(subject.clone()),
                Content::Triple => {}
                Content::Text { text, .. } if text.trim_ascii().is_empty() => {
                    *content = Content::Node(subject.clone());
                }
                _ => return Err(at.error("this property element has a value already")),
            }
        }
        Ok(Production::Node { subject, items: 0 })
    }

    fn property_element(
        &mut self,
        mut subject: Node,
        predicate: NamedNode,
        mut own: Attributes,
        at: &Position<'_, '_>,
    ) -> Result<Production, Error> {
        let statements = &mut self.statements;
        if own.about.is_some() {
            subject = statements.bad("rdf:about belongs on a node element".into(), at)?;
        } else if own.parse_type.is_some() && own.have_object() {
            let cause = "rdf:parseType goes with no rdf:resource, rdf:nodeID or property attribute";
            subject = statements.bad(cause.into(), at)?;
        }
        let mut property = Property {
            subject,
            predicate,
            reification: None,
            reifiers: Vec::new(),
        };
        if let Some(id) = &own.id {
            property.reification = Some(statements.with_id(id, &own.scope, at)?);
        }
        if let Some(iri) = own.annotation.take() {
            property.reifiers.push(Ok(own.scope.resolve(iri).into()));
        }
        if let Some(label) = own.annotation_node_id.take() {
            property.reifiers.push(statements.with_label(label, at)?);
        }
        let content = match own.parse_type.as_deref() {
            Some("Resource") => {
                let subject = anonymous();
                statements.complete(property, object(&subject), at)?;
                return Ok(Production::Node { subject, items: 0 });
            }
            Some("Collection") => Content::Collection(Vec::new()),
            Some("Triple") => {
                statements.quoted.push(Vec::new());
                Content::Triple
            }
            Some(_) => Content::Literal(XmlLiteral::default()),
            None if own.have_object() => {
                let node = match (own.resource.take(), own.node_id.take()) {
                    (None, None) => anonymous(),
                    (Some(iri), None) => Ok(own.scope.resolve(iri).into()),
                    (None, Some(label)) => statements.with_label(label, at)?,
                    _ => {
                        statements.bad("give only one of rdf:resource and rdf:nodeID".into(), at)?
                    }
                };
                statements.describe(&node, &mut own, at)?;
                Content::Node(node)
            }
            None => Content::Text {
                text: String::new(),
                datatype: own.datatype.map(|iri| own.scope.resolve(iri)),
            },
        };
        Ok(Production::Property(property, content))
    }

    fn end(&mut self, at: &mut Position<'_, '_>) -> Result<(), Error> {
        if let Some(Open {
            scope,
            production: Production::Property(property, content),
        }) = self.open.pop()
        {
            let value = match content {
                Content::Text { text, datatype } => Ok(match datatype {
                    Some(datatype) => Literal::new_typed_literal(text, datatype).into(),
                    None => scope.literal(text).into(),
                }),
                Content::Node(node) => node.map(Into::into),
                Content::Literal(literal) => {
                    Ok(Literal::new_typed_literal(literal.text, rdf::XML_LITERAL).into())
                }
                Content::Collection(members) => object(&self.statements.list(&members, at)?),
                Content::Triple => {
                    match <[_; 1]>::try_from(self.statements.quoted.pop().unwrap_or_default()) {
                        _ if scope.version != Version::Rdf12 => {
                            Err("rdf:parseType=\"Triple\" needs rdf:version=\"1.2\"".into())
                        }
                        Ok([triple]) => Ok(triple.into()),
                        Err(_) => Err("rdf:parseType=\"Triple\" holds exactly one triple".into()),
                    }
                }
            };
            self.statements.complete(property, value, at)?;
        }
        self.statements.end_tag(at)?;
        match self.statements.collector.take_if_full() {
            Some(parsed) => (self.sink)(parsed),
            None => Ok(()),
        }
    }
}

/// Refuses the kinds of XML that are mistaken for RDF/XML.
fn refuse_other_kinds(root: &Element<'_>) -> Result<(), Error> {
    match root.name.local {
        "html" | "HTML" => Err(sniff::html()),
        _ if owl_xml::is_root(root) => {
            Err(Error::new("this is OWL/XML, not RDF/XML").hint("name the format owlxml, or none"))
        }
        name if root.name.namespace.is_empty() => Err(Error::new(format!(
            "this is XML with the root <{name}>, not RDF/XML"
        ))),
        _ => Ok(()),
    }
}
