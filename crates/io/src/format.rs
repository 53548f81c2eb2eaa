//! The RDF syntaxes, by name and by extension.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::compression::Compression;

/// An RDF syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// N-Triples
    NTriples,
    /// N-Quads
    NQuads,
    /// Turtle
    Turtle,
    /// TriG
    TriG,
    /// RDF/XML
    RdfXml,
    /// JSON-LD
    JsonLd,
}

/// Each format with its name, its media type, and its extensions and other names.
const FORMATS: [(Format, &str, &str, &[&str]); 6] = [
    (
        Format::Turtle,
        "Turtle",
        "text/turtle",
        &["ttl", "turtle", "n3"],
    ),
    (
        Format::NTriples,
        "N-Triples",
        "application/n-triples",
        &["nt", "ntriples"],
    ),
    (
        Format::NQuads,
        "N-Quads",
        "application/n-quads",
        &["nq", "nquads"],
    ),
    (Format::TriG, "TriG", "application/trig", &["trig"]),
    (
        Format::RdfXml,
        "RDF/XML",
        "application/rdf+xml",
        &["rdf", "rdfxml", "xml", "owl", "rdfs"],
    ),
    (
        Format::JsonLd,
        "JSON-LD",
        "application/ld+json",
        &["jsonld", "json"],
    ),
];

impl Format {
    /// Every format, Turtle first.
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(|row| row.0)
    }

    /// The format that the extension of `path` names, before any extension of a compression.
    pub fn of_path(path: &Path) -> Option<Self> {
        let plain = if Compression::of_path(path).is_some() {
            Path::new(path.file_stem()?)
        } else {
            path
        };
        plain.extension()?.to_str()?.parse().ok()
    }

    /// The media type.
    pub fn media_type(self) -> &'static str {
        FORMATS
            .iter()
            .find(|row| row.0 == self)
            .map_or("", |row| row.2)
    }

    /// Whether the format has named graphs.
    pub fn has_graphs(self) -> bool {
        matches!(self, Self::NQuads | Self::TriG | Self::JsonLd)
    }

    /// Whether each statement is one line.
    pub fn is_line_based(self) -> bool {
        matches!(self, Self::NTriples | Self::NQuads)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            FORMATS
                .iter()
                .find(|row| row.0 == *self)
                .map_or("", |row| row.1),
        )
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let plain = text.to_ascii_lowercase().replace(['-', '/'], "");
        let found = FORMATS
            .iter()
            .find(|row| row.3.contains(&&*plain) || row.2 == text);
        found.map(|row| row.0).ok_or_else(|| {
            "the RDF formats are turtle, ntriples, nquads, trig, rdfxml and jsonld".into()
        })
    }
}
