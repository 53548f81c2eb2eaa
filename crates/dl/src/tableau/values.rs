//! Whether the data values of one individual can be chosen.
//!
//! A data node is a leaf. It needs a value in all its ranges, and another one than each of its
//! siblings that it has to differ from.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dependency::Dependency;
use super::graph::NodeId;
use super::{Clash, Search, Stop, Tableau};
use crate::Error;
use crate::concept::Concept;
use crate::data::{Value, Values};
use crate::knowledge::Knowledge;
use crate::role::Sort;

/// A choice that a data node has a value, or that it has not.
#[derive(Clone)]
pub(super) struct Pin {
    pub(super) node: NodeId,
    pub(super) value: Value,
    pub(super) holds: bool,
    pub(super) dependency: Dependency,
}

/// A data node with so few values that its siblings may leave it none.
struct Variable {
    node: NodeId,
    values: Vec<Value>,
}

impl Tableau {
    pub(super) fn pins_of(&self, node: NodeId) -> impl Iterator<Item = &Pin> {
        self.pins.iter().filter(move |pin| pin.node == node)
    }

    /// The values that a data node may have. `None` if there is none.
    pub(super) fn values(
        &self,
        node: NodeId,
        knowledge: &Knowledge,
    ) -> Result<Option<Values>, Error> {
        let label = self.graph[node].label.as_slice();
        let Some(mut values) = knowledge.ranges.common_values(label, &knowledge.concepts)? else {
            return Ok(None);
        };
        for pin in self.pins_of(node) {
            let single = Values::single(pin.value.clone());
            let allowed = if pin.holds {
                single
            } else {
                single.complement()
            };
            values = values.intersection(&allowed)?;
        }
        Ok((!values.is_empty()).then_some(values))
    }

    /// The data nodes of an individual.
    pub(super) fn data_nodes(&self, node: NodeId) -> Vec<NodeId> {
        let targets = self.graph.edges(node).map(|edge| edge.target);
        let mut nodes: Vec<_> = targets
            .filter(|&target| self.graph[target].sort == Sort::Data)
            .collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// All that the facts about a data node rest on.
    pub(super) fn reasons_of_value(&self, node: NodeId) -> Vec<Dependency> {
        let entry = &self.graph[node];
        let mut reasons = entry.dependencies.clone();
        reasons.extend(entry.edges.iter().map(|edge| edge.dependency));
        reasons.extend(entry.groups.iter().map(|group| group.dependency));
        reasons.extend(self.pins_of(node).map(|pin| pin.dependency));
        reasons
    }
}

impl Search<'_> {
    pub(super) fn pin(&mut self, pin: Pin) {
        self.recount_owner(pin.node);
        self.tableau.pins.push(pin);
    }

    /// The concept of the literal that a data node is, if its label has one of a known value.
    pub(super) fn literal(&self, node: NodeId) -> Option<(Concept, Dependency)> {
        let entry = &self.tableau.graph[node];
        if entry.sort != Sort::Data {
            return None;
        }
        let Knowledge {
            ranges, concepts, ..
        } = self.knowledge;
        let label = entry.label.as_slice();
        let is_known = |value: &Value| value.unknown().is_none();
        let is_literal = |&concept: &Concept| ranges.value(concept, concepts).is_some_and(is_known);
        let position = label.iter().position(is_literal)?;
        Some((label[position], entry.dependencies[position]))
    }

    pub(super) fn check_values(&mut self, owner: NodeId) -> Result<(), Stop> {
        let nodes = self.tableau.data_nodes(owner);
        let mut variables = Vec::new();
        for &node in &nodes {
            self.spend(64)?;
            let Some(values) = self.tableau.values(node, self.knowledge)? else {
                return Err(self.clash_of_ranges(node)?.into());
            };
            if self.may_conflict(node)
                && let Some(values) = values.list(nodes.len() - 1)
            {
                variables.push(Variable { node, values });
            }
        }
        if variables.len() > 1
            && (self.is_crowded(&variables) || !self.can_assign(&mut variables)?)
        {
            let nodes = variables.iter().map(|variable| variable.node);
            return Err(self.clash_of_values(nodes).into());
        }
        Ok(())
    }

    /// False if the node is a literal that nothing keeps from being any other.
    fn may_conflict(&self, node: NodeId) -> bool {
        let entry = &self.tableau.graph[node];
        let mut roles = entry.edges.iter().map(|edge| edge.role);
        let mut label = entry.label.as_slice().iter();
        !entry.groups.is_empty()
            || roles.any(|role| self.knowledge.roles.has_disjoint(role))
            || label.any(|&concept| !self.knowledge.is_data_range(concept))
    }

    /// Why a data node has no value. Two of its ranges are mostly enough, and then the clash does
    /// not rest on the choices behind the others.
    fn clash_of_ranges(&mut self, node: NodeId) -> Result<Clash, Error> {
        let Knowledge {
            ranges, concepts, ..
        } = self.knowledge;
        let entry = &self.tableau.graph[node];
        let label = entry.label.as_slice().iter().copied();
        let facts = label.zip(entry.dependencies.iter().copied());
        if let Some((pivot, first)) = self.literal(node).or(facts.clone().next_back()) {
            for (other, second) in facts {
                if ranges.common_values(&[pivot, other], concepts)?.is_none() {
                    return Ok(Clash(self.both(first, second)));
                }
            }
        }
        Ok(self.clash_of_values([node]))
    }

    fn clash_of_values(&mut self, nodes: impl IntoIterator<Item = NodeId>) -> Clash {
        let nodes = nodes.into_iter();
        let reasons: Vec<_> = nodes
            .flat_map(|node| self.tableau.reasons_of_value(node))
            .collect();
        Clash(self.tableau.dependencies.union_of(reasons))
    }

    /// Whether a group has more members than values. A search would try all their orders.
    fn is_crowded(&self, variables: &[Variable]) -> bool {
        let mut groups: FxHashMap<u32, Vec<&Variable>> = FxHashMap::default();
        for variable in variables {
            for membership in &self.tableau.graph[variable.node].groups {
                groups.entry(membership.group).or_default().push(variable);
            }
        }
        groups.values().any(|members| {
            let values: FxHashSet<_> = members.iter().flat_map(|each| &each.values).collect();
            values.len() < members.len()
        })
    }

    fn must_differ(&self, first: NodeId, second: NodeId) -> bool {
        let [mine, theirs] = [first, second].map(|node| &self.tableau.graph[node].edges);
        let roles = &self.knowledge.roles;
        self.apart(first, second).is_some()
            || mine.iter().any(|one| {
                theirs
                    .iter()
                    .any(|other| roles.are_disjoint(one.role, other.role))
            })
    }

    /// Searches for a value for each variable.
    fn can_assign(&mut self, variables: &mut [Variable]) -> Result<bool, Error> {
        variables.sort_by_key(|variable| variable.values.len());
        // The place of the value of each variable so far.
        let mut chosen: Vec<usize> = Vec::new();
        let mut first_to_try = 0;
        while let Some(variable) = variables.get(chosen.len()) {
            self.spend(chosen.len() + 1)?;
            let taken: FxHashSet<&Value> = variables
                .iter()
                .zip(&chosen)
                .filter(|(other, _)| self.must_differ(variable.node, other.node))
                .map(|(other, &place)| &other.values[place])
                .collect();
            let mut places = first_to_try..variable.values.len();
            if let Some(place) = places.find(|&place| !taken.contains(&variable.values[place])) {
                chosen.push(place);
                first_to_try = 0;
            } else if let Some(place) = chosen.pop() {
                first_to_try = place + 1;
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
