//! From a closure to bytes.

mod json_ld;
mod output;
mod rdf_xml;
mod stream;
mod text;
mod writer;
mod written;

pub use self::output::{Output, remove_unfinished};
pub use self::writer::Writer;
pub use self::written::Written;
