//! A reasoner for OWL 2 DL.

mod data;
mod error;

pub use error::Error;
