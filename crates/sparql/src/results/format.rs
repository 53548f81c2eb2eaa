//! The formats of results.

use std::str::FromStr;

use hence_io::Format;
use sparesults::{QueryResultsFormat, QueryResultsSerializer};

use crate::Error;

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
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(match &*text.to_ascii_lowercase() {
            "table" => Self::Table,
            "tsv" => Self::Tsv,
            "csv" => Self::Csv,
            "csv-raw" => Self::CsvRaw,
            "json" => Self::Json,
            "xml" => Self::Xml,
            _ => {
                let format: Format = text.parse().map_err(
                    |_| "the formats are table, tsv, csv, csv-raw, json, xml, and the RDF formats",
                )?;
                Self::Rdf(format.for_output()?)
            }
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

    pub(super) fn serializer(self) -> QueryResultsSerializer {
        QueryResultsSerializer::from_format(match self {
            Self::Csv | Self::CsvRaw => QueryResultsFormat::Csv,
            Self::Json => QueryResultsFormat::Json,
            Self::Xml => QueryResultsFormat::Xml,
            Self::Table | Self::Tsv | Self::Rdf(_) => QueryResultsFormat::Tsv,
        })
    }
}
