//! The `hence` command: its flags, its output and its exit codes.
//!
//! This crate is a part of the `hence` package, which has the stable API.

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

use std::ffi::OsString;

use clap::Parser;

use crate::args::Cli;
use crate::exit::Exit;

/// Runs the command line `args`, whose first is the program's name, and returns the exit code.
///
/// The command takes the process as its own: it handles signals, and may end it.
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    memory::give_back_early();
    memory::exit_when_out();
    memory::start_small();
    let outcome = commands::run(Cli::parse_from(args).command);
    outcome.unwrap_or_else(|error| Exit::of_error(&error)) as u8
}
