//! A manifest as a graph to walk.

use std::path::PathBuf;

use hence_terms::vocabulary::RDF;
use oxrdf::vocab::rdf;
use oxrdf::{Graph, NamedNodeRef, NamedOrBlankNodeRef, TermRef};

use crate::outcome::{Trial, broken, failed};

pub(crate) const MF: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";

/// A term of a graph.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) term: TermRef<'a>,
}

impl<'a> Node<'a> {
    /// The instances of a class, in the order of their names.
    pub(crate) fn instances(graph: &'a Graph, namespace: &str, class: &str) -> Vec<Self> {
        let class = oxrdf::NamedNode::new_unchecked(format!("{namespace}{class}"));
        let mut nodes: Vec<_> = graph
            .subjects_for_predicate_object(rdf::TYPE, &class)
            .map(|s| Self {
                graph,
                term: s.into(),
            })
            .collect();
        nodes.sort_by_key(|node| node.text());
        nodes
    }

    pub(crate) fn all(self, namespace: &str, property: &str) -> Vec<Self> {
        let subject: NamedOrBlankNodeRef<'_> = match self.term {
            TermRef::NamedNode(node) => node.into(),
            TermRef::BlankNode(node) => node.into(),
            _ => return Vec::new(),
        };
        let property = format!("{namespace}{property}");
        let objects = self
            .graph
            .objects_for_subject_predicate(subject, NamedNodeRef::new_unchecked(&property));
        let mut nodes: Vec<_> = objects.map(|term| Self { term, ..self }).collect();
        nodes.sort_by_key(|node| node.text());
        nodes
    }

    pub(crate) fn get(self, namespace: &str, property: &str) -> Option<Self> {
        self.all(namespace, property).pop()
    }

    pub(crate) fn require(self, namespace: &str, property: &str) -> Trial<Self> {
        self.get(namespace, property)
            .ok_or_else(|| broken(format!("the entry has no {property}")))
    }

    /// The members of each list that the property has, and its other values.
    pub(crate) fn list(self, namespace: &str, property: &str) -> Vec<Self> {
        let nil = Self {
            term: rdf::NIL.into(),
            ..self
        };
        let mut members = Vec::new();
        for mut cell in self.all(namespace, property) {
            // A list has no more cells than the graph has triples, unless it is a cycle.
            while members.len() < self.graph.len()
                && let Some(first) = cell.get(RDF, "first")
            {
                members.push(first);
                cell = cell.get(RDF, "rest").unwrap_or(nil);
            }
            if cell.term != nil.term {
                members.push(cell);
            }
        }
        members
    }

    /// The local names of the values of a property.
    pub(crate) fn names(self, namespace: &str, property: &str) -> Vec<&'a str> {
        self.list(namespace, property)
            .into_iter()
            .filter_map(|node| node.text().rsplit(['#', '/']).next())
            .collect()
    }

    /// The IRI, the label or the lexical form.
    pub(crate) fn text(self) -> &'a str {
        match self.term {
            TermRef::NamedNode(node) => node.as_str(),
            TermRef::BlankNode(node) => node.as_str(),
            TermRef::Literal(literal) => literal.value(),
            TermRef::Triple(_) => "",
        }
    }

    /// The local file that the node names.
    pub(crate) fn path(self) -> Trial<PathBuf> {
        let path = hence_io::path_of_url(self.text())
            .ok_or_else(|| failed(format!("<{}> is no local file", self.text())))?;
        if path.exists() {
            Ok(path)
        } else {
            Err(broken(format!("{} is missing", path.display())))
        }
    }
}

/// The address at which the W3C publishes a file of w3c/rdf-tests. Any other IRI stays as it is.
pub(crate) fn published(iri: &str) -> String {
    match iri.rsplit_once("/rdf-tests/") {
        Some((_, path)) if iri.starts_with("file:") => {
            format!("https://w3c.github.io/rdf-tests/{path}")
        }
        _ => iri.into(),
    }
}
