//! The groups of the subqueries that aggregate, and the rows that each gives.
//!
//! A table remembers what its rows were earlier in a transaction, so that a rule that reads it can
//! be solved before and after a change. A *tick* counts the changes of all tables.

mod members;

use std::sync::Arc;

use hence_budget::Budget;
use hence_core::Error;
use hence_sparql::Alike;
use hence_terms::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use self::members::Members;
use crate::graphs::Side;
use crate::program::{Kind, Summary};
use crate::terms::Terms;

pub(crate) type Key = Arc<[Id]>;
pub(crate) type Tick = u64;
/// By the number of the body.
pub(crate) type Tables = FxHashMap<usize, Table>;
type Row = Box<[Id]>;

#[derive(Clone, Default, PartialEq)]
struct Rows([Vec<Row>; 2]);

#[derive(Default)]
struct Group {
    /// Of each side.
    members: [Members; 2],
    rows: Rows,
    /// What the rows were before each tick of this transaction that changed them.
    earlier: Vec<(Tick, Rows)>,
}

#[derive(Default)]
pub(crate) struct Table {
    groups: FxHashMap<Key, Group>,
    /// The keys by the position and the [hash](Terms::join_hash) of each of their terms.
    index: FxHashMap<(usize, u64), FxHashSet<Key>>,
    /// Those of a group that has no solution. Only an aggregate without GROUP BY has any.
    without_solutions: Rows,
    /// The groups whose members have changed since their rows were made, and in this transaction.
    stale: FxHashSet<Key>,
    touched: FxHashSet<Key>,
}

impl Table {
    pub(crate) fn new(summary: &Summary, terms: &Terms, budget: &Budget) -> Result<Self, Error> {
        let rows = Members::default().rows(&summary.kind, terms, budget)?;
        Ok(Self {
            without_solutions: Rows([rows.clone(), rows]),
            ..Self::default()
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.groups.len()
    }

    /// Counts `solution` in or out.
    pub(crate) fn count(
        &mut self,
        summary: &Summary,
        side: Side,
        solution: &[Id],
        diff: i64,
        terms: &Terms,
    ) {
        let key: Key = summary.keys.iter().map(|&slot| solution[slot]).collect();
        let group = self.groups.entry(Arc::clone(&key)).or_insert_with(|| {
            for (position, &term) in key.iter().enumerate() {
                let keys = self.index.entry((position, terms.join_hash(term)));
                keys.or_default().insert(Arc::clone(&key));
            }
            Group {
                rows: self.without_solutions.clone(),
                ..Group::default()
            }
        });
        group.members[side as usize].count(&summary.kind, solution, diff);
        self.stale.insert(key);
    }

    /// Makes the rows of the stale groups anew, and returns the keys of those that have changed. If
    /// the table `is_doubtful`, the rows of a group with an undefined solution are undefined.
    pub(crate) fn summarize(
        &mut self,
        summary: &Summary,
        is_doubtful: bool,
        tick: Tick,
        terms: &Terms,
        budget: &Budget,
    ) -> Result<Vec<Key>, Error> {
        let only_groups =
            matches!(&summary.kind, Kind::Aggregates { aggregates, .. } if aggregates.is_empty());
        let mut changed = Vec::new();
        for key in std::mem::take(&mut self.stale) {
            budget.check()?;
            let Some(group) = self.groups.get_mut(&key) else {
                continue;
            };
            let [certain, possible] = &group.members;
            let mut rows = certain.rows(&summary.kind, terms, budget)?;
            let mut all = rows.clone();
            if is_doubtful && certain.len() != possible.len() {
                let more = possible.rows(&summary.kind, terms, budget)?;
                all.extend(more.into_iter().filter(|row| !rows.contains(row)));
                rows.retain(|_| only_groups);
            }
            let rows = Rows([rows, all]);
            if rows != group.rows {
                group
                    .earlier
                    .push((tick, std::mem::replace(&mut group.rows, rows)));
                changed.push(Arc::clone(&key));
            }
            self.touched.insert(key);
        }
        Ok(changed)
    }

    /// Ends a transaction.
    pub(crate) fn forget_history(&mut self, terms: &Terms) {
        for key in std::mem::take(&mut self.touched) {
            let Some(group) = self.groups.get_mut(&key) else {
                continue;
            };
            group.earlier = Vec::new();
            if group.members.iter().any(|members| members.len() > 0) {
                continue;
            }
            self.groups.remove(&key);
            for (position, &term) in key.iter().enumerate() {
                let entry = (position, terms.join_hash(term));
                if self
                    .index
                    .get_mut(&entry)
                    .is_some_and(|keys| keys.remove(&key) && keys.is_empty())
                {
                    self.index.remove(&entry);
                }
            }
        }
    }

    /// Keys among which are all that agree with `known`, where [`Id::NONE`] is any term.
    pub(crate) fn candidates(&self, known: &[Id], terms: &Terms) -> Vec<Key> {
        if !self.without_solutions.0[0].is_empty() {
            return vec![known.into()];
        }
        let keys = |position, term| self.index.get(&(position, terms.join_hash(term)));
        let bound = known
            .iter()
            .enumerate()
            .filter(|&(_, &term)| term != Id::NONE);
        let choices =
            bound.map(|(position, &term)| [keys(position, term), keys(position, Id::NONE)]);
        match choices.min_by_key(|sets| sets.iter().flatten().map(|keys| keys.len()).sum::<usize>())
        {
            Some(sets) => sets.into_iter().flatten().flatten().cloned().collect(),
            None => self.groups.keys().cloned().collect(),
        }
    }

    /// The rows of a group as they were after `tick`.
    pub(crate) fn rows(&self, key: &[Id], side: Side, tick: Tick) -> &[Row] {
        let rows = self
            .groups
            .get(key)
            .map_or(&self.without_solutions, |group| {
                let later = group.earlier.iter().find(|(changed, _)| *changed > tick);
                later.map_or(&group.rows, |(_, before)| before)
            });
        &rows.0[side as usize]
    }

    /// The number of solutions in a group.
    pub(crate) fn solutions(&self, key: &[Id], side: Side) -> i64 {
        self.groups
            .get(key)
            .map_or(0, |group| group.members[side as usize].len())
    }

    pub(crate) fn for_each_term(&self, visit: &mut dyn FnMut(Id)) {
        let mut visit_all = |terms: &[Id]| {
            for &term in terms.iter().filter(|term| !term.is_internal()) {
                visit(term);
            }
        };
        for (key, group) in &self.groups {
            visit_all(key);
            group
                .members
                .iter()
                .flat_map(Members::values)
                .for_each(&mut visit_all);
        }
        let rows = self.groups.values().map(|group| &group.rows);
        for row in rows
            .chain([&self.without_solutions])
            .flat_map(|rows| &rows.0)
            .flatten()
        {
            visit_all(row);
        }
    }
}
