//! How the clauses change before a round.

use hence_terms::Id;

use crate::plan::{Clause, Role};

/// Every process gets the same.
#[derive(Default)]
pub(crate) struct Amendments {
    /// The graphs to drop, with all their facts and clauses.
    pub(crate) forgotten: Vec<Id>,
    /// The roles that have become hot, each with its graph.
    pub(crate) warmed: Vec<(Id, Role)>,
    /// By graph and number.
    pub(crate) added: Vec<(Id, u32, Clause)>,
    pub(crate) removed: Vec<(Id, u32)>,
}

impl Amendments {
    pub(crate) fn is_empty(&self) -> bool {
        self.forgotten.is_empty()
            && self.warmed.is_empty()
            && self.added.is_empty()
            && self.removed.is_empty()
    }
}
