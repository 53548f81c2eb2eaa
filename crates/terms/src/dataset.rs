//! Quads on their way from a reader to the reasoner.

use crate::{Dictionary, Id, Quad};

/// The input of a reasoner.
#[derive(Clone, Default)]
pub struct Dataset {
    /// The terms.
    pub dictionary: Dictionary,
    /// The asserted quads, in parts of any size. A quad may occur more than once.
    pub parts: Vec<Vec<Quad>>,
    /// Terms that count as mentioned in every graph, though no quad may have them.
    pub mentions: Vec<Id>,
}

impl Dataset {
    /// A dataset of `parts`, whose ids are those of `dictionary`.
    pub fn new(dictionary: Dictionary, parts: Vec<Vec<Quad>>) -> Self {
        Self {
            dictionary,
            parts,
            mentions: Vec::new(),
        }
    }

    /// Every quad, as often as it was given.
    pub fn quads(&self) -> impl Iterator<Item = Quad> {
        self.parts.iter().flatten().copied()
    }
}
