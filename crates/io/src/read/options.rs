//! The settings of the readers.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use hence_budget::Interrupt;

use crate::{Format, Prefixes};

/// How to read files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The syntax. Without it, the extension and the content decide.
    pub format: Option<Format>,
    /// The label of the encoding, for files without a byte-order mark.
    pub encoding: Option<String>,
    /// The base IRI, in place of each file's own URL.
    pub base: Option<String>,
    /// The prefixes that Turtle and TriG need not declare.
    pub prefixes: Prefixes,
    /// Whether to skip a bad statement and go on.
    pub lenient: bool,
    /// Local copies of JSON-LD contexts, each for one URL or for any.
    pub contexts: Vec<(Option<String>, PathBuf)>,
    /// Whether to keep the line of each quad.
    pub lines: bool,
    /// Whether to give the very triples and labels that release 0.1 gave, for its journals.
    pub as_release_0_1: bool,
    /// Whether a file of rules will add blank nodes of its own.
    pub has_rules: bool,
    /// The bytes that texts may still have, once they are unpacked. More fail as
    /// [`FileTooLarge`](std::io::ErrorKind::FileTooLarge).
    pub room: Option<Arc<AtomicU64>>,
    /// Ends the reading, as [`Interrupted`](std::io::ErrorKind::Interrupted).
    pub interrupt: Option<Interrupt>,
    /// The number of threads.
    pub workers: usize,
    /// Counts the bytes that were taken from files.
    pub progress: Arc<AtomicU64>,
}
