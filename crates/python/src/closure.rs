//! The quads of a closure, and what there is to say about it.

use hence::{Filters, Snapshot};
use pyo3::prelude::*;

use crate::options::Settings;
use crate::sources::Sources;
use crate::table::{Table, TableBuilder};
use crate::waiting::wait_for;

/// `pyhence._closure.Selection`
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Selection {
    asserted: bool,
    skip_trivial: bool,
    skip_anonymous: bool,
}

#[derive(IntoPyObject)]
pub(crate) struct Quads {
    asserted: Table,
    inferred: Table,
}

impl Quads {
    pub(crate) fn of(snapshot: &Snapshot, selection: Selection) -> Result<Self, hence::Error> {
        let table = |filters| {
            let mut builder = TableBuilder::default();
            snapshot.select(filters, |quad| builder.push_quad(quad))?;
            Ok(builder.finish())
        };
        let mut asserted = Table::default();
        if selection.asserted {
            let mut filters = Filters::default();
            filters.skip_inferred = true;
            asserted = table(filters)?;
        }
        let mut filters = Filters::default();
        filters.skip_asserted = true;
        filters.skip_trivial = selection.skip_trivial;
        filters.skip_anonymous = selection.skip_anonymous;
        let inferred = table(filters)?;
        Ok(Self { asserted, inferred })
    }
}

#[derive(Clone, IntoPyObject)]
pub(crate) struct Summary {
    prefixes: Vec<(String, String)>,
    notes: Vec<String>,
    skipped: Vec<String>,
    clash: Option<String>,
}

impl Summary {
    pub(crate) fn of(snapshot: &Snapshot) -> Result<Self, hence::Error> {
        let prefixes = snapshot.prefixes();
        Ok(Self {
            prefixes: Vec::from_iter(prefixes.map(|(name, iri)| (name.into(), iri.into()))),
            notes: snapshot.notes(),
            skipped: snapshot.skipped().iter().map(ToString::to_string).collect(),
            clash: snapshot.clash()?,
        })
    }
}

#[pyfunction]
pub(crate) fn closure(
    py: Python<'_>,
    settings: Settings,
    sources: Sources,
    selection: Selection,
) -> PyResult<(Summary, Quads)> {
    wait_for(py, settings.timeout, move |interrupt| {
        let snapshot = settings.into_options(interrupt)?.closure(sources)?;
        Ok((Summary::of(&snapshot)?, Quads::of(&snapshot, selection)?))
    })
}
