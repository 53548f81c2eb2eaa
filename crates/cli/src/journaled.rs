//! Reads the files that a journal's updates were made to, as they were read when it began.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use hence_server::{Base, Fingerprint};

use crate::reader::Reader;

/// What has been read for a journal.
pub(crate) struct Files {
    pub(crate) reader: Reader,
    /// It is there if it was needed to compare the files with the journal.
    pub(crate) base: Option<Base>,
}

/// Reads `files` with a `new` reader. If `journal` is one that release 0.1 began on them, and that
/// release read them otherwise, then they are read in its way.
pub(crate) fn read(
    files: &[PathBuf],
    journal: Option<&Path>,
    mut new: impl FnMut() -> Result<Reader>,
) -> Result<Files> {
    let Some(wanted) = journal.and_then(Fingerprint::in_journal) else {
        let mut reader = new()?;
        reader.read(files)?;
        return Ok(Files { reader, base: None });
    };
    let first = new()?;
    let copies = Arc::new(copy_pipes(&[files, &first.schema].concat())?);
    let read = |mut reader: Reader| -> Result<Files> {
        reader.copies = Arc::clone(&copies);
        reader.read(files)?;
        reader.copies = Arc::default();
        let base = Some(Base::new(&reader.input));
        Ok(Files { reader, base })
    };
    let fits = |files: &Files| files.base.as_ref().map(Base::fingerprint) == Some(wanted);
    let current = read(first);
    if current.as_ref().is_ok_and(fits) {
        return current;
    }
    let mut reader = new()?;
    reader.input.read_as_release_0_1();
    let Some(old) = read(reader).ok().filter(fits) else {
        return current;
    };
    old.reader.console.warn(
        "release 0.1 began this journal, and read some triples or labels of these files otherwise. \
         They are read as then, so that each update keeps its meaning",
    );
    Ok(old)
}

/// The bytes of those of `files` that cannot be read twice.
fn copy_pipes(files: &[PathBuf]) -> Result<BTreeMap<PathBuf, Vec<u8>>> {
    let mut copies = BTreeMap::new();
    for path in files {
        let mut bytes = Vec::new();
        if path == Path::new("-") {
            io::stdin()
                .read_to_end(&mut bytes)
                .context("standard input")?;
        } else if path.exists() && !path.is_file() && !path.is_dir() {
            bytes = fs::read(path).with_context(|| path.display().to_string())?;
        } else {
            continue;
        }
        copies.insert(path.clone(), bytes);
    }
    Ok(copies)
}
