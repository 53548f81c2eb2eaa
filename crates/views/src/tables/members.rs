//! The solutions of one group, as far as its aggregates or its order need them.

use std::cmp::Ordering;

use hence_budget::Budget;
use hence_core::Error;
use hence_expr::{Accumulator, Term, order};
use hence_terms::Id;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use spargebra::algebra::AggregateFunction;

use super::Row;
use crate::algebra::tag;
use crate::program::{Aggregate, Kind, Slice};
use crate::terms::Terms;

/// How often each list of values comes.
type Bag = FxHashMap<SmallVec<[Id; 2]>, i64>;

#[derive(Default)]
pub(super) struct Members {
    len: i64,
    /// One for each aggregate, or one for a slice.
    bags: Vec<Bag>,
}

impl Members {
    pub(super) fn len(&self) -> i64 {
        self.len
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &[Id]> {
        self.bags.iter().flat_map(Bag::keys).map(SmallVec::as_slice)
    }

    pub(super) fn count(&mut self, kind: &Kind, solution: &[Id], diff: i64) {
        self.len += diff;
        match kind {
            Kind::Aggregates { aggregates, .. } => {
                for (number, aggregate) in aggregates.iter().enumerate() {
                    // To COUNT, all values are the same.
                    let only_counts =
                        aggregate.function == AggregateFunction::Count && !aggregate.is_distinct;
                    let value = |&slot: &usize| match solution[slot] {
                        value if only_counts && value != Id::NONE => tag(0),
                        value => value,
                    };
                    self.add(number, aggregate.slots.iter().map(value).collect(), diff);
                }
            }
            Kind::Slice(slice) => {
                let slots = slice
                    .order
                    .iter()
                    .map(|key| &key.slot)
                    .chain(&slice.columns);
                self.add(0, slots.map(|&slot| solution[slot]).collect(), diff);
            }
        }
    }

    fn add(&mut self, number: usize, values: SmallVec<[Id; 2]>, diff: i64) {
        self.bags
            .resize_with(self.bags.len().max(number + 1), Bag::default);
        let count = self.bags[number].entry(values.clone()).or_default();
        *count += diff;
        if *count == 0 {
            self.bags[number].remove(&values);
        }
    }

    pub(super) fn rows(
        &self,
        kind: &Kind,
        terms: &Terms,
        budget: &Budget,
    ) -> Result<Vec<Row>, Error> {
        let empty = Bag::default();
        let bag = |number| self.bags.get(number).unwrap_or(&empty);
        match kind {
            Kind::Aggregates {
                is_whole: false, ..
            } if self.len == 0 => Ok(Vec::new()),
            Kind::Aggregates { aggregates, .. } => {
                let values = aggregates.iter().enumerate();
                let values =
                    values.map(|(number, aggregate)| value(aggregate, bag(number), terms, budget));
                Ok(vec![values.collect::<Result<_, _>>()?])
            }
            Kind::Slice(slice) => Ok(sliced(slice, bag(0), terms)),
        }
    }
}

/// [`Id::NONE`] for an error. The members come in the order of their texts, so that the value does
/// not depend on their history.
fn value(aggregate: &Aggregate, bag: &Bag, terms: &Terms, budget: &Budget) -> Result<Id, Error> {
    let function = &aggregate.function;
    let mut accumulator = Accumulator::default();
    if *function == AggregateFunction::Count {
        let errors = bag
            .get(&[Id::NONE][..])
            .filter(|_| !aggregate.is_of_solutions);
        accumulator.count(if aggregate.is_distinct {
            (bag.len() - usize::from(errors.is_some())) as u64
        } else {
            (bag.values().sum::<i64>() - errors.unwrap_or(&0)) as u64
        });
    } else {
        let mut members: Vec<_> = bag
            .iter()
            .map(|(values, &copies)| (values[0], copies))
            .collect();
        members.sort_unstable_by_key(|&(member, _)| terms.text(member));
        let mut lease = budget.lease();
        for (member, copies) in members {
            let member = (member != Id::NONE).then(|| Term::read(terms.text(member)));
            let copies = if aggregate.is_distinct { 1 } else { copies };
            accumulator.add_copies(function, member, copies, &mut lease)?;
        }
    }
    let value = accumulator.finish(function)?;
    value.map_or(Ok(Id::NONE), |value| terms.intern(&value.text()))
}

/// The columns break each tie, so the rows do not depend on the history either.
fn sliced(slice: &Slice, bag: &Bag, terms: &Terms) -> Vec<Row> {
    let read = |&term: &Id| (term != Id::NONE).then(|| Term::read(terms.text(term)));
    let mut solutions: Vec<_> = bag
        .iter()
        .map(|(values, &copies)| (Vec::from_iter(values.iter().map(read)), values, copies))
        .collect();
    solutions.sort_by(|(ones, ..), (others, ..)| {
        let orders = ones.iter().zip(others).enumerate().map(|(position, pair)| {
            let ascending = match pair {
                (Some(one), Some(other)) => order(one, other),
                (one, other) => one.is_some().cmp(&other.is_some()),
            };
            let is_descending = slice
                .order
                .get(position)
                .is_some_and(|key| key.is_descending);
            if is_descending {
                ascending.reverse()
            } else {
                ascending
            }
        });
        orders.fold(Ordering::Equal, Ordering::then)
    });
    let mut seen = FxHashSet::default();
    let rows = solutions.iter().flat_map(|&(_, values, copies)| {
        std::iter::repeat_n(&values[slice.order.len()..], copies as usize)
    });
    let rows = rows.filter(|&row| !slice.is_distinct || seen.insert(row));
    rows.skip(slice.start)
        .take(slice.length)
        .map(Row::from)
        .collect()
}
