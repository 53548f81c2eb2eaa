//! A closure that follows changes.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use hence_core::{Change, Interest, Regime, Status};
use hence_input::Input;
use hence_io::Prefixes;
use hence_sparql::{Context, Update, with_stack_for};
use hence_terms::{Dictionary, Edit, Edits};
use oxrdf::{Quad, QuadRef};

use crate::entailments::Entailments;
use crate::error::Error;
use crate::graphs::intern_quad;
use crate::skipped::Skipped;
use crate::snapshot::{Snapshot, budget};

/// Keeps the closure of a dataset current. [`Options`](crate::Options) starts one.
///
/// Under OWL 2 DL the closure has the entailed triples about named things, and a change is refused.
pub struct Reasoner {
    inner: Inner,
    prefixes: Arc<Prefixes>,
    timeout: Option<Duration>,
    skipped: Vec<Skipped>,
}

enum Inner {
    Rules(Box<hence_core::Reasoner>),
    Direct {
        triples: Box<hence_core::Snapshot>,
        entailments: Arc<Entailments>,
    },
}

impl Inner {
    fn new(input: Input) -> Result<Self, Error> {
        if input.options().regime != Regime::Owl2Dl {
            return Ok(Self::Rules(Box::new(
                input.into_reasoner().map_err(Error::core)?,
            )));
        }
        let (entailments, triples) = Entailments::new(input)?;
        Ok(Self::Direct {
            triples: Box::new(triples),
            entailments: Arc::new(entailments),
        })
    }

    fn for_changes(&mut self) -> Result<&mut hence_core::Reasoner, Error> {
        match self {
            Self::Rules(reasoner) => Ok(reasoner),
            Self::Direct { .. } => Err(Error::refused(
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
    pub(crate) fn start(input: Input) -> Result<Self, Error> {
        Ok(Self {
            prefixes: Arc::new(input.prefixes()),
            timeout: input.options().timeout,
            skipped: Skipped::all(&input),
            inner: Inner::new(input)?,
        })
    }

    /// What [`Options::with_lenient`](crate::Options::with_lenient) left out, for each file that
    /// had bad statements.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// The closure as it is now. It is cheap to take, and later changes do not reach it.
    pub fn snapshot(&self) -> Snapshot {
        let (inner, entailments) = match &self.inner {
            Inner::Rules(reasoner) => (reasoner.snapshot(), None),
            Inner::Direct {
                triples,
                entailments,
            } => (&**triples, Some(Arc::clone(entailments))),
        };
        Snapshot {
            inner: inner.clone(),
            entailments,
            prefixes: Arc::clone(&self.prefixes),
            timeout: self.timeout,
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
            let quad = intern_quad(transaction.dictionary(), quad)?;
            transaction.edit(quad, Edit::Delete);
        }
        for quad in insert {
            let quad = intern_quad(transaction.dictionary(), quad)?;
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
        let budget = budget(self.timeout);
        let context = Context {
            name: "update",
            prefixes: &self.prefixes,
            base: None,
            budget: &budget,
        };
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
