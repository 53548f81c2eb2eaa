//! One state of the closure.
//!
//! The closure is never stored whole. It is the union of three parts:
//!
//! 1. the asserted triples, each expanded through the [`Table`] of what its role entails;
//! 2. the facts of the kernel;
//! 3. for each transitive predicate whose paths no rule needs, the paths along the kernel's edges.
//!    The kernel has every edge of such a predicate, so the paths are all of its triples.

mod diff;
mod lookup;
mod paths;
mod scan;
mod schema;
mod share;
mod snapshot;
mod state;
mod table;

pub use diff::{Change, Status};
pub(crate) use diff::{Touched, diff};
pub use scan::{Block, Scan, Statement};
pub(crate) use schema::Schema;
pub(crate) use share::Share;
pub use snapshot::Snapshot;
pub(crate) use state::{Closure, incoming};
pub(crate) use table::Table;
