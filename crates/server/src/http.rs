//! The listener, the routes and the limits.

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::serve::ListenerExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::guard::{self, Access};
use crate::protocol::{self, Parameters};
use crate::reply::{Refusal, Reply};
use crate::{Store, explore};

const FILES: [(&str, &str, &str); 3] = [
    (
        "/",
        "text/html; charset=utf-8",
        include_str!("../page/index.html"),
    ),
    (
        "/page.js",
        "text/javascript; charset=utf-8",
        include_str!("../page/page.js"),
    ),
    (
        "/page.css",
        "text/css; charset=utf-8",
        include_str!("../page/page.css"),
    ),
];
const POLICY: &str = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// What one request may take.
#[derive(Clone, Copy)]
pub struct Limits {
    /// Its time.
    pub time: Duration,
    /// The bytes of its body.
    pub body: usize,
    /// How many may run at once. Updates count apart, so that they never crowd out a reader.
    pub concurrency: usize,
}

struct Server {
    store: Store,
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
    let [readers, writers] = [(); 2].map(|()| Arc::new(Semaphore::new(limits.concurrency)));
    let server = Arc::new(Server {
        store,
        access,
        limits,
        address: listener.local_addr()?.to_string(),
        readers,
        writers,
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
    let ((head, body), Server { access, limits, .. }) = (request.into_parts(), &*server);
    access.check_host(&head.headers)?;
    if ![Method::GET, Method::HEAD, Method::POST, Method::OPTIONS].contains(&head.method) {
        return Err(Refusal::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "use GET or POST",
        ));
    } else if let Some(&(_, media_type, text)) = FILES.iter().find(|file| file.0 == head.uri.path())
    {
        return Ok(([(header::CONTENT_TYPE, media_type)], text).into_response());
    }
    access.check_origin(&head.headers)?;
    if head.method == Method::OPTIONS {
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    access.check_token(&head.headers)?;

    let (mut place, deadline) = (admit(&server.readers)?, Instant::now() + limits.time);
    let (mut parameters, is_post) = (Parameters::default(), head.method == Method::POST);
    parameters.add_form(head.uri.query().unwrap_or_default().as_bytes())?;
    if is_post {
        let body = tokio::time::timeout(limits.time, axum::body::to_bytes(body, limits.body)).await;
        let body = body.map_err(|_| {
            Refusal::new(
                StatusCode::REQUEST_TIMEOUT,
                "the body did not arrive in time",
            )
        })?;
        let too_large = format!(
            "the body is larger than the limit of {} bytes, which --max-body sets",
            limits.body
        );
        let body = body.map_err(|_| Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, too_large))?;
        parameters.add_body(guard::header(&head.headers, "content-type"), body.into())?;
    }
    if parameters.is_update() {
        place = admit(&server.writers)?;
    }
    let request = protocol::Request {
        path: head.uri.path().trim_end_matches('/').into(),
        accept: guard::header(&head.headers, "accept").map(Into::into),
        endpoint: format!(
            "http://{}/sparql",
            guard::header(&head.headers, "host").unwrap_or(&server.address)
        ),
        is_post,
        parameters,
    };
    let ((mut reply, response), is_update) = (Reply::new(deadline), request.parameters.is_update());
    tokio::task::spawn_blocking(move || {
        let answer = if request.path == "/sparql" {
            protocol::answer
        } else {
            explore::answer
        };
        let outcome = answer(&server.store, &request, &mut reply);
        drop(place);
        reply.finish(outcome);
    });
    // Work that misses its deadline is answered for. An update is not, as it might still take effect.
    let response = match is_update {
        true => response.await,
        false => tokio::time::timeout_at((deadline + Duration::from_secs(1)).into(), response)
            .await
            .map_err(|_| hence_core::Error::Timeout)?,
    };
    response.map_err(|_| {
        Refusal::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            "the request failed; the server's log may say why",
        )
    })
}
