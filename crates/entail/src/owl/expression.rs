//! The class expressions and lists that only a conclusion has. By the comprehension conditions (OWL 2
//! RDF-Based Semantics, section 8) they exist whenever their parts do.

use hence_core::Snapshot;
use hence_terms::vocabulary::{TYPE, XSD};
use hence_terms::{Id, Quad, Triple};

use super::{Descriptions, name};

const DEEPEST: usize = 8;

/// Whether the closure says that `term` is of the class with this IRI.
pub(super) fn is_a(snapshot: &Snapshot, term: Id, namespace: &str, class: &str) -> bool {
    let class = snapshot.dictionary().id(&format!("<{namespace}{class}>"));
    class.is_some_and(|class| snapshot.contains(Quad::new(Id::NONE, [term, TYPE, class])))
}

pub(super) fn is_class(snapshot: &Snapshot, term: Id) -> bool {
    is_a(snapshot, term, hence_terms::vocabulary::RDFS, "Class")
}

pub(super) fn is_property(snapshot: &Snapshot, term: Id) -> bool {
    is_a(snapshot, term, hence_terms::vocabulary::RDF, "Property")
}

impl Descriptions<'_> {
    /// The triples about `node`, if it has just these properties, once each, and no types but these.
    pub(super) fn exactly(
        &self,
        node: Id,
        properties: &[&str],
        types: &[&str],
    ) -> Option<Vec<Triple>> {
        let others = self.of(node).iter().filter(|triple| {
            triple[1] != TYPE || !types.contains(&name(self.dictionary, triple[2]))
        });
        let has_all = properties
            .iter()
            .all(|property| self.get(node, property).is_some());
        (node.is_blank() && has_all && others.count() == properties.len())
            .then(|| self.of(node).to_vec())
    }

    /// The triples of a list, and those that `member` gives for each member.
    pub(super) fn list_triples(
        &self,
        list: Id,
        member: impl Fn(Id) -> Option<Vec<Triple>>,
    ) -> Option<Vec<Triple>> {
        let cells = self.list(list)?.into_iter().map(|(cell, item)| {
            Some(
                [
                    self.exactly(cell, &["first", "rest"], &["List"])?,
                    member(item)?,
                ]
                .concat(),
            )
        });
        cells
            .collect::<Option<Vec<_>>>()
            .map(|cells| cells.concat())
    }

    /// The triples of the class expression at `node`, if it is one over known classes and properties.
    pub(super) fn expression(
        &self,
        snapshot: &Snapshot,
        node: Id,
        depth: usize,
    ) -> Option<Vec<Triple>> {
        if !node.is_blank() || depth == DEEPEST {
            return (node.is_iri() && is_class(snapshot, node)).then(Vec::new);
        }
        let class = |part| self.expression(snapshot, part, depth + 1);
        let is_named = |part: Id| (part.is_iri() || part.is_literal()).then(Vec::new);
        let is_count = |part| {
            let literal = hence_terms::text::LiteralText::new(self.dictionary.text(part))?;
            let count = hence_datatypes::Datatype::from_iri(&format!("{XSD}nonNegativeInteger"))?;
            count
                .space()
                .contains(literal.datatype()?.region(&literal.lexical())?)
                .then(Vec::new)
        };
        self.of(node).iter().find_map(|&[_, predicate, part]| {
            let (kind, is_restriction, below) = match name(self.dictionary, predicate) {
                kind @ "complementOf" => (kind, false, class(part)?),
                kind @ ("unionOf" | "intersectionOf") => {
                    (kind, false, self.list_triples(part, class)?)
                }
                kind @ "oneOf" => (kind, false, self.list_triples(part, is_named)?),
                kind @ ("someValuesFrom" | "allValuesFrom") => (kind, true, class(part)?),
                kind @ "hasValue" => (kind, true, is_named(part)?),
                kind @ ("cardinality" | "minCardinality" | "maxCardinality") => {
                    (kind, true, is_count(part)?)
                }
                _ => return None,
            };
            let own = if is_restriction {
                self.get(node, "onProperty")
                    .filter(|&property| is_property(snapshot, property))?;
                self.exactly(node, &[kind, "onProperty"], &["Class", "Restriction"])
            } else {
                self.exactly(node, &[kind], &["Class"])
            };
            Some([own?, below].concat())
        })
    }
}
