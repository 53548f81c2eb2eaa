//! The SPARQL 1.1 Protocol over a closure that is kept current, and a page to explore it.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod description;
mod fingerprint;
mod guard;
mod http;
mod journal;
mod negotiation;
mod page;
mod protocol;
mod refusal;
mod reply;
mod request;
mod store;
mod turns;

pub use fingerprint::Fingerprint;
pub use guard::Access;
pub use http::{Limits, serve};
pub use journal::JournalError;
pub use store::{OpenError, Store};
