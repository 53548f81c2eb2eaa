//! A file that takes the place of its target once it is whole and on the disk.
//!
//! On Linux it has no name until then, so no end of the process leaves it behind. Where it needs
//! one, its writer holds a lock on it, and the next draft in that folder removes those without.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use hence_terms::parallel::lock;

const PREFIX: &str = ".hence-";
const SUFFIX: &str = ".tmp";

/// As many symbolic links as Linux follows.
const LINKS: usize = 40;

/// The names of this process's drafts.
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

pub(super) struct Draft {
    pub(super) file: File,
    name: Option<PathBuf>,
    folder: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// A draft of the file at `path`, with the owner and the permissions of the `old` one.
    pub(super) fn create(path: &Path, old: Option<&Metadata>) -> io::Result<Self> {
        let target = through_links(path)?;
        let folder = target.parent().unwrap_or(&target).to_owned();
        remove_abandoned(&folder);
        let (file, name) = match nameless::create(&folder) {
            Some(file) => (file, None),
            None => {
                let (file, name) = with_new_name(&folder, create_locked)?;
                lock(&UNFINISHED).push(name.clone());
                (file, Some(name))
            }
        };
        let draft = Self {
            file,
            name,
            folder,
            target,
        };
        if let Some(old) = old {
            // A change of owner clears some of the permissions, so it goes first.
            keep_owner(&draft.file, old);
            draft.file.set_permissions(old.permissions())?;
        }
        Ok(draft)
    }

    /// Gives the file, which has been synced, the target's name.
    pub(super) fn publish(self) -> io::Result<()> {
        let _no_removal = lock(&UNFINISHED);
        let name = match &self.name {
            Some(name) => name.clone(),
            None => with_new_name(&self.folder, |name| nameless::link(&self.file, name))?.1,
        };
        fs::rename(&name, &self.target).inspect_err(|_| _ = fs::remove_file(&name))?;
        sync_folder(&self.folder)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            _ = fs::remove_file(name);
            lock(&UNFINISHED).retain(|other| other != name);
        }
    }
}

/// The path that `path` leads to, which need not exist. A link stays a link.
fn through_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..LINKS {
        let Ok(target) = fs::read_link(&path) else {
            return Ok(path);
        };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its symbolic links make a loop"))
}

/// Tries temporary names in `folder`, until `make` finds one free.
fn with_new_name<T>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, PathBuf)> {
    let mut builder = tempfile::Builder::new();
    let made = builder
        .prefix(PREFIX)
        .suffix(SUFFIX)
        .make_in(folder, make)?;
    Ok(made.keep()?)
}

fn create_locked(path: &Path) -> io::Result<File> {
    let file = OpenOptions::new().write(true).create_new(true).open(path)?;
    // Where there are no locks, no draft is taken for abandoned either.
    _ = file.lock();
    if path.exists() {
        Ok(file)
    } else {
        // Another process removed it before it was locked. This error asks for another name.
        Err(ErrorKind::AlreadyExists.into())
    }
}

/// Removes the drafts whose processes were killed.
fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let is_draft = name
            .to_str()
            .is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX));
        if is_draft
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::open(entry.path())
            && file.try_lock().is_ok()
        {
            _ = fs::remove_file(entry.path());
        }
    }
}

/// Only root may give a file away, but anyone may choose among their own groups.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}

/// A folder that cannot be opened, or whose file system has no sync for it, is left as it is.
fn sync_folder(folder: &Path) -> io::Result<()> {
    let Ok(folder) = File::open(folder) else {
        return Ok(());
    };
    match folder.sync_all() {
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::InvalidInput | ErrorKind::Unsupported
            ) =>
        {
            Ok(())
        }
        result => result,
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::WRONLY | OFlags::TMPFILE | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        // It has a temporary name for a moment, before it gets the target's.
        _ = file.lock();
        descriptor(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        let flags = AtFlags::SYMLINK_FOLLOW;
        Ok(rustix::fs::linkat(CWD, descriptor(file), CWD, name, flags)?)
    }

    fn descriptor(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
