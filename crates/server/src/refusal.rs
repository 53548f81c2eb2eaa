//! Why a request is not answered, and the status code of each error.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use hence_budget::Exhausted;

/// A status code, and the reason in plain text.
#[derive(Debug)]
pub(crate) struct Refusal {
    status: StatusCode,
    reason: String,
}

impl Refusal {
    pub(crate) fn new(status: StatusCode, reason: impl ToString) -> Self {
        Self {
            status,
            reason: reason.to_string(),
        }
    }

    pub(crate) fn bad_request(reason: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, reason)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let extra = match self.status {
            StatusCode::UNAUTHORIZED => Some([(header::WWW_AUTHENTICATE, "Bearer")]),
            StatusCode::METHOD_NOT_ALLOWED => Some([(header::ALLOW, "GET, HEAD, POST, OPTIONS")]),
            _ => None,
        };
        (self.status, extra, self.reason + "\n").into_response()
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
            hence_core::Error::TooLarge(limit) => Self::bad_request(limit),
            other => Self::new(StatusCode::INTERNAL_SERVER_ERROR, other),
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
