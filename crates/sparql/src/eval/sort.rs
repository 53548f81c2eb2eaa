//! ORDER BY. Each thread sorts runs that are short enough to stop between two, and these are merged.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use hence_budget::{Budget, Exhausted, Lease};
use hence_expr::{Term, order};
use hence_terms::Id;

use super::worker::{Flow, Sink, Worker};
use crate::dataset::Terms;
use crate::plan::Sort;

/// A run ends when it takes so many steps to go over its keys.
const RUN_STEPS: usize = 1 << 16;
/// With a limit, so many rows beyond it wait before the worst are dropped.
const SLACK: usize = 256;

/// A row, with the terms of its keys.
#[derive(Clone, Copy)]
struct Keyed<'r, 'a> {
    row: &'r [Id],
    terms: &'r [Option<Term<'a>>],
}

#[inline]
fn read(id: Id, terms: &Terms) -> Option<Term<'_>> {
    (id != Id::NONE).then(|| Term::read(terms.text(id)))
}

#[inline]
fn order_key(one: Option<&Term<'_>>, other: Option<&Term<'_>>, is_descending: bool) -> Ordering {
    let ascending = match (one, other) {
        (Some(one), Some(other)) => order(one, other),
        _ => one.is_some().cmp(&other.is_some()),
    };
    if is_descending {
        ascending.reverse()
    } else {
        ascending
    }
}

/// The ids break a tie, so that the pages of one query fit together.
#[inline]
fn compare(sort: &Sort, one: Keyed<'_, '_>, other: Keyed<'_, '_>) -> Ordering {
    for (at, key) in sort.keys.iter().enumerate() {
        if one.row[key.slot] != other.row[key.slot] {
            let order = order_key(
                one.terms[at].as_ref(),
                other.terms[at].as_ref(),
                key.is_descending,
            );
            if order.is_ne() {
                return order;
            }
        }
    }
    one.row.cmp(other.row)
}

/// The rows of one thread.
struct Sorter<'a> {
    sort: &'a Sort,
    width: usize,
    runs: Vec<Vec<Id>>,
    /// The rows that are in no run yet, and the terms of their keys.
    rows: Vec<Id>,
    terms: Vec<Option<Term<'a>>>,
    steps: usize,
    /// The first key of a row that has as many before it as are needed.
    cutoff: Option<Option<Term<'a>>>,
    lease: Lease,
}

impl<'a> Sorter<'a> {
    fn new(sort: &'a Sort, width: usize, budget: &Budget) -> Self {
        Self {
            sort,
            width,
            runs: Vec::new(),
            rows: Vec::new(),
            terms: Vec::new(),
            steps: 0,
            cutoff: None,
            lease: budget.lease(),
        }
    }

    #[inline]
    fn take(&mut self, row: &[Id], worker: &mut Worker<'a>) -> Result<(), Exhausted> {
        let terms = &worker.run.terms;
        if let (Some(cutoff), Some(key)) = (&self.cutoff, self.sort.keys.first()) {
            let first = read(row[key.slot], terms);
            worker.meter.count(first.as_ref().map_or(1, Term::steps))?;
            if order_key(first.as_ref(), cutoff.as_ref(), key.is_descending).is_gt() {
                return Ok(());
            }
        }
        self.push(row, terms)?;
        let is_over_limit =
            self.rows.len() / self.width >= self.sort.limit.saturating_mul(2).saturating_add(SLACK);
        if self.steps >= RUN_STEPS || is_over_limit {
            let run = self.sorted(worker)?;
            if is_over_limit {
                run.chunks_exact(self.width)
                    .try_for_each(|row| self.push(row, terms))?;
                self.lease.shrink(size_of_val(&run[..]));
            } else {
                self.runs.push(run);
            }
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, row: &[Id], terms: &'a Terms) -> Result<(), Exhausted> {
        self.lease.reserve(&mut self.rows, row.len())?;
        self.lease.reserve(&mut self.terms, self.sort.keys.len())?;
        self.rows.extend_from_slice(row);
        for key in &self.sort.keys {
            let term = read(row[key.slot], terms);
            self.steps += term.as_ref().map_or(1, Term::steps);
            self.terms.push(term);
        }
        self.steps += row.len() / 16;
        Ok(())
    }

    /// Takes the rows that wait, and returns those of them that may be needed, in order.
    fn sorted(&mut self, worker: &mut Worker<'_>) -> Result<Vec<Id>, Exhausted> {
        worker.meter.count(std::mem::take(&mut self.steps))?;
        let keys = self.sort.keys.len();
        let keyed = |number: usize| Keyed {
            row: &self.rows[number * self.width..][..self.width],
            terms: &self.terms[number * keys..][..keys],
        };
        let mut numbers = Vec::from_iter(0..self.rows.len() / self.width);
        numbers.sort_unstable_by(|&one, &other| compare(self.sort, keyed(one), keyed(other)));
        if let Some(&first_spare) = numbers.get(self.sort.limit) {
            self.cutoff = keyed(first_spare).terms.first().cloned();
            numbers.truncate(self.sort.limit);
        }
        let mut run = Vec::new();
        self.lease.reserve(&mut run, numbers.len() * self.width)?;
        for number in numbers {
            run.extend_from_slice(keyed(number).row);
        }
        self.rows.clear();
        self.terms.clear();
        Ok(run)
    }
}

/// What is left of a run. The greatest has the first row.
struct Head<'r, 'a> {
    sort: &'a Sort,
    row: &'r [Id],
    terms: Vec<Option<Term<'a>>>,
    rest: std::slice::ChunksExact<'r, Id>,
}

impl<'a> Head<'_, 'a> {
    /// Goes on to the next row, if there is one.
    fn advance(&mut self, terms: &'a Terms) -> Option<()> {
        let next = self.rest.next()?;
        for (term, key) in self.terms.iter_mut().zip(&self.sort.keys) {
            if self.row.get(key.slot) != Some(&next[key.slot]) {
                *term = read(next[key.slot], terms);
            }
        }
        self.row = next;
        Some(())
    }
}

impl Ord for Head<'_, '_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let [one, other] = [self, other].map(|head| Keyed {
            row: head.row,
            terms: &head.terms,
        });
        compare(self.sort, other, one)
    }
}

impl PartialOrd for Head<'_, '_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Head<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Head<'_, '_> {}

impl<'a> Worker<'a> {
    #[inline(never)]
    pub(super) fn sort(
        &mut self,
        sort: &'a Sort,
        row: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let run = self.run;
        let slots: Vec<_> = sort.keys.iter().take(1).map(|key| key.slot).collect();
        let new_part = || Sorter::new(sort, row.len(), &run.budget);
        let mut sorters =
            self.drive(&sort.inner, row, given, new_part, |sorter, worker, rows| {
                worker.read_ahead(rows, &slots);
                Ok(rows
                    .chunks_exact(row.len())
                    .try_for_each(|row| sorter.take(row, worker))?)
            })?;
        for sorter in &mut sorters {
            let last = sorter.sorted(self)?;
            sorter.runs.push(last);
        }
        let mut heads = BinaryHeap::new();
        for rows in sorters.iter().flat_map(|sorter| &sorter.runs) {
            let mut head = Head {
                sort,
                row: &[],
                terms: vec![None; sort.keys.len()],
                rest: rows.chunks_exact(row.len()),
            };
            if head.advance(&run.terms).is_some() {
                heads.push(head);
            }
        }
        self.emit(row, sink, |out| {
            while let Some(mut head) = heads.peek_mut() {
                out.count(head.terms.iter().flatten().map(Term::steps).sum())?;
                out.push(head.row)?;
                if head.advance(&run.terms).is_none() {
                    PeekMut::pop(head);
                }
            }
            Ok(())
        })
    }
}
