//! The syntaxes that hence reads.

use std::str::FromStr;

use crate::error::Error;

/// A syntax of RDF, or one of OWL 2 that maps to RDF.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Turtle
    Turtle,
    /// N-Triples
    NTriples,
    /// N-Quads
    NQuads,
    /// TriG
    TriG,
    /// RDF/XML
    RdfXml,
    /// JSON-LD
    JsonLd,
    /// OWL 2 Manchester syntax
    Manchester,
    /// OWL 2 functional-style syntax
    Functional,
    /// OWL/XML
    OwlXml,
}

/// Takes the names that `--input-format` does.
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(match name.parse().map_err(Error::invalid)? {
            hence_io::Format::Turtle => Self::Turtle,
            hence_io::Format::NTriples => Self::NTriples,
            hence_io::Format::NQuads => Self::NQuads,
            hence_io::Format::TriG => Self::TriG,
            hence_io::Format::RdfXml => Self::RdfXml,
            hence_io::Format::JsonLd => Self::JsonLd,
            hence_io::Format::Manchester => Self::Manchester,
            hence_io::Format::Functional => Self::Functional,
            hence_io::Format::OwlXml => Self::OwlXml,
            _ => return Err(Error::invalid(format!("{name} is no syntax of input"))),
        })
    }
}

impl Format {
    pub(crate) fn inner(self) -> hence_io::Format {
        match self {
            Self::Turtle => hence_io::Format::Turtle,
            Self::NTriples => hence_io::Format::NTriples,
            Self::NQuads => hence_io::Format::NQuads,
            Self::TriG => hence_io::Format::TriG,
            Self::RdfXml => hence_io::Format::RdfXml,
            Self::JsonLd => hence_io::Format::JsonLd,
            Self::Manchester => hence_io::Format::Manchester,
            Self::Functional => hence_io::Format::Functional,
            Self::OwlXml => hence_io::Format::OwlXml,
        }
    }
}
