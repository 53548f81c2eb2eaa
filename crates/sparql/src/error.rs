//! What can go wrong in a query or an update.

/// A failure of a query or an update.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not SPARQL, or is past a limit.
    #[error(transparent)]
    Syntax(hence_io::Error),
    /// The request is SPARQL, but cannot be carried out.
    #[error("{0}")]
    Refused(String),
    /// The budget ran out, or the reasoner failed.
    #[error(transparent)]
    Reasoner(#[from] hence_core::Error),
    /// The results could not be written.
    #[error(transparent)]
    Write(#[from] hence_io::Error),
}

impl From<hence_terms::LimitError> for Error {
    fn from(cause: hence_terms::LimitError) -> Self {
        Self::Reasoner(cause.into())
    }
}

impl From<hence_budget::Exhausted> for Error {
    fn from(cause: hence_budget::Exhausted) -> Self {
        Self::Reasoner(cause.into())
    }
}

impl From<hence_expr::Unsupported> for Error {
    fn from(cause: hence_expr::Unsupported) -> Self {
        Self::Refused(cause.to_string())
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Write(error.into())
    }
}
