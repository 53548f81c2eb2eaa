//! The syntaxes, by name and by extension.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::compression::Compression;

/// A syntax of RDF, or one of OWL 2 that maps to RDF.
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
    /// OWL 2 Manchester syntax, which is only read
    Manchester,
    /// OWL 2 functional-style syntax, which is only read
    Functional,
    /// OWL/XML, which is only read
    OwlXml,
}

/// The names in `rdf:` that are RDF/XML's own syntax.
pub(crate) const SYNTAX_TERMS: [&str; 12] = [
    "RDF",
    "Description",
    "ID",
    "about",
    "parseType",
    "resource",
    "nodeID",
    "datatype",
    "li",
    "bagID",
    "aboutEach",
    "aboutEachPrefix",
];

/// What a format is called.
struct Names {
    format: Format,
    title: &'static str,
    media_type: &'static str,
    /// Its extensions and other names.
    aliases: &'static [&'static str],
}

const FORMATS: [Names; 9] = [
    Names {
        format: Format::Turtle,
        title: "Turtle",
        media_type: "text/turtle",
        aliases: &["ttl", "turtle", "n3"],
    },
    Names {
        format: Format::NTriples,
        title: "N-Triples",
        media_type: "application/n-triples",
        aliases: &["nt", "ntriples"],
    },
    Names {
        format: Format::NQuads,
        title: "N-Quads",
        media_type: "application/n-quads",
        aliases: &["nq", "nquads"],
    },
    Names {
        format: Format::TriG,
        title: "TriG",
        media_type: "application/trig",
        aliases: &["trig"],
    },
    Names {
        format: Format::RdfXml,
        title: "RDF/XML",
        media_type: "application/rdf+xml",
        aliases: &["rdf", "rdfxml", "xml", "owl", "rdfs"],
    },
    Names {
        format: Format::JsonLd,
        title: "JSON-LD",
        media_type: "application/ld+json",
        aliases: &["jsonld", "json"],
    },
    Names {
        format: Format::Manchester,
        title: "Manchester syntax",
        media_type: "text/owl-manchester",
        aliases: &["omn", "manchester"],
    },
    Names {
        format: Format::Functional,
        title: "functional syntax",
        media_type: "text/owl-functional",
        aliases: &["ofn", "functional"],
    },
    Names {
        format: Format::OwlXml,
        title: "OWL/XML",
        media_type: "application/owl+xml",
        aliases: &["owx", "owlxml"],
    },
];

impl Format {
    /// Every format that can be written, Turtle first.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::readable().filter(|format| format.for_output().is_ok())
    }

    /// Every format that can be read.
    pub fn readable() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(|names| names.format)
    }

    /// The format itself, or why it cannot be written.
    pub fn for_output(self) -> Result<Self, String> {
        match self {
            Self::Manchester | Self::Functional | Self::OwlXml => Err(format!(
                "hence reads {self}, but does not write it; choose turtle, ntriples, nquads, trig, rdfxml or jsonld"
            )),
            _ => Ok(self),
        }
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
            .find(|names| names.format == self)
            .map_or("", |names| names.media_type)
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
                .find(|names| names.format == *self)
                .map_or("", |names| names.title),
        )
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let plain = text.to_ascii_lowercase().replace(['-', '/'], "");
        let found = FORMATS
            .iter()
            .find(|names| names.aliases.contains(&&*plain) || names.media_type == text);
        found.map(|names| names.format).ok_or_else(|| {
            "the RDF formats are turtle, ntriples, nquads, trig, rdfxml and jsonld; manchester, functional and owlxml are for input".into()
        })
    }
}
