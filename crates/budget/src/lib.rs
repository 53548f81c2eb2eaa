//! The time and the memory that a request may take.
//!
//! Requests share one [`Memory`], and each has a [`Budget`]. Work counts its steps on a [`Meter`],
//! and takes a [`Lease`] before it holds anything whose size the request decides.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod budget;
mod deadline;
mod exhausted;
mod lease;
mod memory;
mod meter;
mod system;

pub use budget::Budget;
pub use deadline::{Deadline, Interrupt};
pub use exhausted::Exhausted;
pub use lease::Lease;
pub use memory::Memory;
pub use meter::Meter;
pub use system::headroom;
