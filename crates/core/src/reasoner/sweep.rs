//! Frees the terms that nothing uses any more, so that memory follows the data and not its history.

use crate::closure::Snapshot;
use crate::spellings::Speller;
use crate::views::Keeper;

#[derive(Default)]
pub(super) struct Sweeper {
    /// The size of the dictionary at which the next sweep is due.
    due: usize,
}

impl Sweeper {
    /// A sweep reads all quads, so it waits for a number of new terms in proportion to them.
    pub(super) fn postpone(&mut self, state: &Snapshot) {
        self.due = state.dictionary.len() + 4096 + state.closure.asserted.quads.len() / 64;
    }

    pub(super) fn sweep_if_due(
        &mut self,
        state: &mut Snapshot,
        speller: &mut Speller,
        keeper: Option<&dyn Keeper>,
    ) {
        if state.dictionary.len() < self.due {
            return;
        }
        let closure = &state.closure;
        let mut is_live = vec![false; state.dictionary.index_bound()];
        for quad in closure
            .asserted
            .quads
            .range(&[])
            .chain(closure.homes.range(&[]))
        {
            for term in [quad.graph, quad.subject, quad.predicate, quad.object] {
                is_live[term.index()] = true;
            }
        }
        for term in state.program.terms() {
            is_live[term.index()] = true;
        }
        if let Some(keeper) = keeper {
            keeper.for_each_term(&mut |term| is_live[term.index()] = true);
        }
        speller.retain(&mut is_live, &mut state.spellings);
        state.dictionary.retain(|term| is_live[term.index()]);
        self.postpone(state);
    }
}
