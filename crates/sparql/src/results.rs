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
        if is_graph {
            self.for_graph()
        } else {
            self.for_solutions()
        }
    }

    fn for_graph(self) -> Result<Self, Error> {
        match self {
            Self::Table => Ok(Self::Rdf(Format::Turtle)),
            Self::Json => Ok(Self::Rdf(Format::JsonLd)),
            Self::Xml => Ok(Self::Rdf(Format::RdfXml)),
            Self::Rdf(_) => Ok(self),
            Self::Tsv | Self::Csv | Self::CsvRaw => Err(Error::Refused(
                "CONSTRUCT and DESCRIBE give a graph; choose an RDF format such as turtle".into(),
            )),
        }
    }

    fn for_solutions(self) -> Result<Self, Error> {
        match self {
            Self::Rdf(format) => Err(Error::Refused(format!(
                "SELECT and ASK give no graph to write as {format}"
            ))),
            _ => Ok(self),
        }
    }

    fn serializer(self) -> QueryResultsSerializer {
        QueryResultsSerializer::from_format(match self {
            Self::Csv | Self::CsvRaw => QueryResultsFormat::Csv,
            Self::Json => QueryResultsFormat::Json,
            Self::Xml => QueryResultsFormat::Xml,
            Self::Table | Self::Tsv | Self::Rdf(_) => QueryResultsFormat::Tsv,
        })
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
    let lacks_newline = matches!(results, QueryResults::Boolean(_))
        || matches!(format, ResultFormat::Json | ResultFormat::Xml);
    let count = match (results, format) {
        (QueryResults::Graph(triples), ResultFormat::Rdf(format)) => {
            write_graph(triples, format, prefixes, &mut out)?
        }
        (QueryResults::Solutions(solutions), ResultFormat::Table) => {
            table::write(solutions, prefixes, &mut out)?
        }
        (QueryResults::Solutions(solutions), _) => write_solutions(solutions, format, &mut out)?,
        (other, _) => {
            let answer = matches!(other, QueryResults::Boolean(true));
            format
                .serializer()
                .serialize_boolean_to_writer(&mut out, answer)?;
            1
        }
    };
    if lacks_newline {
        out.write_all(b"\n")?;
    }
    out.flush()?;
    Ok(count)
}

fn write_solutions(
    solutions: QuerySolutionIter<'_>,
    format: ResultFormat,
    out: &mut dyn Write,
) -> Result<usize, Error> {
    let variables = solutions.variables().to_vec();
    let mut writer = format
        .serializer()
        .serialize_solutions_to_writer(out, variables)?;
    let mut count = 0;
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
    let mut dictionary = Dictionary::default();
    let mut seen = FxHashSet::default();
    let mut quads = Vec::new();
    for triple in triples {
        let triple = dictionary
            .intern_quad(triple?.as_ref().in_graph(GraphNameRef::DefaultGraph))?
            .triple();
        if !seen.insert(triple) {
            continue;
        }
        if matches!(format, Format::NTriples | Format::NQuads) {
            let [subject, predicate, object] = triple.map(|term| dictionary.text(term));
            writeln!(out, "{subject} {predicate} {object} .")?;
        } else {
            quads.push(Quad::new(Id::NONE, triple));
        }
    }
    let written = Writer::new(format, prefixes).quads(&dictionary, quads, out)?;
    match written.unwritable {
        0 => Ok(seen.len()),
        count => Err(Error::Refused(format!(
            "{format} cannot hold {count} of the triples, which were left out; Turtle can"
        ))),
    }
}
