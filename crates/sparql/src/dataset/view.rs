//! The graphs that a request sees.

use std::time::Duration;

use hence_budget::{Budget, Lease};
use hence_core::{Error, Reasoner, Snapshot};
use hence_terms::vocabulary::{FIRST_MEMBER, VALUE};
use hence_terms::{Dataset, Id, Pile, Quad, text};
use oxrdf::NamedNode;
use rustc_hash::FxHashSet;

use crate::graphs::Graphs;
use crate::needs::Needs;

/// About the bytes that closing takes for each asserted quad, and that a closure holds for each of its own.
const CLOSING_BYTES: usize = 160;
const HELD_BYTES: usize = 18;

pub(crate) struct View {
    pub(crate) snapshot: Snapshot,
    pub(crate) default: Id,
    /// In order.
    pub(crate) named: Vec<Id>,
    /// The terms that have axioms only because the regime or the query names them.
    pub(crate) assumed: Vec<Id>,
    /// Counts a closure that only this request has.
    _lease: Option<Lease>,
}

/// The graphs that a request names, as far as the snapshot knows their names.
struct Choice {
    /// Those whose merge is the default graph. `None` for the snapshot's own.
    merged: Option<FxHashSet<Id>>,
    /// In order.
    named: Vec<Id>,
}

impl Choice {
    fn new(
        snapshot: &Snapshot,
        graphs: Option<&Graphs>,
        needs: &Needs,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let ids = |names: &[NamedNode]| -> FxHashSet<_> {
            names
                .iter()
                .filter_map(|name| snapshot.dictionary().id(&text::of(name)))
                .collect()
        };
        let mut named = match graphs.and_then(|graphs| graphs.named.as_deref()) {
            _ if !needs.uses_named => FxHashSet::default(),
            Some(names) => ids(names),
            None if snapshot.settings().graphs == hence_core::Graphs::Union
                && snapshot.has_named_graphs() =>
            {
                let mut meter = budget.meter();
                let graphs = snapshot
                    .stated()
                    .map(|quad| meter.count(1).map(|()| quad.graph));
                graphs.collect::<Result<_, _>>()?
            }
            None => snapshot.graphs().into_iter().collect(),
        };
        named.remove(&Id::NONE);
        let mut named = Vec::from_iter(named);
        named.sort_unstable();
        Ok(Self {
            merged: graphs.and_then(|graphs| graphs.default.as_deref()).map(ids),
            named,
        })
    }

    /// The one graph that is the default graph, unless that is a merge of several or of none.
    fn default(&self) -> Option<Id> {
        match &self.merged {
            Some(merged) => merged.iter().next().copied().filter(|_| merged.len() == 1),
            None => Some(Id::NONE),
        }
    }

    fn active(&self) -> impl Iterator<Item = Id> {
        self.default().into_iter().chain(self.named.iter().copied())
    }

    /// Whether an active graph may lack the axioms of the open-ended vocabulary with this `text`.
    fn lacks(&self, text: &str, snapshot: &Snapshot) -> bool {
        let (Some(term), Some(_)) = (snapshot.dictionary().id(text), self.default()) else {
            return true;
        };
        self.active()
            .any(|graph| !snapshot.has_node(graph, term) && !snapshot.mentions(graph, term))
    }

    /// The quads that the chosen graphs state, and those that their definitions give.
    fn quads(
        &self,
        snapshot: &Snapshot,
        budget: &Budget,
        lease: &mut Lease,
    ) -> Result<Pile, Error> {
        let mut meter = budget.meter();
        let mut pile = Pile::default();
        let mut push = |quad: Quad, is_chosen: bool| {
            if is_chosen {
                lease.grow(CLOSING_BYTES)?;
                pile.push(quad);
            }
            meter.count(1)
        };
        let is_union = snapshot.settings().graphs != hence_core::Graphs::Separate;
        if self.merged.is_none() {
            snapshot
                .asserted(Id::NONE)
                .chain(
                    snapshot
                        .defined()
                        .filter(|quad| is_union || quad.graph == Id::NONE)
                        .map(|quad| quad.in_graph(Id::NONE)),
                )
                .try_for_each(|quad| push(quad, true))?;
        }
        if !self.named.is_empty()
            || self
                .merged
                .as_ref()
                .is_some_and(|merged| !merged.is_empty())
        {
            for quad in snapshot.stated().chain(snapshot.defined()) {
                push(quad, self.named.binary_search(&quad.graph).is_ok())?;
                push(
                    quad.in_graph(Id::NONE),
                    self.merged
                        .as_ref()
                        .is_some_and(|merged| merged.contains(&quad.graph)),
                )?;
            }
        }
        Ok(pile)
    }
}

impl View {
    /// The view of `graphs`, or of the snapshot's own dataset. What the snapshot has not closed, such
    /// as a merge, or a graph with open-ended vocabulary that only the query has, is closed here.
    pub(crate) fn new(
        snapshot: &Snapshot,
        graphs: Option<&Graphs>,
        needs: &Needs,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let choice = Choice::new(snapshot, graphs, needs, budget)?;
        let extends_rdf = snapshot.program().regime.extends_rdf();
        let is_open = |text: &&String| {
            extends_rdf && text::is_open_vocabulary(text) && choice.lacks(text, snapshot)
        };
        let open: Vec<_> = needs.terms.iter().filter(is_open).collect();
        let mut assumed = Vec::from_iter(extends_rdf.then_some(FIRST_MEMBER));
        if let Some(default) = choice.default()
            && open.is_empty()
            && choice.active().all(|graph| snapshot.has_graph(graph))
        {
            return Ok(Self {
                snapshot: snapshot.clone(),
                default,
                named: choice.named,
                assumed,
                _lease: None,
            });
        }

        let mut lease = budget.lease();
        let quads = choice.quads(snapshot, budget, &mut lease)?;
        let mut dataset = Dataset::new(snapshot.dictionary().clone(), quads.0);
        dataset.schema = snapshot.schema();
        lease.grow(CLOSING_BYTES * dataset.schema.len() * (1 + choice.named.len()))?;
        for text in open {
            dataset.mentions.push(dataset.dictionary.intern(text)?);
        }
        assumed.extend(&dataset.mentions);
        let mut settings = snapshot.settings().clone();
        settings.graphs = hence_core::Graphs::Separate;
        settings.views = settings.views.and_then(|views| views.within_graphs());
        let watching = budget.watching_process(Duration::ZERO);
        let (snapshot, lease) = budget.wait_for(move || {
            let closed = Reasoner::close_within(&settings, dataset, &watching)?;
            let quads = closed.build_index_within(&watching)?;
            lease.shrink(usize::MAX);
            lease.grow(quads * HELD_BYTES)?;
            Ok::<_, Error>((closed, lease))
        })??;
        Ok(Self {
            snapshot,
            default: Id::NONE,
            named: choice.named,
            assumed,
            _lease: Some(lease),
        })
    }

    pub(crate) fn is_named(&self, graph: Id) -> bool {
        self.named.binary_search(&graph).is_ok()
    }

    /// Whether a value may have several spellings in `graph`.
    pub(crate) fn has_spellings(&self, graph: Id) -> bool {
        self.snapshot.settings().values && self.snapshot.has_role(graph, VALUE)
    }
}
