//! The exchange between the reasoner and the kernel.
//!
//! The kernel gets only asserted triples and their witnesses, never what the tables derive, so it alone
//! decides what is still supported after a deletion. What it derives can make more roles matter to it.
//! Those are promoted, and another round runs.

use std::sync::Arc;

use hence_terms::parallel;
use hence_terms::vocabulary::{LINK, TRANSITIVE};
use hence_terms::{Id, Pile, Quad};
use rustc_hash::FxHashSet;

use super::Reasoner;
use super::context::{Witnesses, is_hierarchy};
use crate::Error;
use crate::kernel::{Action, Fact, Request};
use crate::rules::{Need, Role};

impl Reasoner {
    /// Brings the stale tables up to date, and runs the kernel if it has news. Says whether it had.
    pub(super) fn round(&mut self, witnesses: Witnesses) -> Result<bool, Error> {
        self.review(witnesses);
        if !self.any(!self.updates.is_empty())? {
            return Ok(false);
        }
        if self.kernel.reads_literals && !self.is_alone() {
            let terms = self
                .updates
                .iter()
                .flat_map(|(fact, _)| fact.quad().triple());
            let literals = self.fetch(terms.filter(|term| term.is_literal()).collect(), true)?;
            self.state.dictionary.borrow(literals);
        }
        let mut output = self
            .kernel
            .round(&std::mem::take(&mut self.updates), &self.state.dictionary)?;
        if !self.is_alone() {
            output.facts = self.distribute(&output.facts)?;
        }
        self.absorb_requests(output.requests);
        self.absorb(output.facts);
        Ok(true)
    }

    /// Sends each of the kernel's facts to its process, and the hierarchies to all. A cluster has no
    /// deletions, so facts only come.
    fn distribute(&mut self, facts: &[(Fact, isize)]) -> Result<Vec<(Fact, isize)>, Error> {
        let (share, mut arrived) = (Arc::clone(&self.state.closure.share), Vec::new());
        for is_indirect in [false, true] {
            let quads = facts
                .iter()
                .filter(|(fact, diff)| fact.is_indirect() == is_indirect && *diff > 0)
                .map(|(fact, _)| fact.quad());
            let (schema, data) = quads
                .partition(|quad| is_hierarchy(quad.predicate) || quad.predicate == TRANSITIVE);
            let quads = [
                self.gather(schema)?,
                self.route(data, |quad| share.home(quad))?,
            ]
            .concat();
            arrived.extend(
                quads
                    .into_iter()
                    .map(|quad| (Fact::new(quad, is_indirect), 1)),
            );
        }
        Ok(arrived)
    }

    fn review(&mut self, witnesses: Witnesses) {
        let (is_alone, linked) = (self.is_alone(), self.relink());
        let stale = self
            .stale
            .drain()
            .filter_map(|graph| self.contexts.remove_entry(&graph))
            .collect();
        let reviews = parallel::map(self.state.closure.workers, stale, |(graph, mut context)| {
            let review = context.review(witnesses, is_alone);
            (graph, context, review)
        });
        let (mut promoted, mut edges) = (FxHashSet::default(), Pile::default());
        for (graph, context, review) in reviews {
            self.contexts.insert(graph, context);
            let given = review
                .updates
                .into_iter()
                .map(|(triple, diff)| (Fact::new(Quad::new(graph, triple), false), diff));
            self.updates.extend(given);
            promoted.extend(review.promoted.into_iter().map(|role| (graph, role)));
            self.index_edges(graph, &review.table.paths, &mut edges);
            Arc::make_mut(&mut self.state.closure.tables).insert(graph, Arc::new(review.table));
            if let Some(changes) = &mut self.changes {
                changes.touched.tables.insert(graph);
            }
        }
        self.state
            .closure
            .edges
            .extend(edges, self.state.closure.workers);
        self.promote(&promoted, &linked);
    }

    /// Drops the edges of `graph` whose predicates are not in `paths`, and gathers those that are missing.
    fn index_edges(&mut self, graph: Id, paths: &[Id], missing: &mut Pile) {
        let closure = &mut self.state.closure;
        let known = closure.table(graph).paths.clone();
        for &predicate in known.iter().filter(|predicate| !paths.contains(predicate)) {
            closure
                .edges
                .clone()
                .range(&[graph, predicate])
                .for_each(|edge| _ = closure.edges.set(edge, false));
        }
        let is_new = |predicate: &Id| paths.contains(predicate) && !known.contains(predicate);
        if paths.iter().any(is_new) {
            closure
                .direct
                .range(&[graph])
                .filter(|quad| is_new(&quad.predicate))
                .for_each(|edge| missing.push(edge));
        }
    }

    fn absorb_requests(&mut self, requests: Vec<(Request, isize)>) {
        for (mut request, diff) in requests {
            // Each process would need all links, so in a cluster one link promotes every role.
            if let (Action::IndexPart(positions, _), false) = (&request.1, self.is_alone()) {
                request.1 = Action::Index(*positions, Need::All);
            }
            let graph = request.0.0;
            if self
                .contexts
                .get_mut(&graph)
                .is_some_and(|context| context.schema.update(&self.plan, &request, diff))
            {
                self.stale.insert(graph);
            }
        }
    }

    /// Takes in the kernel's facts that came or went.
    pub(super) fn absorb(&mut self, facts: impl IntoIterator<Item = (Fact, isize)>) {
        let closure = &mut self.state.closure;
        let [mut direct, mut indirect, mut edges] = <[Pile; 3]>::default();
        for (fact, diff) in facts {
            let quad = fact.quad();
            if let Some(changes) = &mut self.changes {
                changes.touched.kernel.push(quad);
            }
            if quad.predicate == LINK && closure.share.stripe.processes == 1 {
                self.link_ends.push((quad.graph, quad.subject));
            }
            if let (TRANSITIVE, Some(context)) =
                (quad.predicate, self.contexts.get_mut(&quad.graph))
            {
                _ = if diff > 0 {
                    context.transitive.insert(quad.subject)
                } else {
                    context.transitive.remove(&quad.subject)
                };
                context
                    .schema
                    .want((Role::of_predicate(quad.subject), Need::Edges), diff);
                self.stale.insert(quad.graph);
            }
            let is_edge =
                !fact.is_indirect() && closure.table(quad.graph).paths.contains(&quad.predicate);
            match (diff > 0, fact.is_indirect()) {
                (true, true) => indirect.push(quad),
                (true, false) => direct.push(quad),
                (false, true) => _ = closure.indirect.set(quad, false),
                (false, false) => _ = closure.direct.set(quad, false),
            }
            match is_edge {
                true if diff > 0 => edges.push(quad),
                true => _ = closure.edges.set(quad, false),
                false => {}
            }
        }
        closure.direct.extend(direct, closure.workers);
        closure.indirect.extend(indirect, closure.workers);
        closure.edges.extend(edges, closure.workers);
    }
}
