//! What a reader gives the loader.

use hence_terms::Batch;

use super::labels;
use crate::Error;

/// Of the statements that a file has skipped, so many keep their errors.
pub(super) const FAULTS_KEPT: usize = 5;

/// Takes the parts of a file in order.
pub(super) type Sink<'a> = dyn FnMut(Parsed) -> Result<(), Error> + Send + 'a;

/// A part of a file.
#[derive(Default)]
pub(crate) struct Parsed {
    pub(crate) batch: Batch,
    /// The line of each quad, if lines are wanted and known.
    pub(super) lines: Vec<u32>,
    /// Each name with its namespace.
    pub(super) prefixes: Vec<(String, String)>,
    /// The number of bad statements that were skipped.
    pub(super) skipped: usize,
    /// What was wrong with the first of those.
    pub(super) faults: Vec<Error>,
    /// The number of nodes without a label that wait for [`Parsed::after_nodes`].
    pub(super) unnumbered: usize,
}

impl Parsed {
    /// Numbers the nodes without a label, now that so many are known to come before them in the
    /// file.
    pub(super) fn after_nodes(mut self, nodes: usize) -> Self {
        if self.unnumbered > 0 {
            self.batch
                .respell(|text, out| labels::push_numbered(out, text, nodes));
        }
        self
    }

    /// Counts the lines from the start of the file, which has so many before this part.
    pub(super) fn after_lines(mut self, lines: u64) -> Self {
        let before = u32::try_from(lines).unwrap_or(u32::MAX);
        for line in &mut self.lines {
            *line = line.saturating_add(before);
        }
        self.faults = self
            .faults
            .into_iter()
            .map(|fault| fault.after_lines(lines))
            .collect();
        self
    }
}
