//! From the keyword arguments to the library's options.

use std::path::PathBuf;
use std::time::Duration;

use hence::oxrdf::NamedNodeRef;
use hence::{Interrupt, Regime};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::sources::Sources;

/// `pyhence._options.Settings`
#[derive(FromPyObject)]
pub(crate) struct Settings {
    #[pyo3(from_py_with = regime)]
    regime: Regime,
    datatypes: Option<Datatypes>,
    rules: Vec<Rules>,
    views: bool,
    max_new_terms: Option<usize>,
    schema: Sources,
    imports: Vec<PathBuf>,
    separate_graphs: bool,
    workers: Option<usize>,
    #[pyo3(from_py_with = seconds)]
    pub(crate) timeout: Option<Duration>,
    max_memory: Option<usize>,
    input_format: Option<String>,
    encoding: Option<String>,
    base: Option<String>,
    contexts: Vec<(Option<String>, PathBuf)>,
    lenient: bool,
    existential: bool,
    explain: bool,
    ignore_clashes: bool,
    limit: Option<usize>,
}

#[derive(FromPyObject)]
enum Datatypes {
    All(#[expect(dead_code, reason = "the type tells the case")] bool),
    Listed(Vec<String>),
}

/// `pyhence._options.RuleText`, or a path.
#[derive(FromPyObject)]
enum Rules {
    Text {
        name: String,
        text: String,
        is_query: bool,
    },
    File(PathBuf),
}

fn regime(name: &Bound<'_, PyAny>) -> PyResult<Regime> {
    let parsed = name.extract::<String>()?.to_lowercase().parse::<Regime>();
    parsed.map_err(|cause| exception(name.py(), "InputError", &cause.to_string()))
}

/// Raises the error that reading [`Settings`] would wrap in a `TypeError`.
#[pyfunction]
pub(crate) fn require_regime(name: &Bound<'_, PyAny>) -> PyResult<()> {
    regime(name).map(drop)
}

fn seconds(number: &Bound<'_, PyAny>) -> PyResult<Option<Duration>> {
    let seconds: Option<f64> = number.extract()?;
    // One that is too long for the clock never comes.
    Ok(seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()))
}

impl Settings {
    /// Reads the files of rules.
    pub(crate) fn into_options(
        self,
        interrupt: &Interrupt,
    ) -> Result<hence::Options, hence::Error> {
        let mut options = hence::Options::new(self.regime)
            .with_interrupt(interrupt)
            .with_schema(self.schema);
        match &self.datatypes {
            Some(Datatypes::All(_)) => options = options.with_all_datatypes(),
            Some(Datatypes::Listed(iris)) => {
                let iris = iris.iter().map(|iri| NamedNodeRef::new_unchecked(iri));
                options = options.with_datatypes(iris)?;
            }
            None => {}
        }
        for rules in self.rules {
            options = match rules {
                Rules::File(path) => options.with_rules_file(path)?,
                Rules::Text {
                    name,
                    text,
                    is_query: true,
                } => options.with_construct_rule(&name, &text)?,
                Rules::Text { name, text, .. } => options.with_rules(&name, &text)?,
            };
        }
        for path in self.imports {
            options = options.with_imports(path);
        }
        for (url, path) in self.contexts {
            options = options.with_context(url.as_deref(), path)?;
        }
        if let Some(terms) = self.max_new_terms {
            options = options.with_max_new_terms(terms);
        }
        if let Some(workers) = self.workers {
            options = options.with_workers(workers);
        }
        if let Some(timeout) = self.timeout {
            options = options.with_timeout(timeout);
        }
        if let Some(bytes) = self.max_memory {
            options = options.with_max_memory(bytes);
        }
        if let Some(name) = self.input_format {
            options = options.with_format(name.parse()?);
        }
        if let Some(label) = self.encoding {
            options = options.with_encoding(&label);
        }
        if let Some(iri) = self.base {
            options = options.with_base(&iri);
        }
        if let Some(limit) = self.limit {
            options = options.with_limit(limit);
        }
        if self.views {
            options = options.with_views();
        }
        if self.separate_graphs {
            options = options.with_separate_graphs();
        }
        if self.lenient {
            options = options.with_lenient();
        }
        if self.existential {
            options = options.with_existential();
        }
        if self.explain {
            options = options.with_proofs();
        }
        if self.ignore_clashes {
            options = options.with_ignored_clashes();
        }
        Ok(options)
    }
}
