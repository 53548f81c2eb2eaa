//! The batch that an operator fills.

use hence_terms::Id;

use super::worker::{Flow, Sink, Stop, Worker};
use crate::Alike;
use crate::dataset::Terms;
use crate::plan::Slot;

/// The ids of a full batch. It stays in the cache on its way through a pipeline.
pub(super) const FULL: usize = 4096;

pub(super) struct Emitter<'e, 's, 'a> {
    pub(super) worker: &'e mut Worker<'a>,
    sink: &'e mut Sink<'s, 'a>,
    ids: Vec<Id>,
    /// The batch goes when it has so many ids. That starts small, so that a LIMIT stops early.
    limit: usize,
}

/// Binds `slot`, unless it has another term already. Says whether the row is still a solution.
#[inline]
pub(super) fn bind(row: &mut [Id], slot: Slot, term: Id, terms: &Terms) -> bool {
    if row[slot] == Id::NONE {
        row[slot] = term;
        return true;
    }
    term == Id::NONE || terms.are_alike(row[slot], term)
}

impl<'a> Worker<'a> {
    /// Lets `work` make rows from those of `input`, and gives them to `sink`.
    #[inline]
    pub(super) fn emit(
        &mut self,
        input: &[Id],
        sink: &mut Sink<'_, 'a>,
        work: impl FnOnce(&mut Emitter<'_, '_, 'a>) -> Flow,
    ) -> Flow {
        let ids = self.spare_batches.pop().unwrap_or_default();
        let mut emitter = Emitter {
            worker: self,
            sink,
            ids,
            limit: FULL.min(4 * input.len()),
        };
        let flow = work(&mut emitter).and_then(|()| emitter.flush());
        let mut ids = emitter.ids;
        ids.clear();
        self.spare_batches.push(ids);
        flow
    }
}

impl Emitter<'_, '_, '_> {
    /// Emits a copy of `row` as `change` leaves it, if that says true.
    #[inline]
    pub(super) fn push_if(&mut self, row: &[Id], change: impl FnOnce(&mut [Id]) -> bool) -> Flow {
        let start = self.ids.len();
        self.worker.lease.reserve(&mut self.ids, row.len())?;
        self.ids.extend_from_slice(row);
        if !change(&mut self.ids[start..]) {
            self.ids.truncate(start);
            return self.count(1 + row.len() / 64);
        }
        if self.ids.len() >= self.limit {
            self.flush()
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn push(&mut self, row: &[Id]) -> Flow {
        self.push_if(row, |_| true)
    }

    /// Counts steps that give no row.
    #[inline]
    pub(super) fn count(&mut self, steps: usize) -> Flow {
        self.worker.meter.count(steps).map_err(Stop::from)
    }

    #[inline(never)]
    fn flush(&mut self) -> Flow {
        if self.ids.is_empty() {
            return Ok(());
        }
        self.count(self.ids.len())?;
        (self.sink)(self.worker, &self.ids)?;
        self.ids.clear();
        self.limit = FULL.min(4 * self.limit);
        Ok(())
    }
}

impl<'a> Emitter<'_, '_, 'a> {
    /// Lets `work` run operators, and emits all that they give. Says whether they gave anything.
    #[inline]
    pub(super) fn gather(
        &mut self,
        work: impl FnOnce(&mut Worker<'a>, &mut Sink<'_, 'a>) -> Flow,
    ) -> Result<bool, Stop> {
        let Self {
            worker,
            sink,
            ids,
            limit,
        } = self;
        let mut has_rows = false;
        work(worker, &mut |worker, rows| {
            has_rows = true;
            worker.lease.reserve(ids, rows.len())?;
            ids.extend_from_slice(rows);
            if ids.len() >= *limit {
                sink(worker, ids)?;
                ids.clear();
                *limit = FULL.min(4 * *limit);
            }
            Ok(())
        })?;
        Ok(has_rows)
    }
}
