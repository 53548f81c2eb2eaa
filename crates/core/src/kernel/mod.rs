//! The kernel: all rules, run to their fixpoint on differential dataflow over the triples that it is given.

mod common;
mod dataflow;
mod distinct;
mod equality;
mod matcher;
mod network;
mod outcomes;
mod roles;
mod workers;

pub(crate) use matcher::{Action, Fact, Request};
pub(crate) use network::{Network, Parcel};
pub(crate) use workers::Kernel;

/// The round, and the iteration within it.
type Time = timely::order::Product<u64, u32>;
type Looped<'scope, D> = differential_dataflow::VecCollection<'scope, Time, D>;
