//! Compares query results. Solutions are written as a graph, so that blank nodes match by
//! isomorphism.

use std::collections::BTreeSet;
use std::path::Path;
use std::str::FromStr;

use hence_io::Prefixes;
use hence_sparql::{Answer, ResultFormat, Results};
use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, Dataset, GraphName, Literal, NamedNode, Quad, Term, Triple};
use sparesults::{
    QueryResultsFormat, QueryResultsParser, QuerySolution, SliceQueryResultsParserOutput as Parsed,
};

use crate::graphs::{isomorphic, read_graph};
use crate::manifest::Node;
use crate::outcome::{Trial, expect, failed};

const RS: &str = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#";

type Row = Vec<(String, Term)>;

#[derive(Clone, Copy)]
pub(crate) struct Comparison {
    pub(crate) is_ordered: bool,
    /// Whether repeats do not count, as with REDUCED.
    pub(crate) is_lax: bool,
}

/// The solutions that a test expects.
struct Expected {
    rows: Vec<Row>,
    has_order: bool,
}

fn rows<E>(solutions: impl Iterator<Item = Result<QuerySolution, E>>) -> Result<Vec<Row>, E> {
    solutions.map(|solution| Ok(row(&solution?))).collect()
}

fn row(solution: &QuerySolution) -> Row {
    solution
        .iter()
        .map(|(variable, term)| (variable.as_str().to_owned(), term.clone()))
        .collect()
}

fn canonical<T: FromStr + ToString>(lexical: &str) -> Option<String> {
    Some(lexical.parse::<T>().ok()?.to_string())
}

/// The standard leaves open how a computed number is spelled, so `1.0` and `1` pass for one
/// decimal.
fn normalized(term: Term) -> Term {
    let Term::Literal(literal) = term else {
        return term;
    };
    let canonical = match literal.datatype() {
        xsd::INTEGER => canonical::<oxsdatatypes::Integer>,
        xsd::DECIMAL => canonical::<oxsdatatypes::Decimal>,
        xsd::FLOAT => canonical::<oxsdatatypes::Float>,
        xsd::DOUBLE => canonical::<oxsdatatypes::Double>,
        xsd::BOOLEAN => canonical::<oxsdatatypes::Boolean>,
        _ => return literal.into(),
    };
    match canonical(literal.value()) {
        Some(lexical) => Literal::new_typed_literal(lexical, literal.datatype()).into(),
        None => literal.into(),
    }
}

impl Comparison {
    pub(crate) fn compare(self, found: Answer, expected: &Path) -> Trial {
        let format = expected
            .extension()
            .and_then(|extension| QueryResultsFormat::from_extension(extension.to_str()?));
        if format == Some(QueryResultsFormat::Csv) {
            return compare_csv(found, expected);
        }
        let found = match found.collect()? {
            Results::Graph(triples) => return compare_graph(triples, expected),
            Results::Boolean(answer) => vec![boolean(answer)],
            Results::Solutions { variables, rows } => {
                let named = |terms| row(&QuerySolution::from((variables.clone(), terms)));
                rows.into_iter().map(named).collect()
            }
        };
        let expected = match format {
            Some(format) => result_file(expected, format)?,
            None => result_set(expected)?,
        };
        let comparison = Self {
            is_ordered: self.is_ordered && expected.has_order,
            ..self
        };
        isomorphic(
            comparison.as_graph(found),
            comparison.as_graph(expected.rows),
        )
    }

    fn as_graph(self, rows: Vec<Row>) -> Dataset {
        let mut graph = Dataset::new();
        let mut seen = BTreeSet::new();
        for (position, mut row) in (0..).zip(rows) {
            row.sort_by(|(one, _), (other, _)| one.cmp(other));
            let is_new = seen.insert(format!("{row:?}"));
            if self.is_lax && !is_new {
                continue;
            }
            let position = Literal::from(if self.is_ordered { position } else { 0 });
            row.push(("-position".into(), position.into()));
            let node = BlankNode::default();
            for (name, term) in row {
                graph.insert(&Quad::new(
                    node.clone(),
                    NamedNode::new_unchecked(format!("urn:{name}")),
                    normalized(term),
                    GraphName::DefaultGraph,
                ));
            }
        }
        graph
    }
}

fn compare_graph(found: Vec<Triple>, expected: &Path) -> Trial {
    let in_default = |triple: Triple| triple.in_graph(GraphName::DefaultGraph);
    let expected = read_graph(expected)?;
    isomorphic(
        found.into_iter().map(in_default).collect(),
        expected.iter().map(Triple::from).map(in_default).collect(),
    )
}

fn boolean(answer: bool) -> Row {
    vec![("-answer".into(), Literal::from(answer).into())]
}

/// Reads a file in one of SPARQL's formats for results.
fn result_file(path: &Path, format: QueryResultsFormat) -> Trial<Expected> {
    let bytes = std::fs::read(path)?;
    match QueryResultsParser::from_format(format).for_slice(&bytes)? {
        Parsed::Boolean(answer) => Ok(Expected {
            rows: vec![boolean(answer)],
            has_order: false,
        }),
        Parsed::Solutions(solutions) => Ok(Expected {
            rows: rows(solutions)?,
            has_order: true,
        }),
    }
}

/// Reads a result set in RDF.
fn result_set(path: &Path) -> Trial<Expected> {
    let graph = read_graph(path)?;
    let set = Node::instances(&graph, RS, "ResultSet")
        .pop()
        .ok_or_else(|| failed("the expected result is no result set"))?;
    if let Some(answer) = set.get(RS, "boolean") {
        return Ok(Expected {
            rows: vec![boolean(answer.text() == "true")],
            has_order: false,
        });
    }
    let index = |solution: &Node<'_>| solution.get(RS, "index")?.text().parse::<u64>().ok();
    let mut solutions = set.all(RS, "solution");
    solutions.sort_by_key(index);
    let mut rows = Vec::new();
    for solution in &solutions {
        let mut row = Row::new();
        for binding in solution.all(RS, "binding") {
            let variable = binding.require(RS, "variable")?;
            let value = binding.require(RS, "value")?;
            row.push((variable.text().into(), value.term.into()));
        }
        rows.push(row);
    }
    let has_order = solutions.iter().all(|solution| index(solution).is_some());
    Ok(Expected { rows, has_order })
}

/// CSV cannot be read back, so the texts are compared, without the labels of blank nodes.
fn compare_csv(found: Answer, expected: &Path) -> Trial {
    let mut written = Vec::new();
    found.write(ResultFormat::CsvRaw, &Prefixes::default(), &mut written)?;
    let written = without_labels(&String::from_utf8(written)?);
    let expected = without_labels(&std::fs::read_to_string(expected)?);
    expect(written == expected, || format!("hence writes {written:?}"))
}

/// The lines of a CSV text, with `_:` for each blank node.
fn without_labels(csv: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for line in csv.lines() {
        let cells = line
            .split(',')
            .map(|cell| if cell.starts_with("_:") { "_:" } else { cell });
        lines.push(Vec::from_iter(cells).join(","));
    }
    lines
}
