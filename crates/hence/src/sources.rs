//! What to reason about.

use std::path::PathBuf;

use oxrdf::{Graph, Quad};

use crate::graphs::quads_of;

/// Files, folders and quads that are merged into one dataset. Each file has blank nodes of its own.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Sources {
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) quads: Vec<Quad>,
    pub(crate) prefixes: Vec<Prefix>,
}

#[derive(Clone, Debug)]
pub(crate) struct Prefix {
    pub(crate) name: String,
    pub(crate) namespace: String,
}

impl Sources {
    /// No sources.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds files, and the RDF and OWL files below folders. They are read when the work starts. The
    /// path `-` is standard input.
    pub fn with_paths(mut self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.paths.extend(paths.into_iter().map(Into::into));
        self
    }

    /// Adds quads.
    pub fn with_quads(mut self, quads: impl IntoIterator<Item = impl Into<Quad>>) -> Self {
        self.quads.extend(quads.into_iter().map(Into::into));
        self
    }

    /// Declares a prefix for queries, proofs and messages, as a file would. The first for a name
    /// counts, and one that Turtle cannot write is left out.
    pub fn with_prefix(mut self, name: &str, namespace: &str) -> Self {
        self.prefixes.push(Prefix {
            name: name.into(),
            namespace: namespace.into(),
        });
        self
    }
}

impl From<&Graph> for Sources {
    fn from(graph: &Graph) -> Self {
        Self::new().with_quads(quads_of(graph))
    }
}
