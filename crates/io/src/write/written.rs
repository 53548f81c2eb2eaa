//! The count of what was written.

use hence_terms::{Id, Quad};

/// So many of the triples that a format cannot hold are shown.
pub(super) const EXAMPLES: usize = 3;

/// What a writer wrote, and what the format made it leave out.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Written {
    /// The statements in the output.
    pub statements: usize,
    /// The inferred triples among those selected.
    pub inferred: usize,
    /// The quads that lost their graph name.
    pub dropped_names: usize,
    /// The triples that the format cannot hold.
    pub unwritable: usize,
    /// The first few of those, in Turtle.
    pub examples: Vec<String>,
}

impl Written {
    /// What both wrote.
    #[must_use]
    pub fn plus(mut self, other: Self) -> Self {
        self.statements += other.statements;
        self.inferred += other.inferred;
        self.dropped_names += other.dropped_names;
        self.unwritable += other.unwritable;
        self.examples.extend(other.examples);
        self.examples.truncate(EXAMPLES);
        self
    }

    /// Moves `quads` to the default graph, and counts those that had a graph name.
    pub(super) fn drop_names(&mut self, quads: &mut [Quad]) {
        for quad in quads {
            self.dropped_names += usize::from(quad.graph != Id::NONE);
            quad.graph = Id::NONE;
        }
    }
}
