//! The four forms of a query, and the translation of their modifiers (sections 18.2.4 and 18.2.5).

use oxiri::Iri;
use oxrdf::Variable;
use rustc_hash::FxHashSet;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, GraphPattern, OrderExpression,
};
use spargebra::term::{NamedNodePattern, TriplePattern};

use super::lexer::Kind;
use super::parser::Parser;
use super::patterns::{conjoin, filtered, join};
use crate::{Error, Graphs, walk};

/// What a query makes of its solutions.
pub(crate) enum Form {
    Select(Vec<Variable>),
    Construct(Vec<TriplePattern>),
    Describe(Vec<NamedNodePattern>),
    Ask,
}

/// A query as it is written.
pub(crate) struct QueryTree {
    pub(crate) form: Form,
    pub(crate) pattern: GraphPattern,
    pub(crate) graphs: Option<Graphs>,
    pub(crate) base: Option<Iri<String>>,
}

/// A variable of SELECT.
struct Column {
    variable: Variable,
    expression: Option<Expression>,
    offset: usize,
}

/// What a query keeps of the solutions of its pattern.
enum Projection {
    /// Another form than SELECT.
    None,
    /// `SELECT *`, at this offset.
    All(usize),
    Columns(Vec<Column>),
}

struct Selection {
    projection: Projection,
    /// DISTINCT, REDUCED or nothing.
    repeats: &'static str,
}

const NO_SELECTION: Selection = Selection {
    projection: Projection::None,
    repeats: "",
};

/// The variables in scope, each once, in the order in which they appear.
fn in_scope(pattern: &GraphPattern) -> Vec<Variable> {
    let mut seen = FxHashSet::default();
    let mut variables = Vec::new();
    pattern.on_in_scope_variable(|variable| {
        if seen.insert(variable) {
            variables.push(variable.clone());
        }
    });
    variables
}

impl Parser<'_> {
    /// QueryUnit
    pub(super) fn query(&mut self) -> Result<QueryTree, Error> {
        self.prologue()?;
        self.aggregates = Some(Vec::new());
        let mut selection = NO_SELECTION;
        let mut template = None;
        let mut described = Vec::new();
        let keyword = self.word();
        match keyword {
            "SELECT" => selection = self.select_clause()?,
            "CONSTRUCT" | "DESCRIBE" | "ASK" => _ = self.advance()?,
            _ => return Err(self.expected("SELECT, CONSTRUCT, DESCRIBE or ASK")),
        }
        if keyword == "CONSTRUCT" && self.is_at("{") {
            template = Some(self.template()?);
        } else if keyword == "DESCRIBE" && !self.eat("*")? {
            while described.is_empty() || self.is_at_iri() || self.is_at_variable() {
                described.push(self.variable_or_iri()?);
            }
        }
        let graphs = self.dataset_clauses("FROM")?;
        let pattern = if keyword == "CONSTRUCT" && template.is_none() {
            self.expect("WHERE")?;
            GraphPattern::Bgp {
                patterns: template.insert(self.template()?).clone(),
            }
        } else if self.eat("WHERE")? || keyword != "DESCRIBE" || self.is_at("{") {
            self.group()?
        } else {
            GraphPattern::default()
        };
        let pattern = self.modifiers(pattern, selection)?;
        self.expect_end()?;
        let form = match keyword {
            "SELECT" => Form::Select(in_scope(&pattern)),
            "CONSTRUCT" => Form::Construct(template.unwrap_or_default()),
            "DESCRIBE" if described.is_empty() => {
                Form::Describe(in_scope(&pattern).into_iter().map(Into::into).collect())
            }
            "DESCRIBE" => Form::Describe(described),
            _ => Form::Ask,
        };
        Ok(QueryTree {
            form,
            pattern,
            graphs,
            base: self.base.clone(),
        })
    }

    /// SubSelect
    pub(super) fn subquery(&mut self) -> Result<GraphPattern, Error> {
        self.aggregates = Some(Vec::new());
        let selection = self.select_clause()?;
        self.eat("WHERE")?;
        let pattern = self.group()?;
        self.modifiers(pattern, selection)
    }

    /// The clauses that start with `keyword`, which is FROM or USING.
    pub(super) fn dataset_clauses(&mut self, keyword: &str) -> Result<Option<Graphs>, Error> {
        if !self.is_at(keyword) {
            return Ok(None);
        }
        let mut default = Vec::new();
        let mut named = Vec::new();
        while self.eat(keyword)? {
            let list = if self.eat("NAMED")? {
                &mut named
            } else {
                &mut default
            };
            list.push(self.iri()?);
        }
        Ok(Some(Graphs {
            default: Some(default),
            named: Some(named),
        }))
    }

    fn select_clause(&mut self) -> Result<Selection, Error> {
        self.expect("SELECT")?;
        let mut repeats = "";
        if matches!(self.word(), "DISTINCT" | "REDUCED") {
            repeats = self.word();
            self.advance()?;
        }
        if self.is_at("*") {
            return Ok(Selection {
                projection: Projection::All(self.advance()?.offset),
                repeats,
            });
        }
        let mut columns = Vec::new();
        while self.is_at_variable() || self.is_at("(") {
            let offset = self.token.offset;
            let mut expression = None;
            if self.eat("(")? {
                expression = Some(self.expression()?);
                self.expect("AS")?;
            }
            let variable = self.variable()?;
            if expression.is_some() {
                self.expect(")")?;
            }
            columns.push(Column {
                variable,
                expression,
                offset,
            });
        }
        if columns.is_empty() {
            return Err(self.expected("`*`, a variable, or (an expression AS a variable)"));
        }
        Ok(Selection {
            projection: Projection::Columns(columns),
            repeats,
        })
    }

    /// Reads SolutionModifier and ValuesClause, and applies them and `selection` to `pattern`.
    fn modifiers(
        &mut self,
        mut pattern: GraphPattern,
        selection: Selection,
    ) -> Result<GraphPattern, Error> {
        let aggregates = self.aggregates.take();
        let keys = self.group_clause(&mut pattern)?;
        self.aggregates = aggregates;
        let mut having = None;
        if self.eat("HAVING")? {
            while having.is_none() || self.is_at_constraint() {
                having = conjoin(having, self.constraint()?);
            }
        }
        let order = self.order_clause()?;
        let (start, length) = self.limit_and_offset()?;
        let values = if self.eat("VALUES")? {
            Some(self.data_block()?)
        } else {
            None
        };

        let mut aggregates = self.aggregates.take().unwrap_or_default();
        let is_grouped = keys.is_some() || !aggregates.is_empty();
        let mut visible: FxHashSet<_> = values.iter().flat_map(in_scope).collect();
        if is_grouped {
            let variables = keys.unwrap_or_default();
            visible.extend(
                variables
                    .iter()
                    .chain(aggregates.iter().map(|(name, _)| name))
                    .cloned(),
            );
            let later = having.iter().chain(order.iter().map(walk::order_key));
            aggregates.extend(samples(later, &pattern, &visible, &selection.projection));
            pattern = GraphPattern::Group {
                inner: Box::new(pattern),
                variables,
                aggregates,
            };
        } else {
            visible.extend(in_scope(&pattern));
        }
        if let (Some(having), Projection::Columns(columns)) = (&having, &selection.projection) {
            self.lint_having(having, columns);
        }
        pattern = join(filtered(pattern, having), values.unwrap_or_default());

        let variables = match selection.projection {
            Projection::None => None,
            Projection::All(offset) if is_grouped => {
                return Err(self.error_at(
                    offset,
                    "SELECT * cannot stand beside GROUP BY or an aggregate",
                ));
            }
            Projection::All(_) => Some(in_scope(&pattern)),
            Projection::Columns(columns) => {
                Some(self.extend(&mut pattern, columns, visible, is_grouped)?)
            }
        };
        if !order.is_empty() {
            pattern = GraphPattern::OrderBy {
                inner: Box::new(pattern),
                expression: order,
            };
        }
        if let Some(variables) = variables {
            pattern = GraphPattern::Project {
                inner: Box::new(pattern),
                variables,
            };
        }
        pattern = match selection.repeats {
            "DISTINCT" => GraphPattern::Distinct {
                inner: Box::new(pattern),
            },
            "REDUCED" => GraphPattern::Reduced {
                inner: Box::new(pattern),
            },
            _ => pattern,
        };
        if start.is_some() || length.is_some() {
            pattern = GraphPattern::Slice {
                inner: Box::new(pattern),
                start: start.unwrap_or(0),
                length,
            };
        }
        Ok(pattern)
    }

    fn lint_having(&mut self, having: &Expression, columns: &[Column]) {
        let named: FxHashSet<_> = walk::expression_variables(having).into_iter().collect();
        for Column {
            variable,
            expression,
            ..
        } in columns
        {
            if expression.is_some() && named.contains(variable) {
                self.warnings.push(format!(
                    "{variable} is unbound in HAVING, which SPARQL evaluates before SELECT; repeat its expression there"
                ));
            }
        }
    }

    /// Extends `pattern` by the expressions of `columns`, and returns the variables of all.
    fn extend(
        &self,
        pattern: &mut GraphPattern,
        columns: Vec<Column>,
        mut visible: FxHashSet<Variable>,
        is_grouped: bool,
    ) -> Result<Vec<Variable>, Error> {
        let mut selected = FxHashSet::default();
        let mut variables = Vec::new();
        for Column {
            variable,
            expression,
            offset,
        } in columns
        {
            let needed = expression
                .as_ref()
                .map_or(vec![&variable], needed_variables);
            if is_grouped && let Some(hidden) = needed.iter().find(|&&name| !visible.contains(name))
            {
                let message = format!(
                    "beside an aggregate, SELECT can name only the variables of GROUP BY, and not {hidden}"
                );
                return Err(self.error_at(offset, &message));
            }
            if !selected.insert(variable.clone()) {
                return Err(self.error_at(offset, &format!("SELECT names {variable} twice")));
            }
            if let Some(expression) = expression {
                if !visible.insert(variable.clone()) {
                    let message =
                        format!("SELECT cannot assign {variable}, which is in scope already");
                    return Err(self.error_at(offset, &message));
                }
                let inner = Box::new(std::mem::take(pattern));
                *pattern = GraphPattern::Extend {
                    inner,
                    variable: variable.clone(),
                    expression,
                };
            }
            variables.push(variable);
        }
        Ok(variables)
    }

    /// Reads GROUP BY, extends `pattern` by its expressions, and returns the keys.
    fn group_clause(&mut self, pattern: &mut GraphPattern) -> Result<Option<Vec<Variable>>, Error> {
        if !self.eat("GROUP")? {
            return Ok(None);
        }
        self.expect("BY")?;
        let mut keys = Vec::new();
        while keys.is_empty() || self.is_at_variable() || self.is_at_constraint() {
            let mut alias = None;
            let expression = if self.is_at_variable() {
                self.variable()?.into()
            } else if self.eat("(")? {
                let expression = self.expression()?;
                if self.eat("AS")? {
                    alias = Some(self.variable()?);
                }
                self.expect(")")?;
                expression
            } else {
                self.constraint()?
            };
            match (expression, alias) {
                (Expression::Variable(variable), None) => keys.push(variable),
                (expression, alias) => {
                    let variable = alias.unwrap_or_else(|| self.fresh_variable("key"));
                    keys.push(variable.clone());
                    let inner = Box::new(std::mem::take(pattern));
                    *pattern = GraphPattern::Extend {
                        inner,
                        variable,
                        expression,
                    };
                }
            }
        }
        Ok(Some(keys))
    }

    fn order_clause(&mut self) -> Result<Vec<OrderExpression>, Error> {
        let mut order = Vec::new();
        if !self.eat("ORDER")? {
            return Ok(order);
        }
        self.expect("BY")?;
        loop {
            order.push(if self.eat("ASC")? {
                OrderExpression::Asc(self.bracketted()?)
            } else if self.eat("DESC")? {
                OrderExpression::Desc(self.bracketted()?)
            } else if self.is_at_variable() {
                OrderExpression::Asc(self.variable()?.into())
            } else if order.is_empty() || self.is_at_constraint() {
                OrderExpression::Asc(self.constraint()?)
            } else {
                return Ok(order);
            });
        }
    }

    /// The numbers of OFFSET and of LIMIT.
    fn limit_and_offset(&mut self) -> Result<(Option<usize>, Option<usize>), Error> {
        let mut offset = None;
        let mut limit = None;
        loop {
            let number = match self.word() {
                "OFFSET" if offset.is_none() => &mut offset,
                "LIMIT" if limit.is_none() => &mut limit,
                _ => return Ok((offset, limit)),
            };
            self.advance()?;
            if self.token.kind != Kind::Integer || self.token.text.starts_with(['+', '-']) {
                return Err(self.expected("a whole number without a sign"));
            }
            *number = Some(self.advance()?.text.parse().unwrap_or(usize::MAX));
        }
    }
}

/// The variables without which `expression` has no value.
fn needed_variables(expression: &Expression) -> Vec<&Variable> {
    let mut variables = Vec::new();
    let mut open = vec![expression];
    while let Some(expression) = open.pop() {
        match expression {
            Expression::Variable(variable) => variables.push(variable),
            Expression::Coalesce(_) => {}
            other => open.extend(walk::operands(other)),
        }
    }
    variables
}

/// In HAVING and ORDER BY, a variable of `pattern` that the groups hide stands for a sample of it.
fn samples<'e>(
    expressions: impl Iterator<Item = &'e Expression>,
    pattern: &GraphPattern,
    visible: &FxHashSet<Variable>,
    projection: &Projection,
) -> Vec<(Variable, AggregateExpression)> {
    let mut named: FxHashSet<_> = expressions.flat_map(walk::expression_variables).collect();
    if let Projection::Columns(columns) = projection {
        for column in columns {
            named.remove(&column.variable);
        }
    }
    let mut hidden = in_scope(pattern);
    hidden.retain(|variable| named.contains(variable) && !visible.contains(variable));
    let sample = |variable: Variable| {
        let expr = variable.clone().into();
        (
            variable,
            AggregateExpression::FunctionCall {
                name: AggregateFunction::Sample,
                expr,
                distinct: false,
            },
        )
    };
    hidden.into_iter().map(sample).collect()
}
