//! Bytes to term ids and back: formats, encodings, compression and RDF Patch, on all cores.
//! Nothing here opens a network connection.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod compression;
mod error;
mod format;
pub mod patch;
mod place;
mod prefixes;
mod read;
mod write;

pub use error::Error;
pub use format::Format;
pub use place::Place;
pub use prefixes::Prefixes;
pub use read::{
    Catalog, Document, Listing, Loader, Origin, Origins, ReadOptions, check_line, check_term,
    file_url, parse_class_expression, path_of_url, read_text,
};
pub use write::{BlankNodes, Changes, Output, Row, Writer, Written, remove_unfinished};
