//! Chooses the leaders of equal terms.
//!
//! The links of a graph are a union-find forest without path compression. A link stays as long as
//! the kernel confirms it, because the equality that a later link rests on may have been derived
//! through it. The smaller tree goes under the larger, so a fact is copied only a few times.

use std::cmp::Reverse;

use hence_terms::{Cursor, Id};
use rustc_hash::{FxHashMap, FxHashSet};

use super::orders::Orders;
use super::reported::{News, Reported};
use crate::closure::{Aliases, Regrouped};
use crate::plan::Plan;
use crate::plan::relation::{EQUAL, LINK, MAY_LINK, NAMED};

/// So many triples of a term tell its weight.
const WEIGHED: usize = 32;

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
    /// The asserted quads, unless other processes have some of them.
    pub(super) asserted: Option<Cursor<'a>>,
    /// The predicates whose facts are copied to the leaders.
    pub(super) joined: &'a FxHashSet<Id>,
    pub(super) workers: usize,
}

impl Linking<'_> {
    /// About how many facts are copied if `term` does not lead.
    fn weight(&mut self, term: Id) -> usize {
        let Some(asserted) = &mut self.asserted else {
            return 0;
        };
        let quads = asserted.range(&[self.graph, term]).take(WEIGHED);
        quads
            .filter(|quad| self.joined.contains(&quad.predicate))
            .count()
    }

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
    pub(super) fn review(&mut self, news: &[News], mut linking: Linking<'_>) -> Vec<Id> {
        let with = |predicate| news.iter().filter(move |news| news.triple[1] == predicate);
        let mut equal: Vec<[Id; 2]> = with(EQUAL)
            .filter(|news| news.has_come && news.triple[0] < news.triple[2])
            .map(|news| [news.triple[0], news.triple[2]])
            .collect();
        // Both lists are in order.
        let mut confirmed = with(LINK)
            .filter(|news| news.has_come)
            .map(|news| news.triple[0])
            .peekable();
        let mut unlinked = std::mem::take(&mut self.unconfirmed);
        unlinked.retain(|&term| {
            while confirmed.next_if(|&other| other < term).is_some() {}
            confirmed.peek() != Some(&term)
        });
        unlinked.extend(
            with(LINK)
                .filter(|news| !news.has_come)
                .map(|news| news.triple[0]),
        );
        for term in unlinked {
            if let Some(&parent) = self.parents.get(&term)
                && !linking.reported.contains([term, LINK, parent])
            {
                self.parents.remove(&term);
                linking.hint(term, parent, -1);
                equal.extend(
                    linking
                        .reported
                        .objects(term, EQUAL)
                        .map(|other| [term, other]),
                );
            }
        }
        let regrouped = self.regroup(
            with(LINK).flat_map(|news| [news.triple[0], news.triple[2]]),
            &mut linking,
        );
        self.unite(equal, &mut linking);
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
            if change.before.is_some() {
                self.sizes.remove(&change.term);
            }
            change.after = Some(self.root(change.term));
        }
        for change in &changes {
            if let Some(root) = change.after.filter(|&root| root != change.term) {
                *self.sizes.entry(root).or_insert(1) += 1;
            }
        }
        for change in &mut changes {
            if change.after == Some(change.term) && !self.sizes.contains_key(&change.term) {
                change.after = None;
            }
        }
        linking.aliases.regroup(graph, &changes, linking.workers);
        changes.into_iter().map(|change| change.term).collect()
    }

    /// Puts under one root all the roots that the pairs of `equal` connect. The kernel copies each
    /// equality up to the roots, so no other term need be looked at.
    fn unite(&mut self, mut equal: Vec<[Id; 2]>, linking: &mut Linking<'_>) {
        equal.retain(|pair| !pair.iter().any(|term| self.parents.contains_key(term)));
        let mut merit = |root: Id| {
            let size = self.sizes.get(&root).copied();
            (
                root.is_resource(),
                size,
                linking.weight(root),
                Reverse(root),
            )
        };
        // A forest of its own, in which the root of most merit is on top.
        let mut better = FxHashMap::with_capacity_and_hasher(equal.len(), Default::default());
        for pair in equal {
            let [one, other] = pair.map(|root| top(&mut better, root));
            if one != other {
                let [lower, higher] = if merit(one) < merit(other) {
                    [one, other]
                } else {
                    [other, one]
                };
                better.insert(lower, higher);
                self.unconfirmed.push(lower);
            }
        }
        self.parents.reserve(better.len());
        // The kernel looks up the facts of each, and neighbouring ids share a cache line there.
        self.unconfirmed.sort_unstable();
        for &term in &self.unconfirmed {
            let leader = top(&mut better, term);
            self.parents.insert(term, leader);
            linking.hint(term, leader, 1);
        }
    }
}

/// The root above `term`, which becomes the parent of all terms on the way.
fn top(parents: &mut FxHashMap<Id, Id>, mut term: Id) -> Id {
    let mut root = term;
    while let Some(&parent) = parents.get(&root) {
        root = parent;
    }
    while term != root {
        term = parents.insert(term, root).unwrap_or(root);
    }
    root
}
