//! The solutions of an isolated pattern in a hash table, for a join or for MINUS.

use std::sync::Arc;

use hence_budget::{Exhausted, Lease};
use hence_terms::Id;
use hence_terms::parallel::lock;

use super::emitter::{Emitter, bind};
use super::pages::Pages;
use super::row_set::mix;
use super::worker::{Flow, Sink, Stop, Worker};
use crate::Alike;
use crate::dataset::{Spellings, Terms};
use crate::plan::Isolated;

const END: u32 = u32::MAX;

pub(super) struct Table {
    rows: Pages<Id>,
    /// The columns that are hashed. All rows bind them.
    keys: Vec<usize>,
    heads: Vec<u32>,
    /// For each row, the next of its bucket.
    next: Vec<u32>,
    _lease: Lease,
}

impl Table {
    fn new(
        isolated: &Isolated,
        parts: Vec<Pages<Id>>,
        worker: &mut Worker<'_>,
    ) -> Result<Self, Exhausted> {
        let run = worker.run;
        let mut parts = parts.into_iter();
        let mut rows = parts.next().unwrap_or_else(|| Pages::new(0, &run.budget));
        for part in parts {
            for number in 0..part.len() {
                worker.meter.count(1)?;
                rows.push(part.get(number).iter().copied())?;
            }
        }
        let mut keys = isolated.keys.clone();
        for number in 0..rows.len() {
            worker.meter.count(1)?;
            keys.retain(|&column| rows.get(number)[column] != Id::NONE);
        }
        let hashed = if keys.is_empty() { 0 } else { rows.len() };
        let buckets = hashed.next_power_of_two();
        let lease = run
            .budget
            .lease_of(size_of::<Self>() + size_of::<u32>() * (buckets + hashed))?;
        // Zeros cost no time until they are written over.
        let mut table = Self {
            rows,
            keys,
            heads: vec![0; buckets],
            next: vec![0; hashed],
            _lease: lease,
        };
        for heads in table.heads.chunks_mut(1024) {
            worker.meter.count(64)?;
            heads.fill(END);
        }
        for number in (0..hashed).rev() {
            worker.meter.count(1)?;
            let row = table.rows.get(number);
            let bucket = table.bucket(|column| row[column], &run.terms).unwrap_or(0);
            table.next[number] = std::mem::replace(&mut table.heads[bucket], number as u32);
        }
        Ok(table)
    }

    /// `None` if a key has no term, so that any row may fit.
    #[inline]
    fn bucket(&self, term_of: impl Fn(usize) -> Id, terms: &Terms) -> Option<usize> {
        let mut hash = 0;
        for &column in &self.keys {
            hash = mix(
                hash,
                terms.join_hash(Some(term_of(column)).filter(|&term| term != Id::NONE)?),
            );
        }
        (!self.keys.is_empty()).then(|| (hash >> 32) as usize & (self.heads.len() - 1))
    }

    /// At least the solutions that are compatible with `row`.
    #[inline]
    fn candidates(
        &self,
        isolated: &Isolated,
        row: &[Id],
        terms: &Terms,
    ) -> impl Iterator<Item = &[Id]> {
        let bucket = self.bucket(|column| row[isolated.columns[column]], terms);
        let mut number = bucket.map_or(0, |bucket| self.heads[bucket] as usize);
        std::iter::from_fn(move || {
            let solution = (number < self.rows.len()).then(|| self.rows.get(number))?;
            number = if bucket.is_some() {
                self.next[number] as usize
            } else {
                number + 1
            };
            Some(solution)
        })
    }
}

impl<'a> Worker<'a> {
    fn build(
        &mut self,
        isolated: &'a Isolated,
        graph: Id,
        given: &[Id],
    ) -> Result<Arc<Table>, Stop> {
        let run = self.run;
        let mut start = run.empty_row();
        for &slot in &isolated.correlated {
            start[slot] = given[slot];
        }
        if let Some(slot) = isolated.graph {
            start[slot] = graph;
        }
        let new_part = || Pages::new(isolated.columns.len(), &run.budget);
        let parts = self.drive(
            &isolated.pipeline,
            &start,
            given,
            new_part,
            |part, _, rows| {
                for row in rows.chunks_exact(start.len()) {
                    part.push(isolated.columns.iter().map(|&slot| row[slot]))?;
                }
                Ok(())
            },
        )?;
        Ok(Arc::new(Table::new(isolated, parts, self)?))
    }

    /// A table that depends on the graph alone is built once for all threads.
    fn table(
        &mut self,
        isolated: &'a Isolated,
        graph: Id,
        given: &[Id],
    ) -> Result<Arc<Table>, Stop> {
        if !isolated.correlated.is_empty() {
            return self.build(isolated, graph, given);
        }
        let mut tables = lock(&self.run.shared[isolated.number].tables);
        if let Some(table) = tables.get(&graph) {
            return Ok(Arc::clone(table));
        }
        let table = self.build(isolated, graph, given)?;
        tables.insert(graph, Arc::clone(&table));
        Ok(table)
    }

    /// Calls `visit` with each row and the table for it.
    fn with_tables(
        &mut self,
        isolated: &'a Isolated,
        rows: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
        mut visit: impl FnMut(&[Id], &Table, &mut Emitter<'_, '_, 'a>) -> Flow,
    ) -> Flow {
        self.with_state(isolated.number, Spellings::First, |worker, state| {
            worker.emit(rows, sink, |out| {
                for row in rows.chunks_exact(out.worker.width) {
                    let graph = isolated.graph.map_or(Id::NONE, |slot| row[slot]);
                    let key = isolated
                        .correlated
                        .iter()
                        .map(|&slot| given[slot])
                        .chain([graph]);
                    state
                        .table
                        .take_if(|(last, _)| !last.iter().copied().eq(key.clone()));
                    let (_, table) = match &mut state.table {
                        Some(last) => last,
                        none => {
                            none.insert((key.collect(), out.worker.table(isolated, graph, given)?))
                        }
                    };
                    visit(row, table, out)?;
                }
                Ok(())
            })
        })
    }

    #[inline(never)]
    pub(super) fn hash_join(
        &mut self,
        right: &'a Isolated,
        rows: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let terms = &self.run.terms;
        self.with_tables(right, rows, given, sink, |row, table, out| {
            table
                .candidates(right, row, terms)
                .try_for_each(|solution| {
                    out.push_if(row, |new| {
                        right
                            .columns
                            .iter()
                            .zip(solution)
                            .all(|(&slot, &term)| bind(new, slot, term, terms))
                    })
                })
        })
    }

    #[inline(never)]
    pub(super) fn minus(
        &mut self,
        right: &'a Isolated,
        rows: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let terms = &self.run.terms;
        self.with_tables(right, rows, given, sink, |row, table, out| {
            if right.columns.iter().all(|&slot| row[slot] == Id::NONE) {
                return out.push(row);
            }
            for solution in table.candidates(right, row, terms) {
                out.count(1)?;
                let pairs = right
                    .columns
                    .iter()
                    .zip(solution)
                    .map(|(&slot, &term)| [row[slot], term]);
                let mut shared = pairs.filter(|pair| !pair.contains(&Id::NONE)).peekable();
                if shared.peek().is_some() && shared.all(|[one, other]| terms.are_alike(one, other))
                {
                    return Ok(());
                }
            }
            out.push(row)
        })
    }
}
