//! What a search found, spelled out.

use std::fmt;

use hence_io::Prefixes;
use hence_terms::{Dictionary, Id, Triple};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::documents::{Documents, Statement};
use crate::groups::Group;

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

impl Found {
    fn new(
        triple: Triple,
        statements: &[Statement<'_>],
        dictionary: &Dictionary,
        prefixes: &Prefixes,
    ) -> Self {
        let documents = statements
            .iter()
            .map(|&Statement { graph, origin }| Document {
                file: origin.map(|origin| origin.file.into()),
                graph: (graph != Id::NONE).then(|| dictionary.text(graph).into()),
            });
        Self {
            text: prefixes.triple(dictionary, triple),
            terms: triple.map(|term| dictionary.text(term).into()),
            inferred: statements.is_empty(),
            documents: documents.collect(),
        }
    }

    /// The files and graphs that have the triple, or that it is inferred.
    fn source(&self) -> String {
        if self.inferred {
            return "inferred".into();
        }
        let names: Vec<_> = self
            .documents
            .iter()
            .flat_map(|document| [document.file.as_deref(), document.graph.as_deref()])
            .flatten()
            .collect();
        names.join(" ")
    }
}

/// The answer to a query. `Display` gives the groups with their documents.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Results {
    /// Each triple once.
    pub triples: Vec<Found>,
    /// Each group, from the best on, as positions in `triples`.
    pub groups: Vec<Vec<usize>>,
    /// Whether the limit cut anything off.
    pub capped: bool,
}

impl Results {
    pub(crate) fn new(
        documents: &Documents<'_>,
        groups: &[Group],
        capped: bool,
        prefixes: &Prefixes,
    ) -> Self {
        let dictionary = documents.snapshot.dictionary();
        let statements =
            documents.statements(groups.iter().flat_map(|group| &group.triples).copied());
        let mut results = Self {
            triples: Vec::new(),
            groups: Vec::new(),
            capped,
        };
        let mut positions = FxHashMap::default();
        for group in groups {
            let mut members = Vec::with_capacity(group.triples.len());
            for &triple in &group.triples {
                let next = results.triples.len();
                let position = *positions.entry(triple).or_insert(next);
                if position == next {
                    let found = Found::new(triple, &statements[&triple], dictionary, prefixes);
                    results.triples.push(found);
                }
                members.push(position);
            }
            results.groups.push(members);
        }
        results
    }
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, group) in (1..).zip(&self.groups) {
            if number > 1 {
                writeln!(f)?;
            }
            writeln!(f, "# group {number}")?;
            for &position in group {
                let found = &self.triples[position];
                writeln!(f, "{} .  # {}", found.text, found.source())?;
            }
        }
        Ok(())
    }
}
