//! From a rule as it is written to its bodies.
//!
//! | file | its job |
//! | --- | --- |
//! | `builder`, `piece` | the slots of a body, and compiled patterns with their leaves |
//! | `query`, `patterns` | a CONSTRUCT query, and its groups |
//! | `steps`, `paths`, `subqueries` | OPTIONAL, MINUS, FILTER and BIND; property paths; SELECT |
//! | `n3` | a rule with built-ins |

mod builder;
mod n3;
mod paths;
mod patterns;
mod piece;
mod query;
mod steps;
mod subqueries;

use hence_core::Error;
use hence_terms::{Dictionary, Id};

pub(crate) use self::query::add_query;
use crate::program::{Home, Program};
use crate::source::Source;

/// Adds a rule of a file to `program`. One that names graphs concludes in the default graph.
pub(crate) fn add_rule(
    source: &Source,
    program: &mut Program,
    dictionary: &mut Dictionary,
) -> Result<(), Error> {
    match source {
        Source::Query(query) if query.names_graphs() => {
            add_query(query, Home::Graph(Id::NONE), program, dictionary)
        }
        Source::Query(query) => add_query(query, Home::Each, program, dictionary),
        Source::N3(rule) => n3::add_rule(rule, program, dictionary),
    }
}
