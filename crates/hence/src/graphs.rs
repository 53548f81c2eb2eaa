//! Between oxrdf's terms and ids.

use std::path::Path;

use hence_input::{Input, Reading};
use hence_io::{Format, Prefixes};
use hence_terms::{Dictionary, Id, Quad, text};
use oxrdf::{BlankNode, Graph, GraphNameRef, NamedNode, QuadRef, Term, TermRef};

use crate::error::Error;

/// Reads a file in any syntax, compression and marked encoding that the command line reads. Named
/// graphs are merged, and the blank nodes are new ones. The path `-` is standard input.
pub fn read_graph(path: impl AsRef<Path>) -> Result<Graph, Error> {
    let mut input = Input::for_reading(Reading::default());
    input.read_path(path.as_ref()).map_err(Error::io)?;
    graph(&input)
}

/// Parses Turtle, in which `rdf:`, `rdfs:`, `xsd:` and `owl:` need no declaring. The blank nodes
/// are new ones.
pub fn parse_turtle(turtle: &str) -> Result<Graph, Error> {
    let mut reading = Reading::default();
    reading.format = Some(Format::Turtle);
    reading.prefixes = Prefixes::default().with_standard();
    let mut input = Input::for_reading(reading);
    input
        .read_bytes("Turtle", turtle.as_bytes())
        .map_err(Error::io)?;
    graph(&input)
}

/// The triples of `input`, with blank nodes that no other graph has.
fn graph(input: &Input) -> Result<Graph, Error> {
    let dataset = input.dataset();
    let scope = format!("{}_", BlankNode::default().as_str());
    let mut renamed = Dictionary::default();
    let mut graph = Graph::new();
    for quad in dataset
        .quads()
        .filter_map(|quad| dataset.dictionary.quad(quad))
    {
        let quad = intern_quad(&mut renamed, quad.as_ref(), &scope)?;
        if let Some(quad) = renamed.quad(quad) {
            graph.insert(quad.as_ref());
        }
    }
    Ok(graph)
}

pub(crate) fn quads_of(graph: &Graph) -> impl Iterator<Item = QuadRef<'_>> {
    graph
        .iter()
        .map(|triple| triple.in_graph(GraphNameRef::DefaultGraph))
}

/// The ids of `quad`, with `scope` before each blank node's label.
pub(crate) fn intern_quad(
    dictionary: &mut Dictionary,
    quad: QuadRef<'_>,
    scope: &str,
) -> Result<Quad, Error> {
    let mut intern = |term: TermRef<'_>| {
        hence_io::check_term(term).map_err(Error::invalid)?;
        let mut text = String::new();
        text::push(&mut text, term, &mut |out, label| {
            out.extend(["_:", scope, label]);
        });
        dictionary.intern(&text).map_err(Error::core)
    };
    let triple = [
        intern(quad.subject.into())?,
        intern(quad.predicate.into())?,
        intern(quad.object)?,
    ];
    let graph = match quad.graph_name {
        GraphNameRef::NamedNode(name) => intern(name.into())?,
        GraphNameRef::BlankNode(name) => intern(name.into())?,
        GraphNameRef::DefaultGraph => Id::NONE,
    };
    Ok(Quad::new(graph, triple))
}

pub(crate) fn iri(term: Id, dictionary: &Dictionary) -> Option<NamedNode> {
    match dictionary.term(term)? {
        Term::NamedNode(iri) => Some(iri),
        _ => None,
    }
}

pub(crate) fn sorted_iris(terms: &[Id], dictionary: &Dictionary) -> Vec<NamedNode> {
    let iris = terms.iter().filter_map(|&term| iri(term, dictionary));
    let mut iris: Vec<_> = iris.collect();
    iris.sort_unstable();
    iris
}
