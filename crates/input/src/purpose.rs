//! What the closure is for, and what each use needs.

use std::fs;
use std::path::Path;

use hence_io::Listing;

/// Turtle is read on one thread when lines are kept, so larger input keeps them only for a proof.
const SMALL_INPUT: u64 = 32 << 20;

/// What the caller will do with an [`Input`](crate::Input). It is stated before anything is read,
/// since lines can be kept only while reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To write, follow or search the closure.
    Materialize,
    /// To answer SPARQL, which matches literals by value.
    Query,
    /// To answer any SPARQL, over named graphs too, and to prove triples with file and line.
    Serve,
    /// To answer a question. Its report names files, but no lines.
    Check,
    /// To answer a question, with file and line in its report.
    Explain,
}

impl Purpose {
    /// For a question about `files` that asks for no proof. The causes of a clash still get their
    /// lines where that costs little.
    pub fn verdict_on(files: &[impl AsRef<Path>]) -> Self {
        if size_of_files(files) <= SMALL_INPUT {
            Self::Explain
        } else {
            Self::Check
        }
    }

    pub(crate) fn needs_lines(self) -> bool {
        matches!(self, Self::Serve | Self::Explain)
    }

    pub(crate) fn needs_values(self) -> bool {
        matches!(self, Self::Query | Self::Serve)
    }

    pub(crate) fn is_question(self) -> bool {
        matches!(self, Self::Check | Self::Explain)
    }
}

/// The bytes of those files whose size is known.
pub fn size_of_files(files: &[impl AsRef<Path>]) -> u64 {
    Listing::of(files)
        .unwrap_or_default()
        .files
        .iter()
        .filter_map(|path| fs::metadata(path).ok())
        .map(|metadata| metadata.len())
        .sum()
}
