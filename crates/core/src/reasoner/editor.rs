//! Insertions and deletions of asserted quads, and the net change that they make.

use std::sync::{Arc, OnceLock};

use hence_budget::{Budget, Meter};
use hence_terms::{Edit, Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::contexts::Contexts;
use super::homes;
use super::supply::Supply;
use crate::closure::{Change, Closure, Snapshot, Status, Touched, diff, is_hidden};
use crate::views::Conclusions;
use crate::{Error, Graphs};

/// What a transaction did to the closure.
pub(super) struct Effect {
    /// The net change of the legal quads, in order.
    pub(super) changes: Vec<Change>,
    /// The quads that came into any graph that is closed, generalized and internal ones too.
    pub(super) gains: Vec<Quad>,
}

impl Effect {
    /// That of all `changes` since `old`. The homes of the `moved` triples may have changed.
    pub(super) fn new(
        mut changes: Vec<Change>,
        moved: impl Iterator<Item = Triple>,
        old: &Closure,
        state: &Snapshot,
    ) -> Self {
        let new = &state.closure;
        changes.retain(|change| !is_hidden(change.quad.graph));
        let gains = changes
            .iter()
            .filter(|change| change.before == Status::Absent)
            .map(|change| change.quad)
            .collect();
        let is_separate = state.settings.graphs == Graphs::Separate;
        changes.retain(|change| {
            change.quad.is_legal() && (is_separate || change.quad.graph == Id::NONE)
        });
        if !is_separate && old.homes.len() + new.homes.len() > 0 {
            changes = homes::at_home(changes, moved.collect(), old, new);
        }
        changes.sort_unstable();
        Self { changes, gains }
    }
}

/// The net change of all quads since `old`. The index follows it.
pub(super) fn changes_since(
    old: &Closure,
    state: &mut Snapshot,
    touched: &Touched,
    budget: &Budget,
) -> Result<Vec<Change>, Error> {
    let new = &mut state.closure;
    // The index is still that of `old`.
    new.index = Arc::default();
    let difference = diff(old, new, touched, budget)?;
    if let Some(mut index) = old.index.get().cloned() {
        let mut meter = budget.meter();
        for flip in difference.index {
            meter.count(1)?;
            index.set(flip.quad, flip.is_present);
        }
        new.index = Arc::new(OnceLock::from(index));
    }
    Ok(difference.changes)
}

/// Applies one transaction to the asserted quads. The contexts hear
/// of each quad, and a graph has the supplied facts of just the terms that it mentions.
pub(super) struct Editor<'a> {
    pub(super) state: &'a mut Snapshot,
    pub(super) contexts: &'a mut Contexts,
    pub(super) supply: &'a Supply,
    pub(super) meter: Meter<'a>,
}

impl Editor<'_> {
    /// A named graph is closed from its first quad to its last.
    pub(super) fn apply(mut self, edits: &FxHashMap<Quad, Edit>) -> Result<(), Error> {
        let mode = self.state.settings.graphs;
        let mut graphs = FxHashSet::default();
        for (&quad, &edit) in edits {
            self.meter.count(2)?;
            let is_named = quad.graph != Id::NONE;
            let is_shared = self.state.closure.shared.covers(quad);
            if is_shared {
                self.state.closure.shared.state(quad, edit);
            }
            // The default graph stays a home of each shared triple.
            if mode != Graphs::Separate && (is_named || !is_shared) {
                self.state_in_union(quad, edit);
            }
            if mode == Graphs::Separate || mode == Graphs::UnionAndNamed && is_named {
                if !self.contexts.is_open(quad.graph) {
                    self.contexts.open(&[quad.graph], &mut self.state.closure);
                    self.edit_standing(quad.graph, Edit::Insert)?;
                }
                if !is_shared {
                    self.edit(quad, edit);
                }
                graphs.insert(quad.graph);
            }
        }
        graphs.retain(|&graph| graph != Id::NONE && self.states_nothing(graph));
        self.finish(&graphs)
    }

    pub(super) fn conclude(mut self, conclusions: &Conclusions) -> Result<(), Error> {
        for &graph in &conclusions.opened {
            self.contexts.open(&[graph], &mut self.state.closure);
            self.edit_standing(graph, Edit::Insert)?;
        }
        for &(quad, edit) in &conclusions.quads {
            self.meter.count(2)?;
            if self.contexts.is_open(quad.graph) {
                self.edit_concluded(quad, edit);
            }
        }
        for &(quad, edit) in &conclusions.members {
            let members = &mut self.state.closure.concluded.members;
            members.set(quad, edit == Edit::Insert);
        }
        self.finish(&conclusions.closed.iter().copied().collect())
    }

    /// Ends the closures of `ended`, and brings the supply up to date.
    fn finish(mut self, ended: &FxHashSet<Id>) -> Result<(), Error> {
        for &graph in ended {
            let concluded = self.state.closure.concluded.all.clone();
            for quad in concluded.range(&[graph]) {
                self.edit_concluded(quad, Edit::Delete);
            }
            self.edit_standing(graph, Edit::Delete)?;
        }
        self.supply_touched()?;
        self.contexts.close(ended, &mut self.state.closure);
        Ok(())
    }

    fn states_nothing(&self, graph: Id) -> bool {
        let shared = &self.state.closure.shared;
        let concluded = self.state.closure.concluded.only.range(&[graph]);
        let mut concluded = concluded.filter(|quad| !quad.predicate.is_internal());
        let count = self.contexts.asserted_count(graph);
        let is_few = || count <= shared.len() + self.state.closure.concluded.only.count(&[graph]);
        is_few()
            && count == shared.len() + concluded.by_ref().count()
            && !shared.is_stated_in(graph)
    }

    /// Edits the quads that `graph` has for as long as it is closed.
    fn edit_standing(&mut self, graph: Id, edit: Edit) -> Result<(), Error> {
        let mut quads = self.contexts.mentions(&[graph]);
        quads.extend(self.state.closure.shared.in_graph(graph));
        for quad in quads {
            self.meter.count(2)?;
            self.edit(quad, edit);
        }
        Ok(())
    }

    /// States `quad` in its graph or takes it back, and lets the union follow.
    fn state_in_union(&mut self, quad: Quad, edit: Edit) {
        let closure = &mut self.state.closure;
        let in_union = quad.in_graph(Id::NONE);
        if !closure.homes.has(&quad.triple()) {
            if quad == in_union {
                return self.edit(quad, edit);
            } else if edit == Edit::Delete {
                return;
            }
            let is_asserted = closure.is_asserted(in_union);
            closure.homes.set(in_union, is_asserted);
        }
        closure.homes.set(quad, edit == Edit::Insert);
        let has_home = closure.homes.has(&quad.triple());
        self.edit(in_union, if has_home { Edit::Insert } else { Edit::Delete });
    }

    /// Asserts `quad` in a graph that is closed, or takes it back.
    fn edit(&mut self, quad: Quad, edit: Edit) {
        let concluded = &mut self.state.closure.concluded;
        if concluded.all.is_empty() || !concluded.all.contains(quad) {
            self.edit_store(quad, edit);
        } else if concluded.only.set(quad, edit == Edit::Delete) {
            self.contexts.touch(quad);
        }
    }

    fn edit_concluded(&mut self, quad: Quad, edit: Edit) {
        let closure = &mut self.state.closure;
        let is_insert = edit == Edit::Insert;
        if closure.concluded.all.set(quad, is_insert) && !closure.is_asserted(quad) {
            closure.concluded.only.set(quad, is_insert);
            self.edit_store(quad, edit);
        }
    }

    fn edit_store(&mut self, quad: Quad, edit: Edit) {
        if self.state.closure.asserted.edit(quad, edit) {
            self.contexts.edit(quad, edit);
        }
    }

    /// Supplies the facts of the terms that came into a graph, and takes back those of the terms
    /// that left.
    fn supply_touched(&mut self) -> Result<(), Error> {
        let supply = self.supply;
        // The list grows while it is read: a supplied fact mentions its object.
        let mut done = 0;
        while let Some(quad) = self.contexts.edited(done) {
            done += 1;
            self.meter.count(2)?;
            let skipped = if quad.predicate.is_internal() { 2 } else { 0 };
            for term in quad.triple().into_iter().skip(skipped) {
                if supply.concerns(term, self.state.dictionary.text(term)) {
                    let edit = if self.is_mentioned(quad.graph, term) {
                        Edit::Insert
                    } else {
                        Edit::Delete
                    };
                    for [predicate, object] in supply.facts(term, &mut self.state.dictionary)? {
                        self.edit(Quad::new(quad.graph, [term, predicate, object]), edit);
                    }
                }
            }
        }
        Ok(())
    }

    fn is_mentioned(&self, graph: Id, term: Id) -> bool {
        let closure = &self.state.closure;
        closure.asserted.incoming.has(&[graph, term])
            || closure.has_subject(graph, term)
            || closure.asserted.by_role.has(&[graph, term])
    }
}
