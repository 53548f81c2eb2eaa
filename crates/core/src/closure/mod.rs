//! One state of the closure.
//!
//! The closure is never stored whole. The *bare* closure is the union of:
//!
//! 1. the asserted triples and those that the kernel had to derive, each expanded through the
//!    [`Table`] of what its role entails;
//! 2. for each transitive predicate whose paths no rule needs, the paths along its edges. The kernel
//!    has every edge of such a predicate stored, so the paths are all of its triples.
//!
//! The closure is the bare one with each of its [`Aliases`] put in for a subject or an object.

mod aliases;
mod bare;
mod change;
mod components;
mod concluded;
mod datatyped;
mod diff;
mod diff_aliases;
mod digraph;
mod lookup;
mod members;
mod pairs;
mod paths;
mod reader;
mod scan;
mod schema;
mod share;
mod shared;
mod snapshot;
mod state;
mod store;
mod table;

pub(crate) use aliases::{Aliases, Regrouped};
pub(crate) use change::Touched;
pub use change::{Change, Status};
pub(crate) use components::Components;
pub(crate) use concluded::is_hidden;
pub use datatyped::Datatyped;
pub(crate) use diff::diff;
pub use pairs::{Pairs, PairsFound};
pub use reader::Block;
pub use scan::{Scan, Statement};
pub(crate) use schema::{Rules, Schema};
pub(crate) use share::Share;
pub(crate) use shared::Shared;
pub use snapshot::Snapshot;
pub(crate) use state::Closure;
pub(crate) use store::incoming;
pub(crate) use table::{Extent, Table};
