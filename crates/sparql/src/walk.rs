//! The way through a query's algebra.

use oxrdf::Variable;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

/// The operands of `expression`.
pub(crate) fn operands(expression: &Expression) -> Vec<&Expression> {
    use Expression as E;
    match expression {
        E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) | E::Exists(_) => Vec::new(),
        E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => vec![a],
        E::Or(a, b)
        | E::And(a, b)
        | E::Equal(a, b)
        | E::SameTerm(a, b)
        | E::Greater(a, b)
        | E::GreaterOrEqual(a, b)
        | E::Less(a, b)
        | E::LessOrEqual(a, b)
        | E::Add(a, b)
        | E::Subtract(a, b)
        | E::Multiply(a, b)
        | E::Divide(a, b) => vec![a, b],
        E::If(a, b, c) => vec![a, b, c],
        E::In(a, list) => list.iter().chain([&**a]).collect(),
        E::Coalesce(list) | E::FunctionCall(_, list) => list.iter().collect(),
    }
}

/// The operands of `pattern`, and its expressions.
pub(crate) fn parts(pattern: &GraphPattern) -> (Vec<&GraphPattern>, Vec<&Expression>) {
    use GraphPattern as P;
    match pattern {
        P::Bgp { .. } | P::Path { .. } | P::Values { .. } => (Vec::new(), Vec::new()),
        P::Join { left, right }
        | P::Lateral { left, right }
        | P::Union { left, right }
        | P::Minus { left, right } => (vec![left, right], Vec::new()),
        P::Graph { inner, .. }
        | P::Project { inner, .. }
        | P::Distinct { inner }
        | P::Reduced { inner }
        | P::Slice { inner, .. }
        | P::Service { inner, .. } => (vec![inner], Vec::new()),
        P::LeftJoin {
            left,
            right,
            expression,
        } => (vec![left, right], expression.iter().collect()),
        P::Filter {
            inner,
            expr: expression,
        }
        | P::Extend {
            inner, expression, ..
        } => (vec![inner], vec![expression]),
        P::OrderBy { inner, expression } => {
            (vec![inner], expression.iter().map(order_key).collect())
        }
        P::Group {
            inner, aggregates, ..
        } => {
            let arguments = aggregates
                .iter()
                .filter_map(|(_, aggregate)| match aggregate {
                    AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                    AggregateExpression::CountSolutions { .. } => None,
                });
            (vec![inner], arguments.collect())
        }
    }
}

/// The patterns right below `pattern`: its operands, and then those of each EXISTS in its expressions.
pub(crate) fn children(pattern: &GraphPattern) -> Vec<&GraphPattern> {
    let (mut patterns, mut expressions) = parts(pattern);
    while let Some(expression) = expressions.pop() {
        match expression {
            Expression::Exists(inner) => patterns.push(inner),
            other => expressions.extend(operands(other)),
        }
    }
    patterns
}

/// Calls `visit` with `pattern` and all below it.
pub(crate) fn each<'p>(pattern: &'p GraphPattern, mut visit: impl FnMut(&'p GraphPattern)) {
    let mut open = vec![pattern];
    while let Some(pattern) = open.pop() {
        visit(pattern);
        open.extend(children(pattern));
    }
}

pub(crate) fn order_key(condition: &OrderExpression) -> &Expression {
    let (OrderExpression::Asc(key) | OrderExpression::Desc(key)) = condition;
    key
}

/// The subject and the object of `triple`, and those of the triple terms within them.
pub(crate) fn nodes(triple: &TriplePattern) -> Vec<&TermPattern> {
    let mut nodes = vec![&triple.subject, &triple.object];
    let mut done = 0;
    while let Some(node) = nodes.get(done) {
        if let TermPattern::Triple(inner) = node {
            nodes.extend([&inner.subject, &inner.object]);
        }
        done += 1;
    }
    nodes
}

pub(crate) fn term_variables<'p>(term: &'p TermPattern, visit: &mut impl FnMut(&'p Variable)) {
    match term {
        TermPattern::Variable(variable) => visit(variable),
        TermPattern::Triple(triple) => triple_variables(triple, visit),
        _ => {}
    }
}

pub(crate) fn triple_variables<'p>(
    triple: &'p TriplePattern,
    visit: &mut impl FnMut(&'p Variable),
) {
    term_variables(&triple.subject, visit);
    if let NamedNodePattern::Variable(variable) = &triple.predicate {
        visit(variable);
    }
    term_variables(&triple.object, visit);
}

/// The variables that `expression` names, also within an EXISTS. Some may come twice.
pub(crate) fn expression_variables(expression: &Expression) -> Vec<&Variable> {
    let mut variables = Vec::new();
    let mut open = vec![expression];
    while let Some(expression) = open.pop() {
        match expression {
            Expression::Variable(variable) | Expression::Bound(variable) => {
                variables.push(variable)
            }
            Expression::Exists(pattern) => variables.extend(mentioned(pattern)),
            other => open.extend(operands(other)),
        }
    }
    variables
}

/// The variables that `pattern` names, apart from those that a subquery hides. Some may come twice.
pub(crate) fn mentioned(pattern: &GraphPattern) -> Vec<&Variable> {
    use GraphPattern as P;
    let mut variables = Vec::new();
    let mut open = vec![pattern];
    while let Some(pattern) = open.pop() {
        match pattern {
            P::Bgp { .. } | P::Path { .. } | P::Values { .. } | P::Project { .. } => {
                pattern.on_in_scope_variable(|variable| variables.push(variable));
                continue;
            }
            P::Graph {
                name: NamedNodePattern::Variable(variable),
                ..
            }
            | P::Extend { variable, .. } => variables.push(variable),
            P::Group {
                variables: keys,
                aggregates,
                ..
            } => {
                variables.extend(keys.iter().chain(aggregates.iter().map(|(name, _)| name)));
            }
            _ => {}
        }
        let (patterns, expressions) = parts(pattern);
        variables.extend(expressions.into_iter().flat_map(expression_variables));
        open.extend(patterns);
    }
    variables
}

/// Variables that each solution of `pattern` binds. Some may come twice.
pub(crate) fn certain(pattern: &GraphPattern) -> Vec<&Variable> {
    use GraphPattern as P;
    let mut variables = Vec::new();
    let mut open = vec![pattern];
    while let Some(pattern) = open.pop() {
        match pattern {
            P::Bgp { .. } | P::Path { .. } => {
                pattern.on_in_scope_variable(|variable| variables.push(variable))
            }
            P::Values {
                variables: columns,
                bindings,
            } => {
                let is_full =
                    |(at, _): &(usize, &Variable)| bindings.iter().all(|row| row[*at].is_some());
                variables.extend(
                    columns
                        .iter()
                        .enumerate()
                        .filter(is_full)
                        .map(|(_, column)| column),
                );
            }
            P::Union { left, right } => variables.extend(common(certain(left), certain(right))),
            P::Project {
                inner,
                variables: kept,
            }
            | P::Group {
                inner,
                variables: kept,
                ..
            } => {
                variables.extend(common(certain(inner), kept.iter().collect()));
            }
            P::LeftJoin { left, .. } | P::Minus { left, .. } => open.push(left),
            P::Graph {
                name: NamedNodePattern::Variable(name),
                inner,
            } => {
                variables.push(name);
                open.push(inner);
            }
            _ => open.extend(parts(pattern).0),
        }
    }
    variables
}

fn common<'p>(mut some: Vec<&'p Variable>, others: Vec<&'p Variable>) -> Vec<&'p Variable> {
    let others = rustc_hash::FxHashSet::from_iter(others);
    some.retain(|variable| others.contains(variable));
    some
}
