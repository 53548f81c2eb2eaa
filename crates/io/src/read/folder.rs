//! The RDF files below a folder.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::{Error, Format};

/// So many bytes tell whether a `.xml` or `.json` file is RDF.
const HEAD: u64 = 64 << 10;

type Test = fn(&Path) -> io::Result<bool>;

/// What some paths stand for.
#[derive(Default)]
#[non_exhaustive]
pub struct Listing {
    /// The files to read.
    pub files: Vec<PathBuf>,
    /// The files in the folders that are not RDF.
    pub others: Vec<PathBuf>,
    /// What the folders have led to. Symbolic links may lead to it again.
    seen: FxHashSet<PathBuf>,
}

impl Listing {
    /// The `paths`, with the RDF files below each folder in its place, in the order of their names.
    pub fn of(paths: &[impl AsRef<Path>]) -> Result<Self, Error> {
        Self::of_wanted(paths, is_rdf)
    }

    /// The same, but that folders without any such file are an error.
    pub fn of_rdf(paths: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let listing = Self::of(paths)?;
        match paths.first() {
            Some(folder) if listing.files.is_empty() => {
                let error = Error::new("no file in this folder has an RDF extension");
                Err(error.in_file(folder.as_ref().display()))
            }
            _ => Ok(listing),
        }
    }

    /// The note on the files that are not RDF, if there are any.
    pub fn note(&self) -> Option<String> {
        let first = self.others.first()?.display();
        Some(match self.others.len() {
            1 => format!("left out 1 file of no RDF format, such as {first}"),
            count => format!("left out {count} files of no RDF format, such as {first}"),
        })
    }

    /// As [`Listing::of`], for the files that `is_wanted` takes.
    pub fn of_wanted(paths: &[impl AsRef<Path>], is_wanted: Test) -> Result<Self, Error> {
        let mut listing = Self::default();
        for path in paths.iter().map(AsRef::as_ref) {
            if path.is_dir() && path != Path::new("-") {
                listing.add_found(path, is_wanted)?;
            } else {
                listing.seen.extend(fs::canonicalize(path));
                listing.files.push(path.into());
            }
        }
        Ok(listing)
    }

    fn add_found(&mut self, path: &Path, is_wanted: Test) -> Result<(), Error> {
        let in_file = |cause| Error::from(cause).in_file(path.display());
        if fs::canonicalize(path).is_ok_and(|real| !self.seen.insert(real)) {
            return Ok(());
        }
        if path.is_dir() {
            for entry in visible_entries(path).map_err(in_file)? {
                self.add_found(&entry, is_wanted)?;
            }
        } else if is_wanted(path).map_err(in_file)? {
            self.files.push(path.into());
        } else {
            self.others.push(path.into());
        }
        Ok(())
    }
}

/// Names that start with a dot belong to tools: version control, editors and archivers.
fn visible_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

/// By its extension, and where most files with that extension are something else, by its start.
fn is_rdf(path: &Path) -> io::Result<bool> {
    if Format::of_path(path).is_none() || !fs::metadata(path)?.is_file() {
        return Ok(false);
    }
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let marks: &[&str] = match extension.to_str() {
        Some("xml") => &["22-rdf-syntax-ns", "www.w3.org/2002/07/owl#"],
        Some("json") => &["\"@context\"", "\"@id\"", "\"@graph\""],
        _ => return Ok(true),
    };
    let mut head = Vec::new();
    File::open(path)?.take(HEAD).read_to_end(&mut head)?;
    // This makes the marks plain in UTF-16 too.
    head.retain(|&byte| byte != 0);
    let has = |mark: &&str| memchr::memmem::find(&head, mark.as_bytes()).is_some();
    Ok(marks.iter().any(has))
}
