//! A closure that follows changes.

use std::collections::HashMap;
use std::sync::Arc;

use hence_budget::{Deadline, Interrupt, Memory};
use hence_core::{Change, Interest, Regime, Status};
use hence_input::Input;
use hence_sparql::{Update, with_stack_for};
use hence_terms::{Dictionary, Edit, Edits};
use oxrdf::{Quad, QuadRef};

use crate::context::Context;
use crate::entailments::Entailments;
use crate::error::Error;
use crate::graphs::intern_quad;
use crate::loading::Loading;
use crate::skipped::Skipped;
use crate::snapshot::Snapshot;

/// Keeps the closure of a dataset current. [`Options`](crate::Options) starts one.
///
/// Under OWL 2 DL the closure has the entailed triples about named things, and a change is refused.
pub struct Reasoner {
    inner: Inner,
    context: Arc<Context>,
    interrupt: Option<Interrupt>,
}

enum Inner {
    Rules(Box<hence_core::Reasoner>),
    /// A closure that takes no changes.
    Closed {
        triples: Box<hence_core::Snapshot>,
        entailments: Option<Arc<Entailments>>,
    },
}

/// What a closure is computed for.
#[derive(Clone, Copy)]
pub(crate) enum Use {
    Changes,
    Reading,
}

impl Inner {
    fn new(input: Input, purpose: Use) -> Result<Self, Error> {
        if input.options().regime == Regime::Owl2Dl {
            let (entailments, triples) = Entailments::new(input)?;
            return Ok(Self::Closed {
                triples: Box::new(triples),
                entailments: Some(Arc::new(entailments)),
            });
        }
        Ok(match purpose {
            Use::Changes => Self::Rules(Box::new(input.into_reasoner().map_err(Error::core)?)),
            Use::Reading => Self::Closed {
                triples: Box::new(input.into_snapshot().map_err(Error::core)?),
                entailments: None,
            },
        })
    }

    fn for_changes(&mut self) -> Result<&mut hence_core::Reasoner, Error> {
        match self {
            Self::Rules(reasoner) => Ok(reasoner),
            Self::Closed { .. } => Err(Error::refused(
                "a change needs rules, whose conclusions can be taken back, and no rules decide \
                 owl2dl. Start a new reasoner on the changed data",
            )),
        }
    }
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
        for quad in &self.added {
            *counts.entry(quad.clone()).or_default() += 1;
        }
        for quad in &self.removed {
            *counts.entry(quad.clone()).or_default() -= 1;
        }
        // A quad's count goes when the quad is kept, so that it is kept only once.
        let mut keep = |quad: &Quad, net: isize| {
            let is_kept = counts.get(quad) == Some(&net);
            if is_kept {
                counts.remove(quad);
            }
            is_kept
        };
        self.added.retain(|quad| keep(quad, 1));
        self.removed.retain(|quad| keep(quad, -1));
        self
    }
}

impl Reasoner {
    pub(crate) fn start(
        loading: Loading,
        memory: Option<Memory>,
        purpose: Use,
    ) -> Result<Self, Error> {
        Ok(Self {
            context: Arc::new(Context::new(&loading, memory)),
            interrupt: loading.input.options().interrupt.clone(),
            inner: Inner::new(loading.input, purpose)?,
        })
    }

    /// Lets `interrupt` stop the changes from now on, and the work of the snapshots that are taken,
    /// in place of the one before. A change that is stopped leaves the closure as it was.
    pub fn set_interrupt(&mut self, interrupt: &Interrupt) {
        self.interrupt = Some(interrupt.clone());
        if let Inner::Rules(reasoner) = &mut self.inner {
            reasoner.set_deadline(Deadline {
                time: None,
                interrupt: Some(interrupt.clone()),
            });
        }
    }

    /// What [`Options::with_lenient`](crate::Options::with_lenient) left out, for each file that
    /// had bad statements.
    pub fn skipped(&self) -> &[Skipped] {
        &self.context.skipped
    }

    /// The closure as it is now. It is cheap to take, and later changes do not reach it.
    pub fn snapshot(&self) -> Snapshot {
        let (inner, entailments) = match &self.inner {
            Inner::Rules(reasoner) => (reasoner.snapshot(), None),
            Inner::Closed {
                triples,
                entailments,
            } => (&**triples, entailments.clone()),
        };
        Snapshot {
            inner: inner.clone(),
            entailments,
            context: Arc::clone(&self.context),
            interrupt: self.interrupt.clone(),
        }
    }

    /// Takes back the assertions `delete` and then asserts `insert`, in one transaction. A graph is
    /// a set: to insert twice, or to delete what is absent or only inferred, changes nothing.
    pub fn apply<'a>(
        &mut self,
        delete: impl IntoIterator<Item = QuadRef<'a>>,
        insert: impl IntoIterator<Item = QuadRef<'a>>,
    ) -> Result<Changes, Error> {
        let reasoner = self.inner.for_changes()?;
        let mut transaction = reasoner.transaction().map_err(Error::core)?;
        for quad in delete {
            let quad = intern_quad(transaction.dictionary(), quad, "")?;
            transaction.edit(quad, Edit::Delete);
        }
        for quad in insert {
            let quad = intern_quad(transaction.dictionary(), quad, "")?;
            transaction.edit(quad, Edit::Insert);
        }
        let committed = transaction.commit().map_err(Error::core)?;
        let mut changes = Changes::default();
        changes.push(reasoner.snapshot().dictionary(), &committed);
        Ok(changes)
    }

    /// Applies a SPARQL Update to the asserted quads, whole or not at all. Its WHERE sees the
    /// closure.
    pub fn update(&mut self, update: &str) -> Result<Changes, Error> {
        let budget = self.context.budget(self.interrupt.as_ref());
        let context = self.context.for_sparql("update", &budget);
        let mut revision = self
            .inner
            .for_changes()?
            .revision(Interest::Changes)
            .map_err(Error::core)?;
        let apply = || Update::parse(update, context)?.apply(&mut revision, &budget);
        if let Err(error) = with_stack_for(update, apply).flatten() {
            revision.undo();
            return Err(Error::sparql(error));
        }
        let mut changes = Changes::default();
        changes.push(revision.snapshot().dictionary(), revision.changes());
        Ok(changes.on_balance())
    }
}
