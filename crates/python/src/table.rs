//! How terms cross to and from Python: each distinct one once, and then by its place.

use std::sync::Arc;

use hence::oxrdf::vocab::{rdf, xsd};
use hence::oxrdf::{
    BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, Quad, Term, Triple,
};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::waiting::wait_for;

/// A `pyhence._terms.Key`: the kind, the value, the datatype and the language.
type Key = (String, String, String, String);

fn key_of(term: &Term) -> Key {
    let mut datatype = "";
    let mut language = String::new();
    let (kind, value) = match term {
        Term::NamedNode(iri) => ("iri", iri.as_str().into()),
        Term::BlankNode(node) => ("blank", node.as_str().into()),
        Term::Triple(_) => ("triple", term.to_string()),
        Term::Literal(literal) => {
            match (literal.language(), literal.direction()) {
                (Some(tag), Some(direction)) => language = format!("{tag}--{direction}"),
                (Some(tag), None) => language = tag.into(),
                _ if literal.datatype() == xsd::STRING => {}
                _ => datatype = literal.datatype().as_str(),
            }
            ("literal", literal.value().into())
        }
    };
    (kind.into(), value, datatype.into(), language)
}

/// The term, or why there is none.
fn term_of((kind, value, datatype, language): Key) -> Result<Term, String> {
    let iri = |text: &str| {
        NamedNode::new(text).map_err(|cause| format!("<{text}> is no absolute IRI: {cause}"))
    };
    let parse = |text: &str| {
        text.parse()
            .map_err(|cause| format!("{text:.200}: {cause}"))
    };
    let needs_tag = [rdf::LANG_STRING, rdf::DIR_LANG_STRING].map(|iri| iri.as_str());
    match kind.as_str() {
        "iri" => Ok(iri(&value)?.into()),
        "blank" => Ok(BlankNode::new_unchecked(value).into()),
        "triple" => parse(&value),
        "literal" if !language.is_empty() => parse(&format!(
            "{}@{language}",
            Literal::new_simple_literal(value)
        )),
        "literal" if datatype.is_empty() => Ok(Literal::new_simple_literal(value).into()),
        "literal" if needs_tag.contains(&datatype.as_str()) => Err(format!(
            "{value:?} is a <{datatype}> without a language tag"
        )),
        "literal" => Ok(Literal::new_typed_literal(value, iri(&datatype)?).into()),
        _ => Err(value),
    }
}

/// Rows of terms on their way to Python. A cell is the place of its term, counted from 1, or 0.
#[derive(Default, IntoPyObject)]
pub(crate) struct Table {
    keys: Vec<Key>,
    cells: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct TableBuilder {
    table: Table,
    places: FxHashMap<Term, u32>,
}

impl TableBuilder {
    pub(crate) fn push(&mut self, term: Option<Term>) {
        let keys = &mut self.table.keys;
        let add = |term: &Term| {
            keys.push(key_of(term));
            keys.len() as u32
        };
        let place = term.map_or(0, |term| *self.places.entry(term).or_insert_with_key(add));
        self.table.cells.push(place);
    }

    pub(crate) fn push_quad(&mut self, quad: Quad) {
        self.push(Some(quad.subject.into()));
        self.push(Some(quad.predicate.into()));
        self.push(Some(quad.object));
        self.push(match quad.graph_name {
            GraphName::NamedNode(name) => Some(name.into()),
            GraphName::BlankNode(name) => Some(name.into()),
            GraphName::DefaultGraph => None,
        });
    }

    pub(crate) fn finish(self) -> Table {
        self.table
    }
}

impl Table {
    pub(crate) fn of_quads(quads: impl IntoIterator<Item = Quad>) -> Self {
        let mut builder = TableBuilder::default();
        for quad in quads {
            builder.push_quad(quad);
        }
        builder.finish()
    }

    pub(crate) fn of_triples(triples: impl IntoIterator<Item = Triple>) -> Self {
        let in_default_graph = |triple: Triple| triple.in_graph(GraphName::DefaultGraph);
        Self::of_quads(triples.into_iter().map(in_default_graph))
    }
}

/// Quads that have come from Python.
#[pyclass(frozen)]
pub(crate) struct Batch {
    pub(crate) quads: Arc<Vec<Quad>>,
    /// What is wrong with each of the others.
    #[pyo3(get)]
    faults: Vec<String>,
}

#[pymethods]
impl Batch {
    /// Takes a table with four cells for each quad.
    #[new]
    fn new(py: Python<'_>, keys: Vec<Key>, cells: Vec<usize>) -> Self {
        py.detach(|| {
            let terms: Vec<_> = keys.into_iter().map(term_of).collect();
            let mut quads = Vec::with_capacity(cells.len() / 4);
            let mut faults = Vec::new();
            for row in cells.chunks_exact(4) {
                match quad(row, &terms) {
                    Ok(quad) => quads.push(quad),
                    Err(fault) => faults.push(fault),
                }
            }
            let quads = Arc::new(quads);
            Self { quads, faults }
        })
    }
}

fn quad(row: &[usize], terms: &[Result<Term, String>]) -> Result<Quad, String> {
    let term = |column: usize| match row[column].checked_sub(1).and_then(|at| terms.get(at)) {
        Some(term) => term.clone(),
        None => Err("None is no RDF term".into()),
    };
    let node = |column, role| match term(column)? {
        Term::NamedNode(iri) => Ok(NamedOrBlankNode::from(iri)),
        Term::BlankNode(node) => Ok(node.into()),
        other => Err(format!("{other} cannot be {role}")),
    };
    let predicate = match term(1)? {
        Term::NamedNode(iri) => iri,
        other => return Err(format!("{other} cannot be a predicate")),
    };
    let graph = match row[3] {
        0 => GraphName::DefaultGraph,
        _ => node(3, "the name of a graph")?.into(),
    };
    Ok(Quad::new(node(0, "a subject")?, predicate, term(2)?, graph))
}

#[pyfunction]
pub(crate) fn parse_turtle(py: Python<'_>, text: String) -> PyResult<Table> {
    wait_for(py, None, move |_| {
        let graph = hence::parse_turtle(&text)?;
        Ok(Table::of_triples(graph.iter().map(Triple::from)))
    })
}
