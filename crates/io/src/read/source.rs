//! A file as UTF-8 text, whatever its compression and encoding.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::encoding;
use super::options::ReadOptions;
use crate::Error;
use crate::compression::Compression;

/// So many bytes decide the compression, the encoding and the format.
const HEAD: u64 = 16 << 10;
/// A download can add one layer of compression to a compressed file.
const LAYERS: usize = 3;

type Stream<'a> = Box<dyn Read + Send + 'a>;

/// A file whose bytes are the text, so that threads can read it at any offset.
pub(super) struct PlainFile {
    pub(super) path: PathBuf,
    pub(super) len: u64,
}

pub(super) struct Source<'a> {
    /// The start of the text.
    pub(super) head: Vec<u8>,
    /// All of the text.
    pub(super) stream: Stream<'a>,
    /// The file, if the text is a plain one.
    pub(super) plain_file: Option<PlainFile>,
}

impl<'a> Source<'a> {
    pub(super) fn open(path: &Path, options: &ReadOptions) -> Result<Self, Error> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(
                Error::new("this is a folder").hint("name the files in it, as in folder/*.ttl")
            );
        }
        // A name under /dev can stand for an open file, whose position all its readers share.
        let is_plain = metadata.is_file() && metadata.len() > HEAD && !path.starts_with("/dev");
        let plain_file = is_plain.then(|| PlainFile {
            path: path.into(),
            len: metadata.len(),
        });
        Self::new(counted(file, options), plain_file, options)
    }

    pub(super) fn stream(
        stream: impl Read + Send + 'a,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        Self::new(counted(stream, options), None, options)
    }

    fn new(
        stream: Stream<'a>,
        plain_file: Option<PlainFile>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let mut source = Self {
            plain_file,
            ..Self::peek(stream)?
        };
        for _ in 0..LAYERS {
            let Some(compression) = Compression::of_content(&source.head) else {
                break;
            };
            source = Self::peek(compression.reader(source.stream)?)?;
        }
        if let Some(room) = options.room.clone() {
            let reader = source.stream;
            source = Self::peek(Box::new(Bounded { reader, room }))?;
        }
        if let Some(encoding) = encoding::detect(&source.head, options.encoding.as_deref())? {
            source = Self::peek(Box::new(encoding::Decoder::new(encoding, source.stream)))?;
        }
        Ok(source)
    }

    fn peek(mut stream: Stream<'a>) -> io::Result<Self> {
        let mut head = Vec::new();
        stream.by_ref().take(HEAD).read_to_end(&mut head)?;
        Ok(Self {
            stream: Box::new(Cursor::new(head.clone()).chain(stream)),
            head,
            plain_file: None,
        })
    }

    pub(super) fn read_to_end(mut self) -> io::Result<Vec<u8>> {
        let mut text = Vec::with_capacity(self.plain_file.map_or(0, |file| file.len as usize + 1));
        self.stream.read_to_end(&mut text)?;
        text.drain(..text.len() - encoding::without_mark(&text).len());
        Ok(text)
    }

    pub(super) fn read_to_string(self) -> Result<String, Error> {
        String::from_utf8(self.read_to_end()?).map_err(|error| Error::not_utf8(&error))
    }
}

fn counted<'a>(reader: impl Read + Send + 'a, options: &ReadOptions) -> Stream<'a> {
    let progress = Arc::clone(&options.progress);
    Box::new(Counted { reader, progress })
}

/// Adds the bytes that it reads to `progress`.
struct Counted<R> {
    reader: R,
    progress: Arc<AtomicU64>,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.read(buffer)?;
        self.progress.fetch_add(len as u64, Ordering::Relaxed);
        Ok(len)
    }
}

/// Fails when it has read more bytes than it has `room` for.
struct Bounded<R> {
    reader: R,
    room: Arc<AtomicU64>,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.read(buffer)?;
        let take = |room: u64| room.checked_sub(len as u64);
        match self
            .room
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, take)
        {
            Ok(_) => Ok(len),
            Err(_) => Err(io::ErrorKind::FileTooLarge.into()),
        }
    }
}
