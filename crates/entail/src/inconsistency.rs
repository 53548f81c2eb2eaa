//! Checks the consistency of a closure that is already there.

use hence_core::{Error, Snapshot};
use hence_datatypes::Datatypes;
use hence_terms::Id;
use hence_terms::vocabulary::{self, SUB_CLASS_OF};
use rustc_hash::FxHashSet;

use crate::clash::{Clash, Evidence};
use crate::datatyped::Value;
use crate::premise::Premise;

/// The clashes of a closure that was not made for the checker.
#[non_exhaustive]
pub struct Inconsistency {
    /// The closure whose ids the clashes have.
    pub snapshot: Snapshot,
    /// The clashes. There is at least one.
    pub clashes: Vec<Clash>,
}

impl Inconsistency {
    /// The clashes that the closure shows as it is.
    pub fn evident(snapshot: &Snapshot) -> Option<Self> {
        Self::of(snapshot, &Evidence::all(snapshot))
    }

    pub(crate) fn of(snapshot: &Snapshot, evidence: &Evidence) -> Option<Self> {
        let clashes = Clash::all(snapshot, evidence);
        (!clashes.is_empty()).then(|| Self {
            snapshot: snapshot.clone(),
            clashes,
        })
    }

    /// Looks for clashes in each graph. A graph is closed again only if a clash could hide in
    /// values that no literal names, and then the first graph with one is reported.
    pub fn find(snapshot: &Snapshot) -> Result<Option<Self>, Error> {
        let evidence = Evidence::all(snapshot);
        if let Some(evident) = Self::of(snapshot, &evidence) {
            return Ok(Some(evident));
        }
        if !snapshot.program().regime.extends_rdf() {
            return Ok(None);
        }
        let with_unknown_values: FxHashSet<_> = evidence
            .nodes
            .iter()
            .filter(|node| node.value(snapshot) == Value::Unknown)
            .map(|node| node.graph)
            .collect();
        for graph in snapshot.graphs() {
            let may_hide_clash =
                with_unknown_values.contains(&graph) || has_too_wide_datatype(snapshot, graph);
            if may_hide_clash && let Some(found) = Self::by_closing_again(snapshot, graph)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn by_closing_again(snapshot: &Snapshot, graph: Id) -> Result<Option<Self>, Error> {
        let premise = Premise::of_graph(snapshot, graph)?;
        if premise.clashes().is_empty() {
            return Ok(None);
        }
        Ok(Some(Self {
            clashes: premise.clashes().to_vec(),
            snapshot: premise.snapshot,
        }))
    }
}

/// Whether `graph` makes a datatype a subclass of others that lack some of its values.
pub(crate) fn has_too_wide_datatype(snapshot: &Snapshot, graph: Id) -> bool {
    let recognized = snapshot.program().recognized;
    let mut classes = Vec::new();
    for datatype in recognized.iter() {
        let class = vocabulary::datatype_id(datatype);
        snapshot.objects(graph, class, SUB_CLASS_OF, &mut classes);
        let above: Datatypes = classes
            .iter()
            .filter_map(|&class| vocabulary::datatype(class))
            .filter(|&other| recognized.contains(other))
            .collect();
        if !datatype.space().is_subset(above.intersection()) {
            return true;
        }
    }
    false
}
