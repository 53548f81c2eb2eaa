//! The ways in which the program ends.

use std::io::{self, ErrorKind};
use std::process;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use crate::console;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Exit {
    Yes = 0,
    No = 1,
    Error = 2,
    Inconsistent = 3,
    Undecided = 4,
}

impl Exit {
    /// Reports `error`. A reader that has gone away is no error.
    pub(crate) fn of_error(error: &anyhow::Error) -> Self {
        if io_kind(error) == Some(ErrorKind::BrokenPipe) {
            Self::Yes
        } else if let Some(hence_core::Error::Timeout) = reasoner_error(error) {
            undecided()
        } else if let Some(cause @ hence_core::Error::Exhausted(_)) = reasoner_error(error)
            && !error.is::<hence_core::Error>()
        {
            console::line(&format!("error: {cause}, which --max-memory sets"));
            Self::Error
        } else if let Some(hence_direct::Error::Inconsistent(_)) = error.downcast_ref() {
            console::line(&format!("error: {error}"));
            Self::Inconsistent
        } else {
            console::line(&format!("error: {error:#}"));
            Self::Error
        }
    }

    /// Ends the process from any thread with an error. Of several at once, only the first is shown.
    pub(crate) fn abort(message: &str) -> ! {
        let _no_more_files = hence_io::remove_unfinished();
        console::line(&format!("error: {message}"));
        process::exit(Self::Error as i32)
    }

    /// Ends the process from any thread, and leaves no partial file.
    pub(crate) fn now(self) -> ! {
        let _no_more_files = hence_io::remove_unfinished();
        process::exit(self as i32)
    }
}

/// The operating system's error that is behind `error`, if one is.
fn io_kind(error: &anyhow::Error) -> Option<ErrorKind> {
    if let Some(cause) = error.downcast_ref::<io::Error>() {
        Some(cause.kind())
    } else if let Some(hence_sparql::Error::Write(cause)) = error.downcast_ref() {
        cause.io_kind()
    } else {
        error.downcast_ref::<hence_io::Error>()?.io_kind()
    }
}

/// The reasoner's error that is behind `error`, if one is.
fn reasoner_error(error: &anyhow::Error) -> Option<&hence_core::Error> {
    use hence_direct::Error as Direct;
    use hence_sparql::Error as Sparql;
    match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Sparql::Reasoner(cause)), _)
        | (_, Some(Direct::Reasoner(cause) | Direct::Query(Sparql::Reasoner(cause)))) => {
            Some(cause)
        }
        _ => error.downcast_ref(),
    }
}

fn undecided() -> Exit {
    console::line("undecided: the time ran out");
    Exit::Undecided
}

/// Ends the process when the time runs out, unless it is dropped first.
pub(crate) struct Watchdog {
    _alive: Sender<()>,
}

impl Watchdog {
    pub(crate) fn start(timeout: Option<Duration>) -> Self {
        let (alive, dropped) = mpsc::channel();
        if let Some(timeout) = timeout {
            thread::spawn(move || {
                // Work that watches the clock itself gets a moment to report what it has.
                let patience = timeout.saturating_add(Duration::from_millis(100));
                if dropped.recv_timeout(patience) == Err(RecvTimeoutError::Timeout) {
                    undecided().now();
                }
            });
        }
        Self { _alive: alive }
    }
}

/// Makes Ctrl-C and its kin remove the temporary files, and a limit on file size an ordinary error.
pub(crate) fn clean_up_on_signals() -> io::Result<()> {
    handle_signals(None)
}

/// The same, but that the first SIGTERM only calls `stop`.
pub(crate) fn stop_on_sigterm(stop: impl FnOnce() + Send + 'static) -> io::Result<()> {
    handle_signals(Some(Box::new(stop)))
}

#[cfg(unix)]
fn handle_signals(mut stop: Option<Box<dyn FnOnce() + Send>>) -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    thread::spawn(move || {
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            if let Some(stop) = stop.take_if(|_| signal == SIGTERM) {
                stop();
                continue;
            }
            let _no_more_files = hence_io::remove_unfinished();
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    Ok(())
}

#[cfg(not(unix))]
fn handle_signals(_: Option<Box<dyn FnOnce() + Send>>) -> io::Result<()> {
    Ok(())
}
