//! The answer to a query, written as it comes or collected.

mod format;
mod graph;
mod solutions;
mod table;
mod tsv;

use std::io::Write;

use hence_budget::{Exhausted, Lease};
use hence_io::Prefixes;
use hence_terms::{Id, text};
use oxrdf::{Term, Triple, Variable};

pub use self::format::ResultFormat;
use crate::Error;
use crate::eval::{Run, Stop, Worker};
use crate::plan::{Operand, Slot};
use crate::template::Template;

/// What is made of the rows.
pub(crate) enum Shape {
    Solutions {
        variables: Vec<Variable>,
        slots: Vec<Slot>,
    },
    Boolean,
    Construct(Template),
    Describe(Vec<Operand>),
}

/// A planned query. It holds its snapshot.
pub struct Answer {
    run: Run,
    shape: Shape,
}

/// The whole of an [`Answer`].
#[derive(Debug)]
pub enum Results {
    /// Of SELECT.
    Solutions {
        /// In the order of SELECT.
        variables: Vec<Variable>,
        /// In each solution, the term of each variable, if it is bound.
        rows: Vec<Vec<Option<Term>>>,
    },
    /// Of ASK.
    Boolean(bool),
    /// Of CONSTRUCT and DESCRIBE.
    Graph(Vec<Triple>),
}

/// Gives `visit` each row, in order and on this thread.
pub(crate) fn each_row(
    run: &Run,
    mut visit: impl FnMut(&mut Worker<'_>, &[Id]) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut failure = None;
    let flow = Worker::leader(run).each_row(|worker, row| {
        visit(worker, row).map_err(|cause| {
            failure = Some(cause);
            Stop::Enough
        })
    });
    failure.map_or_else(|| Ok(Stop::settle(flow)?), Err)
}

fn has_solution(run: &Run) -> Result<bool, Exhausted> {
    Worker::leader(run).has_solution(&run.plan.pipeline, &run.empty_row())
}

/// The term of `id`. `lease` counts it twice, as a caller may well copy it.
fn counted_term(id: Id, run: &Run, lease: &mut Lease) -> Result<Option<Term>, Exhausted> {
    let text = run.terms.text(id);
    lease.grow(2 * (size_of::<Term>() + text.len()))?;
    Ok(text::term(text))
}

impl Answer {
    pub(crate) fn new(run: Run, shape: Shape) -> Self {
        Self { run, shape }
    }

    /// Writes the results, and returns the number of solutions or triples.
    pub fn write(
        self,
        format: ResultFormat,
        prefixes: &Prefixes,
        out: &mut (dyn Write + Send),
    ) -> Result<usize, Error> {
        let Self { run, shape } = self;
        let is_graph = matches!(shape, Shape::Construct(_) | Shape::Describe(_));
        let count = match (shape, format.for_result(is_graph)?) {
            (Shape::Solutions { variables, slots }, format) => solutions::Columns {
                run: &run,
                variables: &variables,
                slots: &slots,
            }
            .write(format, prefixes, out)?,
            (shape, ResultFormat::Rdf(format)) => graph::write(&run, shape, format, prefixes, out)?,
            (_, format) => {
                format
                    .serializer()
                    .serialize_boolean_to_writer(&mut *out, has_solution(&run)?)?;
                out.write_all(b"\n")?;
                1
            }
        };
        out.flush()?;
        Ok(count)
    }

    /// All results. They draw on the budget while they are made.
    pub fn collect(self) -> Result<Results, Error> {
        let Self { run, shape } = self;
        let mut lease = run.budget.lease();
        let mut term = |id| counted_term(id, &run, &mut lease);
        match shape {
            Shape::Boolean => Ok(Results::Boolean(has_solution(&run)?)),
            Shape::Solutions { variables, slots } => {
                let mut rows = Vec::new();
                each_row(&run, |_, row| {
                    // A row of no variable takes room too.
                    term(Id::NONE)?;
                    rows.push(
                        slots
                            .iter()
                            .map(|&slot| term(row[slot]))
                            .collect::<Result<_, _>>()?,
                    );
                    Ok(())
                })?;
                Ok(Results::Solutions { variables, rows })
            }
            shape => {
                let mut triples = Vec::new();
                graph::each_triple(&run, shape, |[subject, predicate, object]| {
                    if let (Some(subject), Some(predicate), Some(object)) =
                        (term(subject)?, term(predicate)?, term(object)?)
                    {
                        triples.extend(Triple::from_terms(subject, predicate, object));
                    }
                    Ok(())
                })?;
                Ok(Results::Graph(triples))
            }
        }
    }
}
