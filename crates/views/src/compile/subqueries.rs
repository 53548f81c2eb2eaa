//! SELECT within a rule. One that aggregates or has a limit is a body of its own, whose rows are kept
//! in a table.

use hence_core::Error;
use oxrdf::Variable;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, GraphPattern, OrderExpression,
};

use super::builder::Builder;
use super::piece::{OpenLeaf, Piece};
use crate::algebra::{Node, Polarity, Slot, TableUse};
use crate::program::{Aggregate, Kind, Output, Reads, Slice, SortKey, Summary};

/// A table, before it has slots in the body that reads it.
struct Table {
    body: usize,
    keys: Vec<Column>,
    columns: Vec<Column>,
}

struct Column {
    name: String,
    is_certain: bool,
}

impl Builder<'_> {
    pub(super) fn subquery(&mut self, pattern: &GraphPattern) -> Result<Piece, Error> {
        use GraphPattern as P;
        let table = match pattern {
            P::Project { inner, variables } => return self.project(inner, variables),
            P::Group {
                inner,
                variables,
                aggregates,
            } if aggregates.is_empty() && !variables.is_empty() && !self.is_counted => {
                return self.project(inner, variables);
            }
            P::Group {
                inner,
                variables,
                aggregates,
            } => self
                .nested()
                .aggregates(inner, Some(variables), aggregates)?,
            P::Distinct { inner } if self.is_counted => {
                self.nested().aggregates(inner, None, &[])?
            }
            &P::Slice {
                ref inner,
                start,
                length,
            } => self
                .nested()
                .slice(inner, start, length.unwrap_or(usize::MAX))?,
            P::Distinct { inner } | P::Reduced { inner } | P::OrderBy { inner, .. } => {
                return self.pattern(inner);
            }
            _ => return Err(self.refusal("this pattern is not supported in a rule")),
        };
        self.read(table)
    }

    fn project(&mut self, inner: &GraphPattern, variables: &[Variable]) -> Result<Piece, Error> {
        let names = variables.iter().map(ToString::to_string);
        let kept = names.map(|name| (name.clone(), self.slot(&name))).collect();
        let outer = std::mem::replace(&mut self.visible, kept);
        let piece = self.pattern(inner);
        self.visible = outer;
        piece
    }

    fn read(&mut self, table: Table) -> Result<Piece, Error> {
        let mut certain = Vec::new();
        let mut slots = |columns: &[Column]| -> Vec<Slot> {
            let mut slots = Vec::new();
            for column in columns {
                let slot = self.slot(&column.name);
                slots.push(slot);
                if column.is_certain {
                    certain.push(slot);
                }
            }
            slots
        };
        let mut keys = slots(&table.keys);
        let columns = slots(&table.columns);
        let scope = [&keys[..], &columns].concat();
        let mut seeds: Vec<_> = keys
            .iter()
            .copied()
            .filter(|key| certain.contains(key))
            .collect();
        keys.splice(..0, self.graph.slot());
        seeds.extend(self.graph.slot());
        let usage = TableUse {
            body: table.body,
            keys,
            columns,
            tag: self.fresh_slot(),
            rank: self.rank()?,
        };
        let mut leaf = OpenLeaf::new(Reads::Table(usage.clone()), usage.keys.clone());
        leaf.leave(&seeds.into_iter().collect(), Polarity::Positive);
        Ok(Piece {
            certain: certain.into_iter().collect(),
            leaves: vec![leaf],
            ..Piece::new(Node::Table(usage), scope)
        })
    }

    fn columns(&self, slots: &[Slot], piece: &Piece) -> Vec<Column> {
        let column = |slot: &Slot| Column {
            name: self.name(*slot).into(),
            is_certain: piece.certain.contains(slot),
        };
        slots.iter().map(column).collect()
    }

    /// The slot that has the value of `expression` after `piece`.
    fn value(&mut self, piece: Piece, expression: &Expression) -> Result<(Piece, Slot), Error> {
        if let Expression::Variable(variable) = expression {
            return Ok((piece, self.slot(&variable.to_string())));
        }
        let slot = self.fresh_slot();
        Ok((self.bind(piece, slot, expression)?, slot))
    }

    /// Without `keys`, each distinct solution is a group.
    fn aggregates(
        mut self,
        inner: &GraphPattern,
        keys: Option<&[Variable]>,
        expressions: &[(Variable, AggregateExpression)],
    ) -> Result<Table, Error> {
        let mut piece = self.pattern(inner)?;
        let variables = self.variables(&piece.scope);
        let is_whole = keys.is_some_and(<[Variable]>::is_empty);
        let mut keys: Vec<_> = match keys {
            Some(keys) => keys.iter().map(|key| self.slot(&key.to_string())).collect(),
            None => variables.clone(),
        };
        let mut aggregates = Vec::new();
        let mut columns = Vec::new();
        for (variable, expression) in expressions {
            aggregates.push(match expression {
                &AggregateExpression::CountSolutions { distinct } => Aggregate {
                    function: AggregateFunction::Count,
                    slots: if distinct {
                        variables.clone()
                    } else {
                        Vec::new()
                    },
                    is_of_solutions: true,
                    is_distinct: distinct,
                },
                AggregateExpression::FunctionCall {
                    name: AggregateFunction::Custom(iri),
                    ..
                } => {
                    return Err(self.refusal(format!("the aggregate {iri} is not supported")));
                }
                AggregateExpression::FunctionCall {
                    name,
                    expr,
                    distinct,
                } => {
                    let slot;
                    (piece, slot) = self.value(piece, expr)?;
                    Aggregate {
                        function: name.clone(),
                        slots: vec![slot],
                        is_of_solutions: false,
                        is_distinct: *distinct,
                    }
                }
            });
            columns.push(Column {
                name: variable.to_string(),
                is_certain: false,
            });
        }
        let key_columns = self.columns(&keys, &piece);
        keys.splice(..0, self.graph.slot());
        let kind = Kind::Aggregates {
            aggregates,
            is_whole,
        };
        Ok(Table {
            body: self.finish(piece, Output::Table(Summary { keys, kind })),
            keys: key_columns,
            columns,
        })
    }

    fn slice(
        mut self,
        mut inner: &GraphPattern,
        start: usize,
        length: usize,
    ) -> Result<Table, Error> {
        let is_distinct = matches!(inner, GraphPattern::Distinct { .. });
        if let GraphPattern::Distinct { inner: below } | GraphPattern::Reduced { inner: below } =
            inner
        {
            inner = below;
        }
        let mut projected = None;
        if let GraphPattern::Project {
            inner: below,
            variables,
        } = inner
        {
            inner = below;
            projected = Some(variables);
        }
        let mut conditions = &[][..];
        if let GraphPattern::OrderBy {
            inner: below,
            expression,
        } = inner
        {
            inner = below;
            conditions = expression;
        }
        let mut piece = self.pattern(inner)?;
        let slots: Vec<_> = match projected {
            Some(variables) => variables
                .iter()
                .map(|variable| self.slot(&variable.to_string()))
                .collect(),
            None => self.variables(&piece.scope),
        };
        let mut order = Vec::new();
        for condition in conditions {
            let (OrderExpression::Asc(key) | OrderExpression::Desc(key)) = condition;
            let slot;
            (piece, slot) = self.value(piece, key)?;
            let is_descending = matches!(condition, OrderExpression::Desc(_));
            order.push(SortKey {
                slot,
                is_descending,
            });
        }
        let columns = self.columns(&slots, &piece);
        let summary = Summary {
            keys: self.graph.slot().into_iter().collect(),
            kind: Kind::Slice(Slice {
                order,
                columns: slots,
                is_distinct,
                start,
                length,
            }),
        };
        Ok(Table {
            body: self.finish(piece, Output::Table(summary)),
            keys: Vec::new(),
            columns,
        })
    }
}
