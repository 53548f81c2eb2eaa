//! The way of a request: who may ask, what for, its place in a queue, and its work.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::Body;
use axum::http::request::Parts;
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use http_body_util::BodyExt;
use hyper::body::Incoming;

use crate::body::{self, Due};
use crate::guard::Access;
use crate::limits::Limits;
use crate::page::{self, POLICY, Page};
use crate::queue::{Place, Queue};
use crate::refusal::{Failure, Refusal};
use crate::reply::{Client, Reply};
use crate::request::{Request, Route};
use crate::store::Store;
use crate::visit::Visit;
use crate::{graph_store, metrics, protocol};

/// A reader's work gets this long after its deadline to give its own reason.
const GRACE: Duration = Duration::from_secs(1);

pub(crate) struct Server {
    pub(crate) store: Store,
    pub(crate) limits: Limits,
    page: Page,
    access: Access,
    address: SocketAddr,
    readers: Queue,
    writers: Queue,
}

impl Server {
    pub(crate) fn new(store: Store, access: Access, limits: Limits, address: SocketAddr) -> Self {
        Self {
            readers: Queue::new("read", &limits, &store.metrics),
            writers: Queue::new("write", &limits, &store.metrics),
            page: Page::default(),
            store,
            limits,
            access,
            address,
        }
    }

    pub(crate) async fn handle(
        self: Arc<Self>,
        request: hyper::Request<Incoming>,
        client: SocketAddr,
    ) -> Response {
        let (head, body) = request.into_parts();
        let mut visit = Visit::new(&head, client, &self.store.metrics);
        let origin = self.access.allowed_origin(&head.headers);
        let origin = origin.and_then(|origin| HeaderValue::from_str(origin).ok());
        let cors = origin.map(|origin| {
            let origin = [(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin)];
            let rest = [
                (
                    header::ACCESS_CONTROL_ALLOW_METHODS,
                    "GET, POST, PUT, DELETE",
                ),
                (
                    header::ACCESS_CONTROL_ALLOW_HEADERS,
                    "Accept, Authorization, Content-Encoding, Content-Type",
                ),
                (
                    header::ACCESS_CONTROL_EXPOSE_HEADERS,
                    "Location, Retry-After",
                ),
            ];
            (origin, rest)
        });
        let always = [
            (header::CONTENT_SECURITY_POLICY, POLICY),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
            (header::CACHE_CONTROL, "no-cache"),
            (header::VARY, "Accept, Origin"),
        ];
        let outcome = self.route(&head, Body::new(body), &mut visit).await;
        let mut response = (always, cors, outcome).into_response();
        visit.status = Some(response.status());
        visit.failure = response
            .extensions_mut()
            .remove()
            .map(|Failure(reason)| reason);
        // The visit ends with the body.
        let note_break = move |error| {
            let visit = &mut visit;
            visit.failure = Some("the answer broke off".into());
            error
        };
        response.map(|body| Body::new(body.map_err(note_break)))
    }

    async fn route(
        self: Arc<Self>,
        head: &Parts,
        body: Body,
        visit: &mut Visit,
    ) -> Result<Response, Refusal> {
        let deadline = Instant::now() + self.limits.time;
        let mut request = Request::new(head, self.address);
        visit.kind = request.kind();
        // It tells nothing, and a supervisor has no token and any name for the server.
        if request.route == Route::Health {
            request.check_method()?;
            self.store.check_health()?;
            return Ok("ok\n".into_response());
        }
        self.access.check_host(&head.headers)?;
        if let Some(file) = page::file_at(head.uri.path()) {
            request.check_method()?;
            return Ok(([(header::CONTENT_TYPE, file.media_type)], file.text).into_response());
        }
        self.access.check_origin(&head.headers)?;
        if head.method == Method::OPTIONS {
            return Ok(StatusCode::NO_CONTENT.into_response());
        }
        self.access.check_token(&head.headers)?;
        request.add_query(head.uri.query().unwrap_or_default())?;
        request.check_method()?;
        if request.route == Route::Metrics {
            return self.metrics();
        }

        let mut due = Due::At(deadline);
        if request.route == Route::GraphStore && request.is_change() {
            visit.kind = request.kind();
            self.store.check_writable()?;
            due = Due::From(deadline);
        }
        let mut len = 0;
        if [Method::POST, Method::PUT].contains(&head.method) {
            let body = body::receive(body, &self.limits, due).await?;
            len = body.bytes.len();
            request.add_body(body)?;
        }
        visit.kind = request.kind();
        let deadline = due.after(len);
        let queue = if request.is_change() {
            &self.writers
        } else {
            &self.readers
        };
        let place = queue.enter(deadline).await?;
        self.answer(request, place, deadline).await
    }

    fn metrics(&self) -> Result<Response, Refusal> {
        let metrics = &self.store.metrics;
        metrics.request_bytes.set(self.limits.memory.taken() as i64);
        let text = metrics.text().map_err(Refusal::internal)?;
        Ok(([(header::CONTENT_TYPE, metrics::MEDIA_TYPE)], text).into_response())
    }

    /// Does the work on a thread of its own, which holds `place` until it is done.
    async fn answer(
        self: Arc<Self>,
        request: Request,
        place: Place,
        deadline: Instant,
    ) -> Result<Response, Refusal> {
        let is_change = request.is_change();
        let (mut reply, response) = Reply::new(&self.limits.memory, deadline);
        let client = Client(reply.budget.clone());
        tokio::task::spawn_blocking(move || {
            let store = &self.store;
            let outcome = match request.route {
                Route::Sparql => protocol::answer(store, &request, &mut reply),
                Route::GraphStore => graph_store::answer(store, request, &self.limits, &mut reply),
                _ => self.page.answer(store, &request, &mut reply),
            };
            drop(place);
            reply.finish(outcome);
        });
        // Work that misses its deadline is answered for. A change is not, as it might still take
        // effect.
        let response = if is_change {
            response.await
        } else {
            tokio::time::timeout_at((deadline + GRACE).into(), response)
                .await
                .map_err(|_| hence_core::Error::Timeout)?
        };
        client.hand_over();
        response.map_err(|_| Refusal::internal("the request failed; the server's log may say why"))
    }
}
