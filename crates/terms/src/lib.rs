//! Terms as ids, and quads of them. The readers, the writers and the reasoner meet here.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod batch;
mod dataset;
mod dictionary;
mod error;
mod hash;
mod id;
pub mod parallel;
mod quad_set;
mod streams;
mod stripe;
pub mod text;
pub mod vocabulary;

pub use batch::Batch;
pub use dataset::Dataset;
pub use dictionary::Dictionary;
pub use error::LimitError;
pub use id::{Id, Quad, Triple};
pub use quad_set::{Cursor, Order, Pile, QuadSet, Range};
pub use streams::{Edit, Edits, QuadSource};
pub use stripe::Stripe;
