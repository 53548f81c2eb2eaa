//! The bodies that have something to catch up with.

use std::collections::BTreeSet;

use hence_core::Snapshot;
use hence_terms::{Id, Quad};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::difference::{Trigger, Work};
use crate::account::Layout;
use crate::algebra::Polarity;
use crate::dependencies::Reader;
use crate::graphs::{Side, in_slot};
use crate::tables::{Key, Tick};

#[derive(Default)]
pub(super) struct Agenda {
    work: FxHashMap<(usize, Side), Work>,
    /// The strata that have work.
    pub(super) strata: BTreeSet<usize>,
}

/// Tells the readers of what has changed since one state.
pub(super) struct Notice<'n> {
    pub(super) agenda: &'n mut Agenda,
    pub(super) layout: &'n Layout,
    pub(super) before: &'n Snapshot,
    pub(super) tick: Tick,
}

impl Agenda {
    /// One on which each body has all to do.
    pub(super) fn new(layout: &Layout) -> Self {
        let bodies = 0..layout.program.bodies.len();
        let sides =
            bodies.flat_map(|body| layout.sides(body).iter().map(move |&side| (body, side)));
        Self {
            work: sides.map(|key| (key, Work::All)).collect(),
            strata: (0..layout.plan.strata.len()).collect(),
        }
    }

    pub(super) fn take(&mut self, body: usize, side: Side) -> Option<Work> {
        self.work.remove(&(body, side))
    }

    pub(super) fn has(&self, bodies: &[usize], side: Side) -> bool {
        bodies
            .iter()
            .any(|&body| self.work.contains_key(&(body, side)))
    }
}

impl Notice<'_> {
    /// `quad` has come or gone.
    pub(super) fn changed(&mut self, quad: Quad) {
        self.tell(quad, false);
    }

    /// `quad` has lost a derivation.
    pub(super) fn shaken(&mut self, quad: Quad) {
        self.tell(quad, true);
    }

    fn tell(&mut self, quad: Quad, is_shaken: bool) {
        if !quad.is_legal() {
            return;
        }
        let layout = self.layout;
        let (graph, side_of_quad) = layout.graphs.locate(quad.graph);
        let has_twin = layout.graphs.twin(graph).is_some();
        layout
            .readers
            .of_pattern(graph, quad.triple(), |reader, _| {
                let stratum = layout.plan.stratum(reader.body);
                for &side in layout.sides(reader.body) {
                    let is_own = !has_twin || side == side_of_quad;
                    let is_opposite = !has_twin || (side != side_of_quad) == stratum.is_doubtful;
                    let is_read = match reader.polarity {
                        Polarity::Negative => is_opposite && !is_shaken,
                        Polarity::Both if !is_shaken => is_own || is_opposite,
                        _ => is_own && (stratum.is_recursive || !is_shaken),
                    };
                    if is_read {
                        let values =
                            smallvec![in_slot(graph), quad.subject, quad.predicate, quad.object];
                        self.add(reader, side, values, is_shaken);
                    }
                }
            });
    }

    /// `graph` has begun or ended.
    pub(super) fn graph(&mut self, graph: Id) {
        for reader in self.layout.readers.of_graph(graph) {
            self.add_to_each_side(reader, &[in_slot(graph)]);
        }
    }

    /// The rows of a group in the table of `body` have changed.
    pub(super) fn group(&mut self, body: usize, key: &Key) {
        for reader in self.layout.readers.of_table(body) {
            self.add_to_each_side(reader, key);
        }
    }

    fn add_to_each_side(&mut self, reader: Reader, values: &[Id]) {
        for &side in self.layout.sides(reader.body) {
            self.add(reader, side, values.into(), false);
        }
    }

    fn add(&mut self, reader: Reader, side: Side, values: SmallVec<[Id; 4]>, is_shaken: bool) {
        let work = self
            .agenda
            .work
            .entry((reader.body, side))
            .or_insert_with(|| {
                self.agenda
                    .strata
                    .insert(self.layout.plan.stratum_of[reader.body]);
                Work::Since {
                    snapshot: Box::new(self.before.clone()),
                    tick: self.tick,
                    triggers: Vec::new(),
                }
            });
        if let Work::Since { triggers, .. } = work {
            triggers.push(Trigger {
                leaf: reader.leaf,
                values,
                is_shaken,
            });
        }
    }
}
