//! The RDF lists of a closure.

use hence_core::Snapshot;
use hence_terms::vocabulary::RDF;
use hence_terms::{Id, Triple};
use rustc_hash::FxHashSet;

/// A list that ends.
#[derive(Default)]
pub(super) struct List {
    pub(super) members: Vec<Id>,
    /// The `rdf:first` and the `rdf:rest` of each cell.
    pub(super) triples: Vec<Triple>,
}

impl List {
    /// The list at `node`. Where a cell has several members or successors, any one will do.
    pub(super) fn read(snapshot: &Snapshot, mut node: Id) -> Option<Self> {
        let term = |name| snapshot.dictionary().id(&format!("<{RDF}{name}>"));
        let (first, rest, nil) = (term("first")?, term("rest")?, term("nil")?);
        let mut list = Self::default();
        let mut seen = FxHashSet::default();
        while node != nil {
            if !seen.insert(node) {
                return None;
            }
            let member = snapshot
                .matching(Id::NONE, [node, first, Id::NONE])
                .next()?;
            let next = snapshot.matching(Id::NONE, [node, rest, Id::NONE]).next()?;
            list.members.push(member[2]);
            list.triples.extend([member, next]);
            node = next[2];
        }
        Some(list)
    }
}
