//! The way through a query's algebra.

use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

/// The operands of `expression`.
pub(crate) fn operands(expression: &mut Expression) -> Vec<&mut Expression> {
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
        E::In(a, list) => list.iter_mut().chain([&mut **a]).collect(),
        E::Coalesce(list) | E::FunctionCall(_, list) => list.iter_mut().collect(),
    }
}

/// The operands of `pattern`, and its expressions.
pub(crate) fn parts(pattern: &mut GraphPattern) -> (Vec<&mut GraphPattern>, Vec<&mut Expression>) {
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
        } => (vec![left, right], expression.iter_mut().collect()),
        P::Filter {
            inner,
            expr: expression,
        }
        | P::Extend {
            inner, expression, ..
        } => (vec![inner], vec![expression]),
        P::OrderBy { inner, expression } => (
            vec![inner],
            expression
                .iter_mut()
                .map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key)
                .collect(),
        ),
        P::Group {
            inner, aggregates, ..
        } => {
            let arguments = aggregates
                .iter_mut()
                .filter_map(|(_, aggregate)| match aggregate {
                    AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                    AggregateExpression::CountSolutions { .. } => None,
                });
            (vec![inner], arguments.collect())
        }
    }
}

/// The patterns right below `pattern`: its operands, and then those of each EXISTS in its expressions.
pub(crate) fn children(pattern: &mut GraphPattern) -> Vec<&mut GraphPattern> {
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
pub(crate) fn each(pattern: &mut GraphPattern, mut visit: impl FnMut(&mut GraphPattern)) {
    let mut open = vec![pattern];
    while let Some(pattern) = open.pop() {
        visit(pattern);
        open.extend(children(pattern));
    }
}
