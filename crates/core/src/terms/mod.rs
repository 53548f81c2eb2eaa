//! Terms as ids, and quads of them.

mod dataset;
mod dictionary;
mod id;
mod quad_set;
mod shard;
mod stripe;
pub mod text;
pub mod vocabulary;

pub use dataset::{Batch, Dataset};
pub use dictionary::Dictionary;
pub use id::{Id, Quad, Triple};
pub(crate) use quad_set::{Order, Pile, QuadSet};
pub(crate) use stripe::Stripe;
