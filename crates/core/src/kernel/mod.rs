//! The kernel: all rules, run to their fixpoint on differential dataflow over the triples that it is given.

mod dataflow;
mod equality;
mod matcher;
mod workers;

pub(crate) use matcher::{Action, Fact, Request};
pub(crate) use workers::{Kernel, Output};
