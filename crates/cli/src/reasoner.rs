//! A closure that follows changes.

use std::sync::Arc;
use std::time::Duration;

use hence_core::Status;
use hence_io::Prefixes;
use hence_sparql::{Context, Update, with_stack_for};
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
        for (quad, is_asserted) in
            delete.into_iter().map(|quad| (quad, false)).chain(insert.into_iter().map(|quad| (quad, true)))
        {
            let quad = intern_quad(transaction.dictionary(), quad)?;
            transaction.set(quad, is_asserted);
        }
        let mut changes = Changes::default();
        for change in transaction.commit().map_err(Error::core)? {
            let quad = self.inner.snapshot().dictionary().quad(change.quad);
            match (change.before, change.after) {
                (Status::Absent, _) => changes.added.extend(quad),
                (_, Status::Absent) => changes.removed.extend(quad),
                _ => {}
            }
        }
        Ok(changes)
    }

    /// Applies a SPARQL Update to the asserted quads, whole or not at all. Its WHERE sees the closure.
    pub fn update(&mut self, update: &str) -> Result<(), Error> {
        let context = Context { name: "update", prefixes: &self.prefixes, base: None };
        let apply =
            || Update::parse(update, context)?.apply(&mut self.inner, deadline(self.timeout)).map(drop);
        with_stack_for(update, apply).flatten().map_err(Error::sparql)
    }
}
