//! What `classify` tells of the classes.

mod description;
mod hierarchy;
mod tree;
mod unsatisfiable;

pub use description::Description;
pub use hierarchy::{Hierarchy, Links};
pub use unsatisfiable::{EmptyClass, Unsatisfiable};
