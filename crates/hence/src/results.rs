//! The answers to queries.

use std::collections::BTreeMap;

use oxrdf::{Graph, Term};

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
    /// Runs a query to its end.
    pub(crate) fn collect(
        results: hence_sparql::QueryResults<'_>,
    ) -> Result<Self, hence_sparql::Error> {
        match results {
            hence_sparql::QueryResults::Boolean(answer) => Ok(Self::Boolean(answer)),
            hence_sparql::QueryResults::Graph(triples) => {
                Ok(Self::Graph(Box::new(triples.collect::<Result<_, _>>()?)))
            }
            hence_sparql::QueryResults::Solutions(solutions) => {
                let variables = solutions
                    .variables()
                    .iter()
                    .map(|name| name.as_str().into())
                    .collect();
                let mut rows = Vec::new();
                for solution in solutions {
                    let row = solution?
                        .iter()
                        .map(|(name, term)| (name.as_str().into(), term.clone()))
                        .collect();
                    rows.push(row);
                }
                Ok(Self::Solutions(Solutions { variables, rows }))
            }
        }
    }
}
