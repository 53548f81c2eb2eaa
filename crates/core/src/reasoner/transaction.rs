//! Insertions and deletions, and the net change that they make.

use std::sync::{Arc, OnceLock};

use hence_terms::{Dictionary, Edit, Edits, Id, Order, Quad, QuadSet, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Witnesses;
use super::promotion::reasons;
use super::{Changes, Reasoner};
use crate::closure::{Change, Closure, Status, Touched, diff, incoming};
use crate::kernel::Fact;
use crate::rules::Role;
use crate::{Error, Graphs};

/// Changes that take effect together, or, if it is dropped, not at all. A graph is a set: the last
/// word about each quad counts.
pub struct Transaction<'a> {
    reasoner: &'a mut Reasoner,
    quads: FxHashMap<Quad, bool>,
}

impl Edits for Transaction<'_> {
    fn dictionary(&mut self) -> &mut Dictionary {
        &mut self.reasoner.state.dictionary
    }

    fn edit(&mut self, quad: Quad, edit: Edit) {
        self.quads.insert(quad, edit == Edit::Insert);
    }
}

impl Transaction<'_> {
    /// Applies the changes, and returns the net change of the closure's legal quads, in order. An
    /// asserted quad is reported in each graph that states it. The ids hold until the next transaction.
    pub fn commit(self) -> Result<Vec<Change>, Error> {
        self.reasoner.apply(self.quads)
    }
}

impl Reasoner {
    /// Builds what changes need. Otherwise the first transaction does.
    pub fn prepare_for_changes(&mut self) -> Result<(), Error> {
        if self.changes.is_none() {
            let closure = &self.state.closure;
            let quads = closure
                .asserted
                .map_blocks(closure.workers, Iterator::collect);
            let by_role = QuadSet::build(Order::Gpos, quads, closure.workers);
            self.stale.extend(self.contexts.keys());
            while self.round(Witnesses::Asserted)? {}
            self.changes = Some(Changes {
                by_role,
                touched: Touched::default(),
                sweep_at: self.next_sweep(),
            });
        }
        Ok(())
    }

    /// Starts a transaction.
    pub fn transaction(&mut self) -> Result<Transaction<'_>, Error> {
        self.prepare_for_changes()?;
        if self
            .changes
            .as_ref()
            .is_some_and(|changes| self.state.dictionary.len() >= changes.sweep_at)
        {
            self.sweep();
        }
        Ok(Transaction {
            reasoner: self,
            quads: FxHashMap::default(),
        })
    }

    /// A sweep reads all quads, so it waits for a number of new terms in proportion to them.
    fn next_sweep(&self) -> usize {
        self.state.dictionary.len() + 4096 + self.state.closure.asserted.len() / 64
    }

    /// Frees the terms that nothing uses any more.
    fn sweep(&mut self) {
        let closure = &self.state.closure;
        let mut is_live = vec![false; self.state.dictionary.index_bound()];
        for quad in closure.asserted.range(&[]).chain(closure.homes.range(&[])) {
            quad.triple()
                .into_iter()
                .chain([quad.graph])
                .for_each(|term| is_live[term.index()] = true);
        }
        self.state
            .program
            .terms()
            .for_each(|term| is_live[term.index()] = true);
        self.state.dictionary.retain(|term| is_live[term.index()]);

        let sweep_at = self.next_sweep();
        self.changes
            .iter_mut()
            .for_each(|changes| changes.sweep_at = sweep_at);
    }

    fn apply(&mut self, quads: FxHashMap<Quad, bool>) -> Result<Vec<Change>, Error> {
        let old = self.state.closure.clone();
        let mode = self.state.settings.graphs;
        let (mut graphs, mut moved) = (FxHashSet::default(), FxHashSet::default());
        for (quad, is_asserted) in quads {
            if mode != Graphs::Separate {
                self.state_in_union(quad, is_asserted);
                let has_homes = old.homes.len() + self.state.closure.homes.len() > 0;
                moved.extend(has_homes.then_some(quad.triple()));
            }
            if mode == Graphs::Separate || mode == Graphs::UnionAndNamed && quad.graph != Id::NONE {
                if !self.contexts.contains_key(&quad.graph) {
                    self.open(&[quad.graph])
                        .into_iter()
                        .for_each(|mention| self.assert(mention, true));
                }
                self.assert(quad, is_asserted);
                graphs.insert(quad.graph);
            }
        }
        graphs.retain(|graph| *graph != Id::NONE && self.contexts[graph].len == 0);
        let graphs = Vec::from_iter(graphs);
        self.give_axioms(&graphs, -1)
            .into_iter()
            .for_each(|mention| self.assert(mention, false));
        self.supply_touched()?;
        while self.round(Witnesses::Asserted)? {}
        for emptied in graphs {
            self.contexts.remove(&emptied);
            Arc::make_mut(&mut self.state.closure.tables).remove(&emptied);
        }

        let Some(Changes {
            by_role, touched, ..
        }) = &mut self.changes
        else {
            return Ok(Vec::new());
        };
        let new = &mut self.state.closure;
        let difference = diff(&old, new, &std::mem::take(touched), by_role);
        new.index = Arc::new(
            old.index
                .get()
                .cloned()
                .map_or_else(OnceLock::new, |mut index| {
                    difference
                        .index
                        .into_iter()
                        .for_each(|(quad, is_present)| _ = index.set(quad, is_present));
                    index.into()
                }),
        );
        let mut changes = difference.changes;
        changes.retain(|change| {
            change.quad.is_legal() && (mode == Graphs::Separate || change.quad.graph == Id::NONE)
        });
        if !moved.is_empty() {
            changes = at_home(changes, moved, &old, new);
        }
        changes.sort_unstable();
        Ok(changes)
    }

    /// States `quad` in its graph or takes it back, and lets the union follow.
    fn state_in_union(&mut self, quad: Quad, is_asserted: bool) {
        let (closure, in_union) = (&mut self.state.closure, quad.in_graph(Id::NONE));
        if !closure.homes.has(&quad.triple()) {
            if quad == in_union {
                return self.assert(quad, is_asserted);
            } else if !is_asserted {
                return;
            }
            closure
                .homes
                .set(in_union, closure.asserted.contains(in_union));
        }
        closure.homes.set(quad, is_asserted);
        let has_home = closure.homes.has(&quad.triple());
        self.assert(in_union, has_home);
    }

    /// Asserts `quad` in a graph that is closed, or takes it back.
    fn assert(&mut self, quad: Quad, is_asserted: bool) {
        let closure = &mut self.state.closure;
        let (Some(changes), Some(context)) =
            (&mut self.changes, self.contexts.get_mut(&quad.graph))
        else {
            return;
        };
        if !closure.asserted.set(quad, is_asserted) {
            return;
        }
        changes.touched.asserted.push(quad);
        changes.by_role.set(quad, is_asserted);
        closure.incoming.set(
            incoming(quad),
            changes
                .by_role
                .has(&[quad.graph, quad.predicate, quad.object]),
        );
        let (role, diff) = (Role::of(quad.triple()), if is_asserted { 1 } else { -1 });
        let count = reasons(
            quad,
            |role| context.promoted.contains(&role),
            |term| context.schema.linked.contains(&term).into(),
        );
        self.updates
            .extend((count > 0).then_some((Fact::new(quad, false), diff * count)));
        if context.count(role, diff) {
            self.stale.insert(quad.graph);
        }
    }

    /// Supplies the facts of the terms that came into a graph, and takes back those of the terms that left.
    fn supply_touched(&mut self) -> Result<(), Error> {
        // The list grows while it is read: a supplied fact mentions its object.
        let mut done = 0;
        while let Some(changes) = &self.changes
            && let Some(&quad) = changes.touched.asserted.get(done)
        {
            done += 1;
            let (graph, skipped) = (quad.graph, if quad.predicate.is_internal() { 2 } else { 0 });
            for term in quad.triple().into_iter().skip(skipped) {
                if self.supply.concerns(term, self.state.dictionary.text(term)) {
                    let is_mentioned = self.is_mentioned(graph, term);
                    for [predicate, object] in
                        self.supply.facts(term, &mut self.state.dictionary)?
                    {
                        self.assert(Quad::new(graph, [term, predicate, object]), is_mentioned);
                    }
                }
            }
        }
        Ok(())
    }

    fn is_mentioned(&self, graph: Id, term: Id) -> bool {
        let closure = &self.state.closure;
        closure.incoming.has(&[graph, term])
            || closure.has_subject(graph, term)
            || self
                .changes
                .as_ref()
                .is_some_and(|changes| changes.by_role.has(&[graph, term]))
    }
}

/// Moves the asserted side of each change of the union to the graphs that state the triple.
/// The homes of the triples in `moved` may have changed even where the union has not.
fn at_home(
    changes: Vec<Change>,
    mut moved: FxHashSet<Triple>,
    old: &Closure,
    new: &Closure,
) -> Vec<Change> {
    let mut triples = Vec::new();
    for change in changes {
        moved.remove(&change.quad.triple());
        triples.push((change.quad.triple(), [change.before, change.after]));
    }
    let still_asserted = moved
        .into_iter()
        .filter(|&triple| new.asserted.contains(Quad::new(Id::NONE, triple)));
    triples.extend(still_asserted.map(|triple| (triple, [Status::Asserted; 2])));
    let mut placed = FxHashMap::<Quad, [Status; 2]>::default();
    for (triple, statuses) in triples {
        for (side, state) in [old, new].into_iter().enumerate() {
            let homes = if statuses[side] == Status::Asserted {
                state.homes(triple).collect()
            } else {
                vec![Id::NONE]
            };
            for graph in homes {
                placed
                    .entry(Quad::new(graph, triple))
                    .or_insert([Status::Absent; 2])[side] = statuses[side];
            }
        }
    }
    let changed = placed
        .into_iter()
        .filter(|(_, [before, after])| before != after);
    changed
        .map(|(quad, [before, after])| Change {
            quad,
            before,
            after,
        })
        .collect()
}
