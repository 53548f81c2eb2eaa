//! A reasoner for OWL 2 DL.

mod error;

pub use error::Error;
