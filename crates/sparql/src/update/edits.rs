//! What one operation is to assert and to take back. Quads are held as texts, because ids do not
//! outlast a transaction.

use std::collections::BTreeMap;

use hence_budget::{Budget, Lease};
use hence_core::Snapshot;
use hence_terms::{Edit, Quad, text};

use crate::Error;
use crate::dataset::Terms;

/// About the bytes that a quad takes on its way through the reasoner, beside its texts.
const QUAD_BYTES: usize = 400;

/// More statements than this take milliseconds to free.
const MANY: usize = 50_000;

/// The texts of graph, subject, predicate and object, between spaces. Only the last can have any.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Statement(Box<str>);

impl Statement {
    /// That of the default graph is empty.
    pub(super) fn texts(&self) -> [&str; 4] {
        let mut texts = self.0.splitn(4, ' ');
        std::array::from_fn(|_| texts.next().unwrap_or_default())
    }
}

pub(super) struct Edits {
    /// An insertion outweighs a deletion. `None` is one of a quad that is stated already.
    pub(super) statements: BTreeMap<Statement, Option<Edit>>,
    pub(super) lease: Lease,
}

/// An update that has been stopped must not hold the writer while its statements are freed.
impl Drop for Edits {
    fn drop(&mut self) {
        if self.statements.len() > MANY {
            let statements = std::mem::take(&mut self.statements);
            // If no thread starts, they are freed here.
            _ = std::thread::Builder::new().spawn(move || drop(statements));
        }
    }
}

impl Edits {
    pub(super) fn new(budget: &Budget) -> Self {
        Self {
            statements: BTreeMap::new(),
            lease: budget.lease(),
        }
    }

    /// Notes an edit of `quad`, whose ids are those of `terms`, which extend those of `snapshot`.
    pub(super) fn note(
        &mut self,
        quad: Quad,
        edit: Edit,
        terms: &Terms,
        snapshot: &Snapshot,
    ) -> Result<(), Error> {
        let is_stated = snapshot.is_stated(quad);
        if edit == Edit::Delete && !is_stated {
            return Ok(());
        }
        let ids = [quad.graph, quad.subject, quad.predicate, quad.object];
        let texts = ids.map(|id| terms.text(id));
        let bytes: usize = texts.iter().map(|text| text.len()).sum();
        self.lease.grow(QUAD_BYTES + 2 * bytes)?;
        if !is_stated {
            let refusal = |cause| {
                Error::Refused(format!(
                    "the update would store what no file can hold: {cause}"
                ))
            };
            hence_io::check_line(bytes).map_err(refusal)?;
            for (id, text) in ids.into_iter().zip(texts) {
                if terms.is_own(id)
                    && let Some(term) = text::term(text)
                {
                    hence_io::check_term(term.as_ref()).map_err(refusal)?;
                }
            }
        }
        let known = self
            .statements
            .entry(Statement(texts.join(" ").into()))
            .or_insert(Some(edit));
        if edit == Edit::Insert {
            *known = (!is_stated).then_some(edit);
        }
        Ok(())
    }
}
