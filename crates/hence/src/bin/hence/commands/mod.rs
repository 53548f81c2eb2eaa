//! One file for each command.

mod check;
mod closure;
mod cluster;
mod feed;
mod filters;
mod follow;
mod manual;
mod query;
mod search;
mod serve;
mod stats;
mod summary;
mod test;

use anyhow::Result;

use crate::args::Command;
use crate::exit::Exit;

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Check(args) => check::check(&args),
        Command::Consistent(args) => check::consistent(&args),
        Command::Explain(args) => check::explain(&args),
        Command::Closure(args) => match args.hosts.as_deref().zip(args.process) {
            Some((hosts, process)) => cluster::run(&args, hosts, process),
            None => closure::run(&args),
        },
        Command::Query(args) => query::run(&args),
        Command::Search(args) => search::run(&args),
        Command::Serve(args) => serve::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
        Command::Follow(args) => follow::run(&args),
        Command::Test(args) => test::run(&args),
    }
}
