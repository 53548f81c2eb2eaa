//! All that the kernel holds of one graph.

use std::sync::OnceLock;

use hence_terms::Id;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::groups::Groups;
use super::hash::NodeMap;
use super::records::Upkeep;
use super::relation::{Record, Relation};
use super::triggers::Triggers;
use crate::plan::{Layer, Role};

type Predicates = NodeMap<SmallVec<[Id; 4]>>;

#[derive(Default)]
pub(super) struct Graph {
    /// For each layer, by predicate.
    relations: [FxHashMap<Id, Box<Relation>>; Layer::ALL.len()],
    /// The public predicates that each subject and each object has had. The first lookup that needs
    /// them finds them.
    predicates: [OnceLock<Predicates>; 2],
    /// The records that have gone since `predicates` was last dropped.
    gone: usize,
    pub(super) groups: Groups,
    /// The roles that lead to something which a join wants. A linear clause derives no others.
    pub(super) hot: FxHashSet<Role>,
    /// Those of the ground rules for this graph's lists.
    pub(super) triggers: Triggers,
}

fn note(predicates: &mut Predicates, side: usize, predicate: Id, records: &[Record]) {
    for record in records {
        let known = predicates.entry(record.pair[side]).or_default();
        if let Err(at) = known.binary_search(&predicate) {
            known.insert(at, predicate);
        }
    }
}

impl Graph {
    #[inline]
    pub(super) fn relation(&self, layer: Layer, predicate: Id) -> Option<&Relation> {
        self.relations[layer as usize]
            .get(&predicate)
            .map(|relation| &**relation)
    }

    /// The relations whose predicates a variable can match.
    pub(super) fn public(&self, layer: Layer) -> impl Iterator<Item = (Id, &Relation)> {
        let all = self.relations[layer as usize]
            .iter()
            .map(|(&predicate, relation)| (predicate, &**relation));
        all.filter(|(predicate, _)| !predicate.is_internal())
    }

    pub(super) fn has_facts(&self) -> bool {
        self.relations.iter().any(|relations| !relations.is_empty())
    }

    /// At least the public predicates that `node` has, as a subject on side 0 or an object on side 1.
    pub(super) fn predicates(&self, side: usize, node: Id) -> &[Id] {
        let all = self.predicates[side].get_or_init(|| {
            let mut all = Predicates::default();
            for (predicate, relation) in Layer::ALL.into_iter().flat_map(|layer| self.public(layer))
            {
                note(&mut all, side, predicate, relation.records());
            }
            all
        });
        all.get(&node).map_or(&[], |predicates| predicates)
    }

    /// Takes a relation out, so that a thread can write to it.
    pub(super) fn take(&mut self, layer: Layer, predicate: Id) -> Box<Relation> {
        self.relations[layer as usize]
            .remove(&predicate)
            .unwrap_or_default()
    }

    /// Puts a relation back, which had `known` records when it was taken.
    pub(super) fn put(
        &mut self,
        layer: Layer,
        predicate: Id,
        relation: Box<Relation>,
        known: usize,
    ) {
        for (side, predicates) in self.predicates.iter_mut().enumerate() {
            if let Some(predicates) = predicates.get_mut()
                && !predicate.is_internal()
            {
                note(predicates, side, predicate, &relation.records()[known..]);
            }
        }
        self.relations[layer as usize].insert(predicate, relation);
    }

    pub(super) fn end_iteration(&mut self, layer: Layer, predicate: Id, upkeep: Upkeep) {
        let relations = &mut self.relations[layer as usize];
        let Some(relation) = relations.get_mut(&predicate) else {
            return;
        };
        self.gone += relation.end_iteration(upkeep);
        if relation.is_empty() {
            relations.remove(&predicate);
        }
        let nodes = self
            .predicates
            .iter()
            .filter_map(OnceLock::get)
            .map(Predicates::len);
        if self.gone > 1024 + nodes.sum::<usize>() {
            self.predicates = Default::default();
            self.gone = 0;
        }
    }
}
