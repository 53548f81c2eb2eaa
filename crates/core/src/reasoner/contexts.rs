//! The graphs that are closed. Each has a context, and a table that is current unless the graph is
//! stale. The kernel has, or is about to get, just what the contexts say.

use std::collections::BTreeSet;
use std::sync::Arc;

use hence_terms::vocabulary::{MENTIONED, TRANSITIVE};
use hence_terms::{Edit, Id, Pile, Quad, Stripe, parallel};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Context, Origin, Reviewing, Witnesses};
use super::links::Linking;
use super::lists::Listing;
use super::orders::Orders;
use super::peers::Peers;
use super::promotion::{give, promote};
use crate::Error;
use crate::closure::{Closure, Regrouped, Touched};
use crate::kernel::{Amendments, Batches, Fact, Report, Support};
use crate::plan::relation::{CLOSED, JOINED};
use crate::plan::{Layer, Plan, Role};

/// After so many rounds in a row have each found more hot roles, the whole schema is searched.
const PATIENCE: usize = 4;

/// What each graph starts from.
pub(super) struct Start {
    context: Context,
    /// The stored facts of the default graph that the kernel takes as common to all. `None` if it
    /// has none, and each graph gets the axioms.
    common: Option<Vec<Fact>>,
}

impl Start {
    pub(super) fn from_axioms(plan: &Plan) -> Self {
        Self {
            context: Context::new(plan),
            common: None,
        }
    }
}

pub(super) struct Contexts {
    pub(super) plan: Arc<Plan>,
    start: Start,
    /// The terms that count as mentioned in every graph.
    pub(super) mentions: Vec<Id>,
    contexts: FxHashMap<Id, Context>,
    /// The graphs whose roles or schema have changed since their tables were made.
    stale: FxHashSet<Id>,
    /// The graphs whose hints may have to change.
    unsettled: BTreeSet<Id>,
    /// The number of reviews that have found hot roles since the kernel last came to rest.
    warmings: usize,
    orders: Orders,
    /// Where the closure may differ from the one before the transaction. `None` outside one.
    pub(super) touched: Option<Touched>,
}

impl Contexts {
    pub(super) fn new(plan: Arc<Plan>, start: Start, mentions: Vec<Id>, stripe: Stripe) -> Self {
        Self {
            orders: Orders::new(&plan, stripe),
            plan,
            start,
            mentions,
            contexts: FxHashMap::default(),
            stale: FxHashSet::default(),
            unsettled: BTreeSet::new(),
            warmings: 0,
            touched: None,
        }
    }

    /// The `closure` of an empty graph as a start, so that many graphs need not each derive it.
    /// `None` if it has equal terms.
    pub(super) fn into_start(mut self, closure: &Closure) -> Option<Start> {
        let context = self
            .contexts
            .remove(&Id::NONE)
            .filter(|context| context.links.is_empty())?;
        Some(Start {
            context: context.into_start(),
            common: Some(stored_facts(closure, Id::NONE)),
        })
    }

    pub(super) fn is_open(&self, graph: Id) -> bool {
        self.contexts.contains_key(&graph)
    }

    pub(super) fn asserted_count(&self, graph: Id) -> usize {
        self.contexts[&graph].len
    }

    /// The quads that say of each term that counts as mentioned that it is, in each of `graphs`.
    pub(super) fn mentions(&self, graphs: &[Id]) -> Vec<Quad> {
        let of_graph = |&graph: &Id| {
            self.mentions
                .iter()
                .map(move |&term| Quad::new(graph, [term, MENTIONED, term]))
        };
        graphs.iter().flat_map(of_graph).collect()
    }

    /// Starts the closures of `graphs`. Their [mentions](Self::mentions) are still to be asserted.
    pub(super) fn open(&mut self, graphs: &[Id], closure: &mut Closure) {
        let mut facts = Vec::new();
        for &graph in graphs {
            self.contexts.insert(graph, self.start.context.clone());
            self.stale.insert(graph);
            if let Some(common) = &self.start.common {
                facts.extend(common.iter().map(|&fact| {
                    (
                        Fact {
                            quad: fact.quad.in_graph(graph),
                            ..fact
                        },
                        1,
                    )
                }));
            } else {
                for &axiom in &self.plan.axioms {
                    self.orders.give_once(
                        Fact::direct(Quad::new(graph, axiom)),
                        Support::Stored,
                        1,
                    );
                }
            }
        }
        self.absorb(facts, closure);
    }

    /// Drops `graphs`, which have no asserted quads any more, with all that was derived in them.
    pub(super) fn close(&mut self, graphs: &FxHashSet<Id>, closure: &mut Closure) {
        self.orders
            .given
            .retain_graphs(|graph| !graphs.contains(&graph));
        for &graph in graphs {
            let facts = stored_facts(closure, graph);
            self.absorb(facts.into_iter().map(|fact| (fact, -1)).collect(), closure);
            let ungrouped = closure.aliases.entries(&[graph]).map(|entry| Regrouped {
                term: entry.subject,
                before: Some(entry.object),
                after: None,
            });
            closure
                .aliases
                .regroup(graph, &Vec::from_iter(ungrouped), 1);
            if let Some(context) = self.contexts.remove(&graph) {
                self.orders
                    .amendments
                    .removed
                    .extend(context.lists.clauses().map(|number| (graph, number)));
            }
            self.orders.amendments.forgotten.push(graph);
            Arc::make_mut(&mut closure.tables).remove(&graph);
            if let Some(touched) = &mut self.touched {
                touched.tables.insert(graph);
            }
        }
    }

    /// Counts triples of `role` in or out, and says whether they are the first or the last.
    pub(super) fn count(&mut self, graph: Id, role: Role, origin: Origin, diff: isize) -> bool {
        let has_changed = self
            .contexts
            .get_mut(&graph)
            .is_some_and(|context| context.count(role, origin, diff));
        if has_changed {
            self.stale.insert(graph);
        }
        has_changed
    }

    /// Hears that `quad` has been asserted or taken back.
    pub(super) fn edit(&mut self, quad: Quad, edit: Edit) {
        let Some(context) = self.contexts.get(&quad.graph) else {
            return;
        };
        let role = Role::of(quad.triple());
        let diff = if edit == Edit::Insert { 1 } else { -1 };
        give(quad, context.extent(role), diff, &mut self.orders.given);
        self.count(quad.graph, role, Origin::Input, diff.into());
        self.touch(quad);
    }

    /// Hears that the status of `quad` may have changed.
    pub(super) fn touch(&mut self, quad: Quad) {
        if let Some(touched) = &mut self.touched {
            touched.asserted.push(quad);
        }
    }

    /// The quad of this `number` among those that the transaction has edited.
    pub(super) fn edited(&self, number: usize) -> Option<Quad> {
        self.touched.as_ref()?.asserted.get(number).copied()
    }

    pub(super) fn review_all(&mut self) {
        self.stale.extend(self.contexts.keys());
    }

    /// Brings the hints and the stale tables up to date, and returns what the kernel gets next.
    pub(super) fn review(
        &mut self,
        witnesses: Witnesses,
        closure: &mut Closure,
    ) -> Result<(Vec<Batches>, Amendments), Error> {
        for graph in std::mem::take(&mut self.unsettled) {
            self.review_hints(graph, closure)?;
        }
        let stripe = closure.share.stripe;
        let reviewing = Reviewing {
            plan: &self.plan,
            aliases: &closure.aliases,
            witnesses,
            has_edges: &|predicate| Peers::sees_all(stripe, &self.plan, predicate),
            looks_ahead: self.warmings >= PATIENCE,
        };
        let stale = self
            .stale
            .drain()
            .filter_map(|graph| self.contexts.remove_entry(&graph));
        let reviews = parallel::map(closure.workers, stale.collect(), |(graph, mut context)| {
            let review = context.review(graph, reviewing);
            (graph, context, review)
        });
        let mut promotions = FxHashMap::default();
        for (graph, context, review) in reviews {
            self.contexts.insert(graph, context);
            for (witness, diff) in review.witnesses {
                self.orders.witness(graph, witness, diff);
            }
            for predicate in review.joined {
                self.orders.hint(graph, [predicate, JOINED, predicate], 1);
            }
            for (predicate, diff) in review.closed {
                self.orders
                    .hint(graph, [predicate, CLOSED, predicate], diff);
            }
            self.orders
                .amendments
                .warmed
                .extend(review.warmed.into_iter().map(|role| (graph, role)));
            promotions.extend(
                review
                    .promoted
                    .into_iter()
                    .map(|(role, promotion)| ((graph, role), promotion)),
            );
            Arc::make_mut(&mut closure.tables).insert(graph, Arc::new(review.table));
            if let Some(touched) = &mut self.touched {
                touched.tables.insert(graph);
            }
        }
        self.warmings += usize::from(!self.orders.amendments.warmed.is_empty());
        let mut given = promote(&promotions, closure);
        given.push(std::mem::take(&mut self.orders.given));
        Ok((given, std::mem::take(&mut self.orders.amendments)))
    }

    /// Hears that the kernel has nothing more to do.
    pub(super) fn rest(&mut self) {
        self.warmings = 0;
    }

    fn review_hints(&mut self, graph: Id, closure: &mut Closure) -> Result<(), Error> {
        let Some(context) = self.contexts.get_mut(&graph) else {
            return Ok(());
        };
        let Context {
            schema,
            reported,
            links,
            cycles,
            lists,
            joined,
            ..
        } = context;
        let news = std::mem::take(&mut reported.news);
        let plan = &*self.plan;
        let orders = &mut self.orders;
        let regrouped = links.review(
            &news,
            Linking {
                graph,
                plan,
                reported,
                aliases: &mut closure.aliases,
                orders,
                asserted: (closure.share.stripe.processes == 1)
                    .then(|| closure.asserted.quads.cursor()),
                joined,
                workers: closure.workers,
            },
        );
        let mut is_stale = regrouped
            .iter()
            .any(|&term| closure.table(graph).depends_on(term));
        for &of_predicate in &plan.cycles {
            cycles.review(graph, of_predicate, &news, reported, orders);
        }
        for news in news.iter().filter(|news| news.triple[1] == TRANSITIVE) {
            let predicate = news.triple[0];
            is_stale = true;
            if news.has_come {
                schema.transitive.insert(predicate);
            } else {
                schema.transitive.remove(&predicate);
            }
        }
        is_stale |= lists.review(
            &news,
            &regrouped,
            Listing {
                graph,
                plan,
                reported,
                aliases: &closure.aliases,
                schema,
                orders,
            },
        )?;
        if is_stale
            || regrouped
                .iter()
                .any(|term| schema.transitive.contains(term))
        {
            self.stale.insert(graph);
        }
        if links.is_waiting() {
            self.unsettled.insert(graph);
        }
        if let Some(touched) = &mut self.touched {
            touched
                .regrouped
                .extend(regrouped.into_iter().map(|term| [graph, term]));
        }
        Ok(())
    }

    /// Takes in the `reports` of a round, which are in order.
    pub(super) fn absorb_reports(&mut self, reports: Vec<((Id, Report), i64)>) {
        for reports in reports.chunk_by(|((one, _), _), ((other, _), _)| one == other) {
            let ((graph, _), _) = reports[0];
            let Some(context) = self.contexts.get_mut(&graph) else {
                continue;
            };
            let mut is_stale = false;
            let mut triples = Vec::new();
            for &((_, report), diff) in reports {
                match report {
                    Report::Linear(rule) => is_stale |= context.schema.count_linear(rule, diff),
                    Report::Want(want) => is_stale |= context.schema.count_want(want, diff),
                    Report::Triple(triple) => triples.push((triple, diff)),
                }
            }
            if is_stale {
                self.stale.insert(graph);
            }
            if !triples.is_empty() {
                context.reported.count(triples);
                self.unsettled.insert(graph);
            }
        }
    }

    /// Stores the kernel's facts that came, and drops those that went. Returns a witness for each
    /// role that has come into use or gone out of it.
    pub(super) fn absorb(&mut self, facts: Vec<(Fact, i8)>, closure: &mut Closure) -> Vec<Quad> {
        let [mut direct, mut indirect] = <[Pile; 2]>::default();
        let mut counts = FxHashMap::<_, isize>::default();
        for (Fact { quad, layer }, diff) in facts {
            let (store, pile) = match layer {
                Layer::Indirect => (&mut closure.indirect, &mut indirect),
                _ => (&mut closure.direct, &mut direct),
            };
            if diff > 0 {
                pile.push(quad);
            } else {
                store.edit(quad, Edit::Delete);
            }
            *counts
                .entry((quad.graph, Role::of(quad.triple())))
                .or_default() += isize::from(diff);
            if let Some(touched) = &mut self.touched {
                touched.derived.push(quad);
            }
        }
        closure.direct.extend(direct, closure.workers);
        closure.indirect.extend(indirect, closure.workers);
        counts.retain(|&(graph, role), &mut count| {
            count != 0 && self.count(graph, role, Origin::Kernel, count)
        });
        counts
            .into_keys()
            .map(|(graph, role)| Quad::new(graph, role.witness()))
            .collect()
    }
}

fn stored_facts(closure: &Closure, graph: Id) -> Vec<Fact> {
    let direct = closure.direct.quads.range(&[graph]).map(Fact::direct);
    direct
        .chain(closure.indirect.quads.range(&[graph]).map(|quad| Fact {
            quad,
            layer: Layer::Indirect,
        }))
        .collect()
}
