//! What a call reasons about.

use std::path::PathBuf;
use std::sync::Arc;

use hence::oxrdf::Quad;
use pyo3::prelude::*;

use crate::table::Batch;

/// `pyhence._sources.Sources`
#[derive(FromPyObject)]
pub(crate) struct Sources {
    #[pyo3(attribute("batch"), from_py_with = quads_of)]
    quads: Arc<Vec<Quad>>,
    paths: Vec<PathBuf>,
    prefixes: Vec<(String, String)>,
}

fn quads_of(batch: &Bound<'_, PyAny>) -> PyResult<Arc<Vec<Quad>>> {
    Ok(Arc::clone(&batch.cast::<Batch>()?.get().quads))
}

impl From<Sources> for hence::Sources {
    fn from(given: Sources) -> Self {
        let quads = given.quads.iter().cloned();
        let mut sources = Self::new().with_quads(quads).with_paths(given.paths);
        for (name, namespace) in &given.prefixes {
            sources = sources.with_prefix(name, namespace);
        }
        sources
    }
}
