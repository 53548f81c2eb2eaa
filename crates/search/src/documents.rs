//! Where asserted triples are stated: in a named graph, or else in a file.

use hence_core::Snapshot;
use hence_io::{Origin, Origins};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::FxHashMap;

use crate::groups::Group;

/// A graph that has a triple.
pub(crate) struct Statement<'a> {
    pub(crate) graph: Id,
    /// Where one file first states it in that graph. `None` if no file does.
    pub(crate) origin: Option<Origin<'a>>,
}

impl<'a> Statement<'a> {
    fn document(&self) -> DocumentKey<'a> {
        match self.origin {
            Some(origin) if self.graph == Id::NONE => DocumentKey::of_file(origin.file),
            _ => DocumentKey::of_graph(self.graph),
        }
    }
}

/// A named graph, or the default graph of one file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct DocumentKey<'a> {
    graph: Id,
    file: Option<&'a str>,
}

impl<'a> DocumentKey<'a> {
    fn of_graph(graph: Id) -> Self {
        Self { graph, file: None }
    }

    fn of_file(file: &'a str) -> Self {
        Self {
            graph: Id::NONE,
            file: Some(file),
        }
    }
}

/// The documents of one state of the closure.
pub(crate) struct Documents<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) origins: &'a Origins,
    /// The graphs that are closed.
    pub(crate) graphs: &'a [Id],
}

impl<'a> Documents<'a> {
    /// The statements of each of `triples`. An inferred one has none.
    pub(crate) fn statements(
        &self,
        triples: impl Iterator<Item = Triple>,
    ) -> FxHashMap<Triple, Vec<Statement<'a>>> {
        self.origins
            .find(triples)
            .into_iter()
            .map(|(triple, origins)| (triple, self.statements_of(triple, origins)))
            .collect()
    }

    fn statements_of(&self, triple: Triple, mut origins: Vec<Origin<'a>>) -> Vec<Statement<'a>> {
        origins.dedup_by_key(|origin| (origin.file, origin.graph));
        let homes = self
            .graphs
            .iter()
            .map(|&graph| Quad::new(graph, triple))
            .filter(|&quad| self.snapshot.is_asserted(quad))
            .flat_map(|quad| self.snapshot.homes(quad));
        let mut statements = Vec::new();
        for graph in homes {
            let known = statements.len();
            for &origin in &origins {
                if origin.graph == graph {
                    statements.push(Statement {
                        graph,
                        origin: Some(origin),
                    });
                }
            }
            if statements.len() == known {
                statements.push(Statement {
                    graph,
                    origin: None,
                });
            }
        }
        statements
    }

    /// The first `limit` triples of each document that states a triple of `groups`. A document has
    /// the place and the rank of the first such group.
    pub(crate) fn stating(&self, groups: &[Group], limit: usize) -> Vec<Group> {
        let statements = self.statements(groups.iter().flat_map(|group| &group.triples).copied());
        let mut places = FxHashMap::default();
        let mut contents = Vec::new();
        for group in groups {
            for statement in group.triples.iter().flat_map(|triple| &statements[triple]) {
                places.entry(statement.document()).or_insert_with(|| {
                    contents.push(Group {
                        rank: group.rank,
                        triples: Vec::new(),
                    });
                    contents.len() - 1
                });
            }
        }
        let mut add = |document, quad: Quad| {
            if let Some(&place) = places.get(&document)
                && contents[place].triples.len() < limit
                && self.snapshot.is_stated(quad)
            {
                contents[place].triples.push(quad.triple());
            }
        };
        for quad in self.snapshot.stated() {
            if quad.graph != Id::NONE {
                add(DocumentKey::of_graph(quad.graph), quad);
            }
        }
        for (triple, origin) in self.origins.iter() {
            if origin.graph == Id::NONE {
                add(
                    DocumentKey::of_file(origin.file),
                    Quad::new(Id::NONE, triple),
                );
            }
        }
        contents
    }
}
