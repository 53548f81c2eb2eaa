//! The listener, the routes and the limits.

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::{Body, Bytes};
use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::serve::ListenerExt;
use hence_budget::Memory;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::guard::{self, Access};
use crate::page::{self, POLICY, Page};
use crate::protocol;
use crate::refusal::Refusal;
use crate::reply::{Client, Reply};
use crate::request::{self, Parameters};
use crate::store::Store;

/// What one request may take.
#[derive(Clone)]
pub struct Limits {
    /// Its time.
    pub time: Duration,
    /// The bytes of its body.
    pub body: usize,
    /// How many may run at once. Updates count apart, so that they never crowd out a reader.
    pub concurrency: usize,
    /// What all that run may hold between them.
    pub memory: Memory,
}

struct Server {
    store: Store,
    page: Page,
    access: Access,
    limits: Limits,
    address: String,
    readers: Arc<Semaphore>,
    writers: Arc<Semaphore>,
}

/// Serves `store` until the process ends.
pub fn serve(
    listener: TcpListener,
    store: Store,
    access: Access,
    limits: Limits,
) -> io::Result<()> {
    let server = Arc::new(Server {
        store,
        page: Page::default(),
        access,
        limits: limits.clone(),
        address: listener.local_addr()?.to_string(),
        readers: Arc::new(Semaphore::new(limits.concurrency)),
        writers: Arc::new(Semaphore::new(limits.concurrency)),
    });
    listener.set_nonblocking(true)?;
    // All real work is on threads of its own, so one is enough for the connections.
    let runtime = tokio::runtime::Builder::new_current_thread()
        .max_blocking_threads(2 * limits.concurrency)
        .enable_all()
        .build()?;
    runtime.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?
            .tap_io(|stream| _ = stream.set_nodelay(true));
        axum::serve(
            listener,
            axum::Router::new().fallback(handle).with_state(server),
        )
        .await
    })
}

async fn handle(State(server): State<Arc<Server>>, request: Request) -> Response {
    let origin = server
        .access
        .allowed_origin(request.headers())
        .and_then(|origin| HeaderValue::from_str(origin).ok());
    let cors = origin.map(|origin| {
        let [methods, headers] =
            ["GET, POST", "Accept, Authorization, Content-Type"].map(HeaderValue::from_static);
        [
            (header::ACCESS_CONTROL_ALLOW_ORIGIN, origin),
            (header::ACCESS_CONTROL_ALLOW_METHODS, methods),
            (header::ACCESS_CONTROL_ALLOW_HEADERS, headers),
        ]
    });
    let always = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-cache"),
        (header::VARY, "Accept, Origin"),
    ];
    (always, cors, route(server, request).await).into_response()
}

fn admit(places: &Arc<Semaphore>) -> Result<OwnedSemaphorePermit, Refusal> {
    let reason = "as many requests are running as --max-concurrency allows; try again shortly";
    Arc::clone(places)
        .try_acquire_owned()
        .map_err(|_| Refusal::new(StatusCode::SERVICE_UNAVAILABLE, reason))
}

async fn route(server: Arc<Server>, request: Request) -> Result<Response, Refusal> {
    let (head, body) = request.into_parts();
    let access = &server.access;
    access.check_host(&head.headers)?;
    if ![Method::GET, Method::HEAD, Method::POST, Method::OPTIONS].contains(&head.method) {
        return Err(Refusal::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "use GET or POST",
        ));
    }
    if let Some(file) = page::file_at(head.uri.path()) {
        return Ok(([(header::CONTENT_TYPE, file.media_type)], file.text).into_response());
    }
    access.check_origin(&head.headers)?;
    if head.method == Method::OPTIONS {
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    access.check_token(&head.headers)?;

    let mut place = admit(&server.readers)?;
    let deadline = Instant::now() + server.limits.time;
    let request = read_request(&server, &head, body).await?;
    if request.parameters.is_update() {
        place = admit(&server.writers)?;
    }
    answer(server, request, place, deadline).await
}

async fn read_request(
    server: &Server,
    head: &Parts,
    body: Body,
) -> Result<request::Request, Refusal> {
    let is_post = head.method == Method::POST;
    let mut parameters = Parameters::default();
    parameters.add_form(head.uri.query().unwrap_or_default().as_bytes())?;
    if is_post {
        let body = read_body(body, &server.limits).await?;
        parameters.add_body(guard::header(&head.headers, "content-type"), body.into())?;
    }
    let host = guard::header(&head.headers, "host").unwrap_or(&server.address);
    Ok(request::Request {
        path: head.uri.path().trim_end_matches('/').into(),
        accept: guard::header(&head.headers, "accept").map(Into::into),
        endpoint: format!("http://{host}/sparql"),
        is_post,
        parameters,
    })
}

async fn read_body(body: Body, limits: &Limits) -> Result<Bytes, Refusal> {
    let reading = axum::body::to_bytes(body, limits.body);
    let Ok(body) = tokio::time::timeout(limits.time, reading).await else {
        return Err(Refusal::new(
            StatusCode::REQUEST_TIMEOUT,
            "the body did not arrive in time",
        ));
    };
    body.map_err(|_| {
        let reason = format!(
            "the body is larger than the limit of {} bytes, which --max-body sets",
            limits.body
        );
        Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, reason)
    })
}

/// Does the work on a thread of its own, which holds `place` until it is done.
async fn answer(
    server: Arc<Server>,
    request: request::Request,
    place: OwnedSemaphorePermit,
    deadline: Instant,
) -> Result<Response, Refusal> {
    let is_update = request.parameters.is_update();
    let (mut reply, response) = Reply::new(&server.limits.memory, deadline);
    let client = Client(reply.budget.clone());
    tokio::task::spawn_blocking(move || {
        let outcome = if request.path == "/sparql" {
            protocol::answer(&server.store, &request, &mut reply)
        } else {
            server.page.answer(&server.store, &request, &mut reply)
        };
        drop(place);
        reply.finish(outcome);
    });
    // Work that misses its deadline is answered for. An update is not, as it might still take
    // effect.
    let response = if is_update {
        response.await
    } else {
        tokio::time::timeout_at((deadline + Duration::from_secs(1)).into(), response)
            .await
            .map_err(|_| hence_core::Error::Timeout)?
    };
    client.hand_over();
    response.map_err(|_| {
        Refusal::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            "the request failed; the server's log may say why",
        )
    })
}
