//! The `hence` command.

mod args;
mod commands;
mod console;
mod exit;
mod input;
mod lints;
mod memory;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Cli;
use crate::exit::Exit;

fn main() -> ExitCode {
    memory::start_small();
    commands::run(Cli::parse().command)
        .unwrap_or_else(|error| Exit::of_error(&error))
        .into()
}
