//! The structures of OWL 2, under the names of its functional syntax. Entities, individuals and
//! literals are ids of terms. An anonymous individual is a blank node.

mod axiom;
mod class_expression;
mod data_range;
mod ontology;
mod rule;
mod signature;
mod statement;

pub use axiom::{Axiom, Characteristic};
pub use class_expression::{Bound, ClassExpression, ObjectProperty};
pub use data_range::{DataRange, Facet};
pub use ontology::Ontology;
pub use rule::{Argument, Atom, Predicate, Rule};
pub use signature::{Kind, Signature};
pub use statement::{Annotation, Statement};
