//! The class expressions and lists that only a conclusion has. By the comprehension conditions (OWL
//! 2 RDF-Based Semantics, section 8) they exist whenever their parts do.

use hence_datatypes::Datatype;
use hence_terms::text::LiteralText;
use hence_terms::vocabulary::{TYPE, XSD};
use hence_terms::{Id, Triple};

use super::descriptions::{Descriptions, name};
use super::sorts::Sorts;

const DEEPEST: usize = 8;

impl Descriptions<'_> {
    /// The triples about `node`, if it has just these properties, once each, and no types but
    /// these.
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
        let mut triples = Vec::new();
        for cell in self.list(list)? {
            triples.extend(self.exactly(cell.node, &["first", "rest"], &["List"])?);
            triples.extend(member(cell.member)?);
        }
        Some(triples)
    }

    /// The triples of the class expression at `node`, if it is one over known classes and
    /// properties.
    pub(super) fn expression(
        &self,
        sorts: &Sorts<'_>,
        node: Id,
        depth: usize,
    ) -> Option<Vec<Triple>> {
        if !node.is_blank() || depth == DEEPEST {
            return (node.is_iri() && sorts.is_class(node)).then(Vec::new);
        }
        let class = |part| self.expression(sorts, part, depth + 1);
        let named = |part: Id| (part.is_iri() || part.is_literal()).then(Vec::new);
        self.of(node).iter().find_map(|&[_, predicate, part]| {
            let kind = name(self.dictionary, predicate);
            let below = match kind {
                "complementOf" | "someValuesFrom" | "allValuesFrom" => class(part)?,
                "unionOf" | "intersectionOf" => self.list_triples(part, class)?,
                "oneOf" => self.list_triples(part, named)?,
                "hasValue" => named(part)?,
                "cardinality" | "minCardinality" | "maxCardinality" if self.is_count(part) => {
                    Vec::new()
                }
                _ => return None,
            };
            let own = match kind {
                "complementOf" | "unionOf" | "intersectionOf" | "oneOf" => {
                    self.exactly(node, &[kind], &["Class"])?
                }
                _ => self.restriction(sorts, node, kind)?,
            };
            Some([own, below].concat())
        })
    }

    /// The triples about `node`, if it is a restriction of this kind on a known property.
    fn restriction(&self, sorts: &Sorts<'_>, node: Id, kind: &str) -> Option<Vec<Triple>> {
        if !sorts.is_property(self.get(node, "onProperty")?) {
            return None;
        }
        self.exactly(node, &[kind, "onProperty"], &["Class", "Restriction"])
    }

    /// Whether `term` is a literal whose value is a non-negative integer.
    fn is_count(&self, term: Id) -> bool {
        if let Some(literal) = LiteralText::new(self.dictionary.text(term))
            && let Some(datatype) = literal.datatype()
            && let Some(region) = datatype.region(&literal.lexical())
            && let Some(counts) = Datatype::from_iri(&format!("{XSD}nonNegativeInteger"))
        {
            counts.space().contains(region)
        } else {
            false
        }
    }
}
