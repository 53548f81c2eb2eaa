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
        let found = hence_testsuite::run(manifest)?;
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
        let tests = outcomes.iter().map(|outcome| {
            json!({ "manifest": outcome.manifest, "test": outcome.test, "status": outcome.status.name(), "reason": outcome.reason })
        });
        console::print_json(&json!({ "tests": tests.collect::<Vec<_>>() }))?;
    } else {
        let mut text = String::new();
        for outcomes in outcomes
            .chunk_by(|a, b| a.manifest == b.manifest)
            .filter(|_| !args.common.quiet)
        {
            let ran = outcomes
                .iter()
                .filter(|outcome| outcome.status != Status::Skipped)
                .count();
            text += &format!(
                "{}: {} of {ran} passed\n",
                outcomes[0].manifest,
                count(outcomes, Status::Passed)
            );
            let mut others: Vec<_> = outcomes
                .iter()
                .filter(|outcome| outcome.status != Status::Passed)
                .collect();
            others.sort_by_key(|outcome| (outcome.status, &outcome.reason));
            for same in others.chunk_by(|a, b| {
                a.status == Status::Skipped && (a.status, &a.reason) == (b.status, &b.reason)
            }) {
                let tests = if let [one] = same {
                    format!("<{}>", one.test)
                } else {
                    format!("{} tests", same.len())
                };
                text += &format!("  {} {tests}: {}\n", same[0].status.name(), same[0].reason);
            }
        }
        let totals = Status::ALL
            .into_iter()
            .map(|status| (count(&outcomes, status), status));
        let totals = totals.filter(|&(count, status)| count > 0 || status <= Status::Failed);
        let totals: Vec<_> = totals
            .map(|(count, status)| format!("{count} {}", status.name()))
            .collect();
        console::print(&format!("{text}{}\n", totals.join(", ")))?;
    }
    Ok(
        if count(&outcomes, Status::Failed) + count(&outcomes, Status::Broken) == 0 {
            Exit::Yes
        } else {
            Exit::No
        },
    )
}

fn count(outcomes: &[Outcome], status: Status) -> usize {
    outcomes
        .iter()
        .filter(|outcome| outcome.status == status)
        .count()
}
