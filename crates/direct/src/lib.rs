//! Answers under the OWL 2 Direct Semantics, in the terms of the user's files.
//!
//! [`Direct`] has what has been read. A [`Premise`] is the ontology of some of its graphs, with a
//! reasoner for it. From that come:
//!
//! - the report of a check, in `decide`;
//! - the [`Hierarchy`] of the classes, and why some are unsatisfiable, in `classes`;
//! - the [`Closure`];
//! - the answers to SPARQL, from an [`Endpoint`], in `query`.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod classes;
mod closure;
mod decide;
mod direct;
mod error;
mod labels;
mod premise;
mod query;
mod refusals;
mod rename;
mod speller;
mod stated;

pub use classes::{Description, EmptyClass, Hierarchy, Links, Unsatisfiable};
pub use closure::Closure;
pub use direct::Direct;
pub use error::Error;
pub use hence_dl::{Progress, Settings};
pub use premise::Premise;
pub use query::Endpoint;
pub use speller::Speller;
pub use stated::Stated;

use stated::Scope;
