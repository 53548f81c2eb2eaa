//! The kernel: the clauses of a plan, run to their fixpoint on differential dataflow.
//!
//! A time is a *round* of changes, and an iteration of the loop within it. The first iteration at
//! which a fact holds is its *rank*, and what follows from facts has a higher rank than they. So no
//! fact supports itself, and a deletion is exact.
//!
//! All clauses share one index of the facts. When the rank of a fact changes, each atom that it
//! matches starts a join, which looks up next whichever atom has the fewest matches. No partial
//! match is stored.
//!
//! | file | its job |
//! | --- | --- |
//! | `records`, `batches`, `inbox` | what goes round the loop, and waits for its iteration |
//! | `amendments` | how the clauses change between rounds |
//! | `relation`, `index`, `hash` | the facts of one predicate, with the derivations of each |
//! | `groups` | the members of each key, and their leader |
//! | `graph` | all that is held of one graph |
//! | `triggers` | the atoms that a fact matches |
//! | `view`, `solver` | lookups, and the join |
//! | `effects` | what comes of a match |
//! | `engine`, `tasks` | one iteration: first all writes, then all joins, on many threads |
//! | `dataflow`, `worker`, `network` | the loop, its thread, and the other processes |

mod amendments;
mod batches;
mod dataflow;
mod effects;
mod engine;
mod graph;
mod groups;
mod hash;
mod inbox;
mod index;
mod network;
mod records;
mod relation;
mod solver;
mod tasks;
mod triggers;
mod view;
mod worker;

pub(crate) use amendments::Amendments;
pub(crate) use batches::Batches;
pub(crate) use network::{Network, Parcel};
pub(crate) use records::{Fact, Report, Support, Upkeep};
pub(crate) use worker::{Kernel, Round};
