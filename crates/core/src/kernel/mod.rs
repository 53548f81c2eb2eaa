//! The kernel: all rules, run to their fixpoint on differential dataflow over the triples that it is given.

mod common;
mod dataflow;
mod distinct;
mod equality;
mod matcher;
mod network;
mod outcomes;
mod records;
mod roles;
mod workers;

pub(crate) use network::{Network, Parcel};
pub(crate) use records::{Action, Fact, Request};
pub(crate) use workers::Kernel;
