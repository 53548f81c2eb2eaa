//! Accepts connections until it is told to stop, and then waits for what is running.

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{Semaphore, watch};

use crate::connection::{self, Crowd};
use crate::guard::Access;
use crate::http::Server;
use crate::limits::Limits;
use crate::metrics::Counted;
use crate::store::Store;

/// The pause after the system has refused to accept a connection.
const PAUSE: Duration = Duration::from_millis(50);

/// Ends a server. A clone ends the same one.
#[derive(Clone, Default)]
pub struct Stopper(watch::Sender<bool>);

impl Stopper {
    /// The server takes no more connections, and ends when it has answered the requests that it has.
    pub fn stop(&self) {
        self.0.send_replace(true);
    }
}

/// Serves `store` until `stopper` is used.
pub fn serve(
    listener: TcpListener,
    store: Store,
    access: Access,
    limits: Limits,
    stopper: &Stopper,
) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    // All real work is on threads of its own, so one is enough for the connections.
    let runtime = tokio::runtime::Builder::new_current_thread()
        .max_blocking_threads(2 * limits.concurrency)
        .enable_all()
        .build()?;
    let server = Arc::new(Server::new(store, access, limits, listener.local_addr()?));
    runtime.block_on(accept(listener, &server, stopper.0.subscribe()))?;
    // Waits for the work whose client has gone.
    drop(runtime);
    // The process ends here, and freeing a large closure takes a while.
    std::mem::forget(server);
    Ok(())
}

async fn accept(
    listener: TcpListener,
    server: &Arc<Server>,
    mut stop: watch::Receiver<bool>,
) -> io::Result<()> {
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let most = server.limits.usable_connections();
    let seats = Arc::new(Semaphore::new(most));
    let crowd = Crowd {
        seats: Arc::clone(&seats),
        stop: stop.clone(),
    };
    let next = async || {
        let seat = Arc::clone(&seats).acquire_owned().await;
        Ok::<_, io::Error>((seat.map_err(io::Error::other)?, listener.accept().await?))
    };
    loop {
        let accepted = tokio::select! {
            _ = stop.wait_for(|&is_stopping| is_stopping) => break,
            accepted = next() => accepted,
        };
        let (seat, (stream, client)) = match accepted {
            Ok(accepted) => accepted,
            Err(cause) => {
                tracing::warn!(%cause, "cannot accept a connection");
                tokio::time::sleep(PAUSE).await;
                continue;
            }
        };
        let counted = Counted::new(&server.store.metrics.connections);
        let serving = connection::serve(Arc::clone(server), stream, client, crowd.clone());
        tokio::spawn(async move {
            serving.await;
            drop((seat, counted));
        });
    }
    drop(listener);
    tracing::info!("stopping, once the running requests are answered");
    _ = seats
        .acquire_many(most.try_into().unwrap_or(u32::MAX))
        .await;
    Ok(())
}
