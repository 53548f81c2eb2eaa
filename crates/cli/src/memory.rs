//! How the process gets its memory from mimalloc, which each program with this command installs.

use std::time::Duration;

/// Huge pages pay from an input of so many bytes on, or once a run has taken so long.
const LARGE_INPUT: u64 = 8 << 20;
const LONG_RUN: Duration = Duration::from_millis(250);

/// The allocator asks for huge pages, which make a large run a fifth faster. They double the memory
/// of a small one, which then waits for pages to be cleared that it barely uses.
pub(crate) fn start_small() {
    allow_huge_pages(false);
    // Without this thread the run is only slower.
    _ = std::thread::Builder::new().spawn(|| {
        std::thread::sleep(LONG_RUN);
        allow_huge_pages(true);
    });
}

/// The allocator keeps freed memory for a second, so one phase's leftovers add to the next one's
/// peak. A fifth of that takes about a tenth off the peak of an OWL 2 RL closure.
#[expect(unsafe_code, reason = "the allocator's options have no safe interface")]
pub(crate) fn give_back_early() {
    /// `mi_option_purge_delay` of `mimalloc.h`, which the bindings do not name.
    const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;
    const MILLISECONDS: std::ffi::c_long = 200;
    // SAFETY: the call takes two numbers. It must not race with another thread, and `run` makes
    // it before it starts any.
    unsafe { libmimalloc_sys::mi_option_set_default(PURGE_DELAY, MILLISECONDS) }
}

/// Makes a failed allocation end the process with an error. Rust aborts on one that its caller does
/// not handle, so the abort is caught if the allocator has reported a failure.
#[cfg(unix)]
#[expect(unsafe_code, reason = "neither hook has a safe interface")]
pub(crate) fn exit_when_out() {
    use std::ffi::{c_int, c_void};
    use std::sync::atomic::{AtomicBool, Ordering};

    use rustix::io::Errno;
    use signal_hook::{consts::SIGABRT, low_level};

    static HAS_FAILED: AtomicBool = AtomicBool::new(false);
    extern "C" fn on_error(code: c_int, _: *mut c_void) {
        if code == Errno::NOMEM.raw_os_error() {
            HAS_FAILED.store(true, Ordering::Relaxed);
        }
    }
    let on_abort = || {
        if HAS_FAILED.load(Ordering::Relaxed) {
            _ = rustix::io::write(std::io::stderr(), b"error: out of memory\n");
            low_level::exit(crate::exit::Exit::Error as c_int);
        }
    };
    // SAFETY: `on_error` only stores to an atomic. `on_abort` loads one, and calls `write` and
    // `_exit`, which a signal handler may.
    unsafe {
        libmimalloc_sys::mi_register_error(Some(on_error), std::ptr::null_mut());
        _ = low_level::register(SIGABRT, on_abort);
    }
}

#[cfg(not(unix))]
pub(crate) fn exit_when_out() {}

/// Prepares for so many bytes of input.
pub(crate) fn expect_input(bytes: u64) {
    if bytes >= LARGE_INPUT {
        allow_huge_pages(true);
    }
}

#[cfg(target_os = "linux")]
fn allow_huge_pages(is_allowed: bool) {
    use rustix::thread::{disable_transparent_huge_pages, transparent_huge_pages_are_disabled};
    // Whoever started the process may have ruled them out.
    static IS_RULED_OUT: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
    if !IS_RULED_OUT.get_or_init(|| transparent_huge_pages_are_disabled().unwrap_or(true)) {
        _ = disable_transparent_huge_pages(!is_allowed);
    }
}

#[cfg(not(target_os = "linux"))]
fn allow_huge_pages(_: bool) {}
