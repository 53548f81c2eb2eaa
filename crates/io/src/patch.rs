//! RDF Patch: transactions of added and deleted quads. A blank node's label names the same node in
//! every line, and in the output of hence.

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
        let reader = read::open_patch(path).map_err(|error| error.in_file(&name))?;
        Ok(Self::new(reader, &name))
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

    /// Reads up to an LF, a CR or the limit, and returns the length. It never waits for what
    /// follows a line.
    fn read_line(&mut self) -> std::io::Result<usize> {
        self.line.clear();
        self.number += 1;
        while self.line.len() < limits::TOKEN && !matches!(self.line.last(), Some(b'\n' | b'\r')) {
            let buffer = self.reader.fill_buf()?;
            let skipped = usize::from(self.is_after_cr && buffer.starts_with(b"\n"));
            self.is_after_cr = false;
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
        // The line of the open transaction's `TX`.
        let mut start = None;
        loop {
            let len = self.read_line()?;
            if len >= limits::TOKEN {
                return Err(self.line_error(limits::LONG_TOKEN));
            }
            if len == 0 {
                let Some(start) = start else { return Ok(None) };
                let message = "the patch ends before this transaction does";
                return Err(misplaced(b"TX .", start, message));
            }
            let is_open = start.is_some();
            match Row::parse(&self.line, self.number, transaction.dictionary())? {
                Row::Begin if is_open => {
                    return Err(self.line_error("a transaction is open already"));
                }
                Row::Begin => start = Some(self.number),
                Row::Commit | Row::Abort if !is_open => {
                    return Err(self.line_error("no transaction is open"));
                }
                Row::Commit => return Ok(Some(true)),
                Row::Abort => return Ok(Some(false)),
                Row::Set(quad, edit) => {
                    transaction.edit(quad, edit);
                    if !is_open {
                        return Ok(Some(true));
                    }
                }
                Row::Other => {}
            }
        }
    }

    /// An error about the last line that was read.
    fn line_error(&self, message: &str) -> Error {
        misplaced(&self.line, self.number, message)
    }
}

/// One line of a patch.
enum Row {
    /// `TX`
    Begin,
    /// `TC`
    Commit,
    /// `TA`
    Abort,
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
            b"TC" if is_bare => Ok(Self::Commit),
            b"TA" if is_bare => Ok(Self::Abort),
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

/// The quad of a line that starts with `A` or `D`.
fn quad(line: &[u8], number: u64, dictionary: &mut Dictionary) -> Result<Quad, Error> {
    let statement = as_n_quads(line);
    let read = |text: &[u8]| {
        let mut collector = Collector::default();
        lines::read(text, Format::NQuads, &mut collector).map(|_| collector.parsed.batch)
    };
    // Without its leading spaces the line can take the fast path, and with them an error has its
    // column.
    let batch = read(statement.trim_ascii_start())
        .or_else(|_| read(&statement))
        .map_err(|error| in_line(&error, line, number))?;
    match batch.intern(dictionary)?[..] {
        [quad] => Ok(quad),
        _ => Err(misplaced(line, number, "A and D take one triple or quad")),
    }
}

/// The line without its code, and with `<_:b>` as `_:b`. Spaces stand in for what goes, so that
/// columns stay as they are.
fn as_n_quads(line: &[u8]) -> Vec<u8> {
    let mut statement = [b" ", &line[1..], b"\n"].concat();
    let quoted = memchr::memchr(b'"', line)
        .zip(memchr::memrchr(b'"', line))
        .map_or(0..0, |(first, last)| first..last);
    for start in memchr::memmem::find_iter(line, b"<_:").filter(|at| !quoted.contains(at)) {
        if let Some(end) = memchr::memchr(b'>', &line[start..]) {
            statement[start] = b' ';
            statement[start + end] = b' ';
        }
    }
    statement
}

/// An error in the result of [`as_n_quads`], as one in the line of the patch.
fn in_line(error: &Error, line: &[u8], number: u64) -> Error {
    let column = error.place().map_or(1, |place| place.column);
    let offset = String::from_utf8_lossy(line)
        .char_indices()
        .nth(column - 1)
        .map_or(line.len(), |(at, _)| at);
    let error = Error::at(Place::new(line, offset, number), error.message());
    match line.get(offset) {
        Some(b':' | b'a'..=b'z') => {
            error.hint("a patch has no prefixed names; write the whole IRI in <>")
        }
        _ => error,
    }
}

/// Appends the line that adds or deletes `quad`.
pub fn push_row(out: &mut String, dictionary: &Dictionary, quad: Quad, is_added: bool) {
    out.push(if is_added { 'A' } else { 'D' });
    for term in quad.triple() {
        out.extend([" ", dictionary.text(term)]);
    }
    if quad.graph != Id::NONE {
        out.extend([" ", dictionary.text(quad.graph)]);
    }
    out.push_str(" .\n");
}
