//! Finds the clashes that a change brings, at a cost that follows the change.

use hence_core::{Error, Snapshot};
use hence_terms::vocabulary::{self, FALSE, ILL_TYPED, RANGE, SUB_CLASS_OF, TYPE};
use hence_terms::{Id, Quad};
use rustc_hash::FxHashSet;

use crate::clash::Evidence;
use crate::datatyped::{DatatypedNode, Value};
use crate::inconsistency::{Inconsistency, has_too_wide_datatype};

const ANY: Id = Id::NONE;

/// Decides whether a closure that was consistent still is.
///
/// Nearly every clash shows in the quads that a change adds to the closure. The others follow from
/// a lemma about datatypes, which only the checker's own closure has. Once a lemma could matter,
/// each change gets the whole check.
pub struct Watch {
    has_lemmas: bool,
}

impl Watch {
    /// A watch that starts from `snapshot`.
    pub fn new(snapshot: &Snapshot) -> Self {
        Self {
            has_lemmas: has_lemmas(snapshot, &DatatypedNode::all(snapshot)),
        }
    }

    /// The clashes of `snapshot`, whose closure has got `gains` since it was consistent. `None`
    /// stands for any gains.
    pub fn check(
        &mut self,
        snapshot: &Snapshot,
        gains: Option<&[Quad]>,
    ) -> Result<Option<Inconsistency>, Error> {
        let Some(gains) = gains else {
            self.has_lemmas |= Self::new(snapshot).has_lemmas;
            return Inconsistency::find(snapshot);
        };
        let evidence = Evidence::among(snapshot, gains);
        if let Some(found) = Inconsistency::of(snapshot, &evidence) {
            return Ok(Some(found));
        }
        if !snapshot.program().regime.extends_rdf() {
            return Ok(None);
        }
        if gains.iter().any(|&quad| describes_datatype(snapshot, quad)) {
            self.has_lemmas |= Self::new(snapshot).has_lemmas;
        } else {
            self.has_lemmas |= has_lemmas(snapshot, &evidence.nodes);
        }
        let widened: FxHashSet<_> = gains
            .iter()
            .filter(|quad| quad.predicate == SUB_CLASS_OF && is_datatype(snapshot, quad.subject))
            .map(|quad| quad.graph)
            .collect();
        let is_too_wide = |&graph: &Id| has_too_wide_datatype(snapshot, graph);
        if self.has_lemmas || widened.iter().any(is_too_wide) {
            return Inconsistency::find(snapshot);
        }
        Ok(None)
    }
}

impl Inconsistency {
    /// The clashes that show in `gains`, which are new in the closure of `snapshot`.
    pub fn evident_in(snapshot: &Snapshot, gains: &[Quad]) -> Option<Self> {
        Self::of(snapshot, &Evidence::among(snapshot, gains))
    }
}

impl Evidence {
    /// What there is among `gains`, as far as `snapshot` still has them.
    fn among(snapshot: &Snapshot, gains: &[Quad]) -> Self {
        let facts = |predicate| {
            let mut facts: Vec<_> = gains
                .iter()
                .copied()
                .filter(|&quad| quad.predicate == predicate && snapshot.contains(quad))
                .collect();
            facts.sort_unstable();
            facts.dedup();
            facts
        };
        let mut typed: Vec<_> = gains
            .iter()
            .filter(|quad| quad.predicate == TYPE && is_datatype(snapshot, quad.object))
            .map(|quad| [quad.graph, quad.subject])
            .collect();
        typed.sort_unstable();
        typed.dedup();
        let nodes = typed.into_iter();
        Self {
            ill_typed: facts(ILL_TYPED),
            falsehoods: facts(FALSE),
            nodes: nodes
                .filter_map(|[graph, node]| DatatypedNode::of(snapshot, graph, node))
                .collect(),
        }
    }
}

fn is_datatype(snapshot: &Snapshot, term: Id) -> bool {
    vocabulary::datatype(term).is_some_and(|known| snapshot.program().recognized.contains(known))
}

/// Whether `quad` is asserted, and may let something follow for the members of a datatype.
fn describes_datatype(snapshot: &Snapshot, quad: Quad) -> bool {
    let is_about = is_datatype(snapshot, quad.subject)
        || is_datatype(snapshot, quad.object) && quad.predicate != RANGE;
    is_about
        && quad.predicate != TYPE
        && !quad.predicate.is_internal()
        && snapshot.is_asserted(quad)
}

/// Whether a lemma about one of `nodes` may have consequences: it would give the node a single
/// value, or a datatype that an axiom or a user's rule can speak of.
fn has_lemmas(snapshot: &Snapshot, nodes: &[DatatypedNode]) -> bool {
    let mut seen = FxHashSet::default();
    let unknown = nodes
        .iter()
        .filter(|node| node.value(snapshot) == Value::Unknown)
        .filter(|node| seen.insert((node.graph, node.types)));
    for &DatatypedNode { graph, types, .. } in unknown {
        let shared = types.intersection();
        if shared.iter().all(|region| region.is_singleton()) && shared.iter().count() == 1 {
            return true;
        }
        for wider in snapshot.program().recognized.iter() {
            if !types.contains(wider)
                && shared.is_subset(wider.space())
                && is_described(snapshot, graph, vocabulary::datatype_id(wider))
            {
                return true;
            }
        }
    }
    false
}

fn is_described(snapshot: &Snapshot, graph: Id, datatype: Id) -> bool {
    let about = snapshot.matching(graph, [datatype, ANY, ANY]);
    let mut triples = about.chain(snapshot.matching(graph, [ANY, ANY, datatype]));
    !snapshot.settings().rules.is_empty()
        || snapshot.settings().views.is_some()
        || triples.any(|triple| describes_datatype(snapshot, Quad::new(graph, triple)))
}
