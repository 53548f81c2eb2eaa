//! Where the bytes go. A file appears under its name whole, or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use hence_terms::parallel::lock;

use crate::Error;
use crate::compression::{self, Compression, Finish};

/// A thread writes when it has so many bytes, which are then still in its cache.
pub(super) const BUFFER: usize = 256 << 10;

/// The temporary files of the outputs that are open.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes the temporary files, for a process that is about to exit without unwinding. No output
/// can start or finish while the result is held.
pub fn remove_unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    let mut paths = lock(&UNFINISHED);
    for path in paths.drain(..) {
        _ = fs::remove_file(path);
    }
    paths
}

/// Standard output, a device, or a temporary file that [`Output::finish`] renames.
pub struct Output {
    name: String,
    writer: Box<dyn Finish>,
    rename: Option<Rename>,
}

/// Where a file is written, and where it goes once it is whole.
struct Rename {
    temporary: PathBuf,
    target: PathBuf,
}

impl Output {
    /// Standard output.
    pub fn stdout() -> Self {
        Self {
            name: "standard output".into(),
            writer: Box::new(io::stdout()),
            rename: None,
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
                rename: None,
            });
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            ));
        }
        // A link stays a link: the file that it names is replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let mut unfinished = lock(&UNFINISHED);
        let mut builder = tempfile::Builder::new();
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let file = builder
            .prefix(".hence-")
            .suffix(".tmp")
            .make_in(target.parent().unwrap_or(&target), create)?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        let writer = compression::writer(compression, file.as_file().try_clone()?)?;
        let temporary = file.into_temp_path().keep()?;
        unfinished.push(temporary.clone());
        Ok(Self {
            name,
            writer,
            rename: Some(Rename { temporary, target }),
        })
    }

    /// The name for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Writes the last bytes, without giving the file its name yet.
    pub fn complete(&mut self) -> Result<(), Error> {
        self.writer
            .finish()
            .map_err(|cause| Error::from(cause).in_file(&self.name))
    }

    /// Completes the output, and puts it in the place of the old file.
    pub fn finish(mut self) -> Result<(), Error> {
        self.complete()?;
        let _no_removal = lock(&UNFINISHED);
        if let Some(Rename { temporary, target }) = &self.rename {
            fs::rename(temporary, target)
                .map_err(|cause| Error::from(cause).in_file(&self.name))?;
        }
        Ok(())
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

impl Drop for Output {
    fn drop(&mut self) {
        if let Some(Rename { temporary, .. }) = &self.rename {
            _ = fs::remove_file(temporary);
            lock(&UNFINISHED).retain(|path| path != temporary);
        }
    }
}
