//! For a regime that has no closure to match: the patterns that it must solve, and their solutions.

use hence_terms::Id;
use oxrdf::NamedNode;
use rustc_hash::FxHashMap;
use spargebra::algebra::{GraphPattern, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TriplePattern};

use crate::walk;

/// What a leaf of the algebra reads.
#[derive(Clone, Copy, Debug)]
pub enum Reads<'q> {
    /// The solutions of a basic graph pattern.
    Pattern(&'q [TriplePattern]),
    /// The triples of a predicate, as steps of a property path.
    Link(&'q NamedNode),
    /// The triples of all predicates but some, as steps of a property path.
    NegatedLinks,
}

/// A part of a query that reads a graph.
#[derive(Clone, Copy, Debug)]
pub struct Leaf<'q> {
    /// What it reads.
    pub reads: Reads<'q>,
    /// What the nearest GRAPH around it says, if there is one.
    pub graph: Option<&'q NamedNodePattern>,
}

/// The solutions of a basic graph pattern.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// The name of a variable, or `_:` and the label of a blank node.
    pub columns: Vec<String>,
    /// The rows of each graph. The default graph is [`Id::NONE`].
    pub rows: FxHashMap<Id, Vec<Vec<Id>>>,
}

/// The solutions of each basic graph pattern of a query.
pub type Tables<'q> = FxHashMap<&'q [TriplePattern], Table>;

pub(crate) fn of(pattern: &GraphPattern) -> Vec<Leaf<'_>> {
    let mut leaves = Vec::new();
    let mut open = vec![(pattern, None)];
    while let Some((pattern, mut graph)) = open.pop() {
        match pattern {
            GraphPattern::Graph { name, .. } => graph = Some(name),
            GraphPattern::Bgp { patterns } if !patterns.is_empty() => leaves.push(Leaf {
                reads: Reads::Pattern(patterns),
                graph,
            }),
            GraphPattern::Path { path, .. } => {
                leaves.extend(steps(path).into_iter().map(|reads| Leaf { reads, graph }));
            }
            _ => {}
        }
        for child in walk::children(pattern) {
            open.push((child, graph));
        }
    }
    leaves
}

fn steps(path: &PropertyPathExpression) -> Vec<Reads<'_>> {
    use PropertyPathExpression as P;
    let mut steps = Vec::new();
    let mut open = vec![path];
    while let Some(path) = open.pop() {
        match path {
            P::NamedNode(predicate) => steps.push(Reads::Link(predicate)),
            P::NegatedPropertySet(_) => steps.push(Reads::NegatedLinks),
            P::Reverse(inner)
            | P::ZeroOrOne(inner)
            | P::ZeroOrMore(inner)
            | P::OneOrMore(inner) => {
                open.push(inner);
            }
            P::Sequence(first, second) | P::Alternative(first, second) => {
                open.extend([&**first, second]);
            }
        }
    }
    steps
}
