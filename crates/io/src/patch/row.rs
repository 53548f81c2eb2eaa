//! One row of a patch.

use hence_terms::vocabulary::XSD;
use hence_terms::{Dictionary, Edit, Quad};

use super::tokens::{Kind, Token};
use crate::read::{Collector, bare, lines};
use crate::{Error, Format, Place};

pub(super) enum Row {
    /// `TX`
    Begin,
    /// `TC`
    Commit,
    /// `TA`
    Abort,
    /// `A` or `D`
    Set(Quad, Edit),
    /// A header, a prefix or the end of a segment: nothing that changes a graph.
    Other,
}

/// A line of a patch.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) text: &'a [u8],
    pub(super) number: u64,
}

/// The terms of a row, rewritten as a line of N-Quads.
#[derive(Default)]
struct Statement {
    text: Vec<u8>,
    /// Where each token starts in `text`.
    starts: Vec<usize>,
}

impl Line<'_> {
    pub(super) fn error(self, offset: usize, message: &str) -> Error {
        Error::at(Place::new(self.text, offset, self.number), message)
    }

    /// Reads the row that starts with `code`, and adds its terms to `dictionary`.
    pub(super) fn row(
        self,
        code: &Token,
        rest: &[Token],
        dictionary: &mut Dictionary,
    ) -> Result<Row, Error> {
        let is_bare = rest.iter().all(|token| token.kind == Kind::Dot);
        match &self.text[code.range.clone()] {
            b"TX" | b"TB" if is_bare => Ok(Row::Begin),
            b"TC" if is_bare => Ok(Row::Commit),
            b"TA" if is_bare => Ok(Row::Abort),
            b"Z" if is_bare => Ok(Row::Other),
            b"H" | b"PA" | b"PD" => Ok(Row::Other),
            b"A" => Ok(Row::Set(self.quad(code, rest, dictionary)?, Edit::Insert)),
            b"D" => Ok(Row::Set(self.quad(code, rest, dictionary)?, Edit::Delete)),
            _ => Err(self.error(
                code.range.start,
                "a line of a patch is TX, TC or TA, or starts with A, D, H, PA or PD",
            )),
        }
    }

    fn quad(
        self,
        code: &Token,
        terms: &[Token],
        dictionary: &mut Dictionary,
    ) -> Result<Quad, Error> {
        let statement = self.as_n_quads(terms);
        let mut collector = Collector::default();
        lines::read(&statement.text, Format::NQuads, &mut collector)
            .map_err(|error| self.locate(&error, &statement, terms))?;
        match collector.parsed.batch.intern(dictionary)?[..] {
            [quad] => Ok(quad),
            _ => Err(self.error(code.range.start, "A and D take one triple or quad")),
        }
    }

    /// Writes `<_:b>` as `_:b`, and numbers and booleans with their datatypes.
    fn as_n_quads(self, terms: &[Token]) -> Statement {
        let Statement {
            mut text,
            mut starts,
        } = Statement::default();
        for token in terms {
            let written = &self.text[token.range.clone()];
            let is_suffix = matches!(written, [b'@' | b'^', ..]) || text.ends_with(b"^^");
            if !text.is_empty() && !is_suffix {
                text.push(b' ');
            }
            starts.push(text.len());
            if let [b'<', label @ .., b'>'] = written
                && label.starts_with(b"_:")
            {
                text.extend(label);
            } else if token.kind == Kind::Word
                && let Some(datatype) = bare::datatype(written)
            {
                text.push(b'"');
                text.extend(written);
                text.extend(format!("\"^^<{XSD}{datatype}>").bytes());
            } else {
                text.extend(written.trim_ascii_end());
            }
        }
        text.push(b'\n');
        Statement { text, starts }
    }

    /// An error in `statement`, as one in this line.
    fn locate(self, error: &Error, statement: &Statement, terms: &[Token]) -> Error {
        let column = error.place().map_or(1, |place| place.column);
        let at = String::from_utf8_lossy(&statement.text)
            .char_indices()
            .nth(column - 1)
            .map_or(statement.text.len(), |(at, _)| at);
        let mut tokens = terms.iter().zip(&statement.starts);
        let offset = tokens
            .rfind(|&(_, &start)| start <= at)
            .map_or(0, |(token, start)| {
                token.range.end.min(token.range.start + at - start)
            });
        let error = self.error(offset, error.message());
        match self.text.get(offset) {
            Some(b':' | b'a'..=b'z') => {
                error.hint("a patch has no prefixed names; write the whole IRI in <>")
            }
            _ => error,
        }
    }
}
