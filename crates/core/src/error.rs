//! What can go wrong in reasoning.

use hence_budget::Exhausted;

/// A failure of the reasoner.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A rule file has bad syntax, or a rule that hence cannot run.
    #[error("{file}:{line}: {message}")]
    Rule {
        /// The name of the file.
        file: String,
        /// The line, counted from 1.
        line: u64,
        /// The cause.
        message: String,
    },
    /// A view cannot be read, has no meaning, or is past a limit. The text names it.
    #[error("{0}")]
    View(String),
    /// The input is past a stated limit.
    #[error(transparent)]
    Limit(#[from] hence_terms::LimitError),
    /// The closure cannot be computed within a stated limit.
    #[error("{0}")]
    TooLarge(String),
    /// The regime does not take the input or the request. The text says why.
    #[error("{0}")]
    Refused(String),
    /// The deadline passed.
    #[error("the time ran out")]
    Timeout,
    /// The memory is used up, or the work was cancelled.
    #[error(transparent)]
    Exhausted(Exhausted),
    /// The dataflow's threads could not start, or have stopped.
    #[error("the dataflow stopped: {0}")]
    Stopped(String),
}

impl From<Exhausted> for Error {
    fn from(cause: Exhausted) -> Self {
        match cause {
            Exhausted::Time => Self::Timeout,
            Exhausted::Limit(limit) => Self::TooLarge(limit.into()),
            other => Self::Exhausted(other),
        }
    }
}
