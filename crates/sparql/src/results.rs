//! Results in each format, written as they come.

use std::io::{BufWriter, Write};
use std::str::FromStr;

use hence_io::{Format, Prefixes, Writer};
use hence_terms::{Dictionary, Id, Quad};
use oxrdf::vocab::xsd;
use oxrdf::{GraphNameRef, Literal, Term};
use rustc_hash::FxHashSet;
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use spareval::{QueryResults, QuerySolutionIter, QueryTripleIter};

use crate::{Error, table};

/// A format of query results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResultFormat {
    /// Aligned columns, with prefixes.
    Table,
    /// The W3C's TSV.
    Tsv,
    /// The W3C's CSV, with a `'` before text that a spreadsheet would take for a formula.
    Csv,
    /// The W3C's CSV to the letter.
    CsvRaw,
    /// The W3C's JSON.
    Json,
    /// The W3C's XML.
    Xml,
    /// An RDF syntax, for CONSTRUCT and DESCRIBE.
    Rdf(Format),
}

impl FromStr for ResultFormat {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(match &*text.to_ascii_lowercase() {
            "table" => Self::Table,
            "tsv" => Self::Tsv,
            "csv" => Self::Csv,
            "csv-raw" => Self::CsvRaw,
            "json" => Self::Json,
            "xml" => Self::Xml,
            _ => Self::Rdf(text.parse().map_err(
                |_| "the formats are table, tsv, csv, csv-raw, json, xml, and the RDF formats",
            )?),
        })
    }
}

impl ResultFormat {
    /// The format to use for a graph, or for solutions. An error if this one cannot hold that.
    pub fn for_result(self, is_graph: bool) -> Result<Self, Error> {
        match (self, is_graph) {
            (Self::Table, true) => Ok(Self::Rdf(Format::Turtle)),
            (Self::Json, true) => Ok(Self::Rdf(Format::JsonLd)),
            (Self::Xml, true) => Ok(Self::Rdf(Format::RdfXml)),
            (Self::Rdf(format), false) => Err(Error::Refused(format!(
                "SELECT and ASK give no graph to write as {format}"
            ))),
            (Self::Rdf(_), true) | (_, false) => Ok(self),
            _ => Err(Error::Refused(
                "CONSTRUCT and DESCRIBE give a graph; choose an RDF format such as turtle".into(),
            )),
        }
    }
}

/// Writes `results`, and returns the number of solutions or triples.
pub fn write_results(
    results: QueryResults<'_>,
    format: ResultFormat,
    prefixes: &Prefixes,
    out: &mut dyn Write,
) -> Result<usize, Error> {
    let mut out = BufWriter::with_capacity(1 << 15, out);
    let format = format.for_result(matches!(results, QueryResults::Graph(_)))?;
    let serializer = QueryResultsSerializer::from_format(match format {
        ResultFormat::Csv | ResultFormat::CsvRaw => QueryResultsFormat::Csv,
        ResultFormat::Json => QueryResultsFormat::Json,
        ResultFormat::Xml => QueryResultsFormat::Xml,
        _ => QueryResultsFormat::Tsv,
    });
    let is_open_ended = matches!(
        (&results, format),
        (QueryResults::Boolean(_), _) | (_, ResultFormat::Json | ResultFormat::Xml)
    );
    let count = match (results, format) {
        (QueryResults::Graph(triples), ResultFormat::Rdf(format)) => {
            write_graph(triples, format, prefixes, &mut out)?
        }
        (QueryResults::Solutions(solutions), ResultFormat::Table) => {
            table::write(solutions, prefixes, &mut out)?
        }
        (QueryResults::Solutions(solutions), _) => {
            write_solutions(solutions, serializer, format, &mut out)?
        }
        (other, _) => serializer
            .serialize_boolean_to_writer(&mut out, matches!(other, QueryResults::Boolean(true)))
            .map(|_| 1)?,
    };
    out.write_all(if is_open_ended { b"\n" } else { b"" })?;
    out.flush()?;
    Ok(count)
}

fn write_solutions(
    solutions: QuerySolutionIter<'_>,
    serializer: QueryResultsSerializer,
    format: ResultFormat,
    out: &mut dyn Write,
) -> Result<usize, Error> {
    let (mut writer, mut count) = (
        serializer.serialize_solutions_to_writer(out, solutions.variables().to_vec())?,
        0,
    );
    for solution in solutions {
        let solution = solution?;
        if format == ResultFormat::Csv {
            let cells: Vec<_> = solution
                .iter()
                .map(|(variable, term)| (variable, as_text(term)))
                .collect();
            writer.serialize(cells.iter().map(|(variable, term)| (*variable, term)))?;
        } else {
            writer.serialize(&solution)?;
        }
        count += 1;
    }
    writer.finish()?;
    Ok(count)
}

/// A spreadsheet runs a cell that starts like a formula. A number may keep its sign.
fn as_text(term: &Term) -> Term {
    let Term::Literal(literal) = term else {
        return term.clone();
    };
    let text = literal.value();
    let is_typed = literal.language().is_none() && literal.datatype() != xsd::STRING;
    let is_number = is_typed
        && text.parse::<f64>().is_ok()
        && text.ends_with(|c: char| c.is_ascii_digit() || c == '.');
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula && !is_number {
        Literal::new_simple_literal(format!("'{text}")).into()
    } else {
        term.clone()
    }
}

fn write_graph(
    triples: QueryTripleIter<'_>,
    format: Format,
    prefixes: &Prefixes,
    out: &mut dyn Write,
) -> Result<usize, Error> {
    let (mut dictionary, mut seen, mut quads) =
        (Dictionary::default(), FxHashSet::default(), Vec::new());
    for triple in triples {
        let triple = dictionary
            .intern_quad(triple?.as_ref().in_graph(GraphNameRef::DefaultGraph))?
            .triple();
        match (seen.insert(triple), format) {
            (true, Format::NTriples | Format::NQuads) => {
                let [subject, predicate, object] = triple.map(|term| dictionary.text(term));
                writeln!(out, "{subject} {predicate} {object} .")?;
            }
            (is_new, _) => quads.extend(is_new.then_some(Quad::new(Id::NONE, triple))),
        }
    }
    match Writer::new(format, prefixes)
        .quads(&dictionary, quads, out)?
        .unwritable
    {
        0 => Ok(seen.len()),
        count => Err(Error::Refused(format!(
            "{format} cannot hold {count} of the triples, which were left out; Turtle can"
        ))),
    }
}
