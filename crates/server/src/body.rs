//! Receives the body of a request, within the limits of size, time and memory.

use std::time::Instant;

use axum::body::{Body, HttpBody};
use axum::http::StatusCode;
use hence_budget::{Budget, Lease};
use http_body_util::BodyExt;

use crate::limits::{Limits, time_for};
use crate::refusal::Refusal;

/// So many bytes of each body are not counted, so that a large request cannot keep a small one out.
const FREE_BYTES: usize = 64 << 10;

pub(crate) struct Received {
    pub(crate) bytes: Vec<u8>,
    _lease: Lease,
}

pub(crate) fn too_large(limit: usize) -> Refusal {
    let reason = format!(
        "the body, once unpacked, is larger than the limit of {limit} bytes, which --max-body sets"
    );
    Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, reason)
}

/// When the body must have arrived.
#[derive(Clone, Copy)]
pub(crate) enum Due {
    At(Instant),
    /// Later than this by the time that the bytes so far have earned.
    From(Instant),
}

impl Due {
    pub(crate) fn after(self, bytes: usize) -> Instant {
        match self {
            Self::At(deadline) => deadline,
            Self::From(deadline) => deadline + time_for(bytes),
        }
    }
}

pub(crate) async fn receive(
    mut body: Body,
    limits: &Limits,
    due: Due,
) -> Result<Received, Refusal> {
    if body.size_hint().lower() > limits.body as u64 {
        return Err(too_large(limits.body));
    }
    let mut bytes = Vec::new();
    let mut lease = Budget::new(&limits.memory, None).lease();
    loop {
        let next = tokio::time::timeout_at(due.after(bytes.len()).into(), body.frame()).await;
        let late = |_| {
            Refusal::new(
                StatusCode::REQUEST_TIMEOUT,
                "the body did not arrive in time",
            )
        };
        let Some(frame) = next.map_err(late)? else {
            return Ok(Received {
                bytes,
                _lease: lease,
            });
        };
        let frame =
            frame.map_err(|cause| Refusal::bad_request(format!("the body broke off: {cause}")))?;
        let Some(data) = frame.data_ref() else {
            continue;
        };
        let len = bytes.len() + data.len();
        if len > limits.body {
            return Err(too_large(limits.body));
        }
        if len > FREE_BYTES {
            lease.grow(data.len())?;
        }
        bytes.extend_from_slice(data);
    }
}
