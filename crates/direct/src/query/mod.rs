//! The OWL 2 Direct Semantics entailment regime of SPARQL 1.1.
//!
//! Each basic graph pattern is solved before the query is planned, and the evaluator takes its
//! solutions as a table.
//!
//! 1. `pattern` gives its terms ids. A *variable* is here also a blank node that stands for an
//!    individual or a literal: the regime binds that to a term of the ontology too.
//! 2. `sorts` finds what each variable can stand for, such as a class or a literal.
//! 3. `reading` maps the triples to axioms, in which made-up names hold the variables' places.
//! 4. `solver` joins the matches of the axioms. It asks the `retriever` for all terms that fit one place
//!    where it can, and else tries each term of `vocabulary`.

mod endpoint;
mod pattern;
mod reading;
mod retrieval;
mod retriever;
mod solver;
mod sorts;
mod vocabulary;

pub use endpoint::Endpoint;
