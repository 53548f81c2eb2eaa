//! The ground rules for the lists of one graph. A new one names only leaders. An old one stays as
//! long as its triples do, because the equality that outdates it may have been derived through it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

use hence_terms::{Id, Triple};
use rustc_hash::FxHashSet;

use super::orders::Orders;
use super::reported::Reported;
use crate::Error;
use crate::closure::{Aliases, Schema};
use crate::plan::{Instance, Plan};

#[derive(Clone, Default)]
pub(super) struct Lists {
    /// Each with the numbers of its clauses.
    instances: BTreeMap<Instance, Range<u32>>,
    /// The terms of the reported triples of lists.
    terms: FxHashSet<Id>,
}

/// What one review of the lists of a graph works with.
pub(super) struct Listing<'a> {
    pub(super) graph: Id,
    pub(super) plan: &'a Plan,
    pub(super) reported: &'a Reported,
    pub(super) aliases: &'a Aliases,
    pub(super) schema: &'a mut Schema,
    pub(super) orders: &'a mut Orders,
}

/// The predicates of the triples that make up the lists of `plan`, and of those that name them.
fn predicates(plan: &Plan) -> FxHashSet<Id> {
    let anchors = plan
        .lists
        .iter()
        .filter_map(|rule| rule.body[0].predicate());
    let lists = plan.lists.iter().filter_map(|rule| rule.list.as_ref());
    anchors
        .chain(lists.flat_map(|list| [list.first, list.rest]))
        .collect()
}

impl Lists {
    /// Adds and removes ground rules as the `news` and the `regrouped` terms demand. Says whether
    /// the schema changed.
    pub(super) fn review(
        &mut self,
        news: &[Triple],
        regrouped: &[Id],
        mut listing: Listing<'_>,
    ) -> Result<bool, Error> {
        let Listing {
            graph,
            plan,
            reported,
            aliases,
            ..
        } = listing;
        let predicates = predicates(plan);
        if !news.iter().any(|triple| predicates.contains(&triple[1]))
            && !regrouped.iter().any(|term| self.terms.contains(term))
        {
            return Ok(false);
        }
        self.terms = predicates
            .iter()
            .flat_map(|&predicate| reported.pairs(predicate))
            .flatten()
            .collect();
        let mut has_changed = false;
        self.instances.retain(|instance, clauses| {
            let holds = instance
                .triples(plan)
                .into_iter()
                .all(|triple| reported.contains(triple));
            if !holds {
                listing
                    .orders
                    .amendments
                    .removed
                    .extend(clauses.map(|number| (graph, number)));
                has_changed |= listing.count_wants(instance, -1);
            }
            holds
        });
        let leader = |term| aliases.leader(graph, term);
        let objects = |subject, predicate| reported.objects(subject, predicate).collect();
        for (number, rule) in plan.lists.iter().enumerate() {
            let (Some(list), Some(anchor)) = (&rule.list, rule.body[0].predicate()) else {
                continue;
            };
            for [subject, start] in reported
                .pairs(anchor)
                .filter(|&pair| pair.map(leader) == pair)
            {
                for cells in list.readings(start, objects, leader)? {
                    let instance = Instance {
                        rule: number,
                        subject,
                        cells,
                    };
                    if let Entry::Vacant(entry) = self.instances.entry(instance) {
                        has_changed |= listing.count_wants(entry.key(), 1);
                        let clauses = listing.add(entry.key())?;
                        entry.insert(clauses);
                    }
                }
            }
        }
        Ok(has_changed)
    }

    /// The numbers of all clauses.
    pub(super) fn clauses(&self) -> impl Iterator<Item = u32> {
        self.instances.values().flat_map(Range::clone)
    }
}

impl Listing<'_> {
    fn count_wants(&mut self, instance: &Instance, diff: i64) -> bool {
        let mut has_changed = false;
        for want in instance.wants(self.plan) {
            has_changed |= self.schema.count_want(want, diff);
        }
        has_changed
    }

    fn add(&mut self, instance: &Instance) -> Result<Range<u32>, Error> {
        let orders = &mut *self.orders;
        let first = orders.next_clause;
        for clause in instance.clauses(self.plan, &mut orders.hidden)? {
            orders
                .amendments
                .added
                .push((self.graph, orders.next_clause, clause));
            orders.next_clause += 1;
        }
        Ok(first..orders.next_clause)
    }
}
