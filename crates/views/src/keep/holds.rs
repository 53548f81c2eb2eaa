//! How many strata and copies hold each quad that the reasoner has been given.

use hence_core::views::Conclusions;
use hence_terms::{Edit, Quad};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Holds {
    quads: FxHashMap<Quad, u32>,
    members: FxHashMap<Quad, u32>,
    /// What the reasoner has yet to hear.
    pub(super) conclusions: Conclusions,
    /// The quads that have lost a hold since it last heard, also if they have others.
    pub(super) loosened: Vec<Quad>,
}

/// Says whether `quad` has come or gone.
fn count(counts: &mut FxHashMap<Quad, u32>, quad: Quad, edit: Edit) -> bool {
    let count = counts.entry(quad).or_default();
    if edit == Edit::Insert {
        *count += 1;
        return *count == 1;
    }
    *count = count.saturating_sub(1);
    *count == 0 && counts.remove(&quad).is_some()
}

impl Holds {
    pub(super) fn edit(&mut self, quad: Quad, edit: Edit) {
        if count(&mut self.quads, quad, edit) {
            self.conclusions.quads.push((quad, edit));
        }
        if edit == Edit::Delete {
            self.loosened.push(quad);
        }
    }

    pub(super) fn edit_member(&mut self, quad: Quad, edit: Edit) {
        if count(&mut self.members, quad, edit) {
            self.conclusions.members.push((quad, edit));
        }
    }

    pub(super) fn is_quiet(&self) -> bool {
        let Conclusions {
            quads,
            members,
            opened,
            closed,
        } = &self.conclusions;
        quads.is_empty()
            && members.is_empty()
            && opened.is_empty()
            && closed.is_empty()
            && self.loosened.is_empty()
    }

    /// What takes all back.
    pub(super) fn into_retraction(self) -> Conclusions {
        let deletions = |counts: FxHashMap<Quad, u32>| {
            counts
                .into_keys()
                .map(|quad| (quad, Edit::Delete))
                .collect()
        };
        let mut retraction = Conclusions {
            quads: deletions(self.quads),
            members: deletions(self.members),
            ..Conclusions::default()
        };
        let unheard = self.conclusions.quads.into_iter();
        retraction
            .quads
            .extend(unheard.filter(|&(_, edit)| edit == Edit::Delete));
        retraction
    }
}
