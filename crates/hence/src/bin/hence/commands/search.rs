//! `search`

use std::io::{self, IsTerminal};

use anyhow::Result;
use hence_core::Trivial;
use hence_search::{Query, Searcher};

use crate::args::Search;
use crate::console;
use crate::exit::{Exit, Watchdog};
use crate::input::Input;

pub(super) fn run(args: &Search) -> Result<Exit> {
    let (_watchdog, query) = (
        Watchdog::start(args.common.timeout),
        Query::parse(&args.query, "--query")?,
    );
    let mut input = Input::new(&args.reasoning, &args.common)?;
    input.read(&args.files)?;
    input.lint(false);
    let origins = input.loader.origins();
    let snapshot = input.reason()?.into_snapshot();
    if input.must_stop(&snapshot, args.strict)? {
        return Ok(Exit::Inconsistent);
    }
    let trivial = Trivial::new(&snapshot)?;
    let results =
        Searcher::new(&snapshot, &trivial, &origins, args.limit).search(&query, &input.prefixes());
    if args.json {
        console::print_json(&results)?;
    } else if io::stdout().is_terminal() {
        console::print(&results.to_string())?;
    } else {
        console::print(
            &results
                .triples
                .iter()
                .map(|found| found.terms.join(" ") + " .\n")
                .collect::<String>(),
        )?;
    }
    if results.capped {
        input.console.report_loss(&format!(
            "the result is capped by --limit {}; narrow the search, or raise that",
            args.limit
        ));
    } else if results.groups.is_empty() {
        input.console.say("nothing found");
    }
    Ok(Exit::Yes)
}
