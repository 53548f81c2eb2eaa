//! Runs work on a thread of its own, and watches for what must stop it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use hence::Interrupt;
use pyo3::prelude::*;

use crate::errors::{self, exception};

/// How often the caller's thread looks up.
const PULSE: Duration = Duration::from_millis(20);
/// Work that watches the clock itself gets this long to report what it has.
const OVERTIME: Duration = Duration::from_millis(100);
/// Work that is stopped gets this long to end. Then it is left to end by itself.
const GRACE: Duration = Duration::from_millis(500);
/// The library's limits on nesting are set for the main thread of a program.
const STACK: usize = 32 << 20;
const MOST_RESERVE: usize = 2 << 30;

/// Tells when memory runs low. Running out of it would end the interpreter.
#[pyclass(frozen)]
pub(crate) struct MemoryGuard {
    reserve: usize,
}

#[pymethods]
impl MemoryGuard {
    #[new]
    fn new() -> Self {
        let reserve = hence::free_memory().map_or(0, |free| (free / 4).min(MOST_RESERVE));
        Self { reserve }
    }

    fn check(&self, py: Python<'_>) -> PyResult<()> {
        if hence::free_memory().is_some_and(|free| free < self.reserve) {
            let message = "stopped, as the memory was about to run out";
            return Err(exception(py, "OutOfMemoryError", message));
        }
        Ok(())
    }
}

/// Waits for `work` without the GIL, until a signal, the `timeout` or a lack of memory stops it.
pub(crate) fn wait_for<T: Send + 'static>(
    py: Python<'_>,
    timeout: Option<Duration>,
    work: impl FnOnce(&Interrupt) -> Result<T, hence::Error> + Send + 'static,
) -> PyResult<T> {
    let start = Instant::now();
    let interrupt = Interrupt::new();
    let (sender, mut outcome) = mpsc::channel();
    let for_work = interrupt.clone();
    thread::Builder::new()
        .stack_size(STACK)
        .spawn(move || _ = sender.send(work(&for_work)))
        .map_err(|cause| exception(py, "HenceError", &format!("no thread starts: {cause}")))?;
    let mut receive = |time| {
        let outcome = &mut outcome;
        py.detach(move || outcome.recv_timeout(time))
    };

    // Most calls end within one pulse, and need not ask the system for its memory.
    let mut guard = None;
    let stop = loop {
        match receive(PULSE) {
            Ok(result) => return result.map_err(|error| errors::of_library(py, &error)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                let message =
                    "hence has failed by a fault of its own; standard error has the place";
                return Err(exception(py, "HenceError", message));
            }
        }
        if let Err(signal) = py.check_signals() {
            interrupt.raise();
            _ = receive(GRACE);
            return Err(signal);
        }
        if timeout.is_some_and(|timeout| start.elapsed() > timeout.saturating_add(OVERTIME)) {
            break exception(py, "UndecidedError", "the time ran out");
        }
        if let Err(error) = guard.get_or_insert_with(MemoryGuard::new).check(py) {
            break error;
        }
    };
    interrupt.raise();
    // A change that has gone through all the same must not be reported as failed.
    match receive(GRACE) {
        Ok(Ok(result)) => Ok(result),
        _ => Err(stop),
    }
}
