//! Where spareval departs from the standard, the query is rewritten so that it does not matter.

use hence_terms::{Id, text};
use oxrdf::{Literal, NamedNodeRef, Term};
use spareval::QueryEvaluator;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern,
    PropertyPathExpression as Path,
};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};

use crate::view::View;
use crate::{just_read, walk};

const STR: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:hence:str");
const DATATYPE: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:hence:datatype");

/// An evaluator with the functions that [`apply`] puts in.
pub(crate) fn evaluator() -> QueryEvaluator {
    let written = |arguments: &[Term]| {
        just_read::take()
            .map(Term::from)
            .or_else(|| arguments.first().cloned())
    };
    let str = move |arguments: &[Term]| match written(arguments)? {
        Term::NamedNode(iri) => Some(Literal::from(iri.into_string()).into()),
        Term::Literal(literal) => Some(Literal::from(literal.value()).into()),
        _ => None,
    };
    let datatype = move |arguments: &[Term]| {
        Some(
            Literal::try_from(written(arguments)?)
                .ok()?
                .datatype()
                .into_owned()
                .into(),
        )
    };
    QueryEvaluator::new()
        .with_custom_function(STR.into(), str)
        .with_custom_function(DATATYPE.into(), datatype)
}

/// `graph` is the active graph, if it is one known graph.
pub(crate) fn apply(pattern: &mut GraphPattern, view: &View, mut graph: Option<Id>) {
    match pattern {
        GraphPattern::Graph {
            name: NamedNodePattern::NamedNode(name),
            ..
        } => {
            graph = view
                .snapshot
                .dictionary()
                .id(&text::of(&*name))
                .filter(|id| view.named.contains(id));
        }
        GraphPattern::Graph { .. } => graph = None,
        // GROUP_CONCAT joins the strings of any terms, and gives no language tag.
        GraphPattern::Group { aggregates, .. } => {
            aggregates.iter_mut().for_each(|(_, aggregate)| {
                if let AggregateExpression::FunctionCall {
                    name: AggregateFunction::GroupConcat { .. },
                    expr,
                    ..
                } = aggregate
                {
                    *expr = Expression::FunctionCall(Function::Str, vec![expr.clone()]);
                }
            })
        }
        GraphPattern::Path {
            subject,
            path,
            object,
        } if can_be_empty(path) => {
            if let Some(row) = graph.and_then(|graph| empty_path(subject, object, view, graph)) {
                *pattern = row;
            }
        }
        _ => {}
    }
    let mut expressions = walk::parts(pattern).1;
    while let Some(expression) = expressions.pop() {
        match expression {
            Expression::FunctionCall(
                function @ (Function::Str | Function::Datatype),
                arguments,
            ) if matches!(arguments[..], [Expression::Variable(_)]) => {
                *function = Function::Custom(
                    if *function == Function::Str {
                        STR
                    } else {
                        DATATYPE
                    }
                    .into(),
                );
            }
            other => expressions.extend(walk::operands(other)),
        }
    }
    walk::children(pattern)
        .into_iter()
        .for_each(|child| apply(child, view, graph));
}

fn can_be_empty(path: &Path) -> bool {
    match path {
        Path::ZeroOrMore(_) | Path::ZeroOrOne(_) => true,
        Path::Reverse(inner) | Path::OneOrMore(inner) => can_be_empty(inner),
        Path::Alternative(left, right) => can_be_empty(left) || can_be_empty(right),
        _ => false,
    }
}

/// A path of no steps leads from a term to itself, also if the graph does not have the term.
fn empty_path(
    subject: &TermPattern,
    object: &TermPattern,
    view: &View,
    graph: Id,
) -> Option<GraphPattern> {
    let (term, other) = [(subject, object), (object, subject)]
        .into_iter()
        .find_map(|(end, other)| Some((Term::try_from(end.clone()).ok()?, other)))?;
    let is_in_graph = |id| {
        [[id, Id::NONE, Id::NONE], [Id::NONE, Id::NONE, id]]
            .into_iter()
            .any(|pattern| view.snapshot.matching(graph, pattern).next().is_some())
    };
    let is_absent = !term.is_blank_node()
        && !view
            .value_of(&text::of(&term))
            .is_some_and(|id| is_in_graph(id) || view.snapshot.has_node(graph, id));
    match other {
        TermPattern::Variable(variable) if is_absent => Some(GraphPattern::Values {
            variables: vec![variable.clone()],
            bindings: vec![vec![GroundTerm::try_from(term).ok()]],
        }),
        _ => (is_absent && subject == object).then(GraphPattern::default),
    }
}
