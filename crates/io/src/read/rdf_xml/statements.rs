//! Makes nodes and statements, and hands them to the collector.

use std::rc::Rc;

use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, GraphName, NamedNode, NamedOrBlankNode, Term, Triple};
use rustc_hash::FxHashSet;

use super::attributes::{Attributes, Scope, is_name};
use crate::Error;
use crate::read::collector::{Collector, Terms};
use crate::read::labels::looks_random;
use crate::read::limits;
use crate::read::xml::Position;

/// A term, or why the statements that would have it are bad.
pub(super) type Checked<T> = Result<T, Rc<str>>;
pub(super) type Node = Checked<NamedOrBlankNode>;

/// A statement that waits for its object.
pub(super) struct Property {
    pub(super) subject: Node,
    pub(super) predicate: NamedNode,
    /// The node of `rdf:ID`.
    pub(super) reification: Option<Node>,
    /// The nodes of `rdf:annotation` and `rdf:annotationNodeID`.
    pub(super) reifiers: Vec<Node>,
}

pub(super) struct Statements {
    pub(super) collector: Collector,
    /// The triples of each open `rdf:parseType="Triple"`, which are not asserted.
    pub(super) quoted: Vec<Vec<Triple>>,
    /// The triples that the current tag has given.
    of_tag: Vec<Triple>,
    /// The IRIs that `rdf:ID` has given.
    ids: FxHashSet<NamedNode>,
}

pub(super) fn anonymous() -> Node {
    Ok(BlankNode::default().into())
}

pub(super) fn object(node: &Node) -> Checked<Term> {
    node.clone().map(Term::from)
}

impl Statements {
    pub(super) fn new(collector: Collector) -> Self {
        Self {
            collector,
            quoted: Vec::new(),
            of_tag: Vec::new(),
            ids: FxHashSet::default(),
        }
    }

    /// Fails, unless bad statements are skipped.
    pub(super) fn bad(&mut self, cause: String, at: &Position<'_, '_>) -> Result<Node, Error> {
        if !self.collector.is_lenient() {
            self.collector.fault(|| at.error(&cause))?;
        }
        Ok(Err(cause.into()))
    }

    pub(super) fn with_id(
        &mut self,
        id: &str,
        scope: &Scope,
        at: &Position<'_, '_>,
    ) -> Result<Node, Error> {
        let iri = scope.resolve(format!("#{id}"));
        if !is_name(id) {
            self.bad(format!("the rdf:ID \"{id}\" is no XML name"), at)
        } else if !self.ids.insert(iri.clone()) {
            self.bad(format!("the rdf:ID \"{id}\" is given twice"), at)
        } else {
            Ok(Ok(iri.into()))
        }
    }

    pub(super) fn with_label(
        &mut self,
        label: String,
        at: &Position<'_, '_>,
    ) -> Result<Node, Error> {
        if !is_name(&label) {
            return self.bad(format!("the rdf:nodeID \"{label}\" is no XML name"), at);
        }
        if looks_random(&label) {
            self.collector.note_labels(format!("_:{label}").as_bytes());
        }
        Ok(Ok(BlankNode::new_unchecked(label).into()))
    }

    pub(super) fn add(
        &mut self,
        subject: &Node,
        predicate: impl Into<NamedNode>,
        object: Checked<Term>,
        at: &Position<'_, '_>,
    ) -> Result<(), Error> {
        let triple = match (subject.clone(), object) {
            (Ok(subject), Ok(object)) => Triple::new(subject, predicate, object),
            (Err(cause), _) | (_, Err(cause)) => return self.collector.fault(|| at.error(cause)),
        };
        if let Some(quoted) = self.quoted.last_mut() {
            limits::check_triple_terms(triple.object.as_ref()).map_err(|cause| at.error(cause))?;
            quoted.push(triple);
            return Ok(());
        }
        self.of_tag.push(triple);
        Ok(())
    }

    /// Hands over the statements of a tag, last first. Their order numbers the nodes without a label,
    /// and users' patches name those nodes, so it must stay.
    pub(super) fn end_tag(&mut self, at: &mut Position<'_, '_>) -> Result<(), Error> {
        while let Some(triple) = self.of_tag.pop() {
            let quad = triple.in_graph(GraphName::DefaultGraph);
            if let Err(cause) = self.collector.add(&quad, Terms::Unchecked, Some(at.line())) {
                self.collector.fault(|| at.error(cause))?;
            }
        }
        Ok(())
    }

    /// Adds what the property attributes say of `subject`.
    pub(super) fn describe(
        &mut self,
        subject: &Node,
        own: &mut Attributes,
        at: &Position<'_, '_>,
    ) -> Result<(), Error> {
        for (predicate, value) in own.properties.drain(..) {
            self.add(subject, predicate, Ok(own.scope.literal(value).into()), at)?;
        }
        if let Some(class) = own.class.take() {
            self.add(subject, rdf::TYPE, Ok(own.scope.resolve(class).into()), at)?;
        }
        Ok(())
    }

    /// Adds the statement of a property element, after those about it.
    pub(super) fn complete(
        &mut self,
        property: Property,
        value: Checked<Term>,
        at: &Position<'_, '_>,
    ) -> Result<(), Error> {
        let Property {
            subject,
            predicate,
            reification,
            reifiers,
        } = property;
        if let Some(node) = &reification {
            self.add(node, rdf::TYPE, Ok(rdf::STATEMENT.into()), at)?;
            self.add(node, rdf::SUBJECT, object(&subject), at)?;
            self.add(node, rdf::PREDICATE, Ok(predicate.clone().into()), at)?;
            self.add(node, rdf::OBJECT, value.clone(), at)?;
        }
        for reifier in &reifiers {
            let triple = subject.clone().and_then(|subject| {
                Ok(Triple::new(subject, predicate.clone(), value.clone()?).into())
            });
            self.add(reifier, rdf::REIFIES, triple, at)?;
        }
        self.add(&subject, predicate, value, at)
    }

    /// Adds the cells of a list, from its end, and returns the first.
    pub(super) fn list(&mut self, members: &[Node], at: &Position<'_, '_>) -> Result<Node, Error> {
        let mut rest = Ok(rdf::NIL.into());
        for member in members.iter().rev() {
            let cell = anonymous();
            self.add(&cell, rdf::FIRST, object(member), at)?;
            self.add(&cell, rdf::REST, object(&rest), at)?;
            rest = cell;
        }
        Ok(rest)
    }
}
