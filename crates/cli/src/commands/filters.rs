//! The flags that choose what `closure` and `follow` write.

use anyhow::Result;
use hence_core::{Selection, Snapshot, Trivial};
use hence_input::Input;

use crate::args::Filters;

/// Call this before anything is read, so that `--into` has one id in every reader and every process.
pub(super) fn selection(filters: &Filters, input: &mut Input) -> Result<Selection> {
    let mut selection = Selection::default();
    selection.inferred_only = filters.inferred_only;
    selection.skips_anonymous = filters.skip_anonymous;
    if let Some(iri) = &filters.into {
        selection.into = Some(input.dictionary_mut().pin(iri)?);
    }
    Ok(selection)
}

/// What `--skip-trivial` leaves out, which is known only once there is a closure.
pub(super) fn trivial(filters: &Filters, snapshot: &Snapshot) -> Result<Option<Trivial>> {
    if filters.skip_trivial {
        Ok(Some(Trivial::new(snapshot)?))
    } else {
        Ok(None)
    }
}
