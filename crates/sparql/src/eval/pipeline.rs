//! A pipeline, and the operators that only pass rows on.
//!
//! `given` is the row that the innermost EXISTS or LATERAL runs for. Its terms count as constants.

use hence_budget::Exhausted;
use hence_terms::Id;

use super::emitter::bind;
use super::row_set::RowSet;
use super::worker::{Flow, Sink, Stop, Worker};
use crate::plan::{Operator, Pipeline, Slot};

impl<'a> Worker<'a> {
    /// Gives `sink` the rows of the whole plan, on this thread and in their order.
    pub(crate) fn each_row(&mut self, mut visit: impl FnMut(&mut Self, &[Id]) -> Flow) -> Flow {
        let run = self.run;
        let empty = run.empty_row();
        self.pipeline(
            &run.plan.pipeline.operators,
            &empty,
            &empty,
            &mut |worker, rows| {
                rows.chunks_exact(empty.len())
                    .try_for_each(|row| visit(worker, row))
            },
        )
    }

    #[inline]
    pub(super) fn pipeline(
        &mut self,
        operators: &'a [Operator],
        rows: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        match operators {
            [] => sink(self, rows),
            [last] => self.operate(last, rows, given, sink),
            [first, rest @ ..] => self.operate(first, rows, given, &mut |worker, rows| {
                worker.pipeline(rest, rows, given, sink)
            }),
        }
    }

    /// Whether `pipeline` has a solution, with the terms of `row` put in.
    pub(crate) fn has_solution(
        &mut self,
        pipeline: &'a Pipeline,
        row: &[Id],
    ) -> Result<bool, Exhausted> {
        self.meter.count(4)?;
        if let [Operator::Match(only)] = &pipeline.operators[..]
            && let Some(has_match) = self.has_match(only, row)?
        {
            return Ok(has_match);
        }
        let flow = self.pipeline(&pipeline.operators, row, row, &mut |_, _| Err(Stop::Enough));
        Stop::settle(flow)?;
        Ok(flow.is_err())
    }

    /// No arm is inlined, because a long pipeline has this frame on the stack once for each operator.
    pub(super) fn operate(
        &mut self,
        operator: &'a Operator,
        rows: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        self.meter.count(4 + rows.len())?;
        let mut each = rows.chunks_exact(self.width);
        match operator {
            Operator::Match(pattern) => self.match_triples(pattern, rows, sink),
            Operator::Path(path) => self.match_path(path, rows, given, sink),
            Operator::TripleTerm(term) => self.match_triple_term(term, rows, sink),
            Operator::Assume { slot, term } => self.assume(*slot, *term, rows, sink),
            Operator::Values { slots, rows: table } => self.values(slots, table, rows, sink),
            Operator::EachGraph { name, active } => self.each_graph(*name, *active, rows, sink),
            Operator::Union(branches) => branches
                .iter()
                .try_for_each(|branch| self.pipeline(&branch.operators, rows, given, sink)),
            Operator::Optional(right) => self.optional(right, rows, given, sink),
            Operator::Lateral(right) => self.lateral(right, rows, sink),
            Operator::Join(right) => self.hash_join(right, rows, given, sink),
            Operator::Minus(right) => self.minus(right, rows, given, sink),
            Operator::Filter(filter) => self.filter(filter, rows, sink),
            Operator::Extend(bindings) => self.extend(bindings, rows, sink),
            Operator::Group(group) => each.try_for_each(|row| self.group(group, row, given, sink)),
            Operator::Sort(sort) => each.try_for_each(|row| self.sort(sort, row, given, sink)),
            Operator::Distinct { inner, slots } => {
                each.try_for_each(|row| self.distinct(inner, slots, row, given, sink))
            }
            &Operator::Slice {
                ref inner,
                start,
                length,
            } => {
                let wanted = start..start.saturating_add(length.unwrap_or(usize::MAX));
                each.try_for_each(|row| self.slice(inner, &wanted, row, given, sink))
            }
        }
    }

    #[inline(never)]
    fn assume(
        &mut self,
        slot: Slot,
        term: crate::plan::Operand,
        rows: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let terms = &self.run.terms;
        let mut each = rows.chunks_exact(self.width);
        self.emit(rows, sink, |out| {
            each.try_for_each(|row| out.push_if(row, |new| bind(new, slot, term.get(row), terms)))
        })
    }

    #[inline(never)]
    fn values(
        &mut self,
        slots: &[Slot],
        table: &[Vec<Id>],
        rows: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let terms = &self.run.terms;
        self.emit(rows, sink, |out| {
            for row in rows.chunks_exact(out.worker.width) {
                for values in table {
                    out.push_if(row, |new| {
                        slots
                            .iter()
                            .zip(values)
                            .all(|(&slot, &term)| bind(new, slot, term, terms))
                    })?;
                }
            }
            Ok(())
        })
    }

    /// The rows of one graph come together where they can, as what follows keeps its place in a graph.
    #[inline(never)]
    fn each_graph(
        &mut self,
        name: Slot,
        active: Slot,
        rows: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let view = &self.run.view;
        let (open, bound): (Vec<_>, Vec<_>) = rows
            .chunks_exact(self.width)
            .partition(|row| row[name] == Id::NONE);
        self.emit(rows, sink, |out| {
            let of_bound = bound
                .iter()
                .filter(|row| view.is_named(row[name]))
                .map(|row| (row[name], row));
            let graphs = if open.is_empty() {
                &[][..]
            } else {
                &view.named
            };
            let of_open = graphs
                .iter()
                .flat_map(|&graph| open.iter().map(move |row| (graph, row)));
            of_bound.chain(of_open).try_for_each(|(graph, row)| {
                out.push_if(row, |new| {
                    new[name] = graph;
                    new[active] = graph;
                    true
                })
            })
        })
    }

    #[inline(never)]
    fn optional(
        &mut self,
        right: &'a Pipeline,
        rows: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        if let [Operator::Match(only)] = &right.operators[..] {
            return self.match_optionally(only, rows, sink);
        }
        self.emit(rows, sink, |out| {
            for row in rows.chunks_exact(out.worker.width) {
                if !out
                    .gather(|worker, sink| worker.pipeline(&right.operators, row, given, sink))?
                {
                    out.push(row)?;
                }
            }
            Ok(())
        })
    }

    #[inline(never)]
    fn lateral(&mut self, right: &'a Pipeline, rows: &[Id], sink: &mut Sink<'_, 'a>) -> Flow {
        self.emit(rows, sink, |out| {
            for row in rows.chunks_exact(out.worker.width) {
                out.gather(|worker, sink| worker.pipeline(&right.operators, row, row, sink))?;
            }
            Ok(())
        })
    }

    #[inline(never)]
    fn distinct(
        &mut self,
        inner: &'a Pipeline,
        slots: &[Slot],
        row: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let mut seen = RowSet::new(slots.len(), &self.run.budget);
        let mut key = Vec::new();
        self.pipeline(&inner.operators, row, given, &mut |worker, rows| {
            worker.emit(rows, sink, |out| {
                for row in rows.chunks_exact(row.len()) {
                    key.clear();
                    key.extend(slots.iter().map(|&slot| row[slot]));
                    if seen.insert(&key)?.is_new {
                        out.push(row)?;
                    }
                }
                Ok(())
            })
        })
    }

    #[inline(never)]
    fn slice(
        &mut self,
        inner: &'a Pipeline,
        wanted: &std::ops::Range<usize>,
        row: &[Id],
        given: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        if wanted.is_empty() {
            return Ok(());
        }
        let mut seen = 0;
        let mut is_complete = false;
        let flow = self.pipeline(&inner.operators, row, given, &mut |worker, rows| {
            let count = rows.len() / row.len();
            let [start, end] =
                [wanted.start, wanted.end].map(|bound| bound.saturating_sub(seen).min(count));
            seen += count;
            if start < end {
                sink(worker, &rows[start * row.len()..end * row.len()])?;
            }
            is_complete = seen >= wanted.end;
            if is_complete {
                Err(Stop::Enough)
            } else {
                Ok(())
            }
        });
        if is_complete { Ok(()) } else { flow }
    }
}
