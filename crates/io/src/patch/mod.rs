//! RDF Patch: transactions of added and deleted quads. A blank node's label names the same node in
//! every line, and in the output of hence.

mod committed;
mod row;
mod tokens;

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use hence_terms::Edits;

pub use self::committed::read_committed;
use self::row::{Line, Row};
use crate::Error;
use crate::read::{self, limits};

/// A patch that is being read.
pub struct Patch<'a> {
    name: String,
    reader: BufReader<Box<dyn Read + Send + 'a>>,
    line: Vec<u8>,
    /// Where the next row starts in the line.
    next: usize,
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
            next: 0,
            number: 0,
            is_after_cr: false,
        }
    }

    /// Reads the next transaction into `transaction`, and says whether the patch commits it. A row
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
        let mark = "\u{FEFF}".as_bytes();
        self.next = if self.line.starts_with(mark) {
            mark.len()
        } else {
            0
        };
        Ok(self.line.len())
    }

    fn read_rows(&mut self, transaction: &mut impl Edits) -> Result<Option<bool>, Error> {
        // The line of the open transaction's `TX`.
        let mut start = None;
        loop {
            let tokens = tokens::of_row(&self.line, self.next);
            let Some((code, rest)) = tokens.split_first() else {
                match (self.read_line()?, start) {
                    (0, None) => return Ok(None),
                    (0, Some(number)) => {
                        let line = Line {
                            text: b"TX .",
                            number,
                        };
                        return Err(line.error(0, "the patch ends before this transaction does"));
                    }
                    (limits::TOKEN.., _) => return Err(self.line().error(0, limits::LONG_TOKEN)),
                    _ => continue,
                }
            };
            self.next = rest.last().unwrap_or(code).range.end;
            let line = self.line();
            let misplaced = |message| Err(line.error(code.range.start, message));
            let is_open = start.is_some();
            match line.row(code, rest, transaction.dictionary())? {
                Row::Begin if is_open => return misplaced("a transaction is open already"),
                Row::Begin => start = Some(self.number),
                Row::Commit | Row::Abort if !is_open => return misplaced("no transaction is open"),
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

    /// The last line that was read.
    fn line(&self) -> Line<'_> {
        Line {
            text: &self.line,
            number: self.number,
        }
    }
}
