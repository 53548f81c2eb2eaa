//! What a command that computes a closure says about inconsistent input.

use anyhow::Result;
use hence_core::Snapshot;
use hence_entail::Inconsistency;
use hence_io::Prefixes;

use crate::console::{self, counted};

/// Warns of an inconsistency, or under `--strict` makes it the end. `--quiet` hides neither.
pub(crate) struct ClashCheck<'a> {
    pub(crate) prefixes: &'a Prefixes,
    pub(crate) is_strict: bool,
}

impl ClashCheck<'_> {
    /// Looks for clashes and reports them. Says whether the command must stop.
    pub(crate) fn must_stop(&self, snapshot: &Snapshot) -> Result<bool> {
        Ok(self.report(Inconsistency::find(snapshot)?))
    }

    /// Reports what was `found`. Says whether the command must stop.
    pub(crate) fn report(&self, found: Option<Inconsistency>) -> bool {
        let Some(found) = found else {
            return false;
        };
        let dictionary = found.snapshot.dictionary();
        let name = |term| match dictionary.text(term) {
            "" => "a term of another process".into(),
            text => self.prefixes.term(text),
        };
        let first = found.clashes[0].describe(&found.snapshot, name);
        let text = format!(
            "the input is inconsistent: {first} ({}; hence consistent shows the causes)",
            counted(found.clashes.len(), "clash")
        );
        let level = if self.is_strict { "error" } else { "warning" };
        console::line(&format!("{level}: {text}"));
        self.is_strict
    }
}
