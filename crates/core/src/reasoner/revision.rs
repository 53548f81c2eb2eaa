//! Several transactions that can be taken back together.

use std::collections::hash_map::Entry;
use std::time::{Duration, Instant};

use hence_budget::Budget;
use hence_terms::{Dictionary, Edit, Quad};
use rustc_hash::FxHashMap;

use super::Reasoner;
use crate::Error;
use crate::closure::{Change, Snapshot};

/// To stop a step halfway costs the next one a whole closure. So one that ends within this time is
/// never stopped.
const GRACE: Duration = Duration::from_millis(30);
/// An edit costs about so many times what a quad costs in a closure from scratch.
const EDIT_COST: usize = 8;
/// Fewer edits than this are quick either way.
const MANY_EDITS: usize = 10_000;

/// What the caller wants to know of a [`Revision`].
#[derive(Clone, Copy, PartialEq)]
pub enum Interest {
    /// The net change of the closure.
    Changes,
    /// Only the state that it leads to. A large step then computes the closure anew.
    State,
}

/// Steps of which each sees what those before it left. No term is freed between them, so ids hold
/// from the first to the last.
pub struct Revision<'a> {
    reasoner: &'a mut Reasoner,
    interest: Interest,
    before: Snapshot,
    edits: FxHashMap<Quad, Edit>,
    changes: Vec<Change>,
    gains: Option<Vec<Quad>>,
}

impl<'a> Revision<'a> {
    pub(super) fn new(reasoner: &'a mut Reasoner, interest: Interest) -> Self {
        Self {
            before: reasoner.state.clone(),
            reasoner,
            interest,
            edits: FxHashMap::default(),
            changes: Vec::new(),
            gains: Some(Vec::new()),
        }
    }

    /// The closure after the last step.
    pub fn snapshot(&self) -> &Snapshot {
        &self.reasoner.state
    }

    /// The terms, to add those of the next step to.
    pub fn dictionary(&mut self) -> &mut Dictionary {
        &mut self.reasoner.state.dictionary
    }

    /// The quads that the steps have stated or taken back, on balance.
    pub fn edits(&self) -> &FxHashMap<Quad, Edit> {
        &self.edits
    }

    /// Under [`Interest::Changes`], what [`commit`](crate::Transaction::commit) would return for
    /// each step.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The quads that came into the closure of any graph at some step, generalized and internal
    /// ones too. `None` if the closure was computed anew.
    pub fn gains(&self) -> Option<&[Quad]> {
        self.gains.as_deref()
    }

    /// Applies `edits`, unless `budget` runs out first. After an error, only [`Revision::undo`] may
    /// follow.
    pub fn step(&mut self, mut edits: FxHashMap<Quad, Edit>, budget: &Budget) -> Result<(), Error> {
        let state = &self.reasoner.state;
        edits.retain(|&quad, edit| state.is_stated(quad) == (*edit == Edit::Delete));
        if edits.is_empty() {
            return Ok(());
        }
        let budget = budget.watching_process(GRACE);
        let is_large = edits.len() >= MANY_EDITS
            && edits.len() * EDIT_COST >= state.closure.asserted.quads.len();
        if is_large && self.interest == Interest::State {
            self.reasoner.close_anew(&edits, &budget)?;
            self.gains = None;
        } else {
            let effect = self.reasoner.apply_within(&edits, &budget)?;
            if let Some(gains) = &mut self.gains {
                gains.extend(effect.gains);
            }
            if self.interest == Interest::Changes {
                self.changes.extend(effect.changes);
            }
        }
        self.record(edits);
        Ok(())
    }

    fn record(&mut self, edits: FxHashMap<Quad, Edit>) {
        if self.edits.is_empty() {
            self.edits = edits;
            return;
        }
        for (quad, edit) in edits {
            match self.edits.entry(quad) {
                // Each edit changes something, so the second of a quad cancels the first.
                Entry::Occupied(earlier) => {
                    earlier.remove();
                }
                Entry::Vacant(place) => {
                    place.insert(edit);
                }
            }
        }
    }

    /// Takes all steps back, at once. If they were large, the next transaction pays for that.
    pub fn undo(mut self) {
        if self.edits.is_empty() && !self.reasoner.is_reverted {
            return;
        }
        for edit in self.edits.values_mut() {
            *edit = edit.reversed();
        }
        let moment = Budget::until(Some(Instant::now())).watching_process(GRACE);
        if self.reasoner.is_reverted || self.reasoner.apply_within(&self.edits, &moment).is_err() {
            self.reasoner.revert(self.before);
        }
    }
}
