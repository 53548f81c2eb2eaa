//! Where asserted triples are stated: in a named graph, or else in a file.

use hence_core::Snapshot;
use hence_io::{Origin, Origins};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::FxHashMap;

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
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

    /// The first `limit` triples of each document that states one of `triples`.
    pub(crate) fn stating(
        &self,
        triples: impl Iterator<Item = Triple>,
        limit: usize,
    ) -> Vec<Vec<Triple>> {
        let mut contents: FxHashMap<_, Vec<Triple>> = self
            .statements(triples)
            .values()
            .flatten()
            .map(|statement| (statement.document(), Vec::new()))
            .collect();
        let mut add = |document, quad: Quad| {
            if let Some(triples) = contents.get_mut(&document)
                && triples.len() < limit
                && self.snapshot.is_stated(quad)
            {
                triples.push(quad.triple());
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
        let mut contents = Vec::from_iter(contents);
        contents.sort_unstable_by_key(|&(document, _)| document);
        contents.into_iter().map(|(_, triples)| triples).collect()
    }
}
