//! The counts that take a pass over the whole closure.

use std::collections::BTreeMap;

use hence_terms::Id;
use hence_terms::vocabulary::TYPE;
use rustc_hash::FxHashMap;

use super::view::View;
use crate::refusal::Refusal;

/// Where graphs are closed separately, what holds in two of them counts twice.
#[derive(Default)]
pub(super) struct Census {
    pub(super) asserted: usize,
    pub(super) inferred: usize,
    /// The number of triples that each graph states.
    pub(super) stated: BTreeMap<Id, usize>,
    /// The number of instances of each named class that has one.
    pub(super) instances: FxHashMap<Id, usize>,
}

impl Census {
    pub(super) fn take(view: &View<'_>) -> Result<Self, Refusal> {
        let mut census = Self::default();
        let scan = view.snapshot.scan();
        for block in scan.blocks() {
            view.check_budget()?;
            scan.visit(block, |graph, _, statements| {
                if view.scope.graphs().binary_search(&graph).is_err() {
                    return;
                }
                for statement in statements {
                    if statement.is_asserted {
                        census.asserted += 1;
                    } else {
                        census.inferred += 1;
                    }
                    if statement.predicate == TYPE && statement.object.is_iri() {
                        *census.instances.entry(statement.object).or_default() += 1;
                    }
                }
            });
        }
        let mut meter = view.budget.meter();
        for quad in view.snapshot.stated() {
            meter.count(1).map_err(hence_core::Error::from)?;
            *census.stated.entry(quad.graph).or_default() += 1;
        }
        Ok(census)
    }
}
