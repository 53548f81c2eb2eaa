//! Where each asserted triple was stated.

use hence_terms::{Id, Quad, Triple};
use rustc_hash::FxHashMap;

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
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        Ok(())
    }
}

/// The statements of the files, as they were read.
#[derive(Default)]
pub struct Origins {
    pub(super) files: Vec<String>,
    pub(super) parts: Vec<Part>,
}

/// Consecutive statements of one file.
pub(super) struct Part {
    /// The file's place in [`Origins::files`].
    pub(super) file: usize,
    pub(super) quads: Vec<Quad>,
    /// The line of each quad, or nothing.
    pub(super) lines: Vec<u32>,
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
                if let Some(origins) = found.get_mut(&triple) {
                    origins.push(origin);
                }
            }
        }
        found
    }

    /// The name of each file, with the number of its statements.
    pub fn files(&self) -> impl Iterator<Item = (&str, usize)> {
        let mut counts = vec![0; self.files.len()];
        for part in &self.parts {
            counts[part.file] += part.quads.len();
        }
        self.files.iter().map(String::as_str).zip(counts)
    }

    /// Every statement.
    pub fn iter(&self) -> impl Iterator<Item = (Triple, Origin<'_>)> {
        self.parts.iter().flat_map(|part| {
            part.quads.iter().enumerate().map(|(at, quad)| {
                let origin = Origin {
                    file: &self.files[part.file],
                    line: part.lines.get(at).copied(),
                    graph: quad.graph,
                };
                (quad.triple(), origin)
            })
        })
    }
}
