//! GROUP BY and the aggregates. Each thread groups its own rows, and then the groups are merged.

use hence_budget::{Budget, Exhausted, Lease};
use hence_expr::{Accumulator, Evaluator, Term};
use hence_terms::Id;
use spargebra::algebra::AggregateFunction;

use super::emitter::bind;
use super::pages::Pages;
use super::row_set::RowSet;
use super::worker::{Flow, Sink, Worker};
use crate::plan::{Group, Members};

struct Groups<'a> {
    group: &'a Group,
    keys: RowSet,
    /// For each group, one for each aggregate.
    accumulators: Pages<Accumulator<'a>>,
    /// For each aggregate with DISTINCT, its members, each after the number of its group. They are
    /// accumulated when all threads' are known.
    members: Vec<RowSet>,
    lease: Lease,
    /// Room for one key or member.
    scratch: Vec<Id>,
}

impl<'a> Groups<'a> {
    fn new(group: &'a Group, budget: &Budget) -> Self {
        let members = group
            .aggregates
            .iter()
            .map(|aggregate| match &aggregate.members {
                Members::DistinctRows(slots) => RowSet::new(1 + slots.len(), budget),
                _ => RowSet::new(2, budget),
            });
        Self {
            group,
            keys: RowSet::new(group.keys.len(), budget),
            accumulators: Pages::new(group.aggregates.len(), budget),
            members: members.collect(),
            lease: budget.lease(),
            scratch: Vec::new(),
        }
    }

    /// The number of the group of `key`, which is made if it is new.
    #[inline]
    fn number(&mut self, key: impl Iterator<Item = Id>) -> Result<usize, Exhausted> {
        self.scratch.clear();
        self.scratch.extend(key);
        let found = self.keys.insert(&self.scratch)?;
        if found.is_new {
            self.accumulators
                .push(self.group.aggregates.iter().map(|_| Accumulator::default()))?;
        }
        Ok(found.number)
    }

    fn add_distinct(
        &mut self,
        aggregate: usize,
        number: usize,
        member: impl IntoIterator<Item = Id>,
    ) -> Result<(), Exhausted> {
        self.scratch.clear();
        self.scratch.push(Id(number as u32));
        self.scratch.extend(member);
        self.members[aggregate].insert(&self.scratch).map(drop)
    }

    /// Takes a batch. Rows of one group often come together, and are then looked up once.
    fn take(
        &mut self,
        rows: &[Id],
        worker: &mut Worker<'a>,
        evaluator: &mut Evaluator<'a>,
    ) -> Result<(), Exhausted> {
        let keys = &self.group.keys;
        let width = worker.width;
        let mut rest = rows;
        while !rest.is_empty() {
            let is_same = |row: &&[Id]| keys.iter().all(|&slot| row[slot] == rest[slot]);
            let (together, later) =
                rest.split_at(width * rest.chunks_exact(width).take_while(is_same).count());
            let number = self.number(keys.iter().map(|&slot| together[slot]))?;
            self.accumulate(number, together, worker, evaluator)?;
            rest = later;
        }
        Ok(())
    }

    #[inline]
    fn accumulate(
        &mut self,
        number: usize,
        rows: &[Id],
        worker: &mut Worker<'a>,
        evaluator: &mut Evaluator<'a>,
    ) -> Result<(), Exhausted> {
        for (at, aggregate) in self.group.aggregates.iter().enumerate() {
            let accumulator = &mut self.accumulators.get_mut(number)[at];
            let rows = rows.chunks_exact(worker.width);
            worker.meter.count(rows.len())?;
            match &aggregate.members {
                Members::Rows => accumulator.count(rows.len() as u64),
                Members::Values(expression) => match expression.as_variable() {
                    Some(slot) if aggregate.function == AggregateFunction::Count => {
                        accumulator.count(rows.filter(|row| row[slot] != Id::NONE).count() as u64);
                    }
                    _ => {
                        for row in rows {
                            evaluator.next_solution();
                            let member = worker.term(evaluator, expression, row)?;
                            accumulator.add(&aggregate.function, member, &mut self.lease)?;
                        }
                    }
                },
                Members::DistinctRows(slots) => {
                    for row in rows {
                        self.add_distinct(at, number, slots.iter().map(|&slot| row[slot]))?;
                    }
                }
                Members::DistinctValues(expression) => {
                    for row in rows {
                        evaluator.next_solution();
                        self.add_distinct(at, number, [worker.id(evaluator, expression, row)?])?;
                    }
                }
            }
        }
        Ok(())
    }

    fn merge(&mut self, mut other: Self, worker: &mut Worker<'_>) -> Result<(), Exhausted> {
        let mut numbers = Vec::new();
        other.lease.reserve(&mut numbers, other.keys.len())?;
        for theirs in 0..other.keys.len() {
            worker.meter.count(1 + self.members.len())?;
            let number = self.number(other.keys.get(theirs).iter().copied())?;
            numbers.push(number);
            let pairs = self
                .accumulators
                .get_mut(number)
                .iter_mut()
                .zip(other.accumulators.get_mut(theirs));
            for ((own, more), aggregate) in pairs.zip(&self.group.aggregates) {
                own.merge(&aggregate.function, std::mem::take(more), &mut self.lease)?;
            }
        }
        for (at, members) in other.members.iter().enumerate() {
            for entry in (0..members.len()).map(|number| members.get(number)) {
                worker.meter.count(1)?;
                self.add_distinct(at, numbers[entry[0].0 as usize], entry[1..].iter().copied())?;
            }
        }
        Ok(())
    }

    fn accumulate_distinct(&mut self, worker: &mut Worker<'a>) -> Result<(), Exhausted> {
        let terms = &worker.run.terms;
        for (at, (aggregate, members)) in
            self.group.aggregates.iter().zip(&self.members).enumerate()
        {
            for entry in (0..members.len()).map(|number| members.get(number)) {
                worker.meter.count(1)?;
                let accumulator = &mut self.accumulators.get_mut(entry[0].0 as usize)[at];
                if matches!(aggregate.members, Members::DistinctRows(_)) {
                    accumulator.count(1);
                } else if aggregate.function == AggregateFunction::Count {
                    accumulator.count(u64::from(entry[1] != Id::NONE));
                } else {
                    let member = (entry[1] != Id::NONE).then(|| Term::read(terms.text(entry[1])));
                    worker.meter.count(member.as_ref().map_or(0, Term::steps))?;
                    accumulator.add(&aggregate.function, member, &mut self.lease)?;
                }
            }
        }
        Ok(())
    }
}

impl<'a> Worker<'a> {
    #[inline(never)]
    pub(super) fn group(
        &mut self,
        group: &'a Group,
        row: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let run = self.run;
        let new_part = || Groups::new(group, &run.budget);
        let mut parts = self.drive(
            &group.inner,
            row,
            given,
            new_part,
            |groups, worker, rows| {
                Ok(worker
                    .with_evaluator(|worker, evaluator| groups.take(rows, worker, evaluator))?)
            },
        )?;
        parts.sort_by_key(|groups| groups.keys.len());
        let mut groups = parts.pop().unwrap_or_else(new_part);
        for part in parts {
            groups.merge(part, self)?;
        }
        if group.is_whole {
            groups.number(std::iter::empty())?;
        }
        groups.accumulate_distinct(self)?;
        let mut values = Vec::new();
        self.emit(row, sink, |out| {
            for number in 0..groups.keys.len() {
                values.clear();
                values.extend(
                    group
                        .keys
                        .iter()
                        .copied()
                        .zip(groups.keys.get(number).iter().copied()),
                );
                for (accumulator, aggregate) in groups
                    .accumulators
                    .get_mut(number)
                    .iter_mut()
                    .zip(&group.aggregates)
                {
                    if let Some(term) = std::mem::take(accumulator).finish(&aggregate.function)? {
                        out.count(term.steps())?;
                        values.push((aggregate.slot, run.terms.intern(&term.text())?));
                    }
                }
                out.push_if(row, |new| {
                    values
                        .iter()
                        .all(|&(slot, id)| bind(new, slot, id, &run.terms))
                })?;
            }
            Ok(())
        })
    }
}
