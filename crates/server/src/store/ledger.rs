//! The way of a transaction from the journal to the disk, and on to the readers.
//!
//! The next transaction is applied while this one waits for the disk. All that have been appended
//! meanwhile share the next sync. If a sync fails, so do all that were not on disk before it, as
//! each has seen those before it.
//!
//! Locks are taken in this order: the writer's turn, `syncing`, `open`.

use std::io;
use std::sync::{Arc, Mutex, OnceLock};

use hence_core::{Revision, Snapshot};
use hence_terms::parallel::lock;

use super::published::Published;
use crate::journal::Journal;
use crate::metrics::Metrics;

pub(super) struct Ledger {
    syncing: Mutex<()>,
    open: Mutex<Open>,
    published: Arc<Published>,
    metrics: Arc<Metrics>,
}

struct Open {
    journal: Journal,
    /// The transactions for which no sync has begun.
    receipts: Vec<Receipt>,
    /// The closure after the last of them that changed anything.
    latest: Option<Snapshot>,
    era: Era,
}

/// Counts the syncs that have failed. A reasoner of an earlier era is ahead of the journal.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Era(u64);

/// Where a transaction learns whether it is on disk.
#[derive(Clone, Default)]
pub(super) struct Receipt(Arc<OnceLock<Result<(), String>>>);

impl Ledger {
    pub(super) fn new(journal: Journal, published: Arc<Published>, metrics: Arc<Metrics>) -> Self {
        metrics.journal_bytes.set(journal.len() as i64);
        Self {
            syncing: Mutex::default(),
            open: Mutex::new(Open {
                journal,
                receipts: Vec::new(),
                latest: None,
                era: Era::default(),
            }),
            published,
            metrics,
        }
    }

    pub(super) fn era(&self) -> Era {
        lock(&self.open).era
    }

    /// The closure of what is on disk.
    pub(super) fn durable(&self) -> Snapshot {
        Snapshot::clone(&self.published.snapshot())
    }

    /// Appends what `revision` has done to a reasoner of `era`.
    pub(super) fn append(&self, revision: &Revision<'_>, era: Era) -> io::Result<Receipt> {
        let mut open = lock(&self.open);
        if open.era != era {
            return Err(io::Error::other("the update before it was lost"));
        }
        if !revision.edits().is_empty() {
            let snapshot = revision.snapshot();
            open.journal
                .append(snapshot.dictionary(), revision.edits())?;
            open.latest = Some(snapshot.clone());
            self.metrics.transactions.inc();
            self.metrics.journal_bytes.set(open.journal.len() as i64);
        }
        // Also one that changes nothing must wait for those that it has seen.
        let receipt = Receipt::default();
        open.receipts.push(receipt.clone());
        Ok(receipt)
    }

    /// Returns when the transaction is on disk and visible, or is neither.
    pub(super) fn settle(&self, receipt: &Receipt) -> io::Result<()> {
        loop {
            let _syncing = lock(&self.syncing);
            match receipt.0.get() {
                Some(outcome) => return outcome.clone().map_err(io::Error::other),
                None => self.sync(),
            }
        }
    }

    /// The caller holds `syncing`.
    fn sync(&self) {
        let mut open = lock(&self.open);
        let mut receipts = std::mem::take(&mut open.receipts);
        let mut outcome = Ok(());
        if let Some(snapshot) = open.latest.take() {
            let sync = open.journal.begin_sync();
            drop(open);
            outcome = sync.wait().map_err(|cause| cause.to_string());
            self.metrics.syncs.inc();
            if outcome.is_ok() {
                lock(&self.open).journal.end_sync(sync);
                self.published.replace(snapshot);
            } else {
                let mut open = lock(&self.open);
                open.journal.drop_unsynced();
                open.latest = None;
                open.era.0 += 1;
                receipts.append(&mut open.receipts);
            }
        }
        for receipt in receipts {
            receipt.0.get_or_init(|| outcome.clone());
        }
    }

    /// The caller has the writer's turn, so nothing is appended meanwhile.
    pub(super) fn compact_if_due(&self) {
        if !lock(&self.open).journal.is_compaction_due() {
            return;
        }
        let _syncing = lock(&self.syncing);
        self.sync();
        let journal = &mut lock(&self.open).journal;
        let before = journal.len();
        match journal.compact(&self.published.snapshot()) {
            Ok(()) => {
                tracing::info!(before, after = journal.len(), "compacted the journal");
                self.metrics.compactions.inc();
                self.metrics.journal_bytes.set(journal.len() as i64);
            }
            Err(cause) => tracing::warn!(%cause, "the journal cannot be compacted, and grows on"),
        }
    }
}
