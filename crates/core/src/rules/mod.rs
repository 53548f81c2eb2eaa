//! Rules as they are written, from N3 text on.

mod builtin;
mod computing;
mod file;
mod list;
mod n3;
mod pattern;
mod program;
mod rule;
mod shape;

pub use builtin::{Literals, Test};
pub use computing::Computing;
pub use file::RuleFile;
pub use list::{Cell, List};
pub use pattern::{Atom, Slot};
pub use program::Program;
pub(crate) use rule::Author;
pub use rule::Rule;
pub use shape::Shape;
pub(crate) use shape::distinct_variables;
