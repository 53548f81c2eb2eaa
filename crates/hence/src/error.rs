//! The one error of the library.

use std::io;

use hence_budget::Exhausted;

/// What went wrong. Its message gives the file, the line and the cause where there are such.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct Error {
    kind: ErrorKind,
    cause: Box<dyn std::error::Error + Send + Sync>,
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a rule, a term or a query is not valid, or is past a limit.
    Invalid,
    /// A file cannot be read.
    Io,
    /// The request is valid, but hence does not carry it out, as with SERVICE and LOAD, or an
    /// ontology that is not in OWL 2 DL.
    Refused,
    /// The time ran out. This is never a no.
    Timeout,
    /// The reasoner's threads could not start, or have stopped.
    Stopped,
    /// Under OWL 2 DL, the ontology has no model, so it entails everything. The message has a
    /// justification.
    Inconsistent,
    /// An [`Interrupt`](crate::Interrupt) was raised.
    Interrupted,
}

impl Error {
    /// The kind.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file at fault, or the name that stands for a text, such as `query`.
    pub fn file(&self) -> Option<&str> {
        match self.cause.downcast_ref() {
            Some(hence_core::Error::Rule { file, .. }) => Some(file),
            _ => self.of_file()?.file(),
        }
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        match self.cause.downcast_ref() {
            Some(hence_core::Error::Rule { line, .. }) => Some(*line),
            _ => Some(self.of_file()?.place()?.line),
        }
    }

    /// The character at fault in that line, counted from 1.
    pub fn column(&self) -> Option<usize> {
        Some(self.of_file()?.place()?.column)
    }

    /// The message without [`Error::file`] and the place in it.
    pub fn reason(&self) -> String {
        match (self.cause.downcast_ref(), self.of_file()) {
            (Some(hence_core::Error::Rule { message, .. }), _) => message.clone(),
            (_, Some(error)) => error.message().into(),
            _ => self.to_string(),
        }
    }

    fn of_file(&self) -> Option<&hence_io::Error> {
        self.cause.downcast_ref()
    }

    pub(crate) fn invalid(cause: String) -> Self {
        Self {
            kind: ErrorKind::Invalid,
            cause: cause.into(),
        }
    }

    pub(crate) fn refused(reason: &str) -> Self {
        Self {
            kind: ErrorKind::Refused,
            cause: reason.into(),
        }
    }

    // These are no `From` impls, which would make the inner crates' errors a part of the API.
    pub(crate) fn core(cause: impl Into<hence_core::Error>) -> Self {
        let cause = cause.into();
        let kind = match cause {
            hence_core::Error::Timeout => ErrorKind::Timeout,
            hence_core::Error::Exhausted(Exhausted::Cancelled) => ErrorKind::Interrupted,
            hence_core::Error::Stopped(_) => ErrorKind::Stopped,
            hence_core::Error::Refused(_) => ErrorKind::Refused,
            _ => ErrorKind::Invalid,
        };
        Self {
            kind,
            cause: cause.into(),
        }
    }

    pub(crate) fn io(cause: hence_io::Error) -> Self {
        let kind = match cause.io_kind() {
            Some(io::ErrorKind::Interrupted) => ErrorKind::Interrupted,
            Some(_) => ErrorKind::Io,
            None => ErrorKind::Invalid,
        };
        Self {
            kind,
            cause: cause.into(),
        }
    }

    pub(crate) fn option(cause: hence_input::Error) -> Self {
        match cause {
            hence_input::Error::File(cause) => Self::io(cause),
            hence_input::Error::Rules(cause) => Self::core(cause),
            hence_input::Error::NoRules(_) => Self::invalid(cause.to_string()),
            hence_input::Error::Context { .. } => Self {
                kind: ErrorKind::Io,
                cause: cause.into(),
            },
        }
    }

    pub(crate) fn direct(cause: hence_direct::Error) -> Self {
        match cause {
            hence_direct::Error::Reasoner(cause) => Self::core(cause),
            hence_direct::Error::Syntax(cause) => Self::io(cause),
            hence_direct::Error::Query(cause) => Self::sparql(cause),
            hence_direct::Error::Inconsistent(_) => Self {
                kind: ErrorKind::Inconsistent,
                cause: cause.into(),
            },
        }
    }

    pub(crate) fn sparql(cause: hence_sparql::Error) -> Self {
        match cause {
            hence_sparql::Error::Reasoner(cause) => Self::core(cause),
            hence_sparql::Error::Syntax(cause) | hence_sparql::Error::Write(cause) => {
                Self::io(cause)
            }
            _ => Self {
                kind: ErrorKind::Refused,
                cause: cause.into(),
            },
        }
    }
}
