//! Chooses the leaders of equal terms.
//!
//! The links of a graph are a union-find forest without path compression. A link stays as long as
//! the kernel confirms it, because the equality that a later link rests on may have been derived
//! through it. The smaller tree goes under the larger, so a fact is copied only a few times.

use std::cmp::Reverse;

use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::orders::Orders;
use super::reported::Reported;
use crate::closure::{Aliases, Regrouped};
use crate::plan::Plan;
use crate::plan::relation::{EQUAL, LINK, MAY_LINK, NAMED};

#[derive(Clone, Default)]
pub(super) struct Links {
    /// The hints that the kernel has.
    parents: FxHashMap<Id, Id>,
    /// The number of terms in each tree, by its root.
    sizes: FxHashMap<Id, usize>,
    /// The terms whose hints were given for the last round.
    unconfirmed: Vec<Id>,
}

/// What one review of the links of a graph works with.
pub(super) struct Linking<'a> {
    pub(super) graph: Id,
    pub(super) plan: &'a Plan,
    pub(super) reported: &'a Reported,
    pub(super) aliases: &'a mut Aliases,
    pub(super) orders: &'a mut Orders,
    pub(super) workers: usize,
}

impl Linking<'_> {
    fn hint(&mut self, term: Id, parent: Id, diff: i8) {
        self.orders.hint(self.graph, [term, MAY_LINK, parent], diff);
        if self.plan.sees_names || !term.is_resource() || self.plan.named.contains(&term) {
            self.orders.hint(self.graph, [term, NAMED, term], diff);
        }
    }
}

impl Links {
    pub(super) fn is_empty(&self) -> bool {
        self.parents.is_empty()
    }

    pub(super) fn is_waiting(&self) -> bool {
        !self.unconfirmed.is_empty()
    }

    /// Brings the aliases up to date with the `news`, and hints at the links that are missing.
    /// Returns the terms of the groups that have changed.
    pub(super) fn review(&mut self, news: &[Triple], mut linking: Linking<'_>) -> Vec<Id> {
        let with = |predicate| news.iter().filter(move |triple| triple[1] == predicate);
        let mut starts: Vec<_> = with(EQUAL)
            .filter(|triple| triple[0] != triple[2])
            .map(|triple| triple[0])
            .collect();
        let mut touched = std::mem::take(&mut self.unconfirmed);
        touched.extend(with(LINK).map(|triple| triple[0]));
        touched.sort_unstable();
        touched.dedup();
        for term in touched {
            if let Some(&parent) = self.parents.get(&term)
                && !linking.reported.contains([term, LINK, parent])
            {
                self.parents.remove(&term);
                linking.hint(term, parent, -1);
                starts.push(term);
            }
        }
        let regrouped = self.regroup(
            with(LINK).flat_map(|triple| [triple[0], triple[2]]),
            &mut linking,
        );
        starts.sort_unstable();
        starts.dedup();
        self.unite(starts, &mut linking);
        regrouped
    }

    fn root(&self, mut term: Id) -> Id {
        while let Some(&parent) = self.parents.get(&term) {
            term = parent;
        }
        term
    }

    /// Gives each term that was in a group with one of `relinked` the root of its tree as its leader.
    fn regroup(
        &mut self,
        relinked: impl Iterator<Item = Id>,
        linking: &mut Linking<'_>,
    ) -> Vec<Id> {
        let graph = linking.graph;
        let mut relinked: Vec<_> = relinked.collect();
        relinked.sort_unstable();
        relinked.dedup();
        let mut leaders = FxHashSet::default();
        let mut changes = Vec::new();
        for term in relinked {
            match linking.aliases.group(graph, term) {
                None => changes.push(Regrouped {
                    term,
                    before: None,
                    after: None,
                }),
                Some(leader) if leaders.insert(leader) => {
                    let members = linking.aliases.members(graph, leader);
                    changes.extend(members.map(|term| Regrouped {
                        term,
                        before: Some(leader),
                        after: None,
                    }));
                }
                Some(_) => {}
            }
        }
        for change in &mut changes {
            self.sizes.remove(&change.term);
            change.after = Some(self.root(change.term));
        }
        for change in changes
            .iter()
            .filter(|change| change.after != Some(change.term))
        {
            *self
                .sizes
                .entry(change.after.unwrap_or(change.term))
                .or_insert(1) += 1;
        }
        for change in &mut changes {
            change.after = change.after.filter(|root| self.sizes.contains_key(root));
        }
        linking.aliases.regroup(graph, &changes, linking.workers);
        changes.into_iter().map(|change| change.term).collect()
    }

    /// Puts under one root all the roots that are said to be equal to one of `starts`. The kernel
    /// copies each equality up to the roots, so no other term need be looked at.
    fn unite(&mut self, starts: Vec<Id>, linking: &mut Linking<'_>) {
        let mut seen = FxHashSet::default();
        let mut roots = Vec::new();
        for start in starts {
            if self.parents.contains_key(&start) || !seen.insert(start) {
                continue;
            }
            roots.push(start);
            let mut done = 0;
            while let Some(&root) = roots.get(done) {
                let equal = linking.reported.objects(root, EQUAL);
                roots.extend(
                    equal.filter(|other| !self.parents.contains_key(other) && seen.insert(*other)),
                );
                done += 1;
            }
            let merit = |&root: &Id| {
                (
                    root.is_resource(),
                    self.sizes.get(&root).copied(),
                    Reverse(root),
                )
            };
            let leader = roots.iter().copied().max_by_key(merit).unwrap_or(start);
            for root in roots.drain(..).filter(|&root| root != leader) {
                self.parents.insert(root, leader);
                self.unconfirmed.push(root);
            }
        }
        // The kernel looks up the facts of each, and neighbouring ids share a cache line there.
        self.unconfirmed.sort_unstable();
        for &term in &self.unconfirmed {
            linking.hint(term, self.parents[&term], 1);
        }
    }
}
