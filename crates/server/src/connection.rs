//! One connection, and the bounds on a client that is idle or slow.

use std::convert::Infallible;
use std::io::{self, IoSlice};
use std::net::SocketAddr;
use std::pin::{Pin, pin};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use hence_terms::parallel::lock;
use http_body_util::BodyExt;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::sync::{Semaphore, watch};
use tokio::time::{sleep, timeout};

use crate::http::Server;

/// How often a connection is looked at, and how long it may idle when its seat is wanted.
const PULSE: Duration = Duration::from_millis(500);
/// The longest that the rest of a refused body is read, and the longest pause in it.
const LINGER: Duration = Duration::from_secs(5);
const LINGER_PAUSE: Duration = Duration::from_millis(100);

/// What a connection knows of the others.
#[derive(Clone)]
pub(crate) struct Crowd {
    /// Each connection holds one.
    pub(crate) seats: Arc<Semaphore>,
    pub(crate) stop: watch::Receiver<bool>,
}

struct Activity {
    /// `None` from the head of a request to the end of its answer.
    idle_since: Option<Instant>,
    /// Since when the client has taken nothing of what is there for it.
    stalled_since: Option<Instant>,
}

/// Lives from the head of a request to the end of its answer.
struct Answering(Arc<Mutex<Activity>>);

impl Answering {
    fn new(activity: &Arc<Mutex<Activity>>) -> Self {
        lock(activity).idle_since = None;
        Self(Arc::clone(activity))
    }
}

impl Drop for Answering {
    fn drop(&mut self) {
        lock(&self.0).idle_since = Some(Instant::now());
    }
}

pub(crate) async fn serve(
    server: Arc<Server>,
    mut stream: TcpStream,
    client: SocketAddr,
    crowd: Crowd,
) {
    _ = stream.set_nodelay(true);
    if converse(&server, &mut stream, client, crowd).await {
        // To close a socket with unread bytes resets it, and the client would not see its refusal.
        _ = timeout(LINGER, discard_input(&stream)).await;
    }
}

/// Says whether the connection ended in good order.
async fn converse(
    server: &Arc<Server>,
    stream: &mut TcpStream,
    client: SocketAddr,
    mut crowd: Crowd,
) -> bool {
    let patience = server.limits.patience();
    let activity = Arc::new(Mutex::new(Activity {
        idle_since: Some(Instant::now()),
        stalled_since: None,
    }));
    let service = hyper::service::service_fn(|request| {
        let answering = Answering::new(&activity);
        let server = Arc::clone(server);
        async move {
            let response = server.handle(request, client).await;
            let hold = move |error| {
                let _until_the_end = &answering;
                error
            };
            Ok::<_, Infallible>(response.map(|body| body.map_err(hold)))
        }
    });
    let watched = Watched {
        stream,
        activity: &activity,
    };
    let mut connection = pin!(
        http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(patience)
            .serve_connection(TokioIo::new(watched), service)
    );
    let mut is_stopping = false;
    loop {
        tokio::select! {
            biased;
            outcome = &mut connection => return outcome.is_ok(),
            _ = crowd.stop.wait_for(|&is_stopping| is_stopping), if !is_stopping => {
                is_stopping = true;
                connection.as_mut().graceful_shutdown();
            }
            () = sleep(PULSE) => {}
        }
        let is_wanted = is_stopping || crowd.seats.available_permits() == 0;
        let activity = lock(&activity);
        let is_over = match (activity.stalled_since, activity.idle_since) {
            (Some(stalled), _) => stalled.elapsed() > patience,
            (None, Some(idle)) => is_wanted && idle.elapsed() >= PULSE,
            (None, None) => false,
        };
        if is_over {
            return false;
        }
    }
}

async fn discard_input(stream: &TcpStream) {
    let mut buffer = vec![0; 1 << 16];
    while let Ok(Ok(())) = timeout(LINGER_PAUSE, stream.readable()).await {
        match stream.try_read(&mut buffer) {
            Ok(1..) => tokio::task::yield_now().await,
            Err(cause) if cause.kind() == io::ErrorKind::WouldBlock => {}
            _ => return,
        }
    }
}

/// A stream that notes when its writes stall.
struct Watched<'a> {
    stream: &'a mut TcpStream,
    activity: &'a Mutex<Activity>,
}

impl Watched<'_> {
    fn note<T>(&self, write: Poll<T>) -> Poll<T> {
        let since = &mut lock(self.activity).stalled_since;
        if write.is_pending() {
            since.get_or_insert_with(Instant::now);
        } else {
            *since = None;
        }
        write
    }
}

impl AsyncRead for Watched<'_> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for Watched<'_> {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let write = Pin::new(&mut self.stream).poll_write_vectored(context, slices);
        self.note(write)
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
