//! The journal: every update, on disk before it is acknowledged.
//!
//! Format 1 is RDF Patch. The header gives the version and a fingerprint of the input. Each
//! transaction ends in a comment with the CRC-32 of all bytes of the file before that line:
//!
//! ```text
//! H hence-journal "1" .
//! H input "00000000000000000000" .
//! TX .
//! A <urn:s> <urn:p> <urn:o> .
//! TC . # 89abcdef
//! ```

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Read, Write};
use std::path::Path;

use crc32fast::Hasher;
use hence_core::Reasoner;
use hence_io::patch::Patch;

use crate::fingerprint::{FIRST_LINE, Fingerprint};

const BEGIN: &str = "TX .\n";

/// Why a server cannot start on a journal.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum JournalError {
    /// Another process holds it.
    #[error(
        "another server is using this journal. Stop that server, or give this one a journal of \
         its own"
    )]
    InUse,
    /// The file is something else.
    #[error(
        "this is not a journal that this version of hence reads. Name another file, or upgrade \
         hence"
    )]
    Foreign,
    /// Its updates were made to other input.
    #[error(
        "the input has changed since this journal was begun. Give the same files in the same order \
         as then, or move the journal away to start without its updates"
    )]
    OtherInput,
    /// A transaction that may have been acknowledged is not as it was written.
    #[error(
        "the transaction at line {line} is damaged. Restore the journal from a backup, or keep a \
         copy and cut the file to {valid} bytes to start with the updates before that one"
    )]
    Damaged {
        /// The line on which the transaction starts.
        line: usize,
        /// The length of the part before it.
        valid: usize,
    },
    /// The file cannot be read or written.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A line has the right checksum, but is no RDF Patch.
    #[error(transparent)]
    Patch(#[from] hence_io::Error),
    /// The reasoner failed.
    #[error(transparent)]
    Reasoner(#[from] hence_core::Error),
}

pub(crate) struct Journal {
    file: File,
    /// The length and the checksum of what has been committed.
    len: u64,
    checksum: Hasher,
    /// Whether a torn last transaction was dropped when the journal was opened.
    pub(crate) was_torn: bool,
}

fn commit_line(checksum: &Hasher) -> String {
    format!("TC . # {:08x}\n", checksum.clone().finalize())
}

impl Journal {
    /// Opens or begins a journal, and replays it.
    pub(crate) fn open(path: &Path, reasoner: &mut Reasoner) -> Result<Self, JournalError> {
        let mut file = OpenOptions::new()
            .read(true)
            .append(true)
            .create(true)
            .open(path)?;
        file.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => JournalError::InUse,
            TryLockError::Error(cause) => cause.into(),
        })?;
        let snapshot = reasoner.snapshot();
        let header = Fingerprint::of(snapshot.dictionary(), snapshot.stated()).header();
        let mut text = Vec::new();
        file.read_to_end(&mut text)?;
        let mut journal = Self {
            file,
            len: 0,
            checksum: Hasher::new(),
            was_torn: false,
        };
        if text.len() < header.len() && header.as_bytes().starts_with(&text) {
            journal.write(&header)?;
            if cfg!(unix) {
                File::open(std::path::absolute(path)?.parent().unwrap_or(path))?.sync_all()?;
            }
            return Ok(journal);
        }
        if !text.starts_with(header.as_bytes()) {
            return Err(if text.starts_with(FIRST_LINE.as_bytes()) {
                JournalError::OtherInput
            } else {
                JournalError::Foreign
            });
        }

        let valid = committed_len(&text, header.len())?;
        let mut patch = Patch::new(&text[..valid], &path.display().to_string());
        let mut transaction = reasoner.transaction()?;
        while patch.read_into(&mut transaction)?.is_some() {}
        transaction.commit()?;
        journal.len = valid as u64;
        journal.checksum.update(&text[..valid]);
        journal.write("")?;
        journal.was_torn = valid < text.len();
        Ok(journal)
    }

    /// Appends one transaction of `A` and `D` lines, and waits for the disk.
    pub(crate) fn append(&mut self, rows: &str) -> io::Result<()> {
        let transaction = format!("{BEGIN}{rows}");
        let mut checksum = self.checksum.clone();
        checksum.update(transaction.as_bytes());
        let outcome = self.write(&(transaction + &commit_line(&checksum)));
        if outcome.is_err() {
            // Cuts off what was written. If that fails too, the next write tries again.
            _ = self.write("");
        }
        outcome
    }

    /// Whatever a failed write has left is cut off first, so it can only ever be at the end.
    fn write(&mut self, text: &str) -> io::Result<()> {
        if self.file.metadata()?.len() != self.len {
            self.file.set_len(self.len)?;
        }
        self.file.write_all(text.as_bytes())?;
        self.file.sync_data()?;
        self.len += text.len() as u64;
        self.checksum.update(text.as_bytes());
        Ok(())
    }
}

/// The length of the header and the whole transactions. What follows must be the mere start of one
/// more.
fn committed_len(text: &[u8], header_len: usize) -> Result<usize, JournalError> {
    let mut valid = header_len;
    let mut at = header_len;
    let mut checksum = Hasher::new();
    checksum.update(&text[..header_len]);
    // A crash can leave zeros where the file had grown but its data was not written.
    let end = text
        .iter()
        .rposition(|&byte| byte != 0)
        .map_or(0, |last| last + 1);
    for line in text[header_len..end].split_inclusive(|&byte| byte == b'\n') {
        let is_commit = line.starts_with(b"T") && at > valid;
        let is_right = if at == valid {
            BEGIN.as_bytes().starts_with(line)
        } else if is_commit {
            commit_line(&checksum).as_bytes().starts_with(line)
        } else {
            let is_row = line.starts_with(b"A") || line.starts_with(b"D");
            // A row that ends as a commit does has swallowed one.
            is_row && (!line.ends_with(b"\n") || line.ends_with(b" .\n"))
        };
        if !is_right {
            return Err(JournalError::Damaged {
                line: text[..valid].split(|&byte| byte == b'\n').count(),
                valid,
            });
        }
        checksum.update(line);
        at += line.len();
        if is_commit && line.ends_with(b"\n") {
            valid = at;
        }
    }
    Ok(valid)
}
