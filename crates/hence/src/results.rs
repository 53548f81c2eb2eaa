//! The answers to queries.

use std::collections::BTreeMap;

use hence_sparql::Results;
use oxrdf::{Graph, Term, Variable};

/// The answer to a SPARQL query.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum QueryResults {
    /// Of SELECT.
    Solutions(Solutions),
    /// Of ASK.
    Boolean(bool),
    /// Of CONSTRUCT and DESCRIBE.
    Graph(Box<Graph>),
}

/// The answer to SELECT.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solutions {
    /// The names of the selected variables, in order and without the `?`.
    pub variables: Vec<String>,
    /// In each solution, the term of each bound variable by its name.
    pub rows: Vec<BTreeMap<String, Term>>,
}

impl QueryResults {
    pub(crate) fn new(results: Results) -> Self {
        match results {
            Results::Boolean(answer) => Self::Boolean(answer),
            Results::Graph(triples) => Self::Graph(Box::new(triples.into_iter().collect())),
            Results::Solutions { variables, rows } => {
                let variables: Vec<_> = variables.into_iter().map(Variable::into_string).collect();
                let by_name = |row: Vec<Option<Term>>| {
                    let cells = variables.iter().zip(row);
                    cells
                        .filter_map(|(name, term)| Some((name.clone(), term?)))
                        .collect()
                };
                let rows = rows.into_iter().map(by_name).collect();
                Self::Solutions(Solutions { variables, rows })
            }
        }
    }
}
