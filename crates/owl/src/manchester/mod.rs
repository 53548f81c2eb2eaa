//! The Manchester syntax.

mod write;

pub(crate) use write::write_chain;
pub use write::{write_axiom, write_class};
