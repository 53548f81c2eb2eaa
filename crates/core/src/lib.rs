//! The reasoner of hence: it keeps the closure of a dataset under a set of rules. It does no I/O.
//!
//! From the bottom up, and each importing only what is below it:
//!
//! - `rules` reads N3 rules.
//! - `plan` compiles them into clauses.
//! - `kernel` runs the clauses on differential dataflow.
//! - `closure` is one immutable state of the closure, with lookups, scans and differences.
//! - `views` is where the rules that the kernel cannot run meet the reasoner.
//! - `reasoner` takes transactions, and decides which triples the kernel must see.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod closure;
mod counts;
mod error;
mod kernel;
mod member;
mod plan;
mod reasoner;
mod regime;
mod rules;
mod selection;
mod settings;
mod spellings;
mod trivial;
pub mod views;

pub use closure::{Block, Change, Datatyped, Pairs, PairsFound, Scan, Snapshot, Statement, Status};
pub use error::Error;
pub use member::Member;
pub use reasoner::{Interest, Reasoner, Revision, Transaction};
pub use regime::{ParseRegimeError, Regime};
pub use rules::{
    Atom, Cell, Computing, List, Literals, Program, Rule, RuleFile, Shape, Slot, Test,
};
pub use selection::{Selected, Selection};
pub use settings::{Graphs, Settings};
pub use spellings::Spellings;
pub use trivial::Trivial;
