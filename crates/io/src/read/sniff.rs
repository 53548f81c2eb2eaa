//! Decides the syntax from a file's start, where the extension is absent or wrong.

use oxttl::NQuadsParser;

use super::encoding::without_mark;
use super::owl;
use crate::{Error, Format};

pub(super) enum Syntax {
    /// RDF/XML or OWL/XML.
    Xml,
    Functional,
    Manchester,
    JsonLd,
    Text(Grammars),
}

/// The grammars to read a text with. The line reader goes first, and the other takes over where it
/// fails.
#[derive(Clone, Copy)]
pub(super) struct Grammars {
    /// N-Triples or N-Quads.
    pub(super) lines: Option<Format>,
    /// Turtle or TriG.
    pub(super) terse: Option<Format>,
}

impl Grammars {
    fn only_lines(format: Format) -> Self {
        Self {
            lines: Some(format),
            terse: None,
        }
    }

    fn only_terse(format: Format) -> Self {
        Self {
            lines: None,
            terse: Some(format),
        }
    }
}

/// A `stated` format is taken at its word. Otherwise the wider grammar of each pair reads both.
pub(super) fn choose(
    head: &[u8],
    stated: Option<Format>,
    extension: Option<Format>,
) -> Result<Syntax, Error> {
    if let Some(format) = stated {
        return Ok(Syntax::of(format));
    }
    let head = without_mark(head).trim_ascii_start();
    refuse_other_kinds(head)?;
    let claims_owl = |format: &Format| matches!(format, Format::Functional | Format::Manchester);
    if is_xml(head) {
        Ok(Syntax::Xml)
    } else if is_json(head) {
        Ok(Syntax::JsonLd)
    } else if let Some(format) = owl::syntax_of(head) {
        Ok(Syntax::of(format))
    } else if let Some(format) = extension.filter(claims_owl)
        && (may_nest_too_deep(head) || !is_turtle(head))
    {
        Ok(Syntax::of(format))
    } else {
        Ok(Syntax::Text(choose_grammars(head, extension)))
    }
}

impl Syntax {
    fn of(format: Format) -> Self {
        match format {
            Format::RdfXml | Format::OwlXml => Self::Xml,
            Format::Functional => Self::Functional,
            Format::Manchester => Self::Manchester,
            Format::JsonLd => Self::JsonLd,
            Format::NTriples | Format::NQuads => Self::Text(Grammars::only_lines(format)),
            Format::Turtle | Format::TriG => Self::Text(Grammars::only_terse(format)),
        }
    }
}

/// Decides by the first statement.
fn choose_grammars(head: &[u8], extension: Option<Format>) -> Grammars {
    let whole_lines = memchr::memrchr(b'\n', head).map_or(head, |end| &head[..end]);
    let n_quads = Grammars::only_lines(Format::NQuads);
    if may_nest_too_deep(whole_lines) {
        return n_quads;
    }
    let claims_lines = extension.is_some_and(Format::is_line_based);
    match NQuadsParser::new().lenient().for_slice(whole_lines).next() {
        Some(Err(_)) if claims_lines && !is_turtle(whole_lines) => n_quads,
        Some(Err(_)) => Grammars::only_terse(Format::TriG),
        Some(Ok(first)) if !first.graph_name.is_default_graph() => n_quads,
        _ if claims_lines => n_quads,
        _ => Grammars {
            lines: Some(Format::NQuads),
            terse: Some(Format::TriG),
        },
    }
}

fn may_nest_too_deep(text: &[u8]) -> bool {
    let openings = text.windows(3).filter(|bytes| bytes == b"<<(");
    openings.count() > super::limits::TRIPLE_TERM_OPENINGS
}

fn is_turtle(text: &[u8]) -> bool {
    let Ok(parser) = oxttl::TriGParser::new().with_base_iri("file:///") else {
        return false;
    };
    let mut parser = parser.low_level();
    parser.extend_from_slice(text);
    parser.extend_from_slice(b"\n");
    let statements: Vec<_> = std::iter::from_fn(|| parser.parse_next()).collect();
    parser.prefixes().next().is_some()
        || !statements.is_empty() && statements.iter().all(Result::is_ok)
}

fn starts_with(text: &[u8], start: &str) -> bool {
    text.get(..start.len())
        .is_some_and(|head| head.eq_ignore_ascii_case(start.as_bytes()))
}

fn refuse_other_kinds(head: &[u8]) -> Result<(), Error> {
    if ["<!doctype html", "<html>", "<html "]
        .iter()
        .any(|start| starts_with(head, start))
    {
        Err(html())
    } else if is_obo(head) {
        Err(Error::new("this is the OBO format, not RDF").hint(
            "take the ontology's .owl release, or run: robot convert -i FILE.obo -o FILE.owl",
        ))
    } else if head.starts_with(b"PK\x03\x04")
        || head.get(257..263) == Some(b"ustar\0")
        || head.get(257..265) == Some(b"ustar  \0")
    {
        Err(Error::new("this is an archive of files").hint("unpack it first"))
    } else if head.starts_with(b"version https://git-lfs") {
        Err(Error::new("this is a Git LFS pointer, not the file itself").hint("run git lfs pull"))
    } else {
        Ok(())
    }
}

/// By the first line after the comments: a header's tag, or a stanza.
fn is_obo(head: &[u8]) -> bool {
    let mut lines = head.split(|&b| b == b'\n').map(<[u8]>::trim_ascii);
    let first = lines.find(|line| !matches!(line, [] | [b'!', ..]));
    let starts = [
        "format-version:",
        "data-version: ",
        "ontology: ",
        "[Term]",
        "[Typedef]",
    ];
    first.is_some_and(|line| {
        starts
            .iter()
            .any(|start| line.starts_with(start.as_bytes()))
    })
}

pub(super) fn html() -> Error {
    Error::new("this is an HTML page, not RDF")
        .hint("a download may have saved a web page; fetch the raw file")
}

/// An IRI has no white space, and a first tag has some before its namespace declarations.
fn is_xml(head: &[u8]) -> bool {
    let tag = head.split(|&b| b == b'>').next().unwrap_or_default();
    let declares = tag
        .windows(6)
        .any(|bytes| bytes[0].is_ascii_whitespace() && &bytes[1..] == b"xmlns");
    head.starts_with(b"<?xml") || head.starts_with(b"<!") || head.starts_with(b"<") && declares
}

fn is_json(head: &[u8]) -> bool {
    let mut marks = head.iter().copied().filter(|b| !b.is_ascii_whitespace());
    matches!(
        [marks.next(), marks.next(), marks.next()],
        [Some(b'{'), Some(b'"'), _] | [Some(b'['), Some(b'{'), _] | [Some(b'['), Some(b']'), None]
    )
}
