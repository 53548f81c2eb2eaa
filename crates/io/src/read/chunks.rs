//! Cuts a text into chunks of whole lines, which threads take in turn. The cuts depend on the text
//! alone.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use hence_terms::parallel::lock;
use memchr::memmem;

use super::limits;
use super::source::{PlainFile, Source};
use crate::Error;
use crate::place::count_lines;

/// Small enough that a chunk and its terms stay in the cache.
pub(super) const CHUNK: usize = 1 << 20;

/// A line that ends so most likely ends a Turtle statement. The surest endings come first.
const STATEMENT_ENDS: [&[u8]; 7] = [
    b" .\n\n",
    b" .\n",
    b" .\r\n",
    b".\n\n",
    b">.\n",
    b".\r\n\r\n",
    b".\n",
];

/// What a chunk must consist of to parse alone.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cut {
    /// Whole lines of N-Triples or N-Quads.
    Lines,
    /// Whole statements of Turtle or TriG.
    Statements,
}

impl Cut {
    /// About how many bytes a chunk has.
    pub(super) fn size(self) -> usize {
        match self {
            Self::Lines => CHUNK,
            // Turtle is slower to parse, and an ontology of a megabyte should have all cores too.
            Self::Statements => CHUNK / 8,
        }
    }
}

/// A chunk is the piece of a text that one thread parses at a time.
pub(super) struct Chunk<'b> {
    /// Its place among the chunks of the text, from 0.
    pub(super) number: usize,
    pub(super) text: Result<&'b [u8], Error>,
}

pub(super) enum Chunks<'a> {
    /// Each thread reads its own ranges.
    File {
        path: PathBuf,
        len: u64,
        next: AtomicUsize,
        end: usize,
        progress: &'a AtomicU64,
    },
    Stream(Mutex<Stream<'a>>),
}

pub(super) struct Stream<'a> {
    reader: Box<dyn Read + Send + 'a>,
    /// What was read past the last cut.
    rest: Vec<u8>,
    size: usize,
    next: usize,
    is_done: bool,
}

/// A thread's buffer, and the file that it fills it from.
#[derive(Default)]
pub(super) struct Buffer {
    bytes: Vec<u8>,
    file: Option<File>,
}

impl<'a> Chunks<'a> {
    pub(super) fn new(
        source: Source<'a>,
        cut: Cut,
        range: Range<usize>,
        progress: &'a AtomicU64,
    ) -> Self {
        match source.plain_file {
            Some(PlainFile { path, len }) if cut == Cut::Lines => Self::File {
                path,
                len,
                next: AtomicUsize::new(range.start),
                end: range.end,
                progress,
            },
            _ => Self::Stream(Mutex::new(Stream {
                reader: source.stream,
                rest: Vec::new(),
                size: cut.size(),
                next: 0,
                is_done: false,
            })),
        }
    }

    /// The next chunk that no thread has taken, read into `buffer`.
    pub(super) fn next<'b>(&self, buffer: &'b mut Buffer) -> Option<Chunk<'b>> {
        match self {
            Self::File {
                path,
                len,
                next,
                end,
                progress,
            } => {
                let number = next.fetch_add(1, Ordering::Relaxed);
                let start = number as u64 * CHUNK as u64;
                if start >= *len || number >= *end {
                    return None;
                }
                progress.fetch_add((len - start).min(CHUNK as u64), Ordering::Relaxed);
                let text = buffer.read_range(path, start);
                Some(Chunk { number, text })
            }
            Self::Stream(stream) => {
                let mut stream = lock(stream);
                if stream.is_done {
                    return None;
                }
                let number = stream.next;
                stream.next += 1;
                let filled = stream.fill(&mut buffer.bytes);
                stream.is_done |= filled.is_err();
                let text = filled.map(|()| &buffer.bytes[..]);
                Some(Chunk { number, text })
            }
        }
    }
}

/// The numbers of the chunks of a file of `len` bytes that are `process`'s.
pub(super) fn range(len: u64, process: usize, processes: usize) -> Range<usize> {
    let count = len.div_ceil(CHUNK as u64) as usize;
    count * process / processes..count * (process + 1) / processes
}

/// The lines of a plain file before the chunk with this number.
pub(super) fn lines_before(path: &Path, chunk: usize) -> Result<u64, Error> {
    let mut buffer = Buffer::default();
    let mut lines = 0;
    for number in 0..chunk {
        lines += count_lines(buffer.read_range(path, number as u64 * CHUNK as u64)?);
    }
    Ok(lines)
}

/// Where the first line that ends in `text` is over. A CR at the very end may be half of a CR LF.
fn line_end(text: &[u8]) -> Option<usize> {
    let at = memchr::memchr2(b'\n', b'\r', text)?;
    match text[at..] {
        [b'\r'] => None,
        [b'\r', b'\n', ..] => Some(at + 2),
        _ => Some(at + 1),
    }
}

/// Reads on until a line ends at or after `from`. Returns where that is, or `None` at the end of
/// the text.
fn read_past(
    reader: &mut impl Read,
    bytes: &mut Vec<u8>,
    from: usize,
) -> Result<Option<usize>, Error> {
    loop {
        if let Some(end) = bytes.get(from..).and_then(line_end) {
            return Ok(Some(from + end));
        }
        if bytes.len() > from + limits::TOKEN {
            return Err(limits::long_token());
        }
        let more = (from + 4096)
            .saturating_sub(bytes.len())
            .max(bytes.len().saturating_sub(from));
        bytes.reserve(more);
        if reader.take(more as u64).read_to_end(bytes)? == 0 {
            return Ok(None);
        }
    }
}

impl Buffer {
    /// The lines that start within a chunk's length after `start`, or at it if it is 0.
    fn read_range(&mut self, path: &Path, start: u64) -> Result<&[u8], Error> {
        let mut file = match self.file.take() {
            Some(file) => file,
            None => File::open(path)?,
        };
        file.seek(SeekFrom::Start(start))?;
        // One call into a buffer that is already there, in place of the growing reads of
        // `read_to_end`.
        self.bytes.resize(CHUNK + 4096, 0);
        let len = file.read(&mut self.bytes)?;
        self.bytes.truncate(len);
        let end = read_past(&mut file, &mut self.bytes, CHUNK)?.unwrap_or(self.bytes.len());
        self.file = Some(file);
        let first = if start == 0 {
            0
        } else {
            line_end(&self.bytes).unwrap_or(end)
        };
        Ok(&self.bytes[first..end])
    }
}

impl Stream<'_> {
    fn fill(&mut self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        bytes.clear();
        bytes.append(&mut self.rest);
        let Some(end) = read_past(&mut self.reader, bytes, self.size)? else {
            self.is_done = true;
            return Ok(());
        };
        // If the cut is within a statement after all, the chunk will not parse alone.
        let half = self.size / 2;
        let statement = STATEMENT_ENDS.into_iter().find_map(|ending| {
            memmem::rfind(&bytes[half..end], ending).map(|at| half + at + ending.len())
        });
        self.rest.extend(bytes.drain(statement.unwrap_or(end)..));
        Ok(())
    }
}
