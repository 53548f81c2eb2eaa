//! What a reasoner and its snapshots keep of the input and the options.

use std::sync::LazyLock;
use std::time::Duration;

use hence_budget::{Budget, Deadline, Interrupt, Memory};
use hence_core::Regime;
use hence_input::deadline;
use hence_io::Prefixes;

use crate::loading::Loading;
use crate::skipped::Skipped;

pub(crate) struct Context {
    /// The declared prefixes, and the standard ones.
    pub(crate) prefixes: Prefixes,
    pub(crate) skipped: Vec<Skipped>,
    /// On what was not read, and on what the regime does not use.
    pub(crate) notes: Vec<String>,
    base: Option<String>,
    timeout: Option<Duration>,
    memory: Option<Memory>,
}

impl Context {
    pub(crate) fn new(loading: &Loading, memory: Option<Memory>) -> Self {
        let input = &loading.input;
        let mut notes = loading.notes.clone();
        if input.options().regime != Regime::Owl2Dl {
            notes.extend(input.notes());
        }
        Self {
            prefixes: input.prefixes(),
            skipped: Skipped::all(input),
            notes,
            base: input.options().reading.base.clone(),
            timeout: input.options().timeout,
            memory,
        }
    }

    /// The budget of a query or an update that starts now.
    pub(crate) fn budget(&self, interrupt: Option<&Interrupt>) -> Budget {
        static OF_THE_PROCESS: LazyLock<Memory> = LazyLock::new(Memory::available);
        let deadline = Deadline {
            time: deadline(self.timeout),
            interrupt: interrupt.cloned(),
        };
        Budget::new(self.memory.as_ref().unwrap_or(&OF_THE_PROCESS), deadline)
    }

    /// For the parser of a query or an update, which `name` stands for in messages.
    pub(crate) fn for_sparql<'a>(
        &'a self,
        name: &'a str,
        budget: &'a Budget,
    ) -> hence_sparql::Context<'a> {
        hence_sparql::Context {
            name,
            prefixes: &self.prefixes,
            base: self.base.as_deref(),
            budget,
        }
    }
}
