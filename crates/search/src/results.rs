//! What a search found, spelled out.

use std::fmt;

use hence_io::Prefixes;
use hence_terms::Id;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::Searcher;
use crate::evaluate::Group;

/// Where a triple is stated.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Document {
    /// The file, unless an update stated the triple.
    pub file: Option<String>,
    /// The named graph in N-Triples, unless it is the default graph.
    pub graph: Option<String>,
}

/// A triple of a result.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Found {
    /// The triple in Turtle, with the input's prefixes and without the dot.
    pub text: String,
    /// The subject, predicate and object in N-Triples.
    pub terms: [String; 3],
    /// Whether the input does not have it.
    pub inferred: bool,
    /// Where the input has it.
    pub documents: Vec<Document>,
}

/// The answer to a query. `Display` gives the groups with their documents.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Results {
    /// Each triple once.
    pub triples: Vec<Found>,
    /// Each group, as positions in `triples`.
    pub groups: Vec<Vec<usize>>,
    /// Whether the limit cut anything off.
    pub capped: bool,
}

impl Results {
    pub(crate) fn new(
        searcher: &Searcher<'_>,
        groups: &[Group],
        capped: bool,
        prefixes: &Prefixes,
    ) -> Self {
        let (dictionary, statements) = (
            searcher.snapshot.dictionary(),
            searcher.statements(groups.iter().flatten().copied()),
        );
        let (mut triples, mut positions) = (Vec::new(), FxHashMap::default());
        let mut position = |&triple: &hence_terms::Triple| {
            *positions.entry(triple).or_insert_with(|| {
                let documents = statements[&triple].iter().map(|&(graph, origin)| Document {
                    file: origin.map(|origin| origin.file.into()),
                    graph: (graph != Id::NONE).then(|| dictionary.text(graph).into()),
                });
                let (documents, terms): (Vec<_>, _) = (
                    documents.collect(),
                    triple.map(|term| dictionary.text(term).into()),
                );
                triples.push(Found {
                    text: prefixes.triple(dictionary, triple),
                    terms,
                    inferred: documents.is_empty(),
                    documents,
                });
                triples.len() - 1
            })
        };
        let groups = groups
            .iter()
            .map(|group| group.iter().map(&mut position).collect())
            .collect();
        Self {
            triples,
            groups,
            capped,
        }
    }
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, group) in (1..).zip(&self.groups) {
            writeln!(f, "{}# group {number}", if number > 1 { "\n" } else { "" })?;
            for found in group.iter().map(|&position| &self.triples[position]) {
                let names = found
                    .documents
                    .iter()
                    .flat_map(|document| [&document.file, &document.graph])
                    .flatten();
                let source = if found.inferred {
                    "inferred".into()
                } else {
                    Vec::from_iter(names.cloned()).join(" ")
                };
                writeln!(f, "{} .  # {source}", found.text)?;
            }
        }
        Ok(())
    }
}
