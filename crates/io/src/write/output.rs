//! Where the bytes go. A file appears under its name whole, or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use super::draft::Draft;
use crate::Error;
use crate::compression::{self, Compression, Finish};

/// A thread writes when it has so many bytes, which are then still in its cache.
pub(super) const BUFFER: usize = 256 << 10;

/// Standard output, a device, or the draft of a file that [`Output::finish`] puts in its place.
pub struct Output {
    name: String,
    writer: Box<dyn Finish>,
    draft: Option<Draft>,
}

impl Output {
    /// Standard output.
    pub fn stdout() -> Self {
        Self {
            name: "standard output".into(),
            writer: Box::new(io::stdout()),
            draft: None,
        }
    }

    /// The file at `path`, compressed as its extension says.
    pub fn create(path: &Path) -> Result<Self, Error> {
        Self::open(path).map_err(|cause| Error::from(cause).in_file(path.display()))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let name = path.display().to_string();
        let compression = Compression::of_path(path);
        let old = fs::metadata(path).ok();
        let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
            .iter()
            .any(|start| path.starts_with(start));
        if is_descriptor || old.as_ref().is_some_and(|old| !old.is_file()) {
            let writer =
                compression::writer(compression, OpenOptions::new().append(true).open(path)?)?;
            return Ok(Self {
                name,
                writer,
                draft: None,
            });
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            ));
        }
        let draft = Draft::create(path, old.as_ref())?;
        Ok(Self {
            name,
            writer: compression::writer(compression, draft.file.try_clone()?)?,
            draft: Some(draft),
        })
    }

    /// The name for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Brings the last bytes to the disk, without giving the file its name yet.
    pub fn complete(&mut self) -> Result<(), Error> {
        let in_file = |cause| Error::from(cause).in_file(&self.name);
        self.writer.finish().map_err(in_file)?;
        match &self.draft {
            Some(draft) => draft.file.sync_all().map_err(in_file),
            None => Ok(()),
        }
    }

    /// Completes the output, and puts it in the place of the old file.
    pub fn finish(mut self) -> Result<(), Error> {
        self.complete()?;
        self.draft
            .map_or(Ok(()), Draft::publish)
            .map_err(|cause| Error::from(cause).in_file(&self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
