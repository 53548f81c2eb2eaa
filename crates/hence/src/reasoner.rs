//! A closure that follows changes.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use hence_core::{Change, Status};
use hence_io::Prefixes;
use hence_sparql::{Context, Update, with_stack_for};
use hence_terms::{Dictionary, Edit, Edits};
use oxrdf::{Quad, QuadRef};

use crate::graphs::intern_quad;
use crate::options::deadline;
use crate::{Error, Snapshot};

/// Keeps the closure of a dataset current. [`Options`](crate::Options) starts one.
pub struct Reasoner {
    pub(crate) inner: hence_core::Reasoner,
    pub(crate) prefixes: Arc<Prefixes>,
    pub(crate) timeout: Option<Duration>,
}

/// The net change of [`Snapshot::quads`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// The quads that are new.
    pub added: Vec<Quad>,
    /// The quads that are gone.
    pub removed: Vec<Quad>,
}

impl Changes {
    fn push(&mut self, dictionary: &Dictionary, changes: &[Change]) {
        for change in changes {
            match (change.before, change.after) {
                (Status::Absent, _) => self.added.extend(dictionary.quad(change.quad)),
                (_, Status::Absent) => self.removed.extend(dictionary.quad(change.quad)),
                _ => {}
            }
        }
    }

    /// Without what one operation of an update did and another undid.
    fn on_balance(mut self) -> Self {
        let mut counts = HashMap::<Quad, isize>::new();
        for (quads, diff) in [(&self.added, 1), (&self.removed, -1)] {
            quads
                .iter()
                .for_each(|quad| *counts.entry(quad.clone()).or_default() += diff);
        }
        for (quads, diff) in [(&mut self.added, 1), (&mut self.removed, -1)] {
            quads.retain(|quad| counts.get(quad) == Some(&diff) && counts.remove(quad).is_some());
        }
        self
    }
}

impl Reasoner {
    /// The closure as it is now. It is cheap to take, and later changes do not reach it.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            inner: self.inner.snapshot().clone(),
            prefixes: Arc::clone(&self.prefixes),
            timeout: self.timeout,
        }
    }

    /// Takes back the assertions `delete` and then asserts `insert`, in one transaction. A graph is a set:
    /// to insert twice, or to delete what is absent or only inferred, changes nothing.
    pub fn apply<'a>(
        &mut self,
        delete: impl IntoIterator<Item = QuadRef<'a>>,
        insert: impl IntoIterator<Item = QuadRef<'a>>,
    ) -> Result<Changes, Error> {
        let mut transaction = self.inner.transaction().map_err(Error::core)?;
        for (quad, is_asserted) in delete
            .into_iter()
            .map(|quad| (quad, false))
            .chain(insert.into_iter().map(|quad| (quad, true)))
        {
            let quad = intern_quad(transaction.dictionary(), quad)?;
            transaction.edit(
                quad,
                if is_asserted {
                    Edit::Insert
                } else {
                    Edit::Delete
                },
            );
        }
        let (committed, mut changes) = (
            transaction.commit().map_err(Error::core)?,
            Changes::default(),
        );
        changes.push(self.inner.snapshot().dictionary(), &committed);
        Ok(changes)
    }

    /// Applies a SPARQL Update to the asserted quads, whole or not at all. Its WHERE sees the closure.
    pub fn update(&mut self, update: &str) -> Result<Changes, Error> {
        let (context, mut changes) = (
            Context {
                name: "update",
                prefixes: &self.prefixes,
                base: None,
            },
            Changes::default(),
        );
        let apply = || {
            let observe =
                |dictionary: &Dictionary, committed: &[Change]| changes.push(dictionary, committed);
            Update::parse(update, context)?.apply(&mut self.inner, deadline(self.timeout), observe)
        };
        with_stack_for(update, apply)
            .flatten()
            .map_err(Error::sparql)?;
        Ok(changes.on_balance())
    }
}
