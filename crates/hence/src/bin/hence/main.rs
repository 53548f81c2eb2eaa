//! The `hence` command.

mod args;
mod clashes;
mod commands;
mod console;
mod exit;
mod journaled;
mod lints;
mod log;
mod memory;
mod options;
mod reader;
mod spelling;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Cli;
use crate::exit::Exit;

fn main() -> ExitCode {
    memory::give_back_early();
    memory::exit_when_out();
    memory::start_small();
    commands::run(Cli::parse().command)
        .unwrap_or_else(|error| Exit::of_error(&error))
        .into()
}
