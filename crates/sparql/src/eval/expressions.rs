//! FILTER, BIND and EXISTS.

use hence_budget::Exhausted;
use hence_expr::{Evaluator, Expression, Solution, Term};
use hence_terms::{Id, Quad};
use smallvec::SmallVec;

use super::emitter::bind;
use super::worker::{Flow, Sink, Worker};
use crate::dataset::{Matcher, Spellings};
use crate::plan::{Binding, Filter, Slot};

/// A row, as an expression sees it.
struct Row<'r, 'a> {
    ids: &'r [Id],
    worker: &'r mut Worker<'a>,
}

impl<'a> Solution<'a> for Row<'_, 'a> {
    fn id(&self, variable: usize) -> Id {
        self.ids[variable]
    }

    fn text(&self, id: Id) -> &'a str {
        self.worker.run.terms.text(id)
    }

    fn exists(&mut self, pattern: usize) -> Result<bool, Exhausted> {
        let run = self.worker.run;
        self.worker.has_solution(&run.plan.tests[pattern], self.ids)
    }
}

/// The spellings that a slot can have in one row.
struct Choice {
    slot: Slot,
    spellings: SmallVec<[Id; 4]>,
}

impl<'a> Worker<'a> {
    #[inline]
    pub(super) fn term(
        &mut self,
        evaluator: &mut Evaluator<'a>,
        expression: &'a Expression,
        row: &[Id],
    ) -> Result<Option<Term<'a>>, Exhausted> {
        evaluator.value(
            expression,
            &mut Row {
                ids: row,
                worker: self,
            },
        )
    }

    /// The id of the value of `expression`, or [`Id::NONE`] for an error.
    #[inline]
    pub(super) fn id(
        &mut self,
        evaluator: &mut Evaluator<'a>,
        expression: &'a Expression,
        row: &[Id],
    ) -> Result<Id, Exhausted> {
        if let Some(slot) = expression.as_variable() {
            return Ok(row[slot]);
        }
        match self.term(evaluator, expression, row)? {
            Some(term) => self.run.terms.intern(&term.text()),
            None => Ok(Id::NONE),
        }
    }

    #[inline(never)]
    pub(super) fn extend(
        &mut self,
        bindings: &'a [Binding],
        rows: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let terms = &self.run.terms;
        let mut new = SmallVec::<[Id; 16]>::new();
        self.with_evaluator(|worker, evaluator| {
            worker.emit(rows, sink, |out| {
                'rows: for row in rows.chunks_exact(out.worker.width) {
                    evaluator.next_solution();
                    new.clear();
                    new.extend_from_slice(row);
                    for binding in bindings {
                        let id = out.worker.id(evaluator, &binding.expression, &new)?;
                        if binding.replaces {
                            new[binding.slot] = id;
                        } else if !bind(&mut new, binding.slot, id, terms) {
                            continue 'rows;
                        }
                    }
                    out.push(&new)?;
                }
                Ok(())
            })
        })
    }

    #[inline]
    fn passes(
        &mut self,
        evaluator: &mut Evaluator<'a>,
        filter: &'a Filter,
        row: &[Id],
    ) -> Result<bool, Exhausted> {
        evaluator.next_solution();
        for condition in &filter.conditions {
            if !evaluator.passes(
                condition,
                &mut Row {
                    ids: row,
                    worker: self,
                },
            )? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(never)]
    pub(super) fn filter(
        &mut self,
        filter: &'a Filter,
        rows: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        self.read_ahead(rows, &filter.slots);
        self.with_evaluator(|worker, evaluator| {
            worker.emit(rows, sink, |out| {
                for row in rows.chunks_exact(out.worker.width) {
                    if out.worker.passes(evaluator, filter, row)? {
                        out.push(row)?;
                    } else if !filter.sources.is_empty()
                        && let Some(other) = out.worker.respell(evaluator, filter, row)?
                    {
                        out.push(&other)?;
                    }
                }
                Ok(())
            })
        })
    }

    /// `row` with other spellings that its patterns match, if it passes `filter` with any.
    fn respell(
        &mut self,
        evaluator: &mut Evaluator<'a>,
        filter: &'a Filter,
        row: &[Id],
    ) -> Result<Option<Vec<Id>>, Exhausted> {
        let choices = self.with_state(filter.number, Spellings::Each, |worker, state| {
            worker.choices(filter, row, &mut state.matcher)
        });
        if choices.is_empty() {
            return Ok(None);
        }
        let mut row = row.to_vec();
        // Counts through all combinations. The first is the row as it was.
        let mut positions = vec![0; choices.len()];
        while let Some(at) =
            (0..choices.len()).find(|&at| positions[at] + 1 < choices[at].spellings.len())
        {
            positions[at] += 1;
            positions[..at].fill(0);
            for (choice, &position) in choices.iter().zip(&positions) {
                row[choice.slot] = choice.spellings[position];
            }
            self.meter.count(choices.len())?;
            if self.passes(evaluator, filter, &row)? {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    fn choices(&self, filter: &Filter, row: &[Id], matcher: &mut Matcher<'_>) -> Vec<Choice> {
        let mut choices: Vec<Choice> = Vec::new();
        for source in &filter.sources {
            let [subject, predicate, object] = source.terms.map(|term| term.get(row));
            let Some(slot) = source.terms[2].slot().filter(|_| object.is_literal()) else {
                continue;
            };
            let graph = source.graph.get(row);
            for other in matcher.spellings(graph, object) {
                let quad = Quad::new(graph, [subject, predicate, other]);
                if other == object || !quad.is_legal() || !self.run.view.snapshot.contains(quad) {
                    continue;
                }
                match choices.iter_mut().find(|choice| choice.slot == slot) {
                    Some(choice) if choice.spellings.contains(&other) => {}
                    Some(choice) => choice.spellings.push(other),
                    None => choices.push(Choice {
                        slot,
                        spellings: SmallVec::from_slice(&[object, other]),
                    }),
                }
            }
        }
        choices
    }
}
