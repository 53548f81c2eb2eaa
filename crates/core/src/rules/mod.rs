//! Rules: from N3 text to the plans that the kernel runs.

mod builtin;
mod n3;
mod plan;
mod program;
mod role;
mod rule;
mod shape;

pub use builtin::Test;
pub use n3::RuleFile;
pub(crate) use plan::{Access, Linear, Need, Plan, Step, Values, Want};
pub use program::Program;
pub(crate) use role::Role;
pub use rule::{Atom, Rule, Slot};
pub use shape::Shape;
