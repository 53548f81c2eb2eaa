//! Terms as texts that are cheap to copy.

use std::collections::BTreeSet;
use std::sync::Mutex;

use hence_core::Snapshot;
use hence_terms::vocabulary::{OWL, RDF, RDFS, XSD};
use hence_terms::{Dictionary, Id, Quad};

pub(crate) type Text = &'static str;
pub(crate) type Graph = BTreeSet<[Text; 3]>;
/// A graph's name, which is empty for the default graph, and a triple.
pub(crate) type Stated = (Text, [Text; 3]);

/// The one copy of `text`.
pub(crate) fn keep(text: &str) -> Text {
    static TEXTS: Mutex<BTreeSet<Text>> = Mutex::new(BTreeSet::new());
    let mut texts = TEXTS.lock().unwrap();
    let kept = texts
        .get(text)
        .copied()
        .unwrap_or_else(|| text.to_owned().leak());
    texts.insert(kept);
    kept
}

/// The N-Triples form of a prefixed name or a number.
pub(crate) fn term(short: &str) -> Text {
    let namespaces = [
        ("rdf:", RDF),
        ("rdfs:", RDFS),
        ("xsd:", XSD),
        ("owl:", OWL),
        (":", "http://example.org/"),
    ];
    match namespaces
        .iter()
        .find_map(|(prefix, iri)| Some((iri, short.strip_prefix(prefix)?)))
    {
        Some((namespace, local)) => keep(&format!("<{namespace}{local}>")),
        None if short.parse::<u32>().is_ok() => keep(&format!("\"{short}\"^^<{XSD}integer>")),
        None => match short.split_once("^^xsd:") {
            Some((lexical, datatype)) => keep(&format!("\"{lexical}\"^^<{XSD}{datatype}>")),
            None => keep(short),
        },
    }
}

pub(crate) fn intern(dictionary: &mut Dictionary, (graph, triple): Stated) -> Quad {
    let graph = if graph.is_empty() {
        Id::NONE
    } else {
        dictionary.intern(graph).unwrap()
    };
    Quad::new(graph, triple.map(|text| dictionary.intern(text).unwrap()))
}

pub(crate) fn texts(snapshot: &Snapshot, quad: Quad) -> Stated {
    let text = |id| {
        if id == Id::NONE {
            ""
        } else {
            keep(snapshot.dictionary().text(id))
        }
    };
    (text(quad.graph), quad.triple().map(text))
}

/// Stands in a closure for any contradiction.
pub(crate) const CLASH: [Text; 3] = ["false"; 3];
