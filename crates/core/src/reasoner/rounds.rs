//! The exchange between the reasoner and the kernel.
//!
//! The kernel gets only asserted triples and their witnesses, never what the tables derive, so it alone
//! decides what is still supported after a deletion. What it derives can make more roles matter to it.
//! Those are promoted, and another round runs.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Reasoner;
use super::context::{Witnesses, is_hierarchy};
use crate::kernel::{Fact, Output};
use crate::rules::{Need, Role};
use crate::terms::vocabulary::TRANSITIVE;
use crate::terms::{Id, Quad};
use crate::{Error, parallel};

impl Reasoner {
    /// Brings the stale tables up to date, and runs the kernel if it has news. Says whether it had.
    pub(super) fn round(&mut self, witnesses: Witnesses) -> Result<bool, Error> {
        self.review(witnesses);
        if !self.any(!self.updates.is_empty())? {
            return Ok(false);
        }
        if self.kernel.reads_literals && !self.is_alone() {
            let terms = self.updates.iter().flat_map(|(fact, _)| fact.quad().triple());
            let literals = self.fetch(terms.filter(|term| term.is_literal()).collect(), true)?;
            self.state.dictionary.borrow(literals);
        }
        let mut output = self.kernel.round(&std::mem::take(&mut self.updates), &self.state.dictionary)?;
        if !self.is_alone() {
            output.facts = self.distribute(&output.facts)?;
        }
        self.absorb(output);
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
            let (schema, data) =
                quads.partition(|quad| is_hierarchy(quad.predicate) || quad.predicate == TRANSITIVE);
            let quads = [self.gather(schema)?, self.route(data, |quad| share.home(quad))?].concat();
            arrived.extend(quads.into_iter().map(|quad| (Fact::new(quad, is_indirect), 1)));
        }
        Ok(arrived)
    }

    fn review(&mut self, witnesses: Witnesses) {
        let is_alone = self.is_alone();
        let stale = self.stale.drain().filter_map(|graph| self.contexts.remove_entry(&graph)).collect();
        let reviews = parallel::map(self.state.closure.workers, stale, |(graph, mut context)| {
            let review = context.review(witnesses, is_alone);
            (graph, context, review)
        });
        let mut promoted = FxHashSet::default();
        for (graph, context, review) in reviews {
            self.contexts.insert(graph, context);
            let given = review
                .updates
                .into_iter()
                .map(|(triple, diff)| (Fact::new(Quad::new(graph, triple), false), diff));
            self.updates.extend(given);
            promoted.extend(review.promoted.into_iter().map(|role| (graph, role)));
            self.index_edges(graph, &review.table.paths);
            Arc::make_mut(&mut self.state.closure.tables).insert(graph, Arc::new(review.table));
            if let Some(changes) = &mut self.changes {
                changes.touched.tables.insert(graph);
            }
        }
        self.promote(&promoted);
    }

    fn promote(&mut self, roles: &FxHashSet<(Id, Role)>) {
        let closure = &self.state.closure;
        let quads = match &self.changes {
            _ if roles.is_empty() => return,
            Some(changes) => {
                roles.iter().flat_map(|&(graph, role)| role.quads(graph, &changes.by_role)).collect()
            }
            None => {
                let is_promoted = |quad: &Quad| roles.contains(&(quad.graph, Role::of(quad.triple())));
                closure
                    .asserted
                    .map_blocks(closure.workers, |quads| quads.filter(is_promoted).collect::<Vec<_>>())
                    .concat()
            }
        };
        self.updates.extend(quads.into_iter().map(|quad| (Fact::new(quad, false), 1)));
    }

    /// Makes the edges of `graph` those of the predicates in `paths`.
    fn index_edges(&mut self, graph: Id, paths: &[Id]) {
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
            let edges = closure.direct.range(&[graph]).filter(|quad| is_new(&quad.predicate)).collect();
            closure.edges.extend(edges, closure.workers);
        }
    }

    pub(super) fn absorb(&mut self, output: Output) {
        for (request, diff) in output.requests {
            let graph = request.0.0;
            if self
                .contexts
                .get_mut(&graph)
                .is_some_and(|context| context.schema.update(&self.plan, &request, diff))
            {
                self.stale.insert(graph);
            }
        }
        let closure = &mut self.state.closure;
        let [mut direct, mut indirect, mut edges] = [const { Vec::new() }; 3];
        for (fact, diff) in output.facts {
            let quad = fact.quad();
            if let Some(changes) = &mut self.changes {
                changes.touched.kernel.push(quad);
            }
            if let (TRANSITIVE, Some(context)) = (quad.predicate, self.contexts.get_mut(&quad.graph)) {
                _ = if diff > 0 {
                    context.transitive.insert(quad.subject)
                } else {
                    context.transitive.remove(&quad.subject)
                };
                context.schema.want((Role::of_predicate(quad.subject), Need::Edges), diff);
                self.stale.insert(quad.graph);
            }
            let is_edge = !fact.is_indirect() && closure.table(quad.graph).paths.contains(&quad.predicate);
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
