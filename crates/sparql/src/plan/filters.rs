//! Expressions, and where a filter goes: as early as its variables allow.

use hence_expr::Names;
use hence_terms::{Id, text};
use oxrdf::Variable;
use rustc_hash::FxHashSet;
use spargebra::algebra::{Expression, Function, GraphPattern};

use super::draft::{Draft, Hint};
use super::operator::{Filter, Operand, Pattern, Slot};
use super::planner::Planner;
use crate::dataset::Spellings;
use crate::{Error, walk};

/// The names of an expression about the rows of `draft`.
struct Scope<'p, 'a> {
    planner: &'p mut Planner<'a>,
    draft: &'p Draft,
}

impl Names for Scope<'_, '_> {
    type Error = Error;

    fn variable(&mut self, variable: &Variable) -> usize {
        self.planner.slot(variable.as_str())
    }

    fn constant(&mut self, text: &str) -> Result<Id, Error> {
        self.planner.meter.count(4)?;
        Ok(self.planner.terms.intern(text)?)
    }

    fn pattern(&mut self, pattern: &GraphPattern) -> Result<usize, Error> {
        let planner = &mut *self.planner;
        let known = planner.patterns.len();
        let pipeline = planner.pipeline(self.draft.for_each_row(), pattern)?;
        planner.patterns.truncate(known);
        planner.tests.push(pipeline);
        Ok(planner.tests.len() - 1)
    }
}

fn conjuncts(expression: &Expression) -> Vec<&Expression> {
    let mut conjuncts = Vec::new();
    let mut open = vec![expression];
    while let Some(expression) = open.pop() {
        match expression {
            Expression::And(left, right) => open.extend([&**right, left]),
            other => conjuncts.push(other),
        }
    }
    conjuncts
}

/// Whether `expression` may have another value each time.
fn is_random(expression: &Expression) -> bool {
    matches!(
        expression,
        Expression::FunctionCall(Function::Rand | Function::Uuid | Function::StrUuid, _)
    ) || walk::operands(expression).into_iter().any(is_random)
}

impl Planner<'_> {
    pub(super) fn expression(
        &mut self,
        draft: &Draft,
        expression: &Expression,
    ) -> Result<hence_expr::Expression, Error> {
        hence_expr::Expression::new(
            expression,
            &mut Scope {
                planner: self,
                draft,
            },
        )
    }

    /// Appends `inner`, and keeps the rows that pass `condition`.
    pub(super) fn filter(
        &mut self,
        draft: &mut Draft,
        inner: &GraphPattern,
        condition: &Expression,
    ) -> Result<(), Error> {
        let conjuncts = conjuncts(condition);
        let outer_hints = draft.hints.len();
        for &conjunct in &conjuncts {
            self.hint(draft, conjunct)?;
        }
        let first_pattern = self.patterns.len();
        self.add(draft, inner)?;
        draft.hints.truncate(outer_hints);

        // The conditions that try other spellings must agree on one.
        let mut spelled = Filter {
            number: self.number(),
            conditions: Vec::new(),
            slots: Vec::new(),
            sources: Vec::new(),
        };

        for conjunct in conjuncts {
            let mut slots = self.slots(walk::expression_variables(conjunct));
            let sources = self.sources(&slots, first_pattern)?;
            slots.extend(draft.graph.slot());
            let condition = self.expression(draft, conjunct)?;
            let is_random = is_random(conjunct);
            if sources.is_empty() || is_random {
                let filter = Filter {
                    number: self.number(),
                    conditions: vec![condition],
                    slots,
                    sources,
                };
                if is_random {
                    draft.push_late(filter);
                } else {
                    draft.push_early(filter);
                }
            } else {
                let operands = sources
                    .iter()
                    .flat_map(|source| source.terms.into_iter().chain([source.graph]));
                spelled
                    .slots
                    .extend(operands.filter_map(Operand::slot).chain(slots));
                spelled.conditions.push(condition);
                spelled.sources.extend(sources);
            }
        }
        if !spelled.conditions.is_empty() {
            draft.push_early(spelled);
        }
        Ok(())
    }

    /// The patterns from the `first` on that may bind one of `slots` to a value of several spellings.
    fn sources(&mut self, slots: &[Slot], first: usize) -> Result<Vec<Pattern>, Error> {
        if self.spellings == Spellings::Each || !self.view.snapshot.settings().values {
            return Ok(Vec::new());
        }
        let patterns = &self.patterns[first..];
        self.meter.count(patterns.len())?;
        let mut slots: FxHashSet<_> = slots.iter().copied().collect();
        for subject in patterns
            .iter()
            .filter_map(|pattern| pattern.terms[0].slot())
        {
            slots.remove(&subject);
        }
        let is_source = |pattern: &&Pattern| {
            pattern.terms[2]
                .slot()
                .is_some_and(|object| slots.contains(&object))
                && (pattern.graph.slot().is_some()
                    || self.view.has_spellings(pattern.graph.constant()))
        };
        Ok(patterns.iter().filter(is_source).copied().collect())
    }

    fn hint(&mut self, draft: &mut Draft, condition: &Expression) -> Result<(), Error> {
        if let Expression::Equal(left, right) | Expression::SameTerm(left, right) = condition {
            for (one, other) in [(left, right), (right, left)] {
                let other = match &**other {
                    Expression::Variable(variable) => Operand::Slot(self.slot(variable.as_str())),
                    Expression::NamedNode(iri) => Operand::Term(self.terms.intern(&text::of(iri))?),
                    _ => continue,
                };
                if let Expression::Variable(variable) = &**one {
                    draft
                        .hints
                        .push(Hint::Equal(self.slot(variable.as_str()), other));
                }
            }
        }
        let mut slots = self.slots(walk::expression_variables(condition));
        slots.dedup();
        if let [slot] = slots[..] {
            draft.hints.push(Hint::Filtered(slot));
        }
        Ok(())
    }
}
