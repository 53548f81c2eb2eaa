//! The files of a journal: the lock on it, its replacement, and those that are left beside it.

use std::ffi::OsString;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use super::error::JournalError;

fn options() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.read(true).append(true);
    options
}

/// Opens or creates the file at `path`, for this process alone.
pub(super) fn open_locked(path: &Path) -> Result<File, JournalError> {
    let file = options().create(true).open(path)?;
    file.try_lock().map_err(|error| match error {
        TryLockError::WouldBlock => JournalError::InUse,
        TryLockError::Error(cause) => cause.into(),
    })?;
    // A server that compacts lets go of the old file, once the new one has its name.
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        if file.metadata()?.ino() != fs::metadata(path)?.ino() {
            return Err(JournalError::InUse);
        }
    }
    Ok(file)
}

/// `path` with a dot and `suffix` at its end.
pub(super) fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = OsString::from(path);
    name.push(format!(".{suffix}"));
    name.into()
}

fn draft_of(path: &Path) -> PathBuf {
    beside(path, "compacting")
}

/// Removes what a replacement that was cut short has left.
pub(super) fn remove_draft(path: &Path) {
    _ = fs::remove_file(draft_of(path));
}

/// A new file at `path` that is as private as `model`.
pub(super) fn create_like(path: &Path, model: &File) -> io::Result<File> {
    let file = options().create_new(true).open(path)?;
    file.set_permissions(model.metadata()?.permissions())?;
    Ok(file)
}

/// Gives the name of `old` to a new, locked file that `write` fills. At each moment the name has one
/// of the two, whole. The change of name is on disk only after [`sync_name`].
pub(super) fn replace<T>(
    path: &Path,
    old: &File,
    write: impl FnOnce(&File) -> io::Result<T>,
) -> io::Result<(File, T)> {
    let draft = draft_of(path);
    let outcome = create_like(&draft, old).and_then(|file| {
        file.try_lock()?;
        let written = write(&file)?;
        file.sync_all()?;
        fs::rename(&draft, path)?;
        Ok((file, written))
    });
    if outcome.is_err() {
        remove_draft(path);
    }
    outcome
}

/// Waits until the folder of `path`, which is absolute, is on disk.
pub(super) fn sync_name(path: &Path) -> io::Result<()> {
    if cfg!(unix) {
        File::open(path.parent().unwrap_or(path))?.sync_all()?;
    }
    Ok(())
}
