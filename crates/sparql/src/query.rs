//! A query, from its text to its answer.

use hence_budget::Budget;
use hence_core::Snapshot;
use hence_expr::Execution;
use hence_io::Prefixes;
use hence_terms::text;
use rustc_hash::FxHashMap;
use spargebra::algebra::GraphPattern;
use spargebra::term::NamedNodePattern;

use crate::dataset::{Spellings, Terms, View};
use crate::eval::Run;
use crate::needs::Needs;
use crate::plan::{Operand, Planner};
use crate::results::{Answer, Shape};
use crate::syntax::{self, Form, Parsed, QueryTree};
use crate::template::Template;
use crate::{Context, Error, Graphs, Leaf, Tables, algebra, leaves, walk};

/// A parsed query. Make, answer and drop it within [`with_stack_for`](crate::with_stack_for).
pub struct Query {
    parsed: Parsed<QueryTree>,
    needs: Needs,
    /// The dataset that the query asks for. A protocol request can replace it.
    pub graphs: Option<Graphs>,
}

impl Query {
    /// Parses `text`.
    pub fn parse(text: &str, context: Context<'_>) -> Result<Self, Error> {
        let mut parsed = syntax::parse_query(text, context)?;
        Ok(Self {
            needs: Needs::of(&parsed.tree.pattern)?,
            graphs: parsed.tree.graphs.take(),
            parsed,
        })
    }

    /// What is legal in the query, but most likely not what its author meant.
    pub fn warnings(&self) -> &[String] {
        &self.parsed.warnings
    }

    /// The IRIs of the triple patterns, in N-Triples.
    pub fn terms(&self) -> &[String] {
        &self.needs.terms
    }

    /// Whether the result is a graph.
    pub fn gives_graph(&self) -> bool {
        matches!(
            self.parsed.tree.form,
            Form::Construct(_) | Form::Describe(_)
        )
    }

    /// Whether ORDER BY gives the solutions their order.
    pub fn is_ordered(&self) -> bool {
        let mut pattern = self.pattern();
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

    fn pattern(&self) -> &GraphPattern {
        &self.parsed.tree.pattern
    }

    /// The algebra as an indented tree.
    pub fn algebra(&self, prefixes: &Prefixes) -> String {
        algebra::tree(self.pattern(), prefixes)
    }

    /// Whether the query is a DESCRIBE.
    pub fn describes(&self) -> bool {
        matches!(self.parsed.tree.form, Form::Describe(_))
    }

    /// The parts of the query that read a graph.
    pub fn leaves(&self) -> Vec<Leaf<'_>> {
        leaves::of(self.pattern())
    }

    /// Plans the query for `snapshot`. It is evaluated as the answer is written or collected.
    pub fn answer(&self, snapshot: &Snapshot, budget: &Budget) -> Result<Answer, Error> {
        let view = View::new(snapshot, self.graphs.as_ref(), &self.needs, budget)?;
        self.plan(view, None, budget)
    }

    /// The same, with `tables` for the basic graph patterns among its [leaves](Self::leaves). Paths
    /// and DESCRIBE read `snapshot`, whose default graph is what FROM asks for.
    pub fn answer_from(
        &self,
        tables: &Tables<'_>,
        snapshot: &Snapshot,
        budget: &Budget,
    ) -> Result<Answer, Error> {
        let graphs = Graphs {
            default: None,
            named: self.graphs.as_ref().and_then(|graphs| graphs.named.clone()),
        };
        let view = View::new(snapshot, Some(&graphs), &self.needs, budget)?;
        self.plan(view, Some(tables), budget)
    }

    fn plan(
        &self,
        view: View,
        tables: Option<&Tables<'_>>,
        budget: &Budget,
    ) -> Result<Answer, Error> {
        let QueryTree {
            form,
            pattern,
            base,
            ..
        } = &self.parsed.tree;
        let mut variables = Vec::new();
        match form {
            Form::Select(selected) => variables.extend(selected),
            Form::Construct(triples) => {
                for triple in triples {
                    walk::triple_variables(triple, &mut |variable| variables.push(variable));
                }
            }
            Form::Describe(described) => {
                for node in described {
                    if let NamedNodePattern::Variable(variable) = node {
                        variables.push(variable);
                    }
                }
            }
            Form::Ask => {}
        }
        let terms = Terms::new(&view.snapshot, budget);
        let mut planner = Planner::new(&view, &terms, Spellings::First, budget);
        planner.tables = tables;
        let (plan, slots) = planner.plan(pattern, &variables)?;
        let run = Run::new(
            view,
            terms,
            plan,
            Execution::new(base.clone()),
            budget,
            self.parsed.stack,
        );
        let shape = match form {
            Form::Select(variables) => Shape::Solutions {
                variables: variables.clone(),
                slots,
            },
            Form::Construct(triples) => {
                let slots: FxHashMap<_, _> = variables.into_iter().zip(slots).collect();
                Shape::Construct(Template::new(
                    triples.iter().map(|triple| (None, triple)),
                    &slots,
                    &run,
                )?)
            }
            Form::Describe(described) => {
                let mut nodes: Vec<_> = slots.into_iter().map(Operand::Slot).collect();
                for node in described {
                    if let NamedNodePattern::NamedNode(iri) = node {
                        nodes.push(Operand::Term(run.terms.intern(&text::of(iri))?));
                    }
                }
                Shape::Describe(nodes)
            }
            Form::Ask => Shape::Boolean,
        };
        Ok(Answer::new(run, shape))
    }
}
