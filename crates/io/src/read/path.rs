//! Opens what a user names by a path, where `-` is standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::options::ReadOptions;
use super::source::Source;
use crate::Error;

pub(super) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The name for messages.
pub(crate) fn name_of(path: &Path) -> String {
    if is_stdin(path) {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

pub(super) fn open(path: &Path, options: &ReadOptions) -> Result<Source<'static>, Error> {
    if is_stdin(path) {
        Source::stream(io::stdin(), options)
    } else {
        Source::open(path, options)
    }
}

/// A text that is not RDF, such as rules or a query, whatever its compression and its marked
/// encoding.
pub fn read_text(path: &Path) -> Result<String, Error> {
    read_utf8(path).map_err(|error| error.in_file(name_of(path)))
}

fn read_utf8(path: &Path) -> Result<String, Error> {
    let bytes = open(path, &ReadOptions::default())?.read_to_end()?;
    String::from_utf8(bytes).map_err(|error| Error::not_utf8(&error))
}

/// The text of a patch. One that is still being written is not read ahead, so it must be plain
/// UTF-8.
pub(crate) fn open_patch(path: &Path) -> Result<Box<dyn Read + Send>, Error> {
    if path.is_file() {
        Ok(open(path, &ReadOptions::default())?.stream)
    } else if is_stdin(path) {
        Ok(Box::new(io::stdin()))
    } else {
        Ok(Box::new(File::open(path)?))
    }
}
