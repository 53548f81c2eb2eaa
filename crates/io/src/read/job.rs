//! The task of reading one file.

use hence_terms::Batch;

use super::options::ReadOptions;

/// What the reader of each format is told.
pub(super) struct Job<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) base: Option<&'a str>,
    /// The file's place among the files.
    pub(super) file: usize,
    /// The number in its labels, which keeps its blank nodes apart.
    pub(super) labels: usize,
    pub(super) share: Option<Share<'a>>,
}

/// A share is the part of the input that one process of a cluster reads: a range of the chunks of a
/// large line-based file, and of any other file all or nothing.
#[derive(Clone, Copy)]
pub(super) struct Share<'a> {
    pub(super) process: usize,
    pub(super) processes: usize,
    /// Where the quads go.
    pub(super) take: &'a (dyn Fn(Batch) + Sync),
}
