//! The solution modifiers, and groups. All but a projection run on rows that bind nothing yet.

use oxrdf::Variable;
use spargebra::algebra::{AggregateExpression, AggregateFunction, GraphPattern, OrderExpression};

use super::draft::Draft;
use super::operator::{Aggregate, Binding, Group, Members, Operator, Sort, SortKey};
use super::planner::Planner;
use crate::dataset::Spellings;
use crate::{Error, walk};

impl Planner<'_> {
    /// Appends `pattern`, of which only the first so many rows are `needed`.
    pub(super) fn modifier(
        &mut self,
        draft: &mut Draft,
        pattern: &GraphPattern,
        needed: usize,
    ) -> Result<(), Error> {
        use GraphPattern as P;
        let operator = match pattern {
            P::Project { inner, variables } => {
                let slots = self.slots(variables);
                let names = variables
                    .iter()
                    .map(|variable| variable.as_str().to_owned());
                let outer = std::mem::replace(&mut self.scope, names.zip(slots).collect());
                self.add_first(draft, inner, needed)?;
                self.scope = outer;
                return Ok(());
            }
            P::Reduced { inner } if draft.possible.is_empty() => self.distinct(draft, inner)?,
            P::Reduced { inner } => return self.add(draft, inner),
            P::Distinct { inner } => self.distinct(draft, inner)?,
            &P::Slice {
                ref inner,
                start,
                length,
            } => {
                let was_paged = std::mem::replace(&mut self.is_paged, true);
                let mut own = draft.alone();
                self.add_first(
                    &mut own,
                    inner,
                    start.saturating_add(length.unwrap_or(usize::MAX)),
                )?;
                self.is_paged = was_paged;
                draft.is_ordered |= own.is_ordered;
                Operator::Slice {
                    inner: own.finish(),
                    start,
                    length,
                }
            }
            P::OrderBy { inner, expression } => {
                draft.is_ordered = true;
                self.sort(draft, inner, expression, needed)?
            }
            P::Group {
                inner,
                variables,
                aggregates,
            } => self.group(draft, inner, variables, aggregates)?,
            _ => return self.add(draft, pattern),
        };
        self.push(draft, operator, pattern)
    }

    fn add_first(
        &mut self,
        draft: &mut Draft,
        pattern: &GraphPattern,
        needed: usize,
    ) -> Result<(), Error> {
        if draft.possible.is_empty() {
            self.modifier(draft, pattern, needed)
        } else {
            self.add(draft, pattern)
        }
    }

    /// Rows that have no order are grouped, on all threads. The others stream.
    fn distinct(&mut self, draft: &mut Draft, pattern: &GraphPattern) -> Result<Operator, Error> {
        let slots = self.in_scope(pattern)?;
        let mut own = draft.alone();
        self.add(&mut own, pattern)?;
        draft.is_ordered |= own.is_ordered;
        let inner = own.finish();
        Ok(if inner.is_ordered || self.is_paged {
            Operator::Distinct { inner, slots }
        } else {
            Operator::Group(Box::new(Group {
                inner,
                keys: slots,
                aggregates: Vec::new(),
                is_whole: false,
            }))
        })
    }

    fn sort(
        &mut self,
        draft: &Draft,
        pattern: &GraphPattern,
        conditions: &[OrderExpression],
        limit: usize,
    ) -> Result<Operator, Error> {
        // A sort breaks each tie, so its result does not depend on the order of its input.
        let was_paged = std::mem::replace(&mut self.is_paged, false);
        let mut own = draft.alone();
        self.add(&mut own, pattern)?;
        let mut keys = Vec::new();
        for condition in conditions {
            let expression = self.expression(&own, walk::order_key(condition))?;
            let slot = expression.as_variable().unwrap_or_else(|| {
                let slot = self.fresh_slot();
                own.push(
                    Operator::Extend(vec![Binding {
                        slot,
                        expression,
                        replaces: false,
                    }]),
                    &[slot],
                    &[],
                );
                slot
            });
            keys.push(SortKey {
                slot,
                is_descending: matches!(condition, OrderExpression::Desc(_)),
            });
        }
        self.is_paged = was_paged;
        Ok(Operator::Sort(Box::new(Sort {
            inner: own.finish(),
            keys,
            limit,
        })))
    }

    fn group(
        &mut self,
        draft: &Draft,
        pattern: &GraphPattern,
        keys: &[Variable],
        expressions: &[(Variable, AggregateExpression)],
    ) -> Result<Operator, Error> {
        // An update counts as a query does.
        let spellings = std::mem::replace(&mut self.spellings, Spellings::First);
        let known = self.patterns.len();
        let mut own = draft.alone();
        self.add(&mut own, pattern)?;
        let mut aggregates = Vec::new();
        for (variable, aggregate) in expressions {
            let (function, members) = match aggregate {
                AggregateExpression::CountSolutions { distinct: false } => {
                    (&AggregateFunction::Count, Members::Rows)
                }
                AggregateExpression::CountSolutions { distinct: true } => (
                    &AggregateFunction::Count,
                    Members::DistinctRows(self.in_scope(pattern)?),
                ),
                AggregateExpression::FunctionCall {
                    name,
                    expr,
                    distinct,
                } => {
                    let members = if *distinct {
                        Members::DistinctValues
                    } else {
                        Members::Values
                    };
                    (name, members(self.expression(&own, expr)?))
                }
            };
            aggregates.push(Aggregate {
                slot: self.slot(variable.as_str()),
                function: function.clone(),
                members,
            });
        }
        self.patterns.truncate(known);
        self.spellings = spellings;
        own.is_ordered |= self.is_paged && !keys.is_empty();
        Ok(Operator::Group(Box::new(Group {
            inner: own.finish(),
            keys: self.slots(keys),
            aggregates,
            is_whole: keys.is_empty(),
        })))
    }
}
