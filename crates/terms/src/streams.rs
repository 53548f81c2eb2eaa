//! How quads pass between the files and the reasoner, neither of which knows the other.

use crate::{Dictionary, Quad, parallel};

/// What a change does to a quad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    /// The quad goes.
    Delete,
    /// The quad comes.
    Insert,
}

impl Edit {
    /// The edit that undoes this one.
    #[must_use]
    pub fn reversed(self) -> Self {
        match self {
            Self::Delete => Self::Insert,
            Self::Insert => Self::Delete,
        }
    }
}

/// Takes changes to a dataset.
pub trait Edits {
    /// The dictionary, to add terms to.
    fn dictionary(&mut self) -> &mut Dictionary;

    /// Takes one change. The last word about each quad counts.
    fn edit(&mut self, quad: Quad, edit: Edit);
}

/// Quads to write, subject by subject, in blocks that threads can take apart.
pub trait QuadSource: Sync {
    /// A part of the quads.
    type Block: Send;

    /// The terms.
    fn dictionary(&self) -> &Dictionary;

    /// Whether a quad may be in a named graph.
    fn has_named_graphs(&self) -> bool;

    /// Whether a triple may come in several visits, once for each graph.
    fn repeats_triples(&self) -> bool;

    /// Whether even a quad may come in several visits.
    fn repeats_quads(&self) -> bool;

    /// Blocks that cover all quads.
    fn blocks(&self) -> Vec<Self::Block>;

    /// Gives `visit` the quads of each subject of `block`, and returns how many are inferred.
    fn visit(&self, block: Self::Block, visit: impl FnMut(&mut Vec<Quad>)) -> usize;

    /// All quads, and how many of them are inferred.
    fn collect(&self, workers: usize) -> (Vec<Quad>, usize) {
        let parts = parallel::map(workers, self.blocks(), |block| {
            let mut quads = Vec::new();
            let inferred = self.visit(block, |of_subject| quads.append(of_subject));
            (quads, inferred)
        });
        let inferred = parts.iter().map(|(_, inferred)| inferred).sum();
        let quads = parts.into_iter().flat_map(|(quads, _)| quads).collect();
        (quads, inferred)
    }
}
