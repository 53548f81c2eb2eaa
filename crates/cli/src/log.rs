//! The server's log, on standard error.

use tracing::Level;
use tracing_appender::non_blocking::{NonBlockingBuilder, WorkerGuard};

/// When so many lines wait for a reader of the log, more are dropped, and no request is held up.
const WAITING_LINES: usize = 16 << 10;

/// Starts the log. Dropping the guard writes the lines that are left.
pub(crate) fn start(is_quiet: bool) -> WorkerGuard {
    let (writer, guard) = NonBlockingBuilder::default()
        .buffered_lines_limit(WAITING_LINES)
        .finish(std::io::stderr());
    tracing_subscriber::fmt()
        .with_writer(writer)
        .with_target(false)
        .with_max_level(if is_quiet { Level::WARN } else { Level::INFO })
        .log_internal_errors(false)
        .init();
    guard
}
