//! One writer, and the snapshots that it publishes. An update becomes visible only when it is on disk.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use axum::http::StatusCode;
use hence_core::{Reasoner, Snapshot, Trivial};
use hence_io::{Origins, Prefixes};
use hence_sparql::Update;
use hence_terms::parallel::lock;

use crate::journal::{Journal, JournalError};
use crate::reply::Refusal;

/// What a server serves.
pub struct Store {
    /// Held only to copy or to replace the pointer.
    published: Mutex<Arc<Snapshot>>,
    writer: Option<Mutex<(Reasoner, Journal)>>,
    pub(crate) prefixes: Prefixes,
    pub(crate) origins: Origins,
    pub(crate) trivial: Trivial,
    /// Whether the journal's last transaction was torn, and has been dropped.
    pub was_torn: bool,
}

impl Store {
    /// Replays `journal`. Without one, the store is read-only.
    pub fn open(
        mut reasoner: Reasoner,
        prefixes: Prefixes,
        origins: Origins,
        journal: Option<&Path>,
    ) -> Result<Self, JournalError> {
        let trivial = Trivial::new(reasoner.snapshot())?;
        let (journal, was_torn) = journal
            .map(|path| Journal::open(path, &mut reasoner))
            .transpose()?
            .unzip();
        if journal.is_some() {
            reasoner.prepare_for_changes()?;
        }
        reasoner.snapshot().build_index();
        let published = Mutex::new(Arc::new(reasoner.snapshot().clone()));
        let writer = journal.map(|journal| Mutex::new((reasoner, journal)));
        Ok(Self {
            published,
            writer,
            prefixes,
            origins,
            trivial,
            was_torn: was_torn == Some(true),
        })
    }

    /// The closure after the last update.
    pub fn snapshot(&self) -> Arc<Snapshot> {
        Arc::clone(&lock(&self.published))
    }

    pub(crate) fn is_writable(&self) -> bool {
        self.writer.is_some()
    }

    pub(crate) fn update(&self, update: &Update, deadline: Instant) -> Result<(), Refusal> {
        let read_only = || {
            Refusal::new(
                StatusCode::FORBIDDEN,
                "this server is read-only; start it with --journal FILE to allow updates",
            )
        };
        let failed = |_| {
            Refusal::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                "an earlier update failed halfway; restart the server",
            )
        };
        let (reasoner, journal) = &mut *self
            .writer
            .as_ref()
            .ok_or_else(read_only)?
            .lock()
            .map_err(failed)?;
        let applied = update.apply(reasoner, Some(deadline), |_, _| {})?;
        let rows: String = applied
            .quads()
            .map(|(quad, is_added)| format!("{} {quad} .\n", if is_added { 'A' } else { 'D' }))
            .collect();
        if !rows.is_empty()
            && let Err(cause) = journal.append(&rows)
        {
            applied.undo(reasoner)?;
            let message =
                format!("the journal cannot be written, so the update was not applied: {cause}");
            return Err(Refusal::new(StatusCode::INSUFFICIENT_STORAGE, message));
        }
        let new = Arc::new(reasoner.snapshot().clone());
        // The old snapshot is freed after the lock is.
        let _old = std::mem::replace(&mut *lock(&self.published), new);
        Ok(())
    }
}
