//! Turtle and TriG, through oxttl, which is fed in pieces so that lines are known and limits hold.

use std::collections::BTreeMap;

use memchr::memmem;
use oxttl::trig::LowLevelTriGParser;
use oxttl::{TriGParser, TurtleSyntaxError};

use super::collector::Anonymous;
use super::{Collector, Job, limits};
use crate::error::count_lines;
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

/// Runs the same code on either parser. They share no trait.
macro_rules! either {
    ($parser:expr, $name:ident => $code:expr) => {
        match $parser {
            Parser::Turtle($name) => $code,
            Parser::TriG($name) => $code,
        }
    };
}

macro_rules! configure {
    ($builder:expr, $declarations:expr, $is_lenient:expr) => {{
        let mut builder = if $is_lenient {
            $builder.lenient()
        } else {
            $builder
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

/// Reads from the start of a statement on. Places count from there.
pub(super) struct Reader {
    parser: Parser,
    pub(super) collector: Collector,
    is_lenient: bool,
    by_line: bool,
    /// The last chunk and the one being read, to quote from.
    window: Vec<u8>,
    /// The bytes and the lines before the window, and the length of its last chunk.
    dropped: (u64, u64, usize),
    lines: u64,
    /// The bytes and the `<<(` since the last statement.
    pending: (usize, usize),
}

impl Reader {
    pub(super) fn new(
        format: Format,
        declarations: &Declarations,
        job: &Job<'_>,
        anonymous: Anonymous,
    ) -> Result<Self, Error> {
        let is_lenient = job.options.lenient;
        let parser = match format {
            Format::Turtle => Parser::Turtle(configure!(
                oxttl::TurtleParser::new(),
                declarations,
                is_lenient
            )),
            _ => Parser::TriG(configure!(TriGParser::new(), declarations, is_lenient)),
        };
        let (collector, by_line) = (
            Collector::new(job, anonymous),
            is_lenient || job.options.lines,
        );
        Ok(Self {
            parser,
            collector,
            is_lenient,
            by_line,
            window: Vec::new(),
            dropped: (0, 0, 0),
            lines: 0,
            pending: (0, 0),
        })
    }

    pub(super) fn declarations(&self) -> Declarations {
        either!(&self.parser, parser => Declarations {
            base: parser.base_iri().map(Into::into),
            prefixes: parser.prefixes().map(|(name, namespace)| (name.into(), namespace.into())).collect(),
        })
    }

    /// Reads whole lines.
    pub(super) fn feed(&mut self, text: &[u8]) -> Result<(), Error> {
        let old = self.window.len() - self.dropped.2;
        self.dropped = (
            self.dropped.0 + old as u64,
            self.dropped.1 + count_lines(&self.window[..old]),
            text.len(),
        );
        self.window.drain(..old);
        self.window.extend_from_slice(text);
        self.collector.note_labels(text);
        let mut openings = memmem::find_iter(text, b"<<(").peekable();
        let mut start = 0;
        while start < text.len() {
            // The parser reads a token again with each piece, so pieces grow while it finds no statement.
            let least = if self.by_line && self.pending.0 < 4096 {
                0
            } else {
                self.pending.0.max(if self.by_line { 0 } else { 1 << 16 })
            };
            let from = (start + least).min(text.len());
            let mut end =
                memchr::memchr(b'\n', &text[from..]).map_or(text.len(), |at| from + at + 1);
            if let Some(opening) = openings.next_if(|&opening| opening < end) {
                (end, self.pending.1) = (opening + 3, self.pending.1 + 1);
            }
            let piece = &text[start..end];
            self.pending.0 += piece.len();
            let at = self.window.len() - (text.len() - end);
            if self.pending.0 > limits::TOKEN + text.len().min(limits::TOKEN / 8) {
                return Err(self.error(at, limits::LONG_TOKEN));
            } else if self.pending.1 > limits::TRIPLE_TERM_OPENINGS {
                return Err(self.error(at, limits::DEEP_TRIPLE_TERM));
            }
            either!(&mut self.parser, parser => parser.extend_from_slice(piece));
            let line = self
                .by_line
                .then(|| self.lines + 1 + count_lines(piece.trim_ascii_end()));
            self.drain(line, at - piece.len())?;
            self.lines += if self.by_line { count_lines(piece) } else { 0 };
            start = end;
        }
        Ok(())
    }

    pub(super) fn finish(&mut self) -> Result<(), Error> {
        either!(&mut self.parser, parser => parser.end());
        self.drain(
            Some(self.lines + u64::from(!self.window.ends_with(b"\n"))),
            self.window.len(),
        )?;
        self.collector
            .parsed
            .prefixes
            .extend(self.declarations().prefixes);
        Ok(())
    }

    /// Takes the statements that are complete. `at` is where the last piece starts in the window.
    fn drain(&mut self, line: Option<u64>, at: usize) -> Result<(), Error> {
        loop {
            let next = match &mut self.parser {
                Parser::Turtle(parser) => parser
                    .parse_next()
                    .map(|next| Ok(next?.in_graph(oxrdf::GraphName::DefaultGraph))),
                Parser::TriG(parser) => parser.parse_next(),
            };
            let Some(next) = next else { return Ok(()) };
            self.pending = (0, 0);
            let (offset, message) =
                match next.map(|quad| self.collector.add(&quad, !self.is_lenient, line)) {
                    Ok(Ok(())) => continue,
                    Ok(Err(message)) => (at, message),
                    Err(error) => (self.offset(&error), error.message().to_owned()),
                };
            let place = || Place::new(&self.window, offset, self.dropped.1 + 1);
            self.collector
                .fault(|| with_prefix_hint(Error::at(place(), &message), &message))?;
        }
    }

    fn offset(&self, error: &TurtleSyntaxError) -> usize {
        error.location().start.offset.saturating_sub(self.dropped.0) as usize
    }

    fn error(&self, offset: usize, message: &str) -> Error {
        Error::at(
            Place::new(&self.window, offset, self.dropped.1 + 1),
            message,
        )
    }
}

pub(super) fn one_triple(
    text: &str,
    prefixes: &Prefixes,
    base: Option<&str>,
) -> Result<oxrdf::Triple, Error> {
    let declarations = Declarations::new(base, prefixes);
    let mut parser = configure!(oxttl::TurtleParser::new(), declarations, false);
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
    if matches!(&triple.subject, oxrdf::NamedOrBlankNode::BlankNode(node) if is_anonymous(node.as_str()))
    {
        triple.subject = oxrdf::BlankNode::new_unchecked("e_subject").into();
    }
    if matches!(&triple.object, oxrdf::Term::BlankNode(node) if is_anonymous(node.as_str())) {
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
