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

/// Its huge pages and per-thread heaps make a large closure about a third faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    commands::run(Cli::parse().command).unwrap_or_else(|error| Exit::of_error(&error)).into()
}
