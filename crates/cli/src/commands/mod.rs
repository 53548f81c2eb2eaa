//! One file for each command.

mod check;
mod classify;
mod closure;
mod cluster;
mod describe;
mod feed;
mod filters;
mod follow;
mod manual;
mod query;
mod search;
mod serve;
mod stats;
mod summary;
mod target;
mod test;
mod unsatisfiable;

use anyhow::{Result, bail};
use hence_core::Regime;

use crate::args::Command;
use crate::exit::Exit;

pub(crate) fn run(command: Command) -> Result<Exit> {
    check_regime(&command)?;
    match command {
        Command::Classify(args) => classify::run(&args),
        Command::Check(args) => check::check(&args),
        Command::Consistent(args) => check::consistent(&args),
        Command::Explain(args) => check::explain(&args),
        Command::Closure(args) => {
            closure::check_format(&args)?;
            match args.hosts.as_deref().zip(args.process) {
                Some((hosts, process)) => cluster::run(&args, hosts, process),
                None => closure::run(&args),
            }
        }
        Command::Query(args) => query::run(&args),
        Command::Search(args) => search::run(&args),
        Command::Serve(args) => serve::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
        Command::Follow(args) => follow::run(&args),
        Command::Test(args) => test::run(&args),
    }
}

/// Refuses OWL 2 DL where a command needs a closure under rules.
fn check_regime(command: &Command) -> Result<()> {
    let (flags, reason) = match command {
        Command::Follow(args) => (
            &args.reasoning,
            "follow needs rules, whose conclusions it can take back, and no rules decide owl2dl. \
             Use --regime owl2rl, or run hence closure --regime owl2dl after each change",
        ),
        Command::Serve(args) => (
            &args.reasoning,
            "serve keeps a closure current by rules, and no rules decide owl2dl. Serve the output of \
             hence closure --regime owl2dl, or ask with hence query --regime owl2dl",
        ),
        Command::Search(args) => (
            &args.reasoning,
            "search reads a closure under rules, and no rules decide owl2dl. Search the output of \
             hence closure --regime owl2dl, with --regime simple",
        ),
        Command::Closure(args) if args.hosts.is_some() => (
            &args.reasoning,
            "a cluster shares out the work of rules, and no rules decide owl2dl; leave out --hosts",
        ),
        Command::Check(args) if args.ignore_clashes => (
            &args.answer.reasoning,
            "--ignore-clashes decides by the rules alone, and owl2dl has none",
        ),
        _ => return Ok(()),
    };
    if flags.regime == Regime::Owl2Dl {
        bail!(reason);
    }
    Ok(())
}
