//! Runs a plan. An operator gets a batch of rows, and pushes batches of its own into a *sink*, so
//! only what must be sorted, grouped or joined by hash is ever held.
//!
//! | file | its job |
//! | --- | --- |
//! | `worker`, `emitter` | what one thread has, and the batch that an operator fills |
//! | `pages`, `row_set` | rows that are held, in pieces that never take long to grow |
//! | `crew` | shares the batches of a pipeline among threads |
//! | `pipeline` | the operators that only pass rows on |
//! | `triples`, `subject_table`, `paths` | patterns |
//! | `expressions` | FILTER, BIND and EXISTS |
//! | `hash_join`, `groups`, `sort` | the operators that hold rows |

mod crew;
mod emitter;
mod expressions;
mod groups;
mod hash_join;
mod pages;
mod paths;
mod pipeline;
mod row_set;
mod sort;
mod subject_table;
mod triples;
mod worker;

pub(crate) use row_set::RowSet;
pub(crate) use worker::{Run, Stop, Worker};
