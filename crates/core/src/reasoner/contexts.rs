//! The graphs that are closed. Each has a context, and a table that is current unless the graph is
//! stale. The kernel has, or is about to get, just what the contexts say.

use std::sync::Arc;

use hence_terms::vocabulary::{LINK, MENTIONED, TRANSITIVE};
use hence_terms::{Edit, Id, Pile, Quad, QuadSet, parallel};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Context, Witnesses};
use super::peers::Peers;
use super::promotion::Promotion;
use crate::closure::{Closure, Schema, Touched};
use crate::kernel::{Action, Fact, Request};
use crate::rules::{Need, Plan, Role};

/// What each graph starts from.
pub(super) struct Start {
    schema: Schema,
    /// Facts of the default graph, which the kernel takes as common to all.
    pub(super) facts: Vec<Fact>,
}

impl Start {
    /// Nothing derived: each graph gets the axioms, and the kernel does the rest.
    pub(super) fn from_axioms(plan: &Plan) -> Self {
        Self {
            schema: Schema::new(plan),
            facts: Vec::new(),
        }
    }
}

pub(super) struct Contexts {
    plan: Arc<Plan>,
    start: Start,
    /// The terms that count as mentioned in every graph.
    mentions: Vec<Id>,
    contexts: FxHashMap<Id, Context>,
    /// The graphs whose roles or schema have changed since their tables were made.
    stale: FxHashSet<Id>,
    /// The links that came or went since the last review.
    links: Vec<Quad>,
    /// What the kernel gets in its next round.
    updates: Vec<(Fact, isize)>,
    /// Where the closure may differ from the one before the transaction. `None` outside one.
    pub(super) touched: Option<Touched>,
}

impl Contexts {
    pub(super) fn new(plan: Arc<Plan>, start: Start, mentions: Vec<Id>) -> Self {
        Self {
            plan,
            start,
            mentions,
            contexts: FxHashMap::default(),
            stale: FxHashSet::default(),
            links: Vec::new(),
            updates: Vec::new(),
            touched: None,
        }
    }

    /// The `closure` of an empty graph as a start, so that many graphs need not each derive it.
    pub(super) fn into_start(mut self, closure: &Closure) -> Start {
        let Some(context) = self.contexts.remove(&Id::NONE) else {
            return self.start;
        };
        let direct = closure.direct.range(&[]).map(|quad| Fact::new(quad, false));
        let indirect = closure
            .indirect
            .range(&[])
            .map(|quad| Fact::new(quad, true));
        Start {
            schema: context.schema.into_fixed(),
            facts: direct.chain(indirect).collect(),
        }
    }

    pub(super) fn is_open(&self, graph: Id) -> bool {
        self.contexts.contains_key(&graph)
    }

    pub(super) fn is_empty(&self, graph: Id) -> bool {
        self.contexts[&graph].len == 0
    }

    /// Starts the closures of `graphs`, and returns the quads to assert in them.
    pub(super) fn open(&mut self, graphs: &[Id], closure: &mut Closure) -> Vec<Quad> {
        for &graph in graphs {
            self.contexts
                .insert(graph, Context::new(self.start.schema.clone()));
        }
        self.give_start(graphs, 1, closure)
    }

    /// Takes back what `graphs` started from, and returns the quads to delete in them.
    pub(super) fn close(&mut self, graphs: &[Id], closure: &mut Closure) -> Vec<Quad> {
        self.give_start(graphs, -1, closure)
    }

    /// Drops closed `graphs`, once the kernel has nothing of them.
    pub(super) fn forget(&mut self, graphs: &[Id], closure: &mut Closure) {
        for graph in graphs {
            self.contexts.remove(graph);
            Arc::make_mut(&mut closure.tables).remove(graph);
        }
    }

    fn give_start(&mut self, graphs: &[Id], diff: isize, closure: &mut Closure) -> Vec<Quad> {
        self.stale.extend(graphs);
        let common = self.start.facts.clone();
        self.absorb(
            in_each(graphs, &common).map(|(graph, fact)| (fact.in_graph(graph), diff)),
            closure,
        );
        if common.is_empty() {
            for (graph, axiom) in in_each(graphs, &self.plan.axioms) {
                self.updates
                    .push((Fact::new(Quad::new(graph, axiom), false), diff));
            }
        }
        in_each(graphs, &self.mentions)
            .map(|(graph, term)| Quad::new(graph, [term, MENTIONED, term]))
            .collect()
    }

    /// Counts triples of `role` in or out, and says whether the role came into use or went out of it.
    pub(super) fn count(&mut self, graph: Id, role: Role, diff: isize) -> bool {
        let Some(context) = self.contexts.get_mut(&graph) else {
            return false;
        };
        let has_changed = context.count(role, diff);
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
        let linked = |term| isize::from(context.schema.linked.contains(&term));
        let reasons = isize::from(context.promoted.contains(&role))
            + linked(quad.subject)
            + linked(quad.object);
        if reasons > 0 {
            self.updates.push((Fact::new(quad, false), diff * reasons));
        }
        self.count(quad.graph, role, diff);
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

    /// Brings the stale tables up to date, and returns what the kernel gets next.
    pub(super) fn review(
        &mut self,
        witnesses: Witnesses,
        closure: &mut Closure,
        by_role: Option<&QuadSet>,
    ) -> Vec<(Fact, isize)> {
        let mut promotion = self.relink(closure);
        let stripe = closure.share.stripe;
        let stale = self
            .stale
            .drain()
            .filter_map(|graph| self.contexts.remove_entry(&graph));
        let reviews = parallel::map(closure.workers, stale.collect(), |(graph, mut context)| {
            let review = context.review(witnesses, |predicate| Peers::sees_all(stripe, predicate));
            (graph, context, review)
        });
        let mut edges = Pile::default();
        for (graph, context, review) in reviews {
            self.contexts.insert(graph, context);
            for (triple, diff) in review.updates {
                self.updates
                    .push((Fact::new(Quad::new(graph, triple), false), diff));
            }
            promotion
                .roles
                .extend(review.promoted.into_iter().map(|role| (graph, role)));
            closure.set_table(graph, review.table, &mut edges);
            if let Some(touched) = &mut self.touched {
                touched.tables.insert(graph);
            }
        }
        closure.edges.extend(edges, closure.workers);
        promotion.updates(closure, by_role, &mut self.updates);
        std::mem::take(&mut self.updates)
    }

    /// Tells each graph which of its terms have a link now.
    fn relink(&mut self, closure: &Closure) -> Promotion {
        let mut promotion = Promotion::default();
        for Quad {
            graph,
            subject: term,
            ..
        } in self.links.drain(..)
        {
            let Some(context) = self.contexts.get_mut(&graph) else {
                continue;
            };
            if !closure.direct.has(&[graph, term, LINK]) {
                if context.schema.linked.remove(&term) {
                    promotion.linked.insert((graph, term), -1);
                }
            } else if context.schema.linked.insert(term) {
                promotion.linked.insert((graph, term), 1);
                if closure.table(graph).yields_object(term) {
                    self.stale.insert(graph);
                }
            }
        }
        promotion
    }

    pub(super) fn absorb_requests(&mut self, requests: Vec<(Request, isize)>, closure: &Closure) {
        for (mut request, diff) in requests {
            let ((graph, _), action) = &mut request;
            // A process that lacks some links cannot find the triples about them, so it gives all.
            if let Action::IndexPart(positions, _) = *action
                && !Peers::sees_all(closure.share.stripe, LINK)
            {
                *action = Action::Index(positions, Need::All);
            }
            let graph = *graph;
            if let Some(context) = self.contexts.get_mut(&graph)
                && context.schema.update(&self.plan, &request, diff)
            {
                self.stale.insert(graph);
            }
        }
    }

    /// Takes in the kernel's facts that came or went.
    pub(super) fn absorb(
        &mut self,
        facts: impl IntoIterator<Item = (Fact, isize)>,
        closure: &mut Closure,
    ) {
        let sees_links = Peers::sees_all(closure.share.stripe, LINK);
        let [mut direct, mut indirect, mut edges] = <[Pile; 3]>::default();
        for (fact, diff) in facts {
            let quad = fact.quad();
            if let Some(touched) = &mut self.touched {
                touched.kernel.push(quad);
            }
            if quad.predicate == LINK && sees_links {
                self.links.push(quad);
            }
            if quad.predicate == TRANSITIVE
                && let Some(context) = self.contexts.get_mut(&quad.graph)
            {
                context.update_transitive(quad.subject, diff);
                self.stale.insert(quad.graph);
            }
            let change = |set: &mut QuadSet, pile: &mut Pile| {
                if diff > 0 {
                    pile.push(quad);
                } else {
                    set.set(quad, false);
                }
            };
            if fact.is_indirect() {
                change(&mut closure.indirect, &mut indirect);
                continue;
            }
            change(&mut closure.direct, &mut direct);
            if closure.table(quad.graph).paths.contains(&quad.predicate) {
                change(&mut closure.edges, &mut edges);
            }
        }
        closure.direct.extend(direct, closure.workers);
        closure.indirect.extend(indirect, closure.workers);
        closure.edges.extend(edges, closure.workers);
    }
}

fn in_each<T: Copy>(graphs: &[Id], items: &[T]) -> impl Iterator<Item = (Id, T)> {
    graphs
        .iter()
        .flat_map(move |&graph| items.iter().map(move |&item| (graph, item)))
}
