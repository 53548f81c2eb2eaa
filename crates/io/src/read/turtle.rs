//! Turtle and TriG, through oxttl, which is fed in pieces so that lines are known and limits hold.

use std::collections::BTreeMap;

use memchr::memmem;
use oxttl::trig::LowLevelTriGParser;
use oxttl::{TriGParser, TurtleParser, TurtleSyntaxError};

use super::collector::{Collector, Terms};
use super::job::Job;
use super::labels::Anonymous;
use super::limits;
use crate::error::Fault;
use crate::place::count_lines;
use crate::prefixes::STANDARD;
use crate::{Error, Format, Place, Prefixes};

/// All that one statement passes on to the next.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Declarations {
    pub(super) base: Option<String>,
    pub(super) prefixes: BTreeMap<String, String>,
}

impl Declarations {
    pub(super) fn new(base: Option<&str>, prefixes: &Prefixes) -> Self {
        Self {
            base: base.map(Into::into),
            prefixes: prefixes
                .iter()
                .map(|(name, namespace)| (name.into(), namespace.into()))
                .collect(),
        }
    }
}

/// What the start of a text declares, as a guess at what holds in all of it.
pub(super) fn first_declarations(
    head: &[u8],
    format: Format,
    given: &Declarations,
    job: &Job<'_>,
) -> Option<Declarations> {
    let mut reader = Reader::new(format, given, job, Anonymous::Later).ok()?;
    reader.feed(&head[..memchr::memrchr(b'\n', head)?]).ok()?;
    Some(reader.declarations())
}

enum Parser {
    Turtle(oxttl::turtle::LowLevelTurtleParser),
    TriG(LowLevelTriGParser),
}

impl Parser {
    #[inline]
    fn next_quad(&mut self) -> Option<Result<oxrdf::Quad, TurtleSyntaxError>> {
        match self {
            Self::Turtle(parser) => {
                let next = parser.parse_next()?;
                Some(next.map(|triple| triple.in_graph(oxrdf::GraphName::DefaultGraph)))
            }
            Self::TriG(parser) => parser.parse_next(),
        }
    }
}

/// Runs the same code on either parser. They share no trait.
macro_rules! either {
    ($parser:expr, $name:ident => $code:expr) => {
        match $parser {
            Parser::Turtle($name) => $code,
            Parser::TriG($name) => $code,
        }
    };
}

/// The low-level parser of either builder, under these declarations.
macro_rules! configure {
    ($builder:expr, $declarations:expr, $terms:expr) => {{
        let mut builder = match $terms {
            Terms::Checked => $builder,
            Terms::Unchecked => $builder.lenient(),
        };
        if let Some(base) = &$declarations.base {
            builder = builder.with_base_iri(base).map_err(Error::new)?;
        }
        for (name, namespace) in &$declarations.prefixes {
            builder = builder.with_prefix(name, namespace).map_err(Error::new)?;
        }
        builder.low_level()
    }};
}

/// The last chunk and the one being read, to quote from.
#[derive(Default)]
struct Window {
    text: Vec<u8>,
    /// The length of the chunk being read.
    current_len: usize,
    bytes_before: u64,
    lines_before: u64,
}

impl Window {
    /// Takes in `chunk`, and drops the older of the two chunks.
    fn advance(&mut self, chunk: &[u8]) {
        let old = self.text.len() - self.current_len;
        self.bytes_before += old as u64;
        self.lines_before += count_lines(&self.text[..old]);
        self.current_len = chunk.len();
        self.text.drain(..old);
        self.text.extend_from_slice(chunk);
    }

    /// Where in the window the parser found `error`.
    fn offset(&self, error: &TurtleSyntaxError) -> usize {
        let offset = error.location().start.offset;
        offset.saturating_sub(self.bytes_before) as usize
    }

    fn error(&self, offset: usize, message: &str) -> Error {
        let place = Place::new(&self.text, offset, self.lines_before + 1);
        Error::at(place, message)
    }
}

/// What the parser was fed since its last statement.
#[derive(Default)]
struct Pending {
    bytes: usize,
    /// How often `<<(` occurred.
    openings: usize,
}

/// Reads from the start of a statement on. Places count from there.
pub(super) struct Reader {
    parser: Parser,
    pub(super) collector: Collector,
    terms: Terms,
    /// Whether the parser is fed line by line, so that each statement has its line.
    by_line: bool,
    window: Window,
    /// The lines that were fed, if `by_line`.
    lines: u64,
    pending: Pending,
}

impl Reader {
    pub(super) fn new(
        format: Format,
        declarations: &Declarations,
        job: &Job<'_>,
        anonymous: Anonymous,
    ) -> Result<Self, Error> {
        let terms = Terms::of(job);
        let parser = match format {
            Format::Turtle => Parser::Turtle(configure!(TurtleParser::new(), declarations, terms)),
            _ => Parser::TriG(configure!(TriGParser::new(), declarations, terms)),
        };
        Ok(Self {
            parser,
            collector: Collector::new(job, anonymous),
            terms,
            by_line: job.options.lenient || job.options.lines,
            window: Window::default(),
            lines: 0,
            pending: Pending::default(),
        })
    }

    pub(super) fn declarations(&self) -> Declarations {
        either!(&self.parser, parser => Declarations {
            base: parser.base_iri().map(Into::into),
            prefixes: parser
                .prefixes()
                .map(|(name, namespace)| (name.into(), namespace.into()))
                .collect(),
        })
    }

    /// Reads whole lines.
    pub(super) fn feed(&mut self, text: &[u8]) -> Result<(), Error> {
        self.window.advance(text);
        self.collector.note_labels(text);
        let mut openings = memmem::find_iter(text, b"<<(").peekable();
        let mut start = 0;
        while start < text.len() {
            let mut end = self.piece_end(text, start);
            if let Some(opening) = openings.next_if(|&opening| opening < end) {
                end = opening + 3;
                self.pending.openings += 1;
            }
            let piece = &text[start..end];
            self.pending.bytes += piece.len();
            let at = self.window.text.len() - (text.len() - end);
            if self.pending.bytes > limits::TOKEN + text.len().min(limits::TOKEN / 8) {
                return Err(self.window.error(at, limits::LONG_TOKEN));
            }
            if self.pending.openings > limits::TRIPLE_TERM_OPENINGS {
                return Err(self.window.error(at, limits::DEEP_TRIPLE_TERM));
            }
            either!(&mut self.parser, parser => parser.extend_from_slice(piece));
            let line = self
                .by_line
                .then(|| self.lines + 1 + count_lines(piece.trim_ascii_end()));
            self.drain(line, at - piece.len())?;
            if self.by_line {
                self.lines += count_lines(piece);
            }
            start = end;
        }
        Ok(())
    }

    /// The end of the line at which the piece that starts at `start` stops. The parser reads a
    /// token again with each piece, so pieces grow while it finds no statement.
    fn piece_end(&self, text: &[u8], start: usize) -> usize {
        let least = if !self.by_line {
            self.pending.bytes.max(1 << 16)
        } else if self.pending.bytes < 4096 {
            0
        } else {
            self.pending.bytes
        };
        let from = (start + least).min(text.len());
        memchr::memchr(b'\n', &text[from..]).map_or(text.len(), |at| from + at + 1)
    }

    pub(super) fn finish(&mut self) -> Result<(), Error> {
        either!(&mut self.parser, parser => parser.end());
        let last_line = self.lines + u64::from(!self.window.text.ends_with(b"\n"));
        self.drain(Some(last_line), self.window.text.len())?;
        self.collector
            .parsed
            .prefixes
            .extend(self.declarations().prefixes);
        Ok(())
    }

    /// Takes the statements that are complete. `at` is where the last piece starts in the window.
    fn drain(&mut self, line: Option<u64>, at: usize) -> Result<(), Error> {
        while let Some(next) = self.parser.next_quad() {
            self.pending = Pending::default();
            let fault = match next {
                Ok(quad) => match self.collector.add(&quad, self.terms, line) {
                    Ok(()) => continue,
                    Err(message) => Fault::new(at, message),
                },
                Err(error) => Fault::new(self.window.offset(&error), error.message()),
            };
            self.collector.fault(|| {
                let error = self.window.error(fault.offset, &fault.message);
                with_prefix_hint(error, &fault.message)
            })?;
        }
        Ok(())
    }
}

/// The one triple that `text` states. Its final dot may be missing.
pub(super) fn one_triple(
    text: &str,
    prefixes: &Prefixes,
    base: Option<&str>,
) -> Result<oxrdf::Triple, Error> {
    let declarations = Declarations::new(base, prefixes);
    let mut parser = configure!(TurtleParser::new(), declarations, Terms::Checked);
    if text.matches("<<(").count() > limits::TRIPLE_TERMS {
        return Err(Error::new(limits::DEEP_TRIPLE_TERM));
    }
    parser.extend_from_slice(text.trim_end().trim_end_matches('.').as_bytes());
    parser.extend_from_slice(b" .");
    parser.end();
    let triples: Result<Vec<_>, _> = std::iter::from_fn(|| parser.parse_next()).collect();
    let hint = "give a subject, a predicate and an object in Turtle, as in ':oak a :Tree'";
    let at = |error: TurtleSyntaxError| {
        Error::at(
            Place::new(text.as_bytes(), error.location().start.offset as usize, 1),
            error.message(),
        )
    };
    let [mut triple]: [oxrdf::Triple; 1] = triples
        .map_err(|error| at(error).hint(hint))?
        .try_into()
        .map_err(|_| Error::new("this is not one triple").hint(hint))?;
    // A blank node without a label, as in `:oak :sheds []`, would get a random one.
    let is_anonymous = |label: &str| !text.contains(label);
    if let oxrdf::NamedOrBlankNode::BlankNode(node) = &triple.subject
        && is_anonymous(node.as_str())
    {
        triple.subject = oxrdf::BlankNode::new_unchecked("e_subject").into();
    }
    if let oxrdf::Term::BlankNode(node) = &triple.object
        && is_anonymous(node.as_str())
    {
        triple.object = oxrdf::BlankNode::new_unchecked("e_object").into();
    }
    Ok(triple)
}

fn with_prefix_hint(error: Error, message: &str) -> Error {
    let name = message
        .strip_prefix("The prefix ")
        .and_then(|rest| rest.strip_suffix(": has not been declared"));
    let Some(name) = name else { return error };
    let namespace = STANDARD
        .iter()
        .find(|(known, _)| *known == name)
        .map_or("...", |(_, namespace)| namespace);
    error.hint(format!(
        "add this line above it: @prefix {name}: <{namespace}> ."
    ))
}
