//! Between oxrdf's terms and ids.

use std::path::Path;

use hence_input::{Input, Reading};
use hence_io::{Format, Prefixes};
use hence_terms::{Dictionary, Id, Quad, text};
use oxrdf::{BlankNode, Graph, GraphNameRef, QuadRef, TermRef, TripleRef};

use crate::error::Error;

/// Reads a file in any syntax, compression and marked encoding that the command line reads. Named
/// graphs are merged, and the blank nodes are new ones. The path `-` is standard input.
pub fn read_graph(path: impl AsRef<Path>) -> Result<Graph, Error> {
    let mut input = Input::for_reading(Reading::default());
    input.read_path(path.as_ref()).map_err(Error::file)?;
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
        .map_err(Error::file)?;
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
        let triple = intern_triple(&mut renamed, quad.as_ref().into(), &scope)?;
        if let Some(quad) = renamed.quad(Quad::new(Id::NONE, triple)) {
            graph.insert(quad.as_ref());
        }
    }
    Ok(graph)
}

/// The ids of the triples of `graph`, with `scope` before each blank node's label.
pub(crate) fn intern_graph(
    dictionary: &mut Dictionary,
    graph: &Graph,
    scope: &str,
) -> Result<Vec<hence_terms::Triple>, Error> {
    graph
        .iter()
        .map(|triple| intern_triple(dictionary, triple, scope))
        .collect()
}

fn intern_triple(
    dictionary: &mut Dictionary,
    triple: TripleRef<'_>,
    scope: &str,
) -> Result<hence_terms::Triple, Error> {
    let mut intern = |term: TermRef<'_>| {
        hence_io::check_term(term).map_err(Error::invalid)?;
        let mut text = String::new();
        text::push(&mut text, term, &mut |out, label| {
            out.extend(["_:", scope, label])
        });
        dictionary.intern(&text).map_err(Error::core)
    };
    Ok([
        intern(triple.subject.into())?,
        intern(triple.predicate.into())?,
        intern(triple.object)?,
    ])
}

pub(crate) fn intern_quad(dictionary: &mut Dictionary, quad: QuadRef<'_>) -> Result<Quad, Error> {
    let graph = match quad.graph_name {
        GraphNameRef::NamedNode(name) => Some(name.into()),
        GraphNameRef::BlankNode(name) => Some(name.into()),
        GraphNameRef::DefaultGraph => None,
    };
    let terms = [quad.subject.into(), quad.predicate.into(), quad.object];
    for term in terms.into_iter().chain(graph) {
        hence_io::check_term(term).map_err(Error::invalid)?;
    }
    dictionary.intern_quad(quad).map_err(Error::core)
}
