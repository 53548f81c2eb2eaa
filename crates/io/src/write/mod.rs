//! From a closure to bytes.

mod blank_nodes;
mod changes;
mod draft;
mod json_ld;
mod output;
mod rdf_xml;
mod stream;
mod text;
mod writer;
mod written;

pub use self::blank_nodes::BlankNodes;
pub use self::changes::{Changes, Row};
pub use self::draft::remove_unfinished;
pub use self::output::Output;
pub use self::writer::Writer;
pub use self::written::Written;
