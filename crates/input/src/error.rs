//! Why an option cannot be taken.

use std::io;
use std::path::PathBuf;

/// A fault in a file that an option names.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A file of rules cannot be read.
    #[error(transparent)]
    File(#[from] hence_io::Error),
    /// Rules are not valid.
    #[error(transparent)]
    Rules(#[from] hence_core::Error),
    /// A folder of rules has none.
    #[error("{}: no file in this folder ends in .rq or .n3", .0.display())]
    NoRules(PathBuf),
    /// The copy of a JSON-LD context is not there.
    #[error("{}: {cause}", path.display())]
    Context {
        /// Where it should be.
        path: PathBuf,
        /// What the operating system says.
        cause: io::Error,
    },
}
