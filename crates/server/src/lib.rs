//! The SPARQL 1.1 Protocol and the Graph Store Protocol over a closure that is kept current, and a
//! page to explore it.
//!
//! From the bottom up, and each importing only what is below it:
//!
//! - `journal` is the file of updates.
//! - `store` has the one writer, and the snapshots that it publishes.
//! - `protocol`, `graph_store` and `page` each make a `reply` of a `request`.
//! - `http` lets a request in, and gives it a place in a `queue`.
//! - `listener` and `connection` speak to the network.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod body;
mod connection;
mod description;
mod graph_store;
mod guard;
mod http;
mod journal;
mod limits;
mod listener;
mod metrics;
mod negotiation;
mod page;
mod protocol;
mod queue;
mod refusal;
mod reply;
mod request;
mod store;
mod upload;
mod visit;

pub use guard::Access;
pub use journal::{Base, Fingerprint, JournalError, JournalOptions, Mended, Rebase};
pub use limits::Limits;
pub use listener::{Stopper, serve};
pub use store::{OpenError, Opening, Store};
