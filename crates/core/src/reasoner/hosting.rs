//! Lets the keeper of the views conclude, and sums up what that does to the closure.

use hence_budget::Budget;
use hence_terms::{Dictionary, Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reasoner;
use crate::Error;
use crate::closure::{Change, Snapshot};
use crate::views::{Conclusions, Host, Shift};

/// What a transaction has done so far.
#[derive(Default)]
pub(super) struct Balance {
    changes: FxHashMap<Quad, Change>,
    /// The triples whose homes may have changed.
    pub(super) moved: FxHashSet<Triple>,
}

impl Balance {
    pub(super) fn add(&mut self, changes: &[Change]) {
        for &change in changes {
            self.changes.entry(change.quad).or_insert(change).after = change.after;
        }
    }

    pub(super) fn changes(&self) -> Vec<Change> {
        let changes = self.changes.values().copied();
        changes
            .filter(|change| change.before != change.after)
            .collect()
    }
}

struct Hosting<'a> {
    reasoner: &'a mut Reasoner,
    /// `None` where nobody asks what has changed.
    balance: Option<&'a mut Balance>,
}

impl Host for Hosting<'_> {
    fn snapshot(&self) -> &Snapshot {
        &self.reasoner.state
    }

    fn dictionary(&mut self) -> &mut Dictionary {
        &mut self.reasoner.state.dictionary
    }

    fn budget(&self) -> &Budget {
        &self.reasoner.budget
    }

    fn conclude(&mut self, conclusions: &Conclusions) -> Result<Shift, Error> {
        let before = self.reasoner.state.clone();
        let changes = self.reasoner.shift(|editor| editor.conclude(conclusions))?;
        if let Some(balance) = &mut self.balance {
            balance.add(&changes);
            let members = conclusions.members.iter();
            balance.moved.extend(members.map(|(quad, _)| quad.triple()));
        }
        Ok(Shift {
            before,
            changes,
            graphs: [&conclusions.opened[..], &conclusions.closed].concat(),
        })
    }
}

/// Lets the views of `reasoner`, if it has any, follow `shift`.
pub(super) fn settle(
    reasoner: &mut Reasoner,
    shift: Option<Shift>,
    balance: Option<&mut Balance>,
) -> Result<(), Error> {
    if let Some(mut keeper) = reasoner.keeper.take() {
        let account = keeper.settle(&mut Hosting { reasoner, balance }, shift)?;
        reasoner.state.account = Some(account);
        reasoner.keeper = Some(keeper);
    }
    Ok(())
}

/// Those of the graphs of `quads` that only one of the two states has.
pub(super) fn begun_or_ended(
    quads: impl Iterator<Item = Quad>,
    before: &Snapshot,
    after: &Snapshot,
) -> Vec<Id> {
    let mut graphs = Vec::from_iter(FxHashSet::from_iter(quads.map(|quad| quad.graph)));
    graphs.retain(|&graph| before.has_graph(graph) != after.has_graph(graph));
    graphs
}
