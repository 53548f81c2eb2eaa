//! Quads on their way from a reader to the reasoner.

use crate::{Dictionary, Id, Quad, Triple};

const PART: usize = 1 << 15;

/// The input of a reasoner.
#[derive(Clone, Default)]
pub struct Dataset {
    /// The terms.
    pub dictionary: Dictionary,
    /// The asserted quads, in parts of any size. A quad may occur more than once.
    pub parts: Vec<Vec<Quad>>,
    /// The triples that hold in every graph.
    pub schema: Vec<Triple>,
    /// Terms that count as mentioned in every graph, though no quad may have them.
    pub mentions: Vec<Id>,
}

impl Dataset {
    /// A dataset of `parts`, whose ids are those of `dictionary`.
    pub fn new(dictionary: Dictionary, parts: Vec<Vec<Quad>>) -> Self {
        Self {
            dictionary,
            parts,
            schema: Vec::new(),
            mentions: Vec::new(),
        }
    }

    /// Adds `quads` in parts of a size that threads can share out.
    pub fn add_in_parts(&mut self, mut quads: impl Iterator<Item = Quad>) {
        loop {
            let part: Vec<_> = quads.by_ref().take(PART).collect();
            if part.is_empty() {
                return;
            }
            self.parts.push(part);
        }
    }

    /// Every quad, as often as it was given.
    pub fn quads(&self) -> impl Iterator<Item = Quad> {
        self.parts.iter().flatten().copied()
    }
}
