//! The `hence` command.

mod args;
mod commands;
mod console;
mod exit;
mod input;
mod lints;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Cli;
use crate::exit::Exit;

/// The workers free much of what other threads allocate, which the system allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    commands::run(Cli::parse().command).unwrap_or_else(|error| Exit::of_error(&error)).into()
}
