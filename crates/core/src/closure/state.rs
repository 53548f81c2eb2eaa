//! The sets that a state of the closure is made of.

use std::sync::{Arc, LazyLock, OnceLock};

use hence_terms::{Id, Order, Pile, Quad, QuadSet, Triple};
use rustc_hash::FxHashMap;

use super::{Share, Table};

/// A clone is cheap, and does not see later changes.
#[derive(Clone)]
pub(crate) struct Closure {
    /// The asserted triples of each graph that is closed, and the facts supplied about their terms.
    pub(crate) asserted: QuadSet,
    /// The objects of `asserted` with their predicates; see [`incoming`].
    pub(crate) incoming: QuadSet,
    /// For a union of graphs, the graphs that state each triple. A triple without an entry is stated in
    /// the default graph alone.
    pub(crate) homes: QuadSet,
    /// The kernel's direct facts.
    pub(crate) direct: QuadSet,
    /// The kernel's indirect facts.
    pub(crate) indirect: QuadSet,
    /// The direct facts of the predicates that have paths, by their objects.
    pub(crate) edges: QuadSet,
    pub(crate) tables: Arc<FxHashMap<Id, Arc<Table>>>,
    /// The closure without the paths, by predicate and object. The first lookup that needs it builds it.
    pub(crate) index: Arc<OnceLock<QuadSet>>,
    pub(crate) share: Arc<Share>,
    pub(crate) workers: usize,
}

/// The entry of [`Closure::incoming`] for `quad`.
pub(crate) fn incoming(quad: Quad) -> Quad {
    Quad {
        subject: Id::NONE,
        ..quad
    }
}

impl Closure {
    pub(crate) fn new(workers: usize, share: Share) -> Self {
        Self {
            asserted: QuadSet::new(Order::Gspo),
            incoming: QuadSet::new(Order::Gops),
            homes: QuadSet::new(Order::Spog),
            direct: QuadSet::new(Order::Gspo),
            indirect: QuadSet::new(Order::Gspo),
            edges: QuadSet::new(Order::Gpos),
            tables: Arc::default(),
            index: Arc::default(),
            share: Arc::new(share),
            workers,
        }
    }

    pub(crate) fn table(&self, graph: Id) -> &Table {
        static EMPTY: LazyLock<Table> = LazyLock::new(Table::default);
        self.tables.get(&graph).map_or(&EMPTY, |table| table)
    }

    /// Replaces the table of `graph`. The edges of the predicates that lose their paths are dropped,
    /// and those of the predicates that gain them go into `new_edges`.
    pub(crate) fn set_table(&mut self, graph: Id, table: Table, new_edges: &mut Pile) {
        let known = self.table(graph).paths.clone();
        for &predicate in &known {
            if !table.paths.contains(&predicate) {
                for edge in self.edges.clone().range(&[graph, predicate]) {
                    self.edges.set(edge, false);
                }
            }
        }
        let is_new = |predicate: &Id| table.paths.contains(predicate) && !known.contains(predicate);
        if table.paths.iter().any(is_new) {
            for quad in self.direct.range(&[graph]) {
                if is_new(&quad.predicate) {
                    new_edges.push(quad);
                }
            }
        }
        Arc::make_mut(&mut self.tables).insert(graph, Arc::new(table));
    }

    /// Whether `term` is the subject of an asserted triple of `graph`. The facts supplied about it do not count.
    pub(crate) fn has_subject(&self, graph: Id, term: Id) -> bool {
        self.asserted
            .between(&[graph, term, Id::FIRST_PUBLIC], &[graph, term])
            .next()
            .is_some()
    }

    /// The graphs that state `triple`, which the union has as asserted.
    pub(crate) fn homes(&self, triple: Triple) -> impl Iterator<Item = Id> + use<'_> {
        let homes = self.homes.range(&triple);
        homes
            .peek()
            .is_none()
            .then_some(Id::NONE)
            .into_iter()
            .chain(homes.map(|quad| quad.graph))
    }
}
