//! The one way from files and options to a reasoner. The binary, the library, the server, the
//! cluster and the test runner all take it.
//!
//! 1. [`Options`] has what the user chose.
//! 2. A [`Purpose`] says what the caller will do with the closure.
//! 3. An [`Input`] is made from the two. It reads files, bytes or quads, and then becomes a
//!    reasoner, answers a question, or joins a cluster. Under OWL 2 DL, which no rules decide, it
//!    becomes a [`Direct`](hence_direct::Direct) in place of a reasoner.
//!
//! [`Input::settings`] is where options and purpose become the reasoner's settings. Nothing here
//! prints or knows of flags.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod definitions;
mod error;
mod imports;
mod input;
mod options;
mod purpose;

pub use error::Error;
pub use hence_views::RuleSet;
pub use imports::Imports;
pub use input::Input;
pub use options::{Options, Reading, deadline};
pub use purpose::{Purpose, size_of_files};
