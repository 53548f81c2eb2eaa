//! The counts that take a pass over the data.

use std::collections::BTreeMap;

use hence_terms::Id;
use hence_terms::vocabulary::TYPE;
use rustc_hash::FxHashMap;

use super::view::{ANY, View};
use crate::refusal::Refusal;

/// Where graphs are closed separately, what holds in two of them counts twice.
#[derive(Default)]
pub(super) struct Census {
    pub(super) asserted: usize,
    /// The number of triples that each graph states.
    pub(super) stated: BTreeMap<Id, usize>,
    /// The number of instances of each named class that has one.
    pub(super) instances: FxHashMap<Id, usize>,
}

impl Census {
    pub(super) fn take(view: &View<'_>) -> Result<Self, Refusal> {
        let mut census = Self::default();
        let mut meter = view.budget.meter();
        let mut step = || meter.count(1).map_err(hence_core::Error::from);
        for &graph in view.scope.graphs() {
            for quad in view.snapshot.asserted(graph) {
                step()?;
                census.asserted += 1;
                for home in view.snapshot.homes(quad) {
                    *census.stated.entry(home).or_default() += 1;
                }
            }
            for [instance, _, class] in view.snapshot.matching(graph, [ANY, TYPE, ANY]) {
                step()?;
                if instance.is_resource() && class.is_iri() {
                    *census.instances.entry(class).or_default() += 1;
                }
            }
        }
        Ok(census)
    }
}

/// The number of inferred triples. It is apart from the census, since a deep hierarchy has too many
/// to count in time, and nothing else should wait for that.
pub(super) fn inferred(view: &View<'_>) -> Result<usize, Refusal> {
    let mut count = 0;
    let scan = view.snapshot.scan();
    for block in scan.blocks() {
        view.check_budget()?;
        scan.visit(block, |graph, _, statements| {
            if view.scope.graphs().binary_search(&graph).is_ok() {
                count += statements.iter().filter(|s| !s.is_asserted).count();
            }
        });
    }
    Ok(count)
}
