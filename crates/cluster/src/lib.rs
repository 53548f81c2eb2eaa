//! The closure as one process of a timely cluster. Its traffic is not authenticated.
//!
//! This crate is a part of the `hence` package, which has the stable API.

mod error;
mod handshake;
mod hosts;
mod process;
mod watch;

pub use error::Error;
pub use hosts::Hosts;
pub use process::Process;
pub use watch::Watch;
