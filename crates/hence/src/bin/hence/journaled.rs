//! Reads the files that a journal's updates were made to, as they were read when it began.

use std::path::{Path, PathBuf};

use anyhow::Result;
use hence_server::Fingerprint;

use crate::reader::Reader;

/// Reads `files` with a `new` reader. If `journal` is one that release 0.1 began on them, and that
/// release read them otherwise, then they are read in its way.
pub(crate) fn read(
    files: &[PathBuf],
    journal: Option<&Path>,
    mut new: impl FnMut() -> Result<Reader>,
) -> Result<Reader> {
    let read = |mut reader: Reader| reader.read(files).map(|()| reader);
    let current = read(new()?);
    let Some(wanted) = journal.and_then(Fingerprint::in_journal) else {
        return current;
    };
    let fits = |reader: &Reader| Fingerprint::of_dataset(reader.input.dataset()) == wanted;
    let can_read_again = files.iter().all(|path| path.is_file());
    if current.as_ref().is_ok_and(fits) || !can_read_again {
        return current;
    }
    let mut reader = new()?;
    reader.input.read_as_release_0_1();
    let Some(old) = read(reader).ok().filter(fits) else {
        return current;
    };
    old.console.warn(
        "release 0.1 began this journal, and read some triples or labels of these files otherwise. \
         They are read as then, so that each update keeps its meaning",
    );
    Ok(old)
}
