//! The text of a journal, which is RDF Patch.
//!
//! ```text
//! H hence-journal "2" .
//! H input "00000000000000000000" .
//! TX .
//! # node _:g0_7 0123456789abcdef .
//! A _:g0_7 <urn:p> <urn:o> .
//! TC . # 89abcdef
//! ```
//!
//! The header gives the format and the fingerprint of the input. Each transaction ends in the CRC-32
//! of all bytes of the file before that line. An *anchor* is a comment with the signature of a blank
//! node of the input. Format 1 is the same without anchors.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crc32fast::Hasher;
use hence_io::{BlankNodes, Changes, Row};
use hence_terms::Dictionary;
use rustc_hash::FxHashMap;

use super::base::Fingerprint;
use super::error::JournalError;
use super::signature::Signature;
use super::waste::RowBytes;

const BEGIN: &str = "TX .\n";
const ANCHOR: &str = "# node ";
/// Rows are written in pieces of about so many bytes.
const PIECE: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Version {
    WithoutAnchors = 1,
    Current = 2,
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) version: Version,
    pub(super) input: Fingerprint,
}

impl Header {
    pub(super) const LEN: usize = 55;

    pub(super) fn text(self) -> String {
        let version = self.version as u8;
        let input = self.input.0;
        format!("H hence-journal \"{version}\" .\nH input \"{input:020}\" .\n")
    }

    /// The header that `text` starts with.
    pub(super) fn parse(text: &[u8]) -> Option<Self> {
        let text = str::from_utf8(text.get(..Self::LEN)?).ok()?;
        let mut values = text.split('"').skip(1).step_by(2);
        let version = match values.next()? {
            "1" => Version::WithoutAnchors,
            "2" => Version::Current,
            _ => return None,
        };
        let input = Fingerprint(values.next()?.parse().ok()?);
        Some(Self { version, input }).filter(|header| header.text() == text)
    }
}

impl Fingerprint {
    /// That in the header of the file at `path`, if the file is a journal.
    pub fn in_journal(path: &Path) -> Option<Self> {
        // To look into a pipe would take its bytes away.
        let mut file = path.is_file().then(|| File::open(path))?.ok()?;
        let mut header = [0; Header::LEN];
        file.read_exact(&mut header).ok()?;
        Some(Header::parse(&header)?.input)
    }
}

/// A place in a journal, with the checksum of the bytes before it.
#[derive(Clone, Default)]
pub(super) struct Mark {
    pub(super) len: u64,
    checksum: Hasher,
}

impl Mark {
    fn pass(&mut self, bytes: &[u8]) {
        self.len += bytes.len() as u64;
        self.checksum.update(bytes);
    }

    fn commit_line(&self) -> String {
        format!("TC . # {:08x}\n", self.checksum.clone().finalize())
    }

    /// Writes `text` at this place, and moves past it.
    pub(super) fn write(&mut self, mut file: &File, text: &str) -> io::Result<()> {
        file.write_all(text.as_bytes())?;
        self.pass(text.as_bytes());
        Ok(())
    }
}

pub(super) struct Transaction<'a> {
    pub(super) dictionary: &'a Dictionary,
    pub(super) anchors: &'a [(&'a str, Signature)],
    pub(super) rows: &'a [Row],
}

impl Transaction<'_> {
    /// Appends it to `file`, and moves `end` past it.
    pub(super) fn write(&self, file: &File, end: &mut Mark) -> io::Result<RowBytes> {
        let mut text = String::from(BEGIN);
        for (node, signature) in self.anchors {
            text += &format!("{ANCHOR}{node} {:016x} .\n", signature.0);
        }
        let changes = Changes {
            dictionary: self.dictionary,
            blank_nodes: BlankNodes::Plain,
        };
        let mut bytes = RowBytes::default();
        for &row in self.rows {
            let start = text.len();
            changes.push_row(&mut text, row);
            bytes.count(&text.as_bytes()[start..]);
            if text.len() >= PIECE {
                end.write(file, &text)?;
                text.clear();
            }
        }
        let mut before_commit = end.clone();
        before_commit.pass(text.as_bytes());
        text += &before_commit.commit_line();
        end.write(file, &text)?;
        Ok(bytes)
    }
}

/// What the header and the whole transactions of a journal have.
#[derive(Default)]
pub(super) struct Committed {
    pub(super) end: Mark,
    pub(super) anchors: FxHashMap<Box<str>, Signature>,
    /// The rows of the first transaction, which may be what a compaction left.
    pub(super) first_rows: RowBytes,
    pub(super) later_rows: RowBytes,
}

impl Committed {
    /// Checks `text`, which has a header. What follows the whole transactions must be the mere start
    /// of one more.
    pub(super) fn check(text: &[u8]) -> Result<Self, JournalError> {
        let mut committed = Self::default();
        committed.end.pass(&text[..Header::LEN]);
        let mut at = committed.end.clone();
        let mut anchors = Vec::new();
        let mut rows = RowBytes::default();
        // A crash can leave zeros where the file had grown but its data was not written.
        let end = text.iter().rposition(|&byte| byte != 0);
        let mut rest = &text[Header::LEN..end.map_or(0, |last| last + 1)];
        while !rest.is_empty() {
            let len = memchr::memchr(b'\n', rest).map_or(rest.len(), |at| at + 1);
            let line;
            (line, rest) = rest.split_at(len);
            let is_first = at.len == committed.end.len;
            let is_commit = line.starts_with(b"T") && !is_first;
            let is_right = if is_first {
                BEGIN.as_bytes().starts_with(line)
            } else if is_commit {
                at.commit_line().as_bytes().starts_with(line)
            } else {
                // A row that ends as a commit does has swallowed one.
                b"AD#".contains(&line[0]) && (!line.ends_with(b"\n") || line.ends_with(b" .\n"))
            };
            if !is_right {
                let valid = committed.end.len as usize;
                let line = 1 + memchr::memchr_iter(b'\n', &text[..valid]).count();
                return Err(JournalError::Damaged { line, valid });
            }
            at.pass(line);
            rows.count(line);
            anchors.extend(anchor(line));
            if is_commit && line.ends_with(b"\n") {
                let rows = std::mem::take(&mut rows);
                if committed.end.len == Header::LEN as u64 {
                    committed.first_rows = rows;
                } else {
                    committed.later_rows += rows;
                }
                committed.anchors.extend(anchors.drain(..));
                committed.end = at.clone();
            }
        }
        Ok(committed)
    }
}

fn anchor(line: &[u8]) -> Option<(Box<str>, Signature)> {
    let mut words = str::from_utf8(line.strip_prefix(ANCHOR.as_bytes())?)
        .ok()?
        .split(' ');
    let node = words.next()?.into();
    let signature = u64::from_str_radix(words.next()?, 16).ok()?;
    Some((node, Signature(signature)))
}
