//! The Manchester syntax, the functional syntax and OWL/XML.

mod faults;
mod graphs;
mod published;
mod query;

use hence_io::Loader;
use oxrdf::dataset::CanonicalizationAlgorithm;

use crate::{Mode, load};

/// One ontology with each construct, in each syntax.
pub(crate) const SAMPLES: [&str; 3] = [
    include_str!("every/construct.omn"),
    include_str!("every/construct.ofn"),
    include_str!("every/construct.owx"),
];

/// The triples, sorted, with labels that depend only on the graph.
fn canonical(loader: &Loader) -> Vec<String> {
    let dataset = &loader.dataset;
    let quads = dataset
        .quads()
        .map(|quad| dataset.dictionary.quad(quad).unwrap());
    let mut graph: oxrdf::Dataset = quads.collect();
    graph.canonicalize(CanonicalizationAlgorithm::Unstable);
    let mut triples: Vec<_> = graph.iter().map(|quad| quad.to_string()).collect();
    triples.sort();
    triples
}

fn graph(text: &str) -> Vec<String> {
    let loader = load(text.as_bytes(), None, Mode::Strict);
    canonical(&loader.unwrap_or_else(|error| panic!("{error}")))
}

// Each of these puts a header on the first line, so that `body` starts on the second.

fn manchester(body: &str) -> String {
    format!("Prefix: : <urn:x:> Ontology:\n{body}")
}

fn functional(body: &str) -> String {
    format!("Prefix(:=<urn:x:>) Ontology(\n{body})")
}

fn owl_xml(body: &str) -> String {
    let prefix = r#"<Prefix name="" IRI="urn:x:"/>"#;
    format!("<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\">{prefix}\n{body}</Ontology>")
}
