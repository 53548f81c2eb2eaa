//! The `hence` command.

use std::process::ExitCode;

/// The workers free much of what other threads allocate, which the system allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    hence::run_command(std::env::args_os()).into()
}
