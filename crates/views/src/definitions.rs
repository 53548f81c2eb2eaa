//! The definitions of Networked Graphs: `g ng:definedBy "CONSTRUCT …"^^ng:query`, in the graph g.

use std::collections::BTreeSet;

use hence_core::{Error, Snapshot};
use hence_io::Prefixes;
use hence_terms::text::{self, LiteralText};
use hence_terms::{Dictionary, Id, Quad};
use rustc_hash::FxHashMap;

use crate::source::Query;

/// What a definition need not declare.
#[derive(Clone, Debug, Default)]
pub struct Prologue {
    /// The prefixes.
    pub prefixes: Prefixes,
    /// The base of relative IRIs.
    pub base: Option<String>,
}

/// The prologue of each definition.
#[derive(Clone, Debug, Default)]
pub struct Prologues {
    /// That of its file, by the texts of its graph and its literal.
    pub of_files: FxHashMap<[String; 2], Prologue>,
    /// For one that no file has.
    pub otherwise: Prologue,
}

fn has_local_name(term: &str, name: &str) -> bool {
    let namespace = text::iri(term).and_then(|iri| iri.strip_suffix(name));
    namespace.is_some_and(|namespace| namespace.ends_with(['#', '/', ':']))
}

/// Whether `quad` defines its graph. Writers differ on the namespace, so any will do.
#[inline]
pub fn is_definition(quad: Quad, dictionary: &Dictionary) -> bool {
    let datatype = || LiteralText::new(dictionary.text(quad.object))?.written_datatype();
    quad.subject == quad.graph
        && quad.object.is_literal()
        && has_local_name(dictionary.text(quad.predicate), "definedBy")
        && datatype().is_some_and(|datatype| has_local_name(datatype, "query"))
}

/// The query that defines a graph.
pub(crate) struct Definition {
    pub(crate) graph: Id,
    pub(crate) query: Query,
}

/// All that `snapshot` states, in the order of their texts.
pub(crate) fn read(snapshot: &Snapshot, prologues: &Prologues) -> Result<Vec<Definition>, Error> {
    let dictionary = snapshot.dictionary();
    let mut graphs = snapshot.graphs();
    graphs.retain(|&graph| graph != Id::NONE);
    graphs.sort_by_key(|&graph| dictionary.text(graph));
    let mut definitions = Vec::new();
    for graph in graphs {
        let about_itself = snapshot.matching(graph, [graph, Id::NONE, Id::NONE]);
        let literals: BTreeSet<_> = about_itself
            .map(|triple| Quad::new(graph, triple))
            .filter(|&quad| is_definition(quad, dictionary) && snapshot.is_stated(quad))
            .map(|quad| dictionary.text(quad.object))
            .collect();
        for (number, &literal) in (1..).zip(&literals) {
            let key = [dictionary.text(graph).into(), literal.into()];
            let prologue = prologues.of_files.get(&key).unwrap_or(&prologues.otherwise);
            let graph_name = prologues.otherwise.prefixes.term(dictionary.text(graph));
            let name = match literals.len() {
                1 => format!("the view of {graph_name}"),
                _ => format!("view {number} of {graph_name}"),
            };
            let text = LiteralText::new(literal)
                .map(LiteralText::lexical)
                .unwrap_or_default();
            // In an error, the line and the column follow, which count from the start of the query.
            let origin = format!("{name}, in its query");
            let base = prologue.base.as_deref();
            let mut query = Query::parse(&origin, &text, &prologue.prefixes, base)?;
            query.name = name;
            definitions.push(Definition { graph, query });
        }
    }
    Ok(definitions)
}
