//! The ground rules for the lists of one graph. A new one names only leaders. An old one stays as
//! long as its triples do, because the equality that outdates it may have been derived through it.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use hence_terms::{Id, Triple};
use rustc_hash::FxHashSet;

use super::orders::Orders;
use super::reported::{News, Reported};
use crate::Error;
use crate::closure::{Aliases, Schema};
use crate::plan::{Instance, Plan};

#[derive(Clone, Default)]
pub(super) struct Lists {
    /// Each with the numbers of its clauses.
    instances: BTreeMap<Instance, Range<u32>>,
    /// The reported triples of lists, each from its object to its subject.
    backwards: BTreeSet<Triple>,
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

/// The predicates of the triples that name the lists of `plan`.
fn anchors(plan: &Plan) -> impl Iterator<Item = (usize, Id)> {
    let rules = plan.lists.iter().enumerate();
    rules.filter_map(|(number, rule)| Some((number, rule.body[0].predicate()?)))
}

fn is_of_cell(plan: &Plan, predicate: Id) -> bool {
    let mut lists = plan.lists.iter().filter_map(|rule| rule.list.as_ref());
    lists.any(|list| list.first == predicate || list.rest == predicate)
}

impl Lists {
    /// Adds and removes ground rules as the `news` and the `regrouped` terms demand. Says whether
    /// the schema changed.
    pub(super) fn review(
        &mut self,
        news: &[News],
        regrouped: &[Id],
        mut listing: Listing<'_>,
    ) -> Result<bool, Error> {
        let mut has_changed = false;
        for (rule, subject) in self.touched(news, regrouped, &listing) {
            has_changed |= self.drop_broken(rule, subject, &mut listing);
            has_changed |= self.read(rule, subject, &mut listing)?;
        }
        Ok(has_changed)
    }

    /// The rules, each with a subject, whose lists may read differently now.
    fn touched(
        &mut self,
        news: &[News],
        regrouped: &[Id],
        listing: &Listing<'_>,
    ) -> BTreeSet<(usize, Id)> {
        let plan = listing.plan;
        let rules_of = |predicate: Id| {
            anchors(plan)
                .filter(move |&(_, anchor)| anchor == predicate)
                .map(|(rule, _)| rule)
        };
        let mut touched = BTreeSet::new();
        let mut nodes = Vec::new();
        for &News {
            triple: [subject, predicate, object],
            has_come,
        } in news
        {
            if predicate.is_hidden() {
                continue;
            } else if is_of_cell(plan, predicate) {
                nodes.push(subject);
            } else if rules_of(predicate).next().is_some() {
                touched.extend(rules_of(predicate).map(|rule| (rule, subject)));
            } else {
                continue;
            }
            if has_come {
                self.backwards.insert([object, predicate, subject]);
            } else {
                self.backwards.remove(&[object, predicate, subject]);
            }
        }
        if self.backwards.is_empty() {
            return touched;
        }
        for &term in regrouped {
            nodes.push(term);
            for (rule, anchor) in anchors(plan) {
                if listing.reported.objects(term, anchor).next().is_some() {
                    touched.insert((rule, term));
                }
            }
        }
        let mut seen = FxHashSet::default();
        while let Some(node) = nodes.pop() {
            if !seen.insert(node) {
                continue;
            }
            let into = self.backwards.range([node, Id::NONE, Id::NONE]..);
            for &[_, predicate, subject] in into.take_while(|triple| triple[0] == node) {
                if is_of_cell(plan, predicate) {
                    nodes.push(subject);
                }
                touched.extend(rules_of(predicate).map(|rule| (rule, subject)));
            }
        }
        touched
    }

    /// Removes the instances of `rule` for `subject` that have lost a triple.
    fn drop_broken(&mut self, rule: usize, subject: Id, listing: &mut Listing<'_>) -> bool {
        let first = Instance {
            rule,
            subject,
            cells: Vec::new(),
        };
        let mut broken = Vec::new();
        for (instance, _) in self.instances.range(first..) {
            if (instance.rule, instance.subject) != (rule, subject) {
                break;
            }
            let triples = instance.triples(listing.plan);
            if !triples
                .into_iter()
                .all(|triple| listing.reported.contains(triple))
            {
                broken.push(instance.clone());
            }
        }
        let mut has_changed = false;
        for instance in broken {
            let clauses = self.instances.remove(&instance).unwrap_or_default();
            let removed = &mut listing.orders.amendments.removed;
            removed.extend(clauses.map(|number| (listing.graph, number)));
            has_changed |= listing.count_wants(&instance, -1);
        }
        has_changed
    }

    /// Adds the instances of `rule` for `subject` that are missing.
    fn read(&mut self, rule: usize, subject: Id, listing: &mut Listing<'_>) -> Result<bool, Error> {
        let Listing {
            graph,
            plan,
            reported,
            aliases,
            ..
        } = *listing;
        let (Some(list), Some(anchor)) =
            (&plan.lists[rule].list, plan.lists[rule].body[0].predicate())
        else {
            return Ok(false);
        };
        let leader = |term| aliases.leader(graph, term);
        let objects = |subject, predicate| reported.objects(subject, predicate).collect();
        let mut has_changed = false;
        for start in reported.objects(subject, anchor) {
            if [subject, start].map(leader) != [subject, start] {
                continue;
            }
            for cells in list.readings(start, objects, leader)? {
                let instance = Instance {
                    rule,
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
