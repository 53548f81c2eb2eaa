//! Compares query results. Solutions are written as a graph, so that blank nodes match by isomorphism.

use std::collections::BTreeSet;
use std::path::Path;

use hence_io::Prefixes;
use hence_sparql::{QueryResults, ResultFormat, write_results};
use oxrdf::{BlankNode, Dataset, GraphName, Literal, NamedNode, Quad, Term};
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput as Parsed};
use spareval::{ExpressionTerm, QuerySolution};

use crate::manifest::{Node, read_graph};
use crate::outcome::{Trial, expect, failed};
use crate::syntax::isomorphic;

const RS: &str = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#";

type Row = Vec<(String, Term)>;

#[derive(Clone, Copy)]
pub(crate) struct Comparison {
    pub(crate) is_ordered: bool,
    /// Whether repeats do not count, as with REDUCED.
    pub(crate) is_lax: bool,
}

fn row(solution: &QuerySolution) -> Row {
    solution
        .iter()
        .map(|(variable, term)| (variable.as_str().to_owned(), term.clone()))
        .collect()
}

/// The standard leaves open how a computed number is spelled, so `1.0` and `1` pass for one decimal.
fn normalized(term: Term) -> Term {
    let Term::Literal(literal) = term else {
        return term;
    };
    match Term::from(ExpressionTerm::from(Term::from(literal.clone()))) {
        Term::Literal(canonical) if canonical.datatype() == literal.datatype() => canonical.into(),
        _ => literal.into(),
    }
}

impl Comparison {
    pub(crate) fn compare(self, found: QueryResults<'_>, expected: &Path) -> Trial {
        let format = expected
            .extension()
            .and_then(|extension| QueryResultsFormat::from_extension(extension.to_str()?));
        let in_default = |triple: oxrdf::Triple| triple.in_graph(GraphName::DefaultGraph);
        let rows = match found {
            _ if format == Some(QueryResultsFormat::Csv) => return compare_csv(found, expected),
            QueryResults::Graph(triples) => {
                let found = triples
                    .map(|triple| triple.map(in_default))
                    .collect::<Result<_, _>>()?;
                return isomorphic(
                    found,
                    read_graph(expected)?
                        .iter()
                        .map(|triple| in_default(triple.into()))
                        .collect(),
                );
            }
            QueryResults::Boolean(answer) => vec![boolean(answer)],
            QueryResults::Solutions(solutions) => solutions
                .map(|solution| solution.map(|s| row(&s)))
                .collect::<Result<_, _>>()?,
        };
        let (expected, has_order) = match format {
            None => result_set(expected)?,
            Some(format) => {
                match QueryResultsParser::from_format(format)
                    .for_slice(&std::fs::read(expected)?)?
                {
                    Parsed::Boolean(answer) => (vec![boolean(answer)], false),
                    Parsed::Solutions(solutions) => (
                        solutions
                            .map(|solution| solution.map(|s| row(&s)))
                            .collect::<Result<_, _>>()?,
                        true,
                    ),
                }
            }
        };
        let comparison = Self {
            is_ordered: self.is_ordered && has_order,
            ..self
        };
        isomorphic(comparison.as_graph(rows), comparison.as_graph(expected))
    }

    fn as_graph(self, rows: Vec<Row>) -> Dataset {
        let (mut graph, mut seen) = (Dataset::new(), BTreeSet::new());
        for (position, mut row) in (0..).zip(rows) {
            row.sort_by(|a, b| a.0.cmp(&b.0));
            if seen.insert(format!("{row:?}")) || !self.is_lax {
                let (node, position) = (
                    BlankNode::default(),
                    Literal::from(if self.is_ordered { position } else { 0 }),
                );
                for (name, term) in row
                    .into_iter()
                    .chain([("-position".into(), position.into())])
                {
                    graph.insert(&Quad::new(
                        node.clone(),
                        NamedNode::new_unchecked(format!("urn:{name}")),
                        normalized(term),
                        GraphName::DefaultGraph,
                    ));
                }
            }
        }
        graph
    }
}

fn boolean(answer: bool) -> Row {
    vec![("-answer".into(), Literal::from(answer).into())]
}

/// The rows of a result set in RDF, and whether they have an order.
fn result_set(path: &Path) -> Trial<(Vec<Row>, bool)> {
    let graph = read_graph(path)?;
    let set = Node::instances(&graph, RS, "ResultSet")
        .pop()
        .ok_or_else(|| failed("the expected result is no result set"))?;
    if let Some(answer) = set.get(RS, "boolean") {
        return Ok((vec![boolean(answer.text() == "true")], false));
    }
    let index = |solution: &Node<'_>| solution.get(RS, "index")?.text().parse::<u64>().ok();
    let mut solutions = set.all(RS, "solution");
    solutions.sort_by_key(index);
    let binding = |binding: Node<'_>| {
        Ok((
            binding.require(RS, "variable")?.text().into(),
            binding.require(RS, "value")?.term.into(),
        ))
    };
    let rows = solutions.iter().map(|solution| {
        solution
            .all(RS, "binding")
            .into_iter()
            .map(binding)
            .collect()
    });
    Ok((
        rows.collect::<Trial<_>>()?,
        solutions.iter().all(|solution| index(solution).is_some()),
    ))
}

/// CSV cannot be read back, so the texts are compared, without the labels of blank nodes.
fn compare_csv(found: QueryResults<'_>, expected: &Path) -> Trial {
    let mut written = Vec::new();
    write_results(
        found,
        ResultFormat::CsvRaw,
        &Prefixes::default(),
        &mut written,
    )?;
    let [written, expected] = [
        String::from_utf8(written)?,
        std::fs::read_to_string(expected)?,
    ]
    .map(|text| {
        Vec::from_iter(text.lines().map(|line| {
            Vec::from_iter(
                line.split(',')
                    .map(|cell| if cell.starts_with("_:") { "_:" } else { cell }),
            )
            .join(",")
        }))
    });
    expect(written == expected, || format!("hence writes {written:?}"))
}
