//! Where each asserted triple was stated.

use hence_terms::{Id, Quad, Triple};
use rustc_hash::FxHashMap;

use super::Loader;

/// One statement of a triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin<'a> {
    /// The name of the file.
    pub file: &'a str,
    /// The line, if the parser can tell.
    pub line: Option<u32>,
    /// The graph that it was stated in.
    pub graph: Id,
}

impl std::fmt::Display for Origin<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.file)?;
        self.line.iter().try_for_each(|line| write!(f, ":{line}"))
    }
}

/// The statements of the files, as they were read.
#[derive(Default)]
pub struct Origins {
    files: Vec<String>,
    /// Each part with its file and its lines.
    parts: Vec<(usize, Vec<Quad>, Vec<u32>)>,
}

impl Loader {
    /// A record of where the quads of the dataset came from.
    pub fn origins(&self) -> Origins {
        let parts = self
            .documents
            .iter()
            .enumerate()
            .flat_map(|(file, document)| {
                document.parts.clone().map(move |part| {
                    (
                        file,
                        self.dataset.parts[part].clone(),
                        self.lines[part].clone(),
                    )
                })
            });
        Origins {
            files: self
                .documents
                .iter()
                .map(|document| document.name.clone())
                .collect(),
            parts: parts.collect(),
        }
    }
}

impl Origins {
    /// The statements of each of `triples`, in the order of the input. One pass finds them all.
    pub fn find(
        &self,
        triples: impl IntoIterator<Item = Triple>,
    ) -> FxHashMap<Triple, Vec<Origin<'_>>> {
        let mut found: FxHashMap<_, _> = triples
            .into_iter()
            .map(|triple| (triple, Vec::new()))
            .collect();
        if !found.is_empty() {
            for (triple, origin) in self.iter() {
                found
                    .get_mut(&triple)
                    .into_iter()
                    .for_each(|origins| origins.push(origin));
            }
        }
        found
    }

    /// Every statement.
    pub fn iter(&self) -> impl Iterator<Item = (Triple, Origin<'_>)> {
        self.parts.iter().flat_map(|(file, quads, lines)| {
            quads.iter().enumerate().map(|(at, quad)| {
                (
                    quad.triple(),
                    Origin {
                        file: &self.files[*file],
                        line: lines.get(at).copied(),
                        graph: quad.graph,
                    },
                )
            })
        })
    }
}
