//! `search`

use std::io::{self, IsTerminal};

use anyhow::Result;
use hence_core::Trivial;
use hence_input::Purpose;
use hence_search::{Query, Scope, Searcher};

use crate::args::Search;
use crate::clashes::ClashCheck;
use crate::console;
use crate::exit::{Exit, Watchdog};
use crate::lints::Schema;
use crate::reader::Reader;

pub(super) fn run(args: &Search) -> Result<Exit> {
    let _watchdog = Watchdog::start(args.common.timeout);
    let query = Query::parse(&args.query, "--query")?;
    let mut reader = Reader::new(&args.reasoning, &args.common, Purpose::Materialize)?;
    let console = reader.console;
    reader.read(&args.files)?;
    reader.lint(Schema::Optional);
    reader.note_unused();
    let prefixes = reader.input.prefixes();
    let origins = reader.input.origins();
    let snapshot = reader.into_snapshot()?;
    let clashes = ClashCheck {
        prefixes: &prefixes,
        is_strict: args.strict,
    };
    if clashes.must_stop(&snapshot)? {
        return Ok(Exit::Inconsistent);
    }
    let trivial = Trivial::new(&snapshot)?;
    let scope = Scope::new(&snapshot, &trivial);
    let results = Searcher::new(&scope, &origins, args.limit).search(&query, &prefixes);
    if args.json {
        console::print_json(&results)?;
    } else if io::stdout().is_terminal() {
        console::print(&results.to_string())?;
    } else {
        let lines = results
            .triples
            .iter()
            .map(|found| found.terms.join(" ") + " .\n");
        console::print(&lines.collect::<String>())?;
    }
    if results.capped {
        console.report_loss(&format!(
            "the result is capped by --limit {}; narrow the search, or raise that",
            args.limit
        ));
    } else if results.groups.is_empty() {
        console.say("nothing found");
    }
    Ok(Exit::Yes)
}
