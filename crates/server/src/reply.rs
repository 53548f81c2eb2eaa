//! Answers, which blocking work writes and the connection sends.

use std::io::{self, Write};
use std::time::Instant;

use axum::body::Body;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use hence_budget::{Budget, Exhausted, Memory};
use tokio::runtime::Handle;
use tokio::sync::{mpsc, oneshot};

use crate::limits::time_for;
use crate::refusal::Refusal;

/// An answer up to this size is sent whole, so a failure within it still gets its status code.
const HELD_BACK: usize = 1 << 20;
/// The rest of a longer answer is sent in chunks of this size.
const CHUNK: usize = 1 << 16;

/// Lives while a client waits for an answer. When the client has gone, the work stops.
pub(crate) struct Client(pub(crate) Budget);

impl Client {
    /// The head of the answer has come, and its body takes over.
    pub(crate) fn hand_over(mut self) {
        self.0 = Budget::until(None);
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.0.stop(Exhausted::Cancelled);
    }
}

/// Where blocking work writes its answer.
pub(crate) struct Reply {
    pub(crate) media_type: Option<&'static str>,
    /// In place of 200, or of 204 where there is no media type.
    pub(crate) status: Option<StatusCode>,
    pub(crate) location: Option<String>,
    /// Whether the deadline moves with each byte that is sent.
    pub(crate) earns_time: bool,
    pub(crate) deadline: Instant,
    pub(crate) budget: Budget,
    buffer: Vec<u8>,
    head: Option<oneshot::Sender<Response>>,
    chunks: Option<mpsc::Sender<Option<Vec<u8>>>>,
    runtime: Handle,
}

impl Reply {
    pub(crate) fn new(memory: &Memory, deadline: Instant) -> (Self, oneshot::Receiver<Response>) {
        let (head, response) = oneshot::channel();
        let reply = Self {
            media_type: None,
            status: None,
            location: None,
            earns_time: false,
            deadline,
            budget: Budget::new(memory, Some(deadline)),
            buffer: Vec::new(),
            head: Some(head),
            chunks: None,
            runtime: Handle::current(),
        };
        (reply, response)
    }

    pub(crate) fn json(&mut self, value: &impl serde::Serialize) -> Result<(), Refusal> {
        self.media_type = Some("application/json");
        serde_json::to_writer(self, value).map_err(Refusal::internal)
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
        let status = self.status.unwrap_or(response.status());
        let location = self.location.take().map(|url| [(header::LOCATION, url)]);
        self.respond((status, location, response).into_response());
    }

    /// Only the first response is sent, and the client may have gone.
    fn respond(&mut self, response: Response) {
        if let Some(head) = self.head.take() {
            _ = head.send(response);
        }
    }

    /// `None` ends the body. A body that stops without it breaks the connection, so that no client
    /// takes a part for the whole.
    fn send(&mut self, chunk: Option<Vec<u8>>) -> io::Result<()> {
        if self.chunks.is_none() {
            let (chunks, mut received) = mpsc::channel::<Option<Vec<u8>>>(4);
            self.chunks = Some(chunks);
            let client = Client(self.budget.clone());
            let next = move |context: &mut std::task::Context<'_>| {
                let _is_waiting = &client;
                received.poll_recv(context).map(|chunk| {
                    chunk
                        .ok_or(io::Error::from(io::ErrorKind::Interrupted))
                        .transpose()
                })
            };
            self.send_head(Body::from_stream(futures_util::stream::poll_fn(next)));
        }
        if self.earns_time {
            self.deadline += time_for(chunk.as_ref().map_or(0, Vec::len));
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
            Ok(()) => {
                if self.send(Some(rest)).is_ok() {
                    _ = self.send(None);
                }
            }
            Err(refusal) => self.respond(refusal.into_response()),
        }
    }
}

impl Write for Reply {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        let limit = if self.chunks.is_some() {
            CHUNK
        } else {
            HELD_BACK
        };
        if self.buffer.len() >= limit {
            let chunk = std::mem::take(&mut self.buffer);
            self.send(Some(chunk))?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
