//! What an update has changed so far, and the way back.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use hence_budget::{Budget, Lease};
use hence_core::{Change, Reasoner, Snapshot};
use hence_terms::{Edit, Edits as _, Id, Quad};

use super::edits::{Edits, Statement};
use crate::Error;

/// To stop a transaction halfway costs the next one a whole closure. So one that ends within this
/// time is never stopped.
const GRACE: Duration = Duration::from_millis(30);

/// The quads that an update asserted or took back, on balance.
pub struct Applied {
    before: Snapshot,
    statements: BTreeMap<Statement, Edit>,
    lease: Lease,
}

fn transact<'s>(
    reasoner: &mut Reasoner,
    statements: impl Iterator<Item = (&'s Statement, Edit)>,
    budget: &Budget,
) -> Result<Vec<Change>, Error> {
    let budget = budget.watching_process(GRACE);
    let mut meter = budget.meter();
    let mut transaction = reasoner.transaction()?;
    for (statement, edit) in statements {
        let [graph, subject, predicate, object] = statement.texts();
        meter.count(8)?;
        let dictionary = transaction.dictionary();
        let triple = [
            dictionary.intern(subject)?,
            dictionary.intern(predicate)?,
            dictionary.intern(object)?,
        ];
        let graph = if graph.is_empty() {
            Id::NONE
        } else {
            dictionary.intern(graph)?
        };
        transaction.edit(Quad::new(graph, triple), edit);
    }
    Ok(transaction.commit_within(&budget)?)
}

impl Applied {
    pub(super) fn new(before: &Snapshot, budget: &Budget) -> Self {
        Self {
            before: before.clone(),
            statements: BTreeMap::new(),
            lease: budget.lease(),
        }
    }

    /// The rows of an RDF Patch that does the same.
    pub fn patch(&self) -> String {
        let mut rows = String::new();
        for (statement, edit) in &self.statements {
            rows.push(if *edit == Edit::Insert { 'A' } else { 'D' });
            let [graph, subject, predicate, object] = statement.texts();
            for text in [subject, predicate, object, graph]
                .into_iter()
                .filter(|text| !text.is_empty())
            {
                rows.extend([" ", text]);
            }
            rows += " .\n";
        }
        rows
    }

    /// Takes the update back, at once. If it was large, the next one pays for that.
    pub fn undo(self, reasoner: &mut Reasoner) {
        if self.statements.is_empty() {
            return;
        }
        let reverse = |edit: &Edit| {
            if *edit == Edit::Insert {
                Edit::Delete
            } else {
                Edit::Insert
            }
        };
        let statements = self
            .statements
            .iter()
            .map(|(statement, edit)| (statement, reverse(edit)));
        if reasoner.is_reverted()
            || transact(reasoner, statements, &Budget::until(Some(Instant::now()))).is_err()
        {
            reasoner.revert(self.before);
        }
    }

    pub(super) fn commit(
        &mut self,
        reasoner: &mut Reasoner,
        mut edits: Edits,
        budget: &Budget,
    ) -> Result<Vec<Change>, Error> {
        let statements = edits
            .statements
            .iter()
            .filter_map(|(statement, edit)| Some((statement, (*edit)?)));
        let changes = transact(reasoner, statements, budget)?;
        for (statement, edit) in std::mem::take(&mut edits.statements) {
            if let Some(edit) = edit
                && self.statements.remove(&statement).is_none()
            {
                self.statements.insert(statement, edit);
            }
        }
        let bytes = edits.lease.bytes();
        drop(edits);
        self.lease.grow(bytes)?;
        Ok(changes)
    }
}
