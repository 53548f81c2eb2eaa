//! Keys: named members of a class that share a value of each property are one.

use rustc_hash::FxHashMap;

use super::dependency::Dependency;
use super::graph::NodeId;
use super::search::Decision;
use super::{Search, Step, Stop};
use crate::concept::Concept;
use crate::data::Value;
use crate::knowledge::Key;
use crate::role::Role;

#[derive(Clone, PartialEq, Eq, Hash)]
enum KeyValue {
    /// The atom that a named individual has sent.
    Individual(Concept),
    Data(Value),
}

/// A named member of a key's class.
struct Holder {
    node: NodeId,
    dependency: Dependency,
    /// The values of each property.
    values: Vec<FxHashMap<KeyValue, Dependency>>,
}

impl Holder {
    /// Why the two share a value of each property, if they do.
    fn agreement(&self, other: &Self) -> Option<Vec<Dependency>> {
        let mut reasons = vec![self.dependency, other.dependency];
        for (mine, theirs) in self.values.iter().zip(&other.values) {
            let mut values = mine.iter();
            reasons
                .extend(values.find_map(|(value, &reason)| Some([reason, *theirs.get(value)?]))?);
        }
        Some(reasons)
    }
}

/// The values of a data property, unless one has to be chosen first.
type DataValues = Result<FxHashMap<KeyValue, Dependency>, Decision>;

impl Search<'_> {
    pub(super) fn apply_keys(&mut self) -> Result<Step, Stop> {
        let tableau = &*self.tableau;
        let is_as_in_base = tableau.is_complete
            && tableau.homes.len() == tableau.base.homes
            && tableau
                .graph
                .changed_since(tableau.base.graph)
                .next()
                .is_none();
        if !is_as_in_base {
            for key in &self.knowledge.keys {
                let step = self.apply_key(key)?;
                if !matches!(step, Step::Done) {
                    return Ok(step);
                }
            }
        }
        Ok(Step::Done)
    }

    fn apply_key(&mut self, key: &Key) -> Result<Step, Stop> {
        let mut holders = Vec::new();
        for (individual, member) in (0..).zip(&self.knowledge.individuals) {
            self.spend(8)?;
            let (node, is_it) = self.locate(individual);
            let is_member = self.tableau.graph[node].reason(key.class);
            let (Some(is_member), Some(_)) = (is_member, member.name) else {
                continue;
            };
            let objects = key.object_values.iter();
            let mut values: Vec<_> = objects.map(|atoms| self.sent_to(node, atoms)).collect();
            for &role in &key.data_roles {
                match self.data_values(node, role)? {
                    Ok(of_role) => values.push(of_role),
                    Err(decision) => return Ok(Step::Decide(decision)),
                }
            }
            holders.push(Holder {
                node,
                dependency: self.both(is_it, is_member),
                values,
            });
        }
        self.merge_holders(&holders)
    }

    fn merge_holders(&mut self, holders: &[Holder]) -> Result<Step, Stop> {
        // Holders meet through the property that has the most values.
        let properties = holders.first().map_or(0, |holder| holder.values.len());
        let variety = |&property: &usize| {
            let values = holders
                .iter()
                .flat_map(|holder| holder.values[property].keys());
            values.collect::<rustc_hash::FxHashSet<_>>().len()
        };
        let property = (0..properties).max_by_key(variety);
        let mut step = Step::Done;
        let mut by_value: FxHashMap<Option<&KeyValue>, Vec<&Holder>> = FxHashMap::default();
        for holder in holders {
            let values = match property {
                Some(property) => holder.values[property].keys().map(Some).collect(),
                None => vec![None],
            };
            for value in values {
                let earlier = by_value.entry(value).or_default();
                self.spend(earlier.len())?;
                let graph = &self.tableau.graph;
                let agreeing = earlier.iter().find_map(|other| {
                    let may_merge = other.node != holder.node
                        && graph[other.node].is_active()
                        && graph[holder.node].is_active();
                    Some((other.node, may_merge.then(|| holder.agreement(other))??))
                });
                match agreeing {
                    Some((other, reasons)) => {
                        let dependency = self.tableau.dependencies.union_of(reasons);
                        self.merge(other, holder.node, dependency)?;
                        step = Step::Changed;
                    }
                    None => earlier.push(holder),
                }
            }
        }
        Ok(step)
    }

    fn sent_to(&self, node: NodeId, atoms: &[Concept]) -> FxHashMap<KeyValue, Dependency> {
        let entry = &self.tableau.graph[node];
        let label = entry.label.as_slice().iter().zip(&entry.dependencies);
        label
            .filter(|(concept, _)| atoms.binary_search(concept).is_ok())
            .map(|(&atom, &dependency)| (KeyValue::Individual(atom), dependency))
            .collect()
    }

    fn data_values(&mut self, owner: NodeId, role: Role) -> Result<DataValues, Stop> {
        let mut found = FxHashMap::default();
        let edges: Vec<_> = self.tableau.graph.edges(owner).collect();
        for edge in edges {
            if !self.knowledge.roles.is_sub(edge.role, role) {
                continue;
            }
            // With more values than there are nodes, it can have one of its own.
            let values = self.tableau.values(edge.target, self.knowledge)?;
            let limit = self.tableau.graph.len() as usize;
            let mut values = values.and_then(|all| all.list(limit)).unwrap_or_default();
            let Some(value) = values.pop() else {
                continue;
            };
            if !values.is_empty() {
                return Ok(Err(Decision::HasValue {
                    node: edge.target,
                    value: Box::new(value),
                }));
            }
            let reasons = self.tableau.reasons_of_value(edge.target);
            let dependency = self.tableau.dependencies.union_of(reasons);
            found.insert(KeyValue::Data(value), dependency);
        }
        Ok(Ok(found))
    }
}
