//! From files to a dataset.
//!
//! The [`Loader`] opens each file as a `source` of UTF-8 text, and `dispatch` hands that to the
//! reader of its syntax. Each reader fills a `collector`, and gives the loader what it has
//! `parsed`, part by part in the order of the file.

pub(crate) mod bare;
mod catalog;
mod check;
mod chunks;
mod collector;
mod committer;
mod dispatch;
mod encoding;
mod folder;
mod guess;
mod job;
mod json_ld;
mod json_members;
mod labels;
pub(crate) mod limits;
pub(crate) mod lines;
mod loader;
mod options;
mod origins;
mod owl;
mod parsed;
mod path;
mod pipeline;
mod plain_turtle;
mod rdf_xml;
mod relabel;
mod release_0_1;
mod sniff;
mod source;
mod turtle;
mod url;
mod xml;
mod xml_root;

pub use self::catalog::Catalog;
pub use self::check::{check_line, check_term};
pub(crate) use self::collector::Collector;
pub use self::folder::Listing;
pub use self::loader::{Document, Loader};
pub use self::options::ReadOptions;
pub use self::origins::{Origin, Origins};
pub use self::owl::manchester::parse_class_expression;
pub use self::path::read_text;
pub(crate) use self::path::{name_of, open_patch};
pub use self::url::{file_url, path_of_url};
