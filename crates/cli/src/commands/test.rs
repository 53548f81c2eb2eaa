//! `test`

use std::io::Write;

use anyhow::{Result, bail};
use hence_io::Output;
use hence_testsuite::{Outcome, Status};
use serde_json::json;

use crate::args::Test;
use crate::console;
use crate::exit::{Exit, Watchdog};

pub(super) fn run(args: &Test) -> Result<Exit> {
    let _watchdog = Watchdog::start(args.common.timeout);
    let mut outcomes = Vec::new();
    for manifest in &args.manifests {
        let found = hence_testsuite::run(manifest, args.regime)?;
        if found.is_empty() {
            bail!("{} lists no tests", manifest.display());
        }
        outcomes.extend(found);
    }
    if let Some(path) = &args.earl {
        let mut output = Output::create(path)?;
        output.write_all(hence_testsuite::earl(&outcomes).as_bytes())?;
        output.finish()?;
    }
    if args.json {
        console::print_json(&to_json(&outcomes))?;
    } else {
        let mut text = String::new();
        if !args.common.quiet {
            for of_manifest in outcomes.chunk_by(|a, b| a.manifest == b.manifest) {
                text += &details(of_manifest);
            }
        }
        console::print(&format!("{text}{}\n", totals(&outcomes)))?;
    }
    if count(&outcomes, Status::Failed) + count(&outcomes, Status::Broken) > 0 {
        Ok(Exit::No)
    } else if count(&outcomes, Status::Undecided) > 0 {
        Ok(Exit::Undecided)
    } else {
        Ok(Exit::Yes)
    }
}

fn to_json(outcomes: &[Outcome]) -> serde_json::Value {
    let tests = outcomes.iter().map(|outcome| {
        json!({
            "manifest": outcome.manifest,
            "test": outcome.test,
            "status": outcome.status.name(),
            "reason": outcome.reason,
        })
    });
    json!({ "tests": tests.collect::<Vec<_>>() })
}

/// The score of one manifest, and a line for each test that did not pass. Tests that were skipped
/// for one reason share a line.
fn details(outcomes: &[Outcome]) -> String {
    let passed = count(outcomes, Status::Passed);
    let ran = outcomes.len() - count(outcomes, Status::Skipped);
    let mut text = format!("{}: {passed} of {ran} passed\n", outcomes[0].manifest);
    let mut others: Vec<_> = outcomes
        .iter()
        .filter(|outcome| outcome.status != Status::Passed)
        .collect();
    others.sort_by_key(|outcome| (outcome.status, &outcome.reason));
    let share_line = |a: &&Outcome, b: &&Outcome| {
        a.status == Status::Skipped && b.status == Status::Skipped && a.reason == b.reason
    };
    for same in others.chunk_by(share_line) {
        let tests = match same {
            [one] => format!("<{}>", one.test),
            _ => format!("{} tests", same.len()),
        };
        text += &format!("  {} {tests}: {}\n", same[0].status.name(), same[0].reason);
    }
    text
}

/// As in `70 passed, 0 failed, 2 skipped`.
fn totals(outcomes: &[Outcome]) -> String {
    let mut totals = Vec::new();
    for status in Status::ALL {
        let count = count(outcomes, status);
        if count > 0 || matches!(status, Status::Passed | Status::Failed) {
            totals.push(format!("{count} {}", status.name()));
        }
    }
    totals.join(", ")
}

fn count(outcomes: &[Outcome], status: Status) -> usize {
    outcomes
        .iter()
        .filter(|outcome| outcome.status == status)
        .count()
}
