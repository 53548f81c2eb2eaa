//! From the library's errors to the exceptions of `pyhence._errors`.

use hence::ErrorKind;
use pyo3::prelude::*;

/// The exception of the class with this `name`.
pub(crate) fn exception(py: Python<'_>, name: &str, message: &str) -> PyErr {
    match instance(py, name, message) {
        Ok(instance) => PyErr::from_value(instance),
        Err(error) => error,
    }
}

pub(crate) fn of_library(py: Python<'_>, error: &hence::Error) -> PyErr {
    let name = match error.kind() {
        ErrorKind::Invalid => "InputError",
        ErrorKind::Io => "FileError",
        ErrorKind::Refused => "RefusedError",
        ErrorKind::Timeout => "UndecidedError",
        ErrorKind::Inconsistent => "InconsistentError",
        _ => "HenceError",
    };
    let build = || {
        let instance = instance(py, name, &error.to_string())?;
        instance.setattr("file", error.file())?;
        instance.setattr("line", error.line())?;
        instance.setattr("column", error.column())?;
        instance.setattr("cause", error.reason())?;
        Ok(PyErr::from_value(instance))
    };
    build().unwrap_or_else(|other| other)
}

fn instance<'py>(py: Python<'py>, name: &str, message: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("pyhence._errors")?.call_method1(name, (message,))
}
