//! Counts the terms that each body makes from its own results, to stop one that never ends.

use rustc_hash::FxHashMap;

use crate::graphs::Side;
use crate::terms::Allowance;

/// A round takes the time of about so many new terms, and counts as no fewer.
const TERMS_OF_A_ROUND: usize = 10;

/// The counts of one transaction.
#[derive(Default)]
pub(super) struct NewTerms {
    limit: usize,
    /// For each body and side that has made terms, those since its first round.
    made: FxHashMap<(usize, Side), usize>,
}

impl NewTerms {
    pub(super) fn with_limit(limit: usize) -> Self {
        Self {
            limit,
            made: FxHashMap::default(),
        }
    }

    /// What the next round may make. The first has no limit.
    pub(super) fn allowance(&self, body: usize, side: Side) -> Option<Allowance> {
        let made = self.made.get(&(body, side))?;
        let left = if made + TERMS_OF_A_ROUND > self.limit {
            0
        } else {
            self.limit - made
        };
        Some(Allowance {
            left,
            limit: self.limit,
        })
    }

    pub(super) fn count_round(&mut self, body: usize, side: Side, terms: usize) {
        self.made
            .entry((body, side))
            .and_modify(|made| *made += terms.max(TERMS_OF_A_ROUND))
            .or_insert(0);
    }
}
