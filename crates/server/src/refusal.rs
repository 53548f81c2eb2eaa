//! Why a request is not answered, and the status code of each error.

use axum::http::{HeaderName, StatusCode, header};
use axum::response::{IntoResponse, Response};
use hence_budget::Exhausted;

/// A status code, and the reason in plain text.
#[derive(Debug)]
pub(crate) struct Refusal {
    status: StatusCode,
    reason: String,
    header: Option<(HeaderName, &'static str)>,
}

/// Goes with a response to the log, where the fault is not the client's.
#[derive(Clone)]
pub(crate) struct Failure(pub(crate) String);

impl Refusal {
    pub(crate) fn new(status: StatusCode, reason: impl ToString) -> Self {
        Self {
            status,
            reason: reason.to_string(),
            header: None,
        }
    }

    pub(crate) fn bad_request(reason: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, reason)
    }

    pub(crate) fn internal(reason: impl ToString) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, reason)
    }

    pub(crate) fn unauthorized(reason: &str) -> Self {
        Self {
            header: Some((header::WWW_AUTHENTICATE, "Bearer")),
            ..Self::new(StatusCode::UNAUTHORIZED, reason)
        }
    }

    pub(crate) fn wrong_method(allowed: &'static str, reason: impl ToString) -> Self {
        Self {
            header: Some((header::ALLOW, allowed)),
            ..Self::new(StatusCode::METHOD_NOT_ALLOWED, reason)
        }
    }

    /// The same request may well succeed in a moment.
    pub(crate) fn busy(reason: &str) -> Self {
        Self {
            header: Some((header::RETRY_AFTER, "1")),
            ..Self::new(StatusCode::SERVICE_UNAVAILABLE, reason)
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let header = self.header.map(|header| [header]);
        let mut response = (self.status, header, format!("{}\n", self.reason)).into_response();
        if self.status.is_server_error() {
            response.extensions_mut().insert(Failure(self.reason));
        }
        response
    }
}

impl From<Exhausted> for Refusal {
    fn from(cause: Exhausted) -> Self {
        hence_core::Error::from(cause).into()
    }
}

impl From<hence_terms::LimitError> for Refusal {
    fn from(cause: hence_terms::LimitError) -> Self {
        hence_core::Error::from(cause).into()
    }
}

impl From<hence_core::Error> for Refusal {
    fn from(error: hence_core::Error) -> Self {
        match error {
            hence_core::Error::Timeout => Self::new(
                StatusCode::SERVICE_UNAVAILABLE,
                "the request passed the time limit, which --timeout sets",
            ),
            hence_core::Error::Exhausted(cause @ Exhausted::Memory { .. }) => Self::new(
                StatusCode::SERVICE_UNAVAILABLE,
                format!("{cause}, which --max-memory sets"),
            ),
            hence_core::Error::Exhausted(cause) => {
                Self::new(StatusCode::SERVICE_UNAVAILABLE, cause)
            }
            hence_core::Error::TooLarge(reason) | hence_core::Error::View(reason) => {
                Self::bad_request(reason)
            }
            other => Self::internal(other),
        }
    }
}

impl From<hence_sparql::Error> for Refusal {
    fn from(error: hence_sparql::Error) -> Self {
        if let hence_sparql::Error::Reasoner(cause) = error {
            cause.into()
        } else {
            Self::bad_request(error)
        }
    }
}

impl From<hence_io::Error> for Refusal {
    fn from(error: hence_io::Error) -> Self {
        Self::bad_request(error)
    }
}
