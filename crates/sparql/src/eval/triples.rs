//! Triple patterns and triple terms.

use hence_budget::Exhausted;
use hence_terms::{Id, Triple, text};

use super::emitter::{Emitter, bind};
use super::subject_table::SubjectTable;
use super::worker::{Flow, Sink, Stop, Worker};
use crate::Alike;
use crate::dataset::{Matcher, Spellings};
use crate::plan::{Match, Operand, Pattern, TripleTerm};

/// Gives `visit` each triple that matches `pattern` with the terms of `row` put in.
#[inline]
fn each_match<E>(
    pattern: &Pattern,
    row: &[Id],
    table: Option<&SubjectTable>,
    matcher: &mut Matcher<'_>,
    mut visit: impl FnMut(Triple) -> Result<(), E>,
) -> Result<(), E> {
    let [subject, predicate, object] = pattern.terms;
    let terms = [subject.get(row), predicate.get(row), object.get(row)];
    if let Some(table) = table
        && !matcher.is_assumed(terms)
        && let Some(mut objects) = table.objects(terms, object.constant())
    {
        return objects.try_for_each(|object| visit([terms[0], terms[1], object]));
    }
    matcher.each(pattern.graph.get(row), terms, visit)
}

fn repeats_a_variable(pattern: &Pattern) -> bool {
    let [subject, predicate, object] = pattern.terms.map(Operand::slot);
    subject.is_some() && (subject == predicate || subject == object)
        || predicate.is_some() && predicate == object
}

/// Emits `row` with each match of `pattern`. Says whether there was any.
#[inline]
fn emit_matches(
    pattern: &Pattern,
    row: &[Id],
    table: Option<&SubjectTable>,
    matcher: &mut Matcher<'_>,
    out: &mut Emitter<'_, '_, '_>,
) -> Result<bool, Stop> {
    // A term that is bound already has matched, and keeps its spelling.
    let open = pattern
        .terms
        .map(|term| term.slot().filter(|&slot| row[slot] == Id::NONE));
    let mut has_match = false;
    each_match(pattern, row, table, matcher, |triple| {
        out.push_if(row, |new| {
            for (slot, term) in open.into_iter().zip(triple) {
                if let Some(slot) = slot {
                    if new[slot] != Id::NONE && new[slot] != term {
                        return false;
                    }
                    new[slot] = term;
                }
            }
            has_match = true;
            true
        })
    })?;
    Ok(has_match)
}

impl<'a> Worker<'a> {
    #[inline]
    fn with_lookups<T, E: From<Exhausted>>(
        &mut self,
        step: &Match,
        rows: &[Id],
        work: impl FnOnce(&mut Self, Option<&SubjectTable>, &mut Matcher<'a>) -> Result<T, E>,
    ) -> Result<T, E> {
        self.with_state(step.number, step.spellings, |worker, state| {
            let shared = &worker.run.shared[step.number].subjects;
            let table = shared.get(&step.pattern, rows, &mut state.matcher, worker)?;
            work(worker, table, &mut state.matcher)
        })
    }

    #[inline(never)]
    pub(super) fn match_triples(
        &mut self,
        step: &Match,
        rows: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        self.with_lookups(step, rows, |worker, table, matcher| {
            worker.emit(rows, sink, |out| {
                for row in rows.chunks_exact(out.worker.width) {
                    emit_matches(&step.pattern, row, table, matcher, out)?;
                }
                Ok(())
            })
        })
    }

    /// An OPTIONAL of one triple pattern.
    #[inline(never)]
    pub(super) fn match_optionally(
        &mut self,
        step: &Match,
        rows: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        self.with_lookups(step, rows, |worker, table, matcher| {
            worker.emit(rows, sink, |out| {
                for row in rows.chunks_exact(out.worker.width) {
                    if !emit_matches(&step.pattern, row, table, matcher, out)? {
                        out.push(row)?;
                    }
                }
                Ok(())
            })
        })
    }

    /// An EXISTS of one triple pattern. `None` if its first match does not tell.
    #[inline]
    pub(super) fn has_match(
        &mut self,
        step: &Match,
        row: &[Id],
    ) -> Result<Option<bool>, Exhausted> {
        if repeats_a_variable(&step.pattern) {
            return Ok(None);
        }
        self.with_lookups(step, row, |_, table, matcher| {
            Ok(Some(
                each_match(&step.pattern, row, table, matcher, |_| Err(())).is_err(),
            ))
        })
    }

    #[inline(never)]
    pub(super) fn match_triple_term(
        &mut self,
        term: &TripleTerm,
        rows: &[Id],
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let terms = &self.run.terms;
        let mut matcher = Matcher::new(&self.run.view, terms, Spellings::First);
        self.emit(rows, sink, |out| {
            for row in rows.chunks_exact(out.worker.width) {
                let parts @ [subject, predicate, object] = term.parts.map(|part| part.get(row));
                if row[term.whole] != Id::NONE {
                    take_apart(term, row[term.whole], row, out)?;
                } else if parts.contains(&Id::NONE) {
                    // An OPTIONAL has left a part open that the plan took for bound.
                    for (whole, _) in terms.dictionary().iter() {
                        out.count(1)?;
                        take_apart(term, whole, row, out)?;
                    }
                } else {
                    for object in matcher.spellings(term.graph.get(row), object) {
                        let text = text::of_triple(
                            [subject, predicate, object].map(|part| terms.text(part)),
                        );
                        if let Some(whole) = terms.dictionary().id(&text) {
                            out.push_if(row, |new| bind(new, term.whole, whole, terms))?;
                        }
                    }
                }
            }
            Ok(())
        })
    }
}

/// Emits `row` with `whole` and its parts, if that is a triple term which fits.
fn take_apart(term: &TripleTerm, whole: Id, row: &[Id], out: &mut Emitter<'_, '_, '_>) -> Flow {
    let terms = &out.worker.run.terms;
    let Some(texts) = whole
        .is_triple()
        .then(|| text::triple_parts(terms.text(whole)))
        .flatten()
    else {
        return Ok(());
    };
    let parts = [
        terms.intern(texts[0])?,
        terms.intern(texts[1])?,
        terms.intern(texts[2])?,
    ];
    out.push_if(row, |new| {
        new[term.whole] = whole;
        term.parts
            .into_iter()
            .zip(parts)
            .all(|(operand, part)| match operand {
                Operand::Term(constant) => terms.are_alike(constant, part),
                Operand::Slot(slot) => bind(new, slot, part, terms),
            })
    })
}
