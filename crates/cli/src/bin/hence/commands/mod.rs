//! One file for each command.

mod check;
mod closure;
mod follow;
mod stats;
mod test;

use anyhow::Result;

use crate::args::Command;
use crate::exit::Exit;

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Check(args) => check::check(&args),
        Command::Consistent(args) => check::consistent(&args),
        Command::Explain(args) => check::explain(&args),
        Command::Closure(args) => closure::run(&args),
        Command::Follow(args) => follow::run(&args),
        Command::Test(args) => test::run(&args),
    }
}
