//! `pyhence._native`: the stable library of hence, as plain values for the Python package beside it.
//!
//! rdflib is known only on the Python side. Terms cross in a `table`, and all work runs on a thread
//! of its own, in `waiting`.

mod answers;
mod closure;
mod errors;
mod options;
mod reasoner;
mod sources;
mod table;
mod waiting;

use std::ffi::OsString;

use pyo3::prelude::*;

/// The workers free much of what other threads allocate, which the system allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyfunction]
fn run_command(py: Python<'_>, args: Vec<OsString>) -> u8 {
    py.detach(|| hence::run_command(args))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<reasoner::Reasoner>()?;
    module.add_class::<table::Batch>()?;
    module.add_class::<waiting::MemoryGuard>()?;
    module.add_function(wrap_pyfunction!(answers::check, module)?)?;
    module.add_function(wrap_pyfunction!(answers::classify, module)?)?;
    module.add_function(wrap_pyfunction!(answers::describe, module)?)?;
    module.add_function(wrap_pyfunction!(closure::closure, module)?)?;
    module.add_function(wrap_pyfunction!(options::require_regime, module)?)?;
    module.add_function(wrap_pyfunction!(table::parse_turtle, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
