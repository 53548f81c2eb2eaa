//! The sets that a state of the closure is made of.

use std::sync::{Arc, LazyLock, OnceLock};

use hence_terms::{Edit, Id, Order, Quad, QuadSet, Triple};
use rustc_hash::FxHashMap;

use super::aliases::Aliases;
use super::concluded::{Concluded, is_hidden};
use super::share::Share;
use super::shared::Shared;
use super::store::Store;
use super::table::Table;

/// A clone is cheap, and does not see later changes.
#[derive(Clone)]
pub(crate) struct Closure {
    /// The asserted triples of each graph that is closed, and the facts supplied about their terms.
    pub(crate) asserted: Store,
    /// The direct facts that the kernel had to derive, and the edges of transitive predicates.
    pub(crate) direct: Store,
    /// The indirect facts that the kernel had to derive.
    pub(crate) indirect: Store,
    /// For a union of graphs, the graphs that state each triple. A triple without an entry is
    /// stated in the default graph alone.
    pub(crate) homes: QuadSet,
    pub(crate) shared: Shared,
    pub(crate) concluded: Concluded,
    pub(crate) aliases: Aliases,
    pub(crate) tables: Arc<FxHashMap<Id, Arc<Table>>>,
    /// The bare closure without the paths, by predicate and object. The first lookup that needs it
    /// builds it.
    pub(crate) index: Arc<OnceLock<QuadSet>>,
    pub(crate) share: Arc<Share>,
    pub(crate) workers: usize,
}

impl Closure {
    pub(crate) fn new(workers: usize, share: Share) -> Self {
        Self {
            asserted: Store::default(),
            direct: Store::default(),
            indirect: Store::default(),
            homes: QuadSet::new(Order::Spog),
            shared: Shared::default(),
            concluded: Concluded::default(),
            aliases: Aliases::default(),
            tables: Arc::default(),
            index: Arc::default(),
            share: Arc::new(share),
            workers,
        }
    }

    /// The closure of the same asserted quads under no rule.
    pub(crate) fn without_inferences(&self) -> Self {
        let tables = self.tables.iter().filter(|&(&graph, _)| !is_hidden(graph));
        let tables = tables.map(|(&graph, table)| (graph, table.without_rules()));
        let mut asserted = self.asserted.clone();
        for graph in self.visible_graphs() {
            for quad in self.concluded.only.range(&[graph]) {
                asserted.edit(quad, Edit::Delete);
            }
        }
        let index = if asserted.has_roles() {
            OnceLock::from(asserted.by_role.clone())
        } else {
            OnceLock::new()
        };
        Self {
            asserted,
            concluded: Concluded::default(),
            direct: Store::default(),
            indirect: Store::default(),
            aliases: Aliases::default(),
            tables: Arc::new(tables.collect()),
            index: Arc::new(index),
            ..self.clone()
        }
    }

    /// In no order.
    pub(crate) fn visible_graphs(&self) -> impl Iterator<Item = Id> {
        self.tables
            .keys()
            .copied()
            .filter(|&graph| !is_hidden(graph))
    }

    /// Whether only a view has put `quad` among the asserted ones.
    #[inline]
    pub(crate) fn is_only_concluded(&self, quad: Quad) -> bool {
        !self.concluded.only.is_empty() && self.concluded.only.contains(quad)
    }

    pub(crate) fn is_asserted(&self, quad: Quad) -> bool {
        self.asserted.quads.contains(quad) && !self.is_only_concluded(quad)
    }

    pub(crate) fn stores(&self) -> [&Store; 3] {
        [&self.asserted, &self.direct, &self.indirect]
    }

    pub(crate) fn table(&self, graph: Id) -> &Table {
        static EMPTY: LazyLock<Table> = LazyLock::new(Table::default);
        self.tables.get(&graph).map_or(&EMPTY, |table| table)
    }

    /// Whether `term` is the subject of an asserted triple of `graph`. The facts supplied about it
    /// do not count.
    pub(crate) fn has_subject(&self, graph: Id, term: Id) -> bool {
        let mut public = self
            .asserted
            .quads
            .between(&[graph, term, Id::FIRST_PUBLIC], &[graph, term]);
        public.next().is_some()
    }

    /// The graphs that state `triple`, which the union has as asserted.
    pub(crate) fn homes(&self, triple: Triple) -> impl Iterator<Item = Id> + use<'_> {
        let homes = self.homes.range(&triple);
        let by_default = homes.peek().is_none().then_some(Id::NONE);
        by_default.into_iter().chain(homes.map(|quad| quad.graph))
    }
}
