//! Where asserted triples are stated: in a named graph, or else in a file.

use hence_io::Origin;
use hence_terms::{Id, Quad, Triple};
use rustc_hash::FxHashMap;

use crate::Searcher;

/// A graph and, if a file states the triple there, the first such statement of each file.
pub(crate) type Statement<'a> = (Id, Option<Origin<'a>>);

/// A named graph, or the default graph of one file.
pub(crate) type DocumentKey<'a> = (Id, Option<&'a str>);

pub(crate) fn key<'a>(&(graph, origin): &Statement<'a>) -> DocumentKey<'a> {
    (
        graph,
        origin
            .filter(|_| graph == Id::NONE)
            .map(|origin| origin.file),
    )
}

impl<'a> Searcher<'a> {
    /// The statements of each of `triples`. An inferred one has none.
    pub(crate) fn statements(
        &self,
        triples: impl Iterator<Item = Triple>,
    ) -> FxHashMap<Triple, Vec<Statement<'a>>> {
        let statements = self
            .origins
            .find(triples)
            .into_iter()
            .map(|(triple, mut origins)| {
                origins.dedup_by_key(|origin| (origin.file, origin.graph));
                let asserted = self
                    .graphs
                    .iter()
                    .map(|&graph| Quad::new(graph, triple))
                    .filter(|&quad| self.snapshot.is_asserted(quad));
                let mut statements = Vec::new();
                for home in asserted.flat_map(|quad| self.snapshot.homes(quad)) {
                    let known = statements.len();
                    statements.extend(
                        origins
                            .iter()
                            .filter(|origin| origin.graph == home)
                            .map(|&origin| (home, Some(origin))),
                    );
                    statements.extend((statements.len() == known).then_some((home, None)));
                }
                (triple, statements)
            });
        statements.collect()
    }

    /// Adds its triples to each document, up to `limit`.
    pub(crate) fn fill(
        &self,
        documents: &mut FxHashMap<DocumentKey<'a>, Vec<Triple>>,
        limit: usize,
    ) {
        let mut add = |key, quad: Quad| {
            let room = documents
                .get_mut(&key)
                .filter(|triples| triples.len() < limit && self.snapshot.is_stated(quad));
            room.into_iter()
                .for_each(|triples| triples.push(quad.triple()));
        };
        self.snapshot
            .stated()
            .filter(|quad| quad.graph != Id::NONE)
            .for_each(|quad| add((quad.graph, None), quad));
        let in_files = self
            .origins
            .iter()
            .filter(|(_, origin)| origin.graph == Id::NONE);
        in_files.for_each(|(triple, origin)| {
            add((Id::NONE, Some(origin.file)), Quad::new(Id::NONE, triple))
        });
    }
}
