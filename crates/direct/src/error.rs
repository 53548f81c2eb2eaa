//! Why there is no answer.

use hence_budget::Exhausted;
use hence_report::Report;

/// Why there is no answer.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The input or the request is refused, or the budget ran out.
    #[error(transparent)]
    Reasoner(#[from] hence_core::Error),
    /// A text cannot be parsed.
    #[error(transparent)]
    Syntax(#[from] hence_io::Error),
    /// The part of a query above its patterns failed.
    #[error(transparent)]
    Query(#[from] hence_sparql::Error),
    /// The ontology entails everything, so no list of what it entails is of any use.
    #[error("the input is {}", .0.to_string().trim_end())]
    Inconsistent(Box<Report>),
}

impl Error {
    pub(crate) fn refused(reason: impl Into<String>) -> Self {
        Self::Reasoner(hence_core::Error::Refused(reason.into()))
    }

    pub(crate) fn is_timeout(&self) -> bool {
        matches!(self, Self::Reasoner(hence_core::Error::Timeout))
    }
}

impl From<hence_dl::Error> for Error {
    fn from(cause: hence_dl::Error) -> Self {
        match cause {
            hence_dl::Error::Exhausted(cause) => cause.into(),
            other => Self::refused(other.to_string()),
        }
    }
}

impl From<Exhausted> for Error {
    fn from(cause: Exhausted) -> Self {
        Self::Reasoner(cause.into())
    }
}

impl From<hence_terms::LimitError> for Error {
    fn from(cause: hence_terms::LimitError) -> Self {
        Self::Reasoner(cause.into())
    }
}

impl From<Error> for hence_core::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Reasoner(cause) => cause,
            other => Self::Refused(other.to_string()),
        }
    }
}
