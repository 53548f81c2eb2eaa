//! Reads a complete graph. What holds there without a choice is entailed, and what does not hold
//! there is not.

use super::Tableau;
use super::dependency::Dependency;
use super::graph::{NodeId, Status};
use crate::Error;
use crate::concept::{Concept, Form, Individual};
use crate::data::Value;
use crate::knowledge::Knowledge;
use crate::label::Label;
use crate::role::Role;

/// A fact of one model.
#[derive(Clone, Copy)]
pub(crate) struct Finding<T> {
    pub(crate) value: T,
    /// Whether it is known to hold in all models.
    pub(crate) is_certain: bool,
}

/// A complete graph.
#[derive(Clone, Copy)]
pub(crate) struct Model<'a> {
    pub(super) tableau: &'a Tableau,
    pub(super) knowledge: &'a Knowledge,
}

impl<'a> Model<'a> {
    /// The root that was made for an individual.
    pub(crate) fn home(self, individual: Individual) -> NodeId {
        self.tableau.homes[individual as usize]
    }

    /// The label of a root, or of the node that it was merged into.
    pub(crate) fn label(self, root: NodeId) -> &'a Label {
        let graph = &self.tableau.graph;
        &graph[graph.resolve(root)].label
    }

    /// Whether `concept` holds of a root without a choice.
    pub(crate) fn is_certain(self, mut root: NodeId, concept: Concept) -> bool {
        loop {
            let node = &self.tableau.graph[root];
            if node.reason(concept) == Some(Dependency::NONE) {
                return true;
            }
            match node.state.status {
                Status::Merged {
                    into,
                    dependency: Dependency::NONE,
                } => root = into,
                _ => return false,
            }
        }
    }

    /// The individuals that an active node is.
    fn names(self, node: NodeId) -> impl Iterator<Item = Finding<Individual>> {
        let node = &self.tableau.graph[node];
        let label = node.label.as_slice().iter().zip(&node.dependencies);
        label.filter_map(move |(&concept, &dependency)| {
            let Form::Nominal(value) = *self.knowledge.form(concept) else {
                return None;
            };
            let is_certain = dependency == Dependency::NONE;
            Some(Finding { value, is_certain })
        })
    }

    /// The active node of an individual.
    fn node(self, individual: Individual) -> Finding<NodeId> {
        let value = self.tableau.node_of(individual);
        let reason = self.tableau.graph[value].reason(self.knowledge.nominal(individual));
        let is_certain = reason == Some(Dependency::NONE);
        Finding { value, is_certain }
    }

    /// The individuals that are the same as this one, itself among them.
    pub(crate) fn aliases(
        self,
        individual: Individual,
    ) -> impl Iterator<Item = Finding<Individual>> {
        let node = self.node(individual);
        self.names(node.value)
            .map(move |name| name.given(node.is_certain))
    }

    /// Whether two individuals are in one group without a choice.
    pub(crate) fn surely_differ(self, first: Individual, second: Individual) -> bool {
        let groups = |individual| {
            let node = self.node(individual);
            let all = self.tableau.graph[node.value].groups.iter();
            all.filter(move |each| node.is_certain && each.dependency == Dependency::NONE)
                .map(|each| each.group)
        };
        self.tableau.node_of(first) != self.tableau.node_of(second)
            && groups(first).any(|mine| groups(second).any(|theirs| mine == theirs))
    }

    /// The individuals that an edge of `role` leads to.
    pub(crate) fn neighbours(self, individual: Individual, role: Role) -> Vec<Finding<Individual>> {
        let node = self.node(individual);
        let mut found = Vec::new();
        for edge in self.tableau.graph.edges(node.value) {
            if self.knowledge.roles.is_sub(edge.role, role) {
                let is_certain = node.is_certain && edge.dependency == Dependency::NONE;
                found.extend(self.names(edge.target).map(|name| name.given(is_certain)));
            }
        }
        found
    }

    /// The individuals that have gained `atom` in this probe.
    pub(crate) fn reached_by(self, atom: Concept) -> Vec<Finding<Individual>> {
        let graph = &self.tableau.graph;
        let base = self.tableau.base.graph;
        let new = (base.nodes..graph.len()).map(NodeId);
        let mut found = Vec::new();
        for node in graph.changed_since(base).chain(new) {
            if let Some(reason) = graph[node].reason(atom)
                && graph[node].is_active()
            {
                let is_certain = reason == Dependency::NONE;
                found.extend(self.names(node).map(|name| name.given(is_certain)));
            }
        }
        found
    }

    /// The data values that an individual may be unable to avoid for `role`.
    pub(crate) fn values(
        self,
        individual: Individual,
        role: Role,
    ) -> Result<Vec<Finding<Value>>, Error> {
        let owner = self.node(individual);
        let siblings = self.tableau.graph[owner.value].edges.len();
        let mut found = Vec::new();
        for edge in self.tableau.graph.edges(owner.value) {
            if !self.knowledge.roles.is_sub(edge.role, role) {
                continue;
            }
            let values = self.tableau.values(edge.target, self.knowledge)?;
            let values = values
                .and_then(|all| all.list(siblings))
                .unwrap_or_default();
            let reasons = self.tableau.reasons_of_value(edge.target);
            let is_certain = owner.is_certain
                && values.len() == 1
                && reasons.iter().all(|&reason| reason == Dependency::NONE);
            found.extend(
                values
                    .into_iter()
                    .map(|value| Finding { value, is_certain }),
            );
        }
        Ok(found)
    }
}

impl<T> Finding<T> {
    fn given(mut self, is_certain: bool) -> Self {
        self.is_certain &= is_certain;
        self
    }
}
