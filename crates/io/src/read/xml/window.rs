//! The part of an XML file that is in memory, with XML's line ends.

use std::io::{self, BufRead, Read};

use crate::Place;
use crate::place::count_lines;
use crate::read::limits;

/// The least that is read at once.
const BLOCK: usize = 128 << 10;
/// So many bytes before the current event stay, for an error to quote.
const KEPT: usize = 512;
/// So many may stay for a reader that holds on to an earlier event.
const HELD: usize = 1 << 20;

pub(super) struct Window<'a> {
    stream: Box<dyn Read + Send + 'a>,
    bytes: Vec<u8>,
    /// Where the current event starts.
    start: usize,
    /// The next byte for the parser.
    next: usize,
    /// The last block ended in CR, so an LF that comes next belongs to it.
    is_after_cr: bool,
    /// The line of the byte at `counted`.
    line: u64,
    counted: usize,
    /// The characters of the first line that are no longer there.
    columns_before: usize,
    /// The number of bytes that are no longer there.
    dropped: usize,
    /// The offset of an earlier event that is to stay.
    held: Option<usize>,
    /// The number of bytes that have been read.
    pub(super) total: usize,
}

impl<'a> Window<'a> {
    pub(super) fn new(stream: Box<dyn Read + Send + 'a>) -> Self {
        Self {
            stream,
            bytes: Vec::new(),
            start: 0,
            next: 0,
            is_after_cr: false,
            line: 1,
            counted: 0,
            columns_before: 0,
            dropped: 0,
            held: None,
            total: 0,
        }
    }

    /// Starts an event at the next byte.
    pub(super) fn start_event(&mut self) {
        self.start = self.next;
    }

    pub(super) fn unread(&self) -> &[u8] {
        &self.bytes[self.next..]
    }

    /// Passes over the white space that comes next, as far as it has been read.
    pub(super) fn skip_space(&mut self) {
        self.next = self.bytes.len() - self.unread().trim_ascii_start().len();
    }

    /// The line that the parser has come to.
    pub(super) fn line(&mut self) -> u64 {
        self.line += count_lines(&self.bytes[self.counted..self.next]);
        self.counted = self.next;
        self.line
    }

    /// The line where the current event starts.
    pub(super) fn start_line(&mut self) -> u64 {
        self.line() - count_lines(&self.bytes[self.start..self.next])
    }

    /// Where the current event starts, counted over all windows.
    pub(super) fn offset(&self) -> usize {
        // The parser has taken the `<` of a tag along with the text before it.
        let is_tag = self.bytes[..self.start].ends_with(b"<");
        self.dropped + self.start - usize::from(is_tag)
    }

    /// Keeps the current event and those after it, in place of any held before.
    pub(super) fn hold(&mut self) {
        self.held = Some(self.offset());
    }

    /// The place so many bytes into the current event.
    pub(super) fn place(&self, offset: usize) -> Place {
        self.place_of(self.offset() + offset)
    }

    /// The place of an offset, or of the current event if that offset is no longer there.
    pub(super) fn place_of(&self, offset: usize) -> Place {
        let offset = offset.checked_sub(self.dropped).unwrap_or(self.start);
        let first_line = self.line - count_lines(&self.bytes[..self.counted]);
        let end = self.bytes.len() - cut_character(&self.bytes);
        let mut place = Place::new(&self.bytes[..end], offset, first_line);
        if place.line == first_line {
            place.column += self.columns_before;
        }
        place
    }

    /// Reads on, and says whether there was more.
    pub(super) fn extend(&mut self) -> io::Result<bool> {
        self.drop_old();
        let old = self.bytes.len();
        if old > limits::TOKEN + KEPT {
            return Err(io::Error::other(limits::LONG_TOKEN));
        }
        let wanted = old.clamp(BLOCK, limits::TOKEN / 8) as u64;
        let len = self
            .stream
            .by_ref()
            .take(wanted)
            .read_to_end(&mut self.bytes)?;
        self.total += len;
        if self.is_after_cr || memchr::memchr(b'\r', &self.bytes[old..]).is_some() {
            for byte in self.bytes.split_off(old) {
                if !(self.is_after_cr && byte == b'\n') {
                    self.bytes.push(if byte == b'\r' { b'\n' } else { byte });
                }
                self.is_after_cr = byte == b'\r';
            }
        }
        Ok(len > 0)
    }

    fn drop_old(&mut self) {
        self.line();
        let held = self.held.and_then(|held| held.checked_sub(self.dropped));
        let first = held
            .filter(|&held| self.next - held <= HELD)
            .unwrap_or(self.start);
        let mut len = first.saturating_sub(KEPT);
        while len > 0 && is_continuation(self.bytes[len]) {
            len -= 1;
        }
        let line_start = memchr::memrchr(b'\n', &self.bytes[..len]).map(|at| at + 1);
        if line_start.is_some() {
            self.columns_before = 0;
        }
        let last_line = &self.bytes[line_start.unwrap_or(0)..len];
        self.columns_before += last_line.iter().filter(|&&b| !is_continuation(b)).count();
        self.bytes.drain(..len);
        self.dropped += len;
        for position in [&mut self.start, &mut self.next, &mut self.counted] {
            *position -= len;
        }
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The bytes at the end of a block that are only the start of a character.
fn cut_character(bytes: &[u8]) -> usize {
    let last = bytes[bytes.len().saturating_sub(3)..].utf8_chunks().last();
    last.map_or(0, |chunk| chunk.invalid().len())
}

impl Read for Window<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

impl BufRead for Window<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.unread().is_empty() && self.extend()? {}
        Ok(self.unread())
    }

    #[inline]
    fn consume(&mut self, len: usize) {
        self.next += len;
    }
}
