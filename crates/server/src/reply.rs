//! Answers, which blocking work writes and the connection sends, and refusals.

use std::io::{self, Write};
use std::time::Instant;

use axum::body::Body;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use tokio::runtime::Handle;
use tokio::sync::{mpsc, oneshot};

/// An answer up to this size is sent whole, so a failure within it still gets its status code.
const HELD_BACK: usize = 1 << 20;

/// A status code, and the reason in plain text.
#[derive(Debug)]
pub(crate) struct Refusal(StatusCode, String);

impl Refusal {
    pub(crate) fn new(status: StatusCode, reason: impl ToString) -> Self {
        Self(status, reason.to_string())
    }

    pub(crate) fn bad_request(reason: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, reason)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let extra = match self.0 {
            StatusCode::UNAUTHORIZED => Some([(header::WWW_AUTHENTICATE, "Bearer")]),
            StatusCode::METHOD_NOT_ALLOWED => Some([(header::ALLOW, "GET, HEAD, POST, OPTIONS")]),
            _ => None,
        };
        (self.0, extra, self.1 + "\n").into_response()
    }
}

impl From<hence_core::Error> for Refusal {
    fn from(error: hence_core::Error) -> Self {
        match error {
            hence_core::Error::Timeout => Self::new(
                StatusCode::SERVICE_UNAVAILABLE,
                "the request passed the time limit, which --timeout sets",
            ),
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

/// Where blocking work writes its answer.
pub(crate) struct Reply {
    pub(crate) media_type: Option<&'static str>,
    pub(crate) deadline: Instant,
    buffer: Vec<u8>,
    head: Option<oneshot::Sender<Response>>,
    chunks: Option<mpsc::Sender<Option<Vec<u8>>>>,
    runtime: Handle,
}

impl Reply {
    pub(crate) fn new(deadline: Instant) -> (Self, oneshot::Receiver<Response>) {
        let (head, response) = oneshot::channel();
        (
            Self {
                media_type: None,
                deadline,
                buffer: Vec::new(),
                head: Some(head),
                chunks: None,
                runtime: Handle::current(),
            },
            response,
        )
    }

    pub(crate) fn json(&mut self, value: &impl serde::Serialize) -> Result<(), Refusal> {
        self.media_type = Some("application/json");
        serde_json::to_writer(self, value)
            .map_err(|cause| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, cause))
    }

    fn send_head(&mut self, body: Body) {
        let response = match self.media_type {
            Some(text) if text.starts_with("text/") => (
                [(header::CONTENT_TYPE, format!("{text}; charset=utf-8"))],
                body,
            )
                .into_response(),
            Some(other) => ([(header::CONTENT_TYPE, other)], body).into_response(),
            None => StatusCode::NO_CONTENT.into_response(),
        };
        self.head.take().map(|head| head.send(response));
    }

    /// `None` ends the body. A body that stops without it breaks the connection, so that no client takes
    /// a part for the whole.
    fn send(&mut self, chunk: Option<Vec<u8>>) -> io::Result<()> {
        if self.chunks.is_none() {
            let (chunks, mut received) = mpsc::channel::<Option<Vec<u8>>>(4);
            self.chunks = Some(chunks);
            let next = move |context: &mut std::task::Context<'_>| {
                received.poll_recv(context).map(|chunk| {
                    chunk
                        .ok_or(io::Error::from(io::ErrorKind::Interrupted))
                        .transpose()
                })
            };
            self.send_head(Body::from_stream(futures_util::stream::poll_fn(next)));
        }
        let patience = self.deadline.saturating_duration_since(Instant::now());
        let sent = self.chunks.as_ref().and_then(|chunks| {
            self.runtime
                .block_on(chunks.send_timeout(chunk, patience))
                .ok()
        });
        sent.ok_or(io::ErrorKind::BrokenPipe.into())
    }

    pub(crate) fn finish(mut self, outcome: Result<(), Refusal>) {
        let rest = std::mem::take(&mut self.buffer);
        match outcome {
            Ok(()) if self.chunks.is_none() => self.send_head(rest.into()),
            Ok(()) => _ = self.send(Some(rest)).and_then(|()| self.send(None)),
            Err(refusal) => {
                _ = self
                    .head
                    .take()
                    .map(|head| head.send(refusal.into_response()))
            }
        }
    }
}

impl Write for Reply {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len()
            >= if self.chunks.is_some() {
                1 << 16
            } else {
                HELD_BACK
            }
        {
            let chunk = std::mem::take(&mut self.buffer);
            self.send(Some(chunk))?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
