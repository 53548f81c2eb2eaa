//! Why a server cannot start on a journal.

use std::io;

/// Why a server cannot start on a journal.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum JournalError {
    /// Another process holds it.
    #[error(
        "another server is using this journal. Stop that server, or give this one a journal of \
         its own"
    )]
    InUse,
    /// The file is something else.
    #[error(
        "this is not a journal that this version of hence reads. Name another file, or upgrade \
         hence"
    )]
    Foreign,
    /// Its updates were made to other input.
    #[error(
        "the input has changed since this journal was begun. Give the same files in the same order \
         as then, or add --rebase to carry its updates over to these files"
    )]
    OtherInput,
    /// A transaction that may have been acknowledged is not as it was written.
    #[error(
        "the transaction at line {line} is damaged. Restore the journal from a backup, or keep a \
         copy and cut the file to {valid} bytes to start with the updates before that one"
    )]
    Damaged {
        /// The line on which the transaction starts.
        line: usize,
        /// The length of the part before it.
        valid: usize,
    },
    /// The file cannot be read or written.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A line has the right checksum, but is no RDF Patch.
    #[error(transparent)]
    Patch(#[from] hence_io::Error),
}

impl From<hence_terms::LimitError> for JournalError {
    fn from(cause: hence_terms::LimitError) -> Self {
        Self::Patch(cause.into())
    }
}
