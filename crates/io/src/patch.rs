//! RDF Patch: transactions of added and deleted quads. A blank node's label names the same node in every
//! line, and in the output of hence.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use hence_terms::{Dictionary, Edit, Edits, Id, Quad};

use crate::read::{self, Collector, limits, lines};
use crate::{Error, Format, Place};

/// A patch that is being read.
pub struct Patch<'a> {
    name: String,
    reader: BufReader<Box<dyn Read + Send + 'a>>,
    line: Vec<u8>,
    number: u64,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    is_after_cr: bool,
}

impl<'a> Patch<'a> {
    /// The patch in a file, or on standard input if `path` is `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let name = read::name_of(path);
        Ok(Self::new(
            read::open_patch(path).map_err(|error| error.in_file(&name))?,
            &name,
        ))
    }

    /// The patch that `reader` gives. `name` is for messages.
    pub fn new(reader: impl Read + Send + 'a, name: &str) -> Self {
        Self {
            name: name.into(),
            reader: BufReader::new(Box::new(reader)),
            line: Vec::new(),
            number: 0,
            is_after_cr: false,
        }
    }

    /// Reads the next transaction into `transaction`, and says whether the patch commits it. A line
    /// outside a transaction is one of its own. `None` at the end.
    pub fn read_into(&mut self, transaction: &mut impl Edits) -> Result<Option<bool>, Error> {
        self.read_rows(transaction)
            .map_err(|error| error.in_file(&self.name))
    }

    /// The name of the patch, and the last line that was read.
    pub fn position(&self) -> String {
        format!("{}:{}", self.name, self.number)
    }

    /// Reads up to an LF, a CR or the limit, and returns the length. It never waits for what follows a line.
    fn read_line(&mut self) -> std::io::Result<usize> {
        self.line.clear();
        self.number += 1;
        while self.line.len() < limits::TOKEN && !matches!(self.line.last(), Some(b'\n' | b'\r')) {
            let buffer = self.reader.fill_buf()?;
            let skipped =
                usize::from(std::mem::take(&mut self.is_after_cr) && buffer.starts_with(b"\n"));
            let end = memchr::memchr2(b'\n', b'\r', buffer).map_or(buffer.len(), |at| at + 1);
            if end == 0 {
                break;
            }
            self.line.extend(&buffer[skipped..end]);
            self.reader.consume(end);
        }
        self.is_after_cr = self.line.ends_with(b"\r");
        Ok(self.line.len())
    }

    fn read_rows(&mut self, transaction: &mut impl Edits) -> Result<Option<bool>, Error> {
        let mut start = None;
        loop {
            match (self.read_line()?, start) {
                (limits::TOKEN.., _) => {
                    return Err(misplaced(&self.line, self.number, limits::LONG_TOKEN));
                }
                (0, Some(start)) => {
                    return Err(misplaced(
                        b"TX .",
                        start,
                        "the patch ends before this transaction does",
                    ));
                }
                (0, None) => return Ok(None),
                _ => {}
            }
            match (
                Row::parse(&self.line, self.number, transaction.dictionary())?,
                start,
            ) {
                (Row::Begin, None) => start = Some(self.number),
                (Row::Begin, Some(_)) => {
                    return Err(misplaced(
                        &self.line,
                        self.number,
                        "a transaction is open already",
                    ));
                }
                (Row::End(_), None) => {
                    return Err(misplaced(&self.line, self.number, "no transaction is open"));
                }
                (Row::End(commits), Some(_)) => return Ok(Some(commits)),
                (Row::Set(quad, edit), _) => {
                    transaction.edit(quad, edit);
                    if start.is_none() {
                        return Ok(Some(true));
                    }
                }
                (Row::Other, _) => {}
            }
        }
    }
}

/// One line of a patch.
enum Row {
    /// `TX`
    Begin,
    /// `TC` with `true`, or `TA` with `false`.
    End(bool),
    /// `A` or `D`
    Set(Quad, Edit),
    /// An empty line, a comment, a header or a prefix: nothing that changes a graph.
    Other,
}

impl Row {
    /// Reads the line with this `number`, and adds its terms to `dictionary`.
    fn parse(line: &[u8], number: u64, dictionary: &mut Dictionary) -> Result<Self, Error> {
        let line = line
            .strip_prefix("\u{FEFF}".as_bytes())
            .unwrap_or(line)
            .trim_ascii();
        let (code, rest) =
            line.split_at(line.iter().take_while(|b| b.is_ascii_alphabetic()).count());
        let is_bare = matches!(
            rest.trim_ascii_start()
                .strip_prefix(b".")
                .unwrap_or(rest)
                .trim_ascii_start(),
            [] | [b'#', ..]
        );
        match code {
            b"TX" | b"TB" if is_bare => Ok(Self::Begin),
            b"TC" | b"TA" if is_bare => Ok(Self::End(code == b"TC")),
            b"A" => Ok(Self::Set(quad(line, number, dictionary)?, Edit::Insert)),
            b"D" => Ok(Self::Set(quad(line, number, dictionary)?, Edit::Delete)),
            b"H" | b"PA" | b"PD" if rest.first().is_some_and(u8::is_ascii_whitespace) => {
                Ok(Self::Other)
            }
            b"" if matches!(rest, [] | [b'#', ..]) => Ok(Self::Other),
            _ => Err(misplaced(
                line,
                number,
                "a line of a patch is TX, TC or TA, or starts with A, D, H, PA or PD",
            )),
        }
    }
}

/// An error about a whole line.
fn misplaced(line: &[u8], number: u64, message: &str) -> Error {
    Error::at(Place::new(line, 0, number), message)
}

fn quad(line: &[u8], number: u64, dictionary: &mut Dictionary) -> Result<Quad, Error> {
    // Spaces stand in for what N-Quads does not have, so that columns stay as they are.
    let mut statement = [b" ", &line[1..], b"\n"].concat();
    let quoted = memchr::memchr(b'"', line)
        .zip(memchr::memrchr(b'"', line))
        .map_or(0..0, |(first, last)| first..last);
    for start in memchr::memmem::find_iter(line, b"<_:").filter(|at| !quoted.contains(at)) {
        if let Some(end) = memchr::memchr(b'>', &line[start..]) {
            (statement[start], statement[start + end]) = (b' ', b' ');
        }
    }
    let read = |text: &[u8]| {
        let mut collector = Collector::default();
        lines::read(text, Format::NQuads, &mut collector).map(|_| collector.parsed.batch)
    };
    let batch = read(statement.trim_ascii_start())
        .or_else(|_| read(&statement))
        .map_err(|error| {
            let column = error.place().map_or(1, |place| place.column);
            let offset = String::from_utf8_lossy(line)
                .char_indices()
                .nth(column - 1)
                .map_or(line.len(), |(at, _)| at);
            let error = Error::at(Place::new(line, offset, number), &error.0.message);
            match line.get(offset) {
                Some(b':' | b'a'..=b'z') => {
                    error.hint("a patch has no prefixed names; write the whole IRI in <>")
                }
                _ => error,
            }
        })?;
    match batch.intern(dictionary)?[..] {
        [quad] => Ok(quad),
        _ => Err(misplaced(line, number, "A and D take one triple or quad")),
    }
}

/// Appends the line that adds or deletes `quad`.
pub fn push_row(out: &mut String, dictionary: &Dictionary, quad: Quad, is_added: bool) {
    out.push(if is_added { 'A' } else { 'D' });
    for term in quad
        .triple()
        .into_iter()
        .chain((quad.graph != Id::NONE).then_some(quad.graph))
    {
        out.extend([" ", dictionary.text(term)]);
    }
    out.push_str(" .\n");
}
