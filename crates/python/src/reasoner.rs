//! A closure that follows changes.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use hence::oxrdf::{Quad, Triple, TripleRef};
use hence::{QueryResults, Snapshot};
use pyo3::prelude::*;

use crate::answers::SpelledProof;
use crate::closure::{Quads, Selection, Summary};
use crate::errors::exception;
use crate::options::Settings;
use crate::sources::Sources;
use crate::table::{Batch, Table, TableBuilder};
use crate::waiting::wait_for;

#[pyclass(frozen)]
pub(crate) struct Reasoner {
    /// Changes take turns. Reading holds the lock only to take a snapshot.
    inner: Arc<Mutex<hence::Reasoner>>,
    timeout: Option<Duration>,
}

#[derive(IntoPyObject)]
pub(crate) struct Changes {
    added: Table,
    removed: Table,
}

#[derive(Default, IntoPyObject)]
pub(crate) struct Results {
    kind: &'static str,
    answer: bool,
    variables: Vec<String>,
    /// The number of solutions, which may have no cells.
    count: usize,
    table: Table,
}

impl Reasoner {
    /// Runs `work` in its turn, and then `then` beside other threads.
    fn run<S, T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut hence::Reasoner) -> Result<S, hence::Error> + Send + 'static,
        then: impl FnOnce(S) -> Result<T, hence::Error> + Send + 'static,
    ) -> PyResult<T> {
        if self.inner.is_poisoned() {
            let message = "this reasoner has failed before; start a new one";
            return Err(exception(py, "HenceError", message));
        }
        let inner = Arc::clone(&self.inner);
        wait_for(py, self.timeout, move |interrupt| {
            let mut reasoner = inner.lock().unwrap_or_else(PoisonError::into_inner);
            reasoner.set_interrupt(interrupt);
            let outcome = work(&mut reasoner)?;
            drop(reasoner);
            then(outcome)
        })
    }

    fn read<T: Send + 'static>(
        &self,
        py: Python<'_>,
        read: impl FnOnce(Snapshot) -> Result<T, hence::Error> + Send + 'static,
    ) -> PyResult<T> {
        self.run(py, |reasoner| Ok(reasoner.snapshot()), read)
    }

    fn change(
        &self,
        py: Python<'_>,
        change: impl FnOnce(&mut hence::Reasoner) -> Result<hence::Changes, hence::Error>
        + Send
        + 'static,
    ) -> PyResult<Changes> {
        self.run(py, change, |changes| {
            Ok(Changes {
                added: Table::of_quads(changes.added),
                removed: Table::of_quads(changes.removed),
            })
        })
    }
}

#[pymethods]
impl Reasoner {
    #[new]
    fn new(py: Python<'_>, settings: Settings, sources: Sources) -> PyResult<Self> {
        let timeout = settings.timeout;
        let reasoner = wait_for(py, timeout, move |interrupt| {
            settings.into_options(interrupt)?.for_sources(sources)
        })?;
        let inner = Arc::new(Mutex::new(reasoner));
        Ok(Self { inner, timeout })
    }

    fn summary(&self, py: Python<'_>) -> PyResult<Summary> {
        self.read(py, |snapshot| Summary::of(&snapshot))
    }

    fn apply(&self, py: Python<'_>, remove: &Batch, add: &Batch) -> PyResult<Changes> {
        let remove = Arc::clone(&remove.quads);
        let add = Arc::clone(&add.quads);
        self.change(py, move |reasoner| {
            reasoner.apply(
                remove.iter().map(Quad::as_ref),
                add.iter().map(Quad::as_ref),
            )
        })
    }

    fn update(&self, py: Python<'_>, text: String) -> PyResult<Changes> {
        self.change(py, move |reasoner| reasoner.update(&text))
    }

    fn quads(&self, py: Python<'_>, selection: Selection) -> PyResult<Quads> {
        self.read(py, move |snapshot| Quads::of(&snapshot, selection))
    }

    fn query(&self, py: Python<'_>, text: String) -> PyResult<Results> {
        self.read(py, move |snapshot| Ok(results(snapshot.query(&text)?)))
    }

    /// The triples that have those terms of the batch's one quad which are `bound`.
    fn matching(&self, py: Python<'_>, pattern: &Batch, bound: [bool; 3]) -> PyResult<Table> {
        let quads = Arc::clone(&pattern.quads);
        let [has_subject, has_predicate, has_object] = bound;
        self.read(py, move |snapshot| {
            let matches = quads.iter().flat_map(|quad| {
                snapshot.matching(
                    has_subject.then_some(quad.subject.as_ref()),
                    has_predicate.then_some(quad.predicate.as_ref()),
                    has_object.then_some(quad.object.as_ref()),
                )
            });
            Ok(Table::of_triples(matches))
        })
    }

    /// The proof of the batch's one triple.
    fn explain(&self, py: Python<'_>, triple: &Batch) -> PyResult<Option<SpelledProof>> {
        let quads = Arc::clone(&triple.quads);
        self.read(py, move |snapshot| {
            let Some(quad) = quads.first() else {
                return Ok(None);
            };
            let proof = snapshot.explain(TripleRef::from(quad.as_ref()))?;
            Ok(proof.as_ref().map(SpelledProof::of))
        })
    }
}

fn results(found: QueryResults) -> Results {
    let mut results = Results::default();
    match found {
        QueryResults::Boolean(answer) => {
            results.kind = "ASK";
            results.answer = answer;
        }
        QueryResults::Graph(graph) => {
            results.kind = "CONSTRUCT";
            results.table = Table::of_triples(graph.iter().map(Triple::from));
        }
        QueryResults::Solutions(solutions) => {
            results.kind = "SELECT";
            results.count = solutions.rows.len();
            let mut builder = TableBuilder::default();
            for row in solutions.rows {
                for variable in &solutions.variables {
                    builder.push(row.get(variable).cloned());
                }
            }
            results.table = builder.finish();
            results.variables = solutions.variables;
        }
        _ => {}
    }
    results
}
