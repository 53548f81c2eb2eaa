//! What one operation is to assert and to take back.

use hence_budget::{Budget, Lease};
use hence_core::Snapshot;
use hence_terms::{Dictionary, Edit, Id, Quad, text};
use rustc_hash::FxHashMap;

use crate::Error;
use crate::dataset::Terms;

/// About the bytes that a quad takes on its way through the reasoner, beside its texts.
const QUAD_BYTES: usize = 400;

pub(super) struct Edits<'a> {
    /// The state before the operation.
    pub(super) snapshot: &'a Snapshot,
    /// That of the snapshot, and the terms that the operation brings.
    dictionary: &'a mut Dictionary,
    /// An insertion outweighs a deletion.
    pub(super) quads: FxHashMap<Quad, Edit>,
    pub(super) lease: Lease,
}

fn refusal(cause: String) -> Error {
    Error::Refused(format!(
        "the update would store what no file can hold: {cause}"
    ))
}

impl<'a> Edits<'a> {
    pub(super) fn new(
        snapshot: &'a Snapshot,
        dictionary: &'a mut Dictionary,
        budget: &Budget,
    ) -> Self {
        Self {
            snapshot,
            dictionary,
            quads: FxHashMap::default(),
            lease: budget.lease(),
        }
    }

    /// Notes an edit of `quad`, whose ids are those of `terms`, which extend those of the snapshot.
    pub(super) fn note(&mut self, quad: Quad, edit: Edit, terms: &Terms) -> Result<(), Error> {
        if edit == Edit::Delete {
            if self.snapshot.is_stated(quad) {
                self.lease.grow(QUAD_BYTES)?;
                self.quads.entry(quad).or_insert(edit);
            }
            return Ok(());
        }
        let ids = [quad.graph, quad.subject, quad.predicate, quad.object];
        let bytes = ids.iter().map(|&id| terms.text(id).len()).sum();
        hence_io::check_line(bytes).map_err(refusal)?;
        self.lease.grow(QUAD_BYTES)?;
        let quad = Quad {
            graph: self.intern(quad.graph, terms)?,
            subject: self.intern(quad.subject, terms)?,
            predicate: self.intern(quad.predicate, terms)?,
            object: self.intern(quad.object, terms)?,
        };
        self.quads.insert(quad, edit);
        Ok(())
    }

    /// The id in the dictionary of a term of `terms`.
    fn intern(&mut self, id: Id, terms: &Terms) -> Result<Id, Error> {
        if id == Id::NONE || !self.snapshot.dictionary().text(id).is_empty() {
            return Ok(id);
        }
        let text = terms.text(id);
        if let Some(known) = self.dictionary.id(text) {
            return Ok(known);
        }
        if let Some(term) = text::term(text) {
            hence_io::check_term(term.as_ref()).map_err(refusal)?;
        }
        self.lease.grow(2 * text.len())?;
        Ok(self.dictionary.intern(text)?)
    }
}
