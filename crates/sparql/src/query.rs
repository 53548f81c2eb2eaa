//! A query, from its text to its results.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Instant;

use hence_core::Snapshot;
use hence_io::Prefixes;
use hence_terms::text;
use spareval::{CancellationToken, QueryEvaluator, QueryResults};
use spargebra::SparqlParser;
use spargebra::algebra::{Expression, GraphPattern, QueryDataset};
use spargebra::term::TermPattern;

use crate::graphs::Graphs;
use crate::view::View;
use crate::{Context, Error, algebra, graph_scope, join_order, repairs, syntax, walk};

const MOST_PATTERNS: usize = 5_000;

/// What a WHERE clause needs of the dataset.
#[derive(Default)]
pub(crate) struct Needs {
    pub(crate) uses_named: bool,
    /// The texts of the IRIs in its triple patterns.
    terms: Vec<String>,
    warnings: Vec<String>,
}

impl Needs {
    pub(crate) fn of(pattern: &mut GraphPattern) -> Result<Self, Error> {
        let (mut needs, mut has_service, mut count) = (Self::default(), false, 0);
        walk::each(pattern, |pattern| {
            let mut terms = Vec::new();
            match pattern {
                GraphPattern::Service { .. } => has_service = true,
                GraphPattern::Graph { .. } => needs.uses_named = true,
                GraphPattern::Path { subject, object, .. } => terms.extend([subject.clone(), object.clone()]),
                GraphPattern::Bgp { patterns } => {
                    terms.extend(patterns.iter().flat_map(|t| [t.subject.clone(), t.predicate.clone().into(), t.object.clone()]));
                }
                GraphPattern::Extend { inner, variable, .. } => needs.warnings.extend(having_uses(inner, variable).then(|| {
format!("{variable} is unbound in HAVING, which SPARQL evaluates before SELECT; repeat its expression there")
})),
                _ => {}
            }
            count += terms.len().div_ceil(3);
            needs.terms.extend(terms.iter().filter_map(|term| {
                if let TermPattern::NamedNode(iri) = term {
                    Some(text::of(iri))
                } else {
                    None
                }
            }));
        });
        if has_service {
            return Err(Error::Refused(
                "SERVICE is refused: hence opens no network connection. Load that data as a file"
                    .into(),
            ));
        } else if count > MOST_PATTERNS {
            return Err(Error::Refused(
                "the query has more triple patterns than the limit of 5,000".into(),
            ));
        }
        Ok(needs)
    }

    /// Plans `pattern`, and lets `evaluate` run it until `deadline`.
    pub(crate) fn evaluate<T>(
        &self,
        (snapshot, graphs): (&Snapshot, Option<&Graphs>),
        mut pattern: GraphPattern,
        deadline: Option<Instant>,
        evaluate: impl FnOnce(&QueryEvaluator, GraphPattern, &View) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let view = View::new(snapshot, graphs, self.uses_named, &self.terms)?;
        graph_scope::spell_out(&mut pattern, &view);
        repairs::apply(&mut pattern, &view, Some(view.default));
        join_order::reorder(&mut pattern, &view);
        let (token, (_running, ended)) = (CancellationToken::new(), mpsc::channel::<()>());
        if let Some((deadline, token)) = deadline.map(|deadline| (deadline, token.clone())) {
            std::thread::Builder::new().spawn(move || {
                if ended.recv_timeout(deadline.saturating_duration_since(Instant::now()))
                    == Err(RecvTimeoutError::Timeout)
                {
                    token.cancel();
                }
            })?;
        }
        let outcome = evaluate(
            &repairs::evaluator().with_cancellation_token(token.clone()),
            pattern,
            &view,
        );
        // Within EXISTS, the evaluator takes a cancelled lookup for an error of the expression, and goes on.
        if token.is_cancelled() {
            Err(hence_core::Error::Timeout.into())
        } else {
            outcome
        }
    }
}

/// Whether there is a HAVING right below the expressions of SELECT, and it names `variable`.
fn having_uses(pattern: &mut GraphPattern, variable: &oxrdf::Variable) -> bool {
    let mut open = match pattern {
        GraphPattern::Extend { inner, .. } => return having_uses(inner, variable),
        GraphPattern::Filter { inner, expr } if matches!(**inner, GraphPattern::Group { .. }) => {
            vec![expr]
        }
        _ => return false,
    };
    while let Some(expression) = open.pop() {
        if matches!(expression, Expression::Variable(other) if other == variable) {
            return true;
        }
        open.extend(walk::operands(expression));
    }
    false
}

/// A parsed query. Make, run and drop it within [`with_stack_for`](crate::with_stack_for).
pub struct Query {
    /// The query's form, without its pattern and its dataset.
    form: spargebra::Query,
    pattern: GraphPattern,
    needs: Needs,
    /// The dataset that the query asks for. A protocol request can replace it.
    pub graphs: Option<Graphs>,
}

fn parts(query: &mut spargebra::Query) -> (&mut GraphPattern, &mut Option<QueryDataset>) {
    use spargebra::Query::{Ask, Construct, Describe, Select};
    let (Select {
        pattern, dataset, ..
    }
    | Construct {
        pattern, dataset, ..
    }
    | Describe {
        pattern, dataset, ..
    }
    | Ask {
        pattern, dataset, ..
    }) = query;
    (pattern, dataset)
}

/// The parser sorts the variables of `SELECT *` by name. Readers expect the order in which they appear.
fn order_columns(pattern: &mut GraphPattern) {
    match pattern {
        GraphPattern::Slice { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner } => order_columns(inner),
        GraphPattern::Project { inner, variables } => {
            let mut appearances = Vec::new();
            inner.on_in_scope_variable(|variable| appearances.push(variable));
            variables.sort_by_cached_key(|variable| {
                appearances.iter().position(|&other| other == variable)
            });
        }
        _ => {}
    }
}

impl Query {
    /// Parses `text`.
    pub fn parse(text: &str, context: Context<'_>) -> Result<Self, Error> {
        let mut form = context.parse(text, SparqlParser::parse_query)?;
        let (pattern, dataset) = parts(&mut form);
        let (mut pattern, graphs) = (std::mem::take(pattern), dataset.take().map(Graphs::from));
        if syntax::selects_all(text) {
            order_columns(&mut pattern);
        }
        Ok(Self {
            form,
            needs: Needs::of(&mut pattern)?,
            pattern,
            graphs,
        })
    }

    /// What is legal in the query, but most likely not what its author meant.
    pub fn warnings(&self) -> &[String] {
        &self.needs.warnings
    }

    /// The IRIs of the triple patterns, in N-Triples.
    pub fn terms(&self) -> &[String] {
        &self.needs.terms
    }

    /// Whether the result is a graph.
    pub fn gives_graph(&self) -> bool {
        matches!(
            self.form,
            spargebra::Query::Construct { .. } | spargebra::Query::Describe { .. }
        )
    }

    /// Whether ORDER BY gives the solutions their order.
    pub fn is_ordered(&self) -> bool {
        let mut pattern = &self.pattern;
        while let GraphPattern::Slice { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner } = pattern
        {
            pattern = inner;
        }
        matches!(pattern, GraphPattern::Project { inner, .. } if matches!(**inner, GraphPattern::OrderBy { .. }))
    }

    /// Whether the query has a GRAPH clause.
    pub fn uses_named_graphs(&self) -> bool {
        self.needs.uses_named
    }

    /// The algebra as an indented tree.
    pub fn algebra(&self, prefixes: &Prefixes) -> String {
        algebra::tree(self.pattern.clone(), prefixes)
    }

    /// Evaluates the query, and hands its results to `consume`, which draws them one by one.
    pub fn run<T>(
        &self,
        snapshot: &Snapshot,
        deadline: Option<Instant>,
        consume: impl FnOnce(QueryResults<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.needs.evaluate(
            (snapshot, self.graphs.as_ref()),
            self.pattern.clone(),
            deadline,
            |evaluator, pattern, view| {
                let mut query = self.form.clone();
                *parts(&mut query).0 = pattern;
                consume(evaluator.prepare(&query).execute(view)?)
            },
        )
    }
}
