//! One writer, and the snapshots that it publishes. An update becomes visible only when it is on
//! disk.

use std::path::Path;
use std::sync::{Arc, Mutex};

use axum::http::StatusCode;
use hence_budget::Budget;
use hence_core::{Reasoner, Snapshot, Trivial};
use hence_input::{Input, Options};
use hence_io::{Origins, Prefixes};
use hence_sparql::Update;
use hence_terms::parallel::lock;

use crate::journal::{Journal, JournalError};
use crate::refusal::Refusal;
use crate::turns::Turns;

/// Why a store cannot be opened.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    /// The input cannot be closed.
    #[error(transparent)]
    Input(#[from] hence_core::Error),
    /// The journal cannot be replayed.
    #[error(transparent)]
    Journal(#[from] JournalError),
}

/// What takes updates. Between two of them, the reasoner has just what the journal has.
struct Writer {
    reasoner: Reasoner,
    journal: Journal,
}

/// What a server serves.
pub struct Store {
    /// Held only to copy or to replace the pointer.
    published: Mutex<Arc<Snapshot>>,
    writer: Option<Mutex<Writer>>,
    turns: Turns,
    pub(crate) options: Options,
    pub(crate) prefixes: Prefixes,
    pub(crate) origins: Origins,
    pub(crate) trivial: Trivial,
    /// Whether the journal's last transaction was torn, and has been dropped.
    pub was_torn: bool,
}

impl Store {
    /// Closes `input`, which was read for [`Purpose::Serve`](hence_input::Purpose::Serve), and
    /// replays `journal`. Without one, the store is read-only.
    pub fn open(input: Input, journal: Option<&Path>) -> Result<Self, OpenError> {
        let options = input.options().clone();
        let prefixes = input.prefixes();
        let origins = input.origins();
        let mut reasoner = input.into_reasoner()?;
        let trivial = Trivial::new(reasoner.snapshot())?;
        let journal = match journal {
            Some(path) => {
                let journal = Journal::open(path, &mut reasoner)?;
                reasoner.prepare_for_changes().map_err(JournalError::from)?;
                Some(journal)
            }
            None => None,
        };
        reasoner.snapshot().build_index();
        Ok(Self {
            published: Mutex::new(Arc::new(reasoner.snapshot().clone())),
            was_torn: journal.as_ref().is_some_and(|journal| journal.was_torn),
            writer: journal.map(|journal| Mutex::new(Writer { reasoner, journal })),
            turns: Turns::default(),
            options,
            prefixes,
            origins,
            trivial,
        })
    }

    /// The closure after the last update.
    pub fn snapshot(&self) -> Arc<Snapshot> {
        Arc::clone(&lock(&self.published))
    }

    pub(crate) fn is_writable(&self) -> bool {
        self.writer.is_some()
    }

    pub(crate) fn update(&self, update: &Update, budget: &Budget) -> Result<(), Refusal> {
        let Some(writer) = &self.writer else {
            return Err(Refusal::new(
                StatusCode::FORBIDDEN,
                "this server is read-only; start it with --journal FILE to allow updates",
            ));
        };
        let _turn = self.turns.wait(budget).map_err(hence_core::Error::from)?;
        let Ok(mut writer) = writer.lock() else {
            return Err(Refusal::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                "an earlier update failed halfway; restart the server",
            ));
        };
        let Writer { reasoner, journal } = &mut *writer;
        let applied = update.apply(reasoner, budget, |_, _| {})?;
        let rows = applied.patch();
        if !rows.is_empty()
            && let Err(cause) = journal.append(&rows)
        {
            applied.undo(reasoner);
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
