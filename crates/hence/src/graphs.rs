//! Between oxrdf's terms and ids.

use std::path::Path;

use hence_io::{Loader, Prefixes};
use hence_terms::{Dictionary, Id, Quad, text};
use oxrdf::{BlankNode, Graph, GraphNameRef, QuadRef, TermRef, TripleRef};

use crate::Error;

/// Reads a file in any syntax, compression and marked encoding that the command line reads. Named graphs
/// are merged, and the blank nodes are new ones. The path `-` is standard input.
pub fn read_graph(path: impl AsRef<Path>) -> Result<Graph, Error> {
    let mut loader = Loader::default();
    loader.read_path(path.as_ref()).map_err(Error::file)?;
    graph(&loader)
}

/// Parses Turtle, in which `rdf:`, `rdfs:`, `xsd:` and `owl:` need no declaring. The blank nodes are new ones.
pub fn parse_turtle(turtle: &str) -> Result<Graph, Error> {
    let mut loader = Loader::default();
    (loader.options.format, loader.options.prefixes) = (
        Some(hence_io::Format::Turtle),
        Prefixes::default().with_standard(),
    );
    loader
        .read_bytes("Turtle", turtle.as_bytes())
        .map_err(Error::file)?;
    graph(&loader)
}

fn graph(loader: &Loader) -> Result<Graph, Error> {
    let (scope, mut dictionary) = (
        format!("{}_", BlankNode::default().as_str()),
        Dictionary::default(),
    );
    let quads = loader
        .dataset
        .quads()
        .filter_map(|quad| loader.dataset.dictionary.quad(quad));
    let triples: Result<Vec<_>, _> = quads
        .map(|quad| intern_triple(&mut dictionary, quad.as_ref().into(), &scope))
        .collect();
    Ok(triples?
        .into_iter()
        .filter_map(|triple| dictionary.quad(Quad::new(Id::NONE, triple)))
        .map(oxrdf::Triple::from)
        .collect())
}

/// The ids of `triple`, with `scope` before each blank node's label.
pub(crate) fn intern_triple(
    dictionary: &mut Dictionary,
    triple: TripleRef<'_>,
    scope: &str,
) -> Result<hence_terms::Triple, Error> {
    let [subject, predicate, object] = [
        triple.subject.into(),
        triple.predicate.into(),
        triple.object,
    ]
    .map(|term: TermRef<'_>| {
        hence_io::check_term(term).map_err(Error::invalid)?;
        let mut text = String::new();
        text::push(&mut text, term, &mut |out, label| {
            out.extend(["_:", scope, label])
        });
        dictionary.intern(&text).map_err(Error::core)
    });
    Ok([subject?, predicate?, object?])
}

pub(crate) fn intern_quad(dictionary: &mut Dictionary, quad: QuadRef<'_>) -> Result<Quad, Error> {
    let graph = match quad.graph_name {
        GraphNameRef::NamedNode(name) => Some(name.into()),
        GraphNameRef::BlankNode(name) => Some(name.into()),
        GraphNameRef::DefaultGraph => None,
    };
    let mut terms = [quad.subject.into(), quad.predicate.into(), quad.object]
        .into_iter()
        .chain(graph);
    terms
        .try_for_each(hence_io::check_term)
        .map_err(Error::invalid)?;
    dictionary.intern_quad(quad).map_err(Error::core)
}
