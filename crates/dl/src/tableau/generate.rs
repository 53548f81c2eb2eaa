//! The ∃-rule and the ≥-rule.

use hence_budget::Exhausted;

use super::dependency::Dependency;
use super::graph::{AtMost, Edge, NodeId};
use super::{Clash, Search, Step, Stop};
use crate::Error;
use crate::concept::{Concept, Form, Restriction};

/// The nodes that one restriction may make. They take some gigabytes.
const MOST_SUCCESSORS: u32 = 10_000_000;

impl Search<'_> {
    /// Gives `node` the neighbours that it lacks, unless it looks blocked.
    pub(super) fn generate(&mut self, node: NodeId) -> Result<Step, Stop> {
        let mut step = Step::Done;
        while let Some((restriction, dependency)) = self.next_unmet(node) {
            if matches!(step, Step::Done) && self.looks_blocked(node) {
                break;
            }
            step = Step::Changed;
            self.tableau.graph.edit(node).state.generated += 1;
            self.add_neighbours(node, restriction, dependency)?;
            // What follows for this neighbour may meet the next restriction.
            self.propagate()?;
            if !self.tableau.graph[node].is_active() {
                break;
            }
        }
        Ok(step)
    }

    /// Moves on to the first at-least restriction of `node` that is not met.
    pub(super) fn next_unmet(&mut self, node: NodeId) -> Option<(Restriction, Dependency)> {
        let entry = &self.tableau.graph[node];
        let mut position = entry.state.generated as usize;
        let mut unmet = None;
        while let Some(&concept) = entry.label.as_slice().get(position) {
            if let Form::AtLeast(restriction) = *self.knowledge.form(concept)
                && !self.is_met(node, restriction)
            {
                unmet = Some((restriction, entry.dependencies[position]));
                break;
            }
            position += 1;
        }
        if position != entry.state.generated as usize {
            self.tableau.graph.edit(node).state.generated = position as u32;
        }
        unmet
    }

    /// Whether `neighbour` is in each model that `node` is in. That of a root may be blocked, or
    /// be pruned, unless it is a root or its own child.
    pub(super) fn is_safe(&self, node: NodeId, neighbour: NodeId) -> bool {
        let graph = &self.tableau.graph;
        !graph[node].is_root()
            || graph[neighbour]
                .state
                .parent
                .is_none_or(|parent| parent == node)
    }

    /// Whether `node` has enough neighbours that differ. It may miss a set of them.
    fn is_met(&self, node: NodeId, restriction: Restriction) -> bool {
        let graph = &self.tableau.graph;
        let mut witnesses: Vec<NodeId> = Vec::new();
        for edge in &graph[node].edges {
            let target = edge.target;
            if self.knowledge.roles.is_sub(edge.role, restriction.role)
                && graph[target].is_active()
                && graph[target].label.has(restriction.filler)
                && self.is_safe(node, target)
                && witnesses
                    .iter()
                    .all(|&other| other != target && self.shared_group(target, other).is_some())
            {
                if witnesses.len() + 1 == restriction.count as usize {
                    return true;
                }
                witnesses.push(target);
            }
        }
        false
    }

    fn add_neighbours(
        &mut self,
        node: NodeId,
        restriction: Restriction,
        dependency: Dependency,
    ) -> Result<(), Stop> {
        let Restriction {
            count,
            role,
            filler,
        } = restriction;
        for index in 0..self.tableau.graph[node].at_mosts.len() {
            let at_most = self.tableau.graph[node].at_mosts[index];
            let bound = at_most.restriction;
            let is_counted = self.knowledge.roles.is_sub(role, bound.role)
                && [Concept::TOP, filler].contains(&bound.filler);
            if is_counted && count > bound.count {
                return Err(Clash(self.both(dependency, at_most.dependency)).into());
            }
            // A new node would only be merged into the one neighbour that there is room for.
            if is_counted && let Some(edge) = self.only_neighbour(node, at_most) {
                let reasons = [dependency, at_most.dependency, edge.dependency];
                let dependency = self.tableau.dependencies.union_of(reasons);
                self.add_edge(node, role, edge.target, dependency)?;
                return Ok(self.add(edge.target, filler, dependency)?);
            }
        }
        if count > MOST_SUCCESSORS {
            let limit =
                Exhausted::Limit("a cardinality above 10,000,000 needs a model that is too large");
            return Err(Error::from(limit).into());
        }
        let mut children = Vec::new();
        for _ in 0..count {
            self.spend(16)?;
            let child = self.add_node(self.knowledge.roles.sort(role), Some(node), dependency)?;
            self.add(child, filler, dependency)?;
            self.add_edge(node, role, child, dependency)?;
            if count > 1 {
                children.push(child);
            }
        }
        if count > 1 {
            self.tableau.separate(&children, dependency);
        }
        Ok(())
    }

    fn only_neighbour(&self, node: NodeId, at_most: AtMost) -> Option<Edge> {
        if !at_most.restriction.is_functional() {
            return None;
        }
        self.tableau.graph.edges(node).find(|edge| {
            let role = at_most.restriction.role;
            self.knowledge.roles.is_sub(edge.role, role) && self.is_safe(node, edge.target)
        })
    }
}
