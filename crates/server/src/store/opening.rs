//! From the input and the journal to a store. The journal stays as it is until the last step.

use std::sync::Arc;

use hence_core::{Reasoner, Snapshot, Trivial};
use hence_entail::Watch;
use hence_input::{Input, Options};
use hence_io::{Origins, Prefixes};

use super::Store;
use super::ledger::Ledger;
use super::published::Published;
use super::writer::Writer;
use crate::journal::{JournalError, JournalOptions, Mended, Replayed};
use crate::metrics::Metrics;

/// Why a store cannot be opened.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    /// The input cannot be closed.
    #[error(transparent)]
    Input(#[from] hence_core::Error),
    /// The journal cannot be replayed.
    #[error(transparent)]
    Journal(#[from] JournalError),
    /// The metrics cannot be set up.
    #[error(transparent)]
    Metrics(#[from] prometheus::Error),
}

/// The closure of the input with the updates of its journal.
pub struct Opening {
    reasoner: Reasoner,
    journal: Option<Replayed>,
    options: Options,
    prefixes: Prefixes,
    origins: Origins,
    /// Whether the store is to refuse a change that makes it inconsistent. It must be consistent
    /// at the start, then.
    pub is_strict: bool,
}

impl Opening {
    /// Closes `input`, which was read for [`Purpose::Serve`](hence_input::Purpose::Serve). Without
    /// a journal, the store will be read-only.
    pub fn new(input: Input, journal: Option<JournalOptions<'_>>) -> Result<Self, OpenError> {
        let options = input.options().clone();
        let prefixes = input.prefixes();
        let origins = input.origins();
        let settings = input.settings();
        let mut dataset = input.into_dataset();
        // The origins and the journal's base have the ids of the files' terms.
        dataset.dictionary.pin_all();
        let journal = journal
            .map(|journal| Replayed::new(journal, &mut dataset, settings.workers))
            .transpose()?;
        let mut reasoner = Reasoner::new(&settings, dataset)?;
        if journal.is_some() {
            reasoner.prepare_for_changes()?;
        }
        reasoner.snapshot().build_index();
        Ok(Self {
            reasoner,
            journal,
            options,
            prefixes,
            origins,
            is_strict: false,
        })
    }

    /// What will be served.
    pub fn snapshot(&self) -> &Snapshot {
        self.reasoner.snapshot()
    }

    /// The store, and what had to be done to its journal.
    pub fn finish(self) -> Result<(Store, Mended), OpenError> {
        let snapshot = self.reasoner.snapshot();
        let trivial = Trivial::new(snapshot)?;
        let metrics = Arc::new(Metrics::new()?);
        let published = Arc::new(Published::new(snapshot.clone()));
        let mut writer = None;
        let mut mended = Mended::default();
        if let Some(replayed) = self.journal {
            let journal;
            (journal, mended) = replayed.finish(snapshot).map_err(JournalError::from)?;
            let ledger = Ledger::new(journal, Arc::clone(&published), Arc::clone(&metrics));
            let watch = self.is_strict.then(|| Watch::new(snapshot));
            let prefixes = self.prefixes.clone();
            let metrics = Arc::clone(&metrics);
            writer = Some(Writer::new(self.reasoner, ledger, watch, prefixes, metrics));
        }
        let store = Store {
            published,
            writer,
            metrics,
            options: self.options,
            prefixes: self.prefixes,
            origins: self.origins,
            trivial,
        };
        Ok((store, mended))
    }
}
