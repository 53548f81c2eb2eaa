//! What requests and connections may take.

use std::time::Duration;

use hence_budget::Memory;

/// An upload or a backup that moves so many bytes a second is not too slow.
const BYTES_PER_SECOND: f64 = 1e6;
/// The files that a server opens beside its connections.
#[cfg(unix)]
const OTHER_FILES: u64 = 32;

/// What requests and connections may take.
#[derive(Clone)]
pub struct Limits {
    /// The time of a request, from its head to its answer.
    pub time: Duration,
    /// The bytes of its body, packed or not.
    pub body: usize,
    /// How many may run at once. Updates count apart, so that readers never crowd them out.
    pub concurrency: usize,
    /// How many more may wait. Updates count apart here too.
    pub queue: usize,
    /// How many connections may be open.
    pub connections: usize,
    /// What all requests may hold between them.
    pub memory: Memory,
}

impl Limits {
    /// How long a client may take to send the head of a request, or to take any of its answer.
    pub(crate) fn patience(&self) -> Duration {
        self.time
            .clamp(Duration::from_secs(2), Duration::from_secs(30))
    }

    /// Connections never take the descriptors that the journal needs.
    pub(crate) fn usable_connections(&self) -> usize {
        #[cfg(unix)]
        if let Some(files) = rustix::process::getrlimit(rustix::process::Resource::Nofile).current {
            let spare = files.saturating_sub(OTHER_FILES).max(1);
            return self.connections.min(spare.try_into().unwrap_or(usize::MAX));
        }
        self.connections
    }
}

/// The time that an upload or a backup earns by moving `bytes`.
pub(crate) fn time_for(bytes: usize) -> Duration {
    Duration::from_secs_f64(bytes as f64 / BYTES_PER_SECOND)
}
