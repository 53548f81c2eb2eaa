//! Applies one change at a time, and looks for the clashes that it brings.

use std::io;
use std::sync::{Arc, Mutex};

use axum::http::StatusCode;
use hence_budget::Budget;
use hence_core::{Interest, Reasoner, Revision};
use hence_entail::{Inconsistency, Watch};
use hence_io::Prefixes;

use super::ledger::{Era, Ledger, Receipt};
use super::turns::Turns;
use crate::metrics::Metrics;
use crate::refusal::Refusal;

/// The most clashes that are spelled out.
const CLASHES_SHOWN: usize = 10;

pub(super) struct Writer {
    turns: Turns,
    /// A panic halfway through a change poisons it.
    state: Mutex<State>,
    ledger: Ledger,
    prefixes: Prefixes,
    metrics: Arc<Metrics>,
}

/// Between two changes, the reasoner has just what the journal of its era has.
struct State {
    reasoner: Reasoner,
    era: Era,
    /// Only under `--strict`.
    watch: Option<Watch>,
}

/// A change that is in the journal, and not yet on disk.
struct Appended<T> {
    value: T,
    receipt: Receipt,
    clashes: Vec<String>,
    /// What the views have to say, and did not before.
    notes: Vec<String>,
}

fn unwritten(cause: io::Error) -> Refusal {
    let reason = format!("the journal cannot be written, so the update was not applied: {cause}");
    Refusal::new(StatusCode::INSUFFICIENT_STORAGE, reason)
}

fn broken(status: StatusCode) -> Refusal {
    Refusal::new(
        status,
        "an earlier update failed halfway; restart the server",
    )
}

impl Writer {
    pub(super) fn new(
        reasoner: Reasoner,
        ledger: Ledger,
        watch: Option<Watch>,
        prefixes: Prefixes,
        metrics: Arc<Metrics>,
    ) -> Self {
        ledger.compact_if_due();
        Self {
            turns: Turns::default(),
            state: Mutex::new(State {
                reasoner,
                era: ledger.era(),
                watch,
            }),
            ledger,
            prefixes,
            metrics,
        }
    }

    pub(super) fn check_health(&self) -> Result<(), Refusal> {
        if self.state.is_poisoned() {
            return Err(broken(StatusCode::SERVICE_UNAVAILABLE));
        }
        Ok(())
    }

    pub(super) fn change<T>(
        &self,
        budget: &Budget,
        work: impl FnOnce(&mut Revision<'_>) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let turn = self.turns.wait(budget)?;
        let appended = self.apply(work)?;
        self.ledger.compact_if_due();
        drop(turn);
        self.ledger.settle(&appended.receipt).map_err(unwritten)?;
        if !appended.clashes.is_empty() {
            self.metrics.clashing_updates.inc();
            tracing::warn!(clashes = ?appended.clashes, "an update has made the data inconsistent");
        }
        for note in appended.notes {
            tracing::warn!(note);
        }
        Ok(appended.value)
    }

    fn apply<T>(
        &self,
        work: impl FnOnce(&mut Revision<'_>) -> Result<T, Refusal>,
    ) -> Result<Appended<T>, Refusal> {
        let Ok(mut state) = self.state.lock() else {
            return Err(broken(StatusCode::INTERNAL_SERVER_ERROR));
        };
        let State {
            reasoner,
            era,
            watch,
        } = &mut *state;
        let current = self.ledger.era();
        if *era != current {
            reasoner.revert(self.ledger.durable());
            *era = current;
        }
        let mut revision = reasoner.revision(Interest::State)?;
        let old_notes = revision.snapshot().notes();
        let outcome = work(&mut revision).and_then(|value| {
            let notes = revision
                .snapshot()
                .notes()
                .into_iter()
                .filter(|note| !old_notes.contains(note));
            Ok(Appended {
                notes: notes
                    .map(|note| note.spell(|text| self.prefixes.term(text)))
                    .collect(),
                value,
                clashes: self.clashes(&revision, watch.as_mut())?,
                receipt: self.ledger.append(&revision, current).map_err(unwritten)?,
            })
        });
        if outcome.is_err() {
            revision.undo();
        }
        outcome
    }

    /// The clashes that `revision` brings. With a `watch`, one is a refusal.
    fn clashes(
        &self,
        revision: &Revision<'_>,
        watch: Option<&mut Watch>,
    ) -> Result<Vec<String>, Refusal> {
        let snapshot = revision.snapshot();
        let Some(watch) = watch else {
            let found = match revision.gains() {
                Some(gains) => Inconsistency::evident_in(snapshot, gains),
                None => Inconsistency::evident(snapshot),
            };
            return Ok(found.map_or_else(Vec::new, |found| self.describe(&found)));
        };
        let Some(found) = watch.check(snapshot, revision.gains())? else {
            return Ok(Vec::new());
        };
        self.metrics.clashing_updates.inc();
        let clashes = self.describe(&found).join("\n");
        let reason =
            format!("the update was not applied, as the data would be inconsistent:\n{clashes}");
        Err(Refusal::new(StatusCode::CONFLICT, reason))
    }

    fn describe(
        &self,
        Inconsistency {
            snapshot, clashes, ..
        }: &Inconsistency,
    ) -> Vec<String> {
        let name = |term| self.prefixes.term(snapshot.dictionary().text(term));
        let shown = clashes.iter().take(CLASHES_SHOWN);
        let mut lines: Vec<_> = shown.map(|clash| clash.describe(snapshot, name)).collect();
        if clashes.len() > CLASHES_SHOWN {
            lines.push(format!("and {} more", clashes.len() - CLASHES_SHOWN));
        }
        lines
    }
}
