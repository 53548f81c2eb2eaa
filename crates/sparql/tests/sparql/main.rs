//! Queries and updates on reasoners in this process. `HENCE_SEEDS=n` runs n times as many seeds.
#![cfg(test)]

mod budgets;
mod functions;
mod fuzz;
mod generator;
mod naive;
mod random;
mod updates;

use std::ops::Range;

use hence_budget::Budget;
use hence_core::{Graphs, Reasoner, Regime, Settings, Snapshot};
use hence_io::Prefixes;
use hence_sparql::{Context, Error, Query, ResultFormat, Update, with_stack_for};
use hence_terms::Dataset;

const PROLOGUE: &str = "PREFIX : <urn:x:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>\n";

fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("HENCE_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

fn settings(regime: Regime) -> Settings {
    let mut settings = Settings::new(regime);
    settings.graphs = Graphs::Separate;
    settings.values = true;
    settings.workers = 1;
    settings
}

fn with_context<T: Send>(
    text: &str,
    budget: &Budget,
    work: impl FnOnce(&str, Context<'_>) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let text = format!("{PROLOGUE}{text}");
    let context = Context {
        name: "test",
        prefixes: &Prefixes::default(),
        base: None,
        budget,
    };
    with_stack_for(&text, || work(&text, context))?
}

fn update(reasoner: &mut Reasoner, text: &str, budget: &Budget) -> Result<(), Error> {
    with_context(text, budget, |text, context| {
        let update = Update::parse(text, context)?;
        let mut revision = reasoner.revision(hence_core::Interest::Changes)?;
        let outcome = update.apply(&mut revision, budget);
        if outcome.is_err() {
            revision.undo();
        }
        outcome
    })
}

/// A reasoner with the `quads` of an INSERT DATA.
fn reasoner(settings: &Settings, quads: &str) -> Reasoner {
    let mut reasoner = Reasoner::new(settings, Dataset::default()).unwrap();
    update(
        &mut reasoner,
        &format!("INSERT DATA {{ {quads} }}"),
        &Budget::until(None),
    )
    .unwrap();
    reasoner
}

/// The lines of the results as TSV, without the header, and with prefixed names.
fn try_rows(snapshot: &Snapshot, text: &str, budget: &Budget) -> Result<Vec<String>, Error> {
    let mut out = Vec::new();
    with_context(text, budget, |text, context| {
        let answer = Query::parse(text, context)?.answer(snapshot, budget)?;
        answer.write(ResultFormat::Tsv, &Prefixes::default(), &mut out)
    })?;
    let tsv = String::from_utf8(out).unwrap();
    let tsv = tsv
        .replace("<urn:x:", ":")
        .replace("<http://www.w3.org/2001/XMLSchema#", "xsd:");
    Ok(tsv
        .lines()
        .skip(1)
        .map(|line| line.replace('>', "").replace('\t', " "))
        .collect())
}

#[track_caller]
fn rows(snapshot: &Snapshot, text: &str) -> Vec<String> {
    try_rows(snapshot, text, &Budget::until(None)).unwrap_or_else(|cause| panic!("{text}: {cause}"))
}

#[track_caller]
fn sorted_rows(snapshot: &Snapshot, text: &str) -> Vec<String> {
    let mut rows = rows(snapshot, text);
    rows.sort();
    rows
}
