//! Makes one node of two.

use super::dependency::Dependency;
use super::graph::{Membership, NodeId, Status};
use super::values::Pin;
use super::{Clash, Search};

impl Search<'_> {
    /// A root is kept before a node of a tree, and the older before the younger.
    pub(super) fn merge(
        &mut self,
        first: NodeId,
        second: NodeId,
        dependency: Dependency,
    ) -> Result<(), Clash> {
        if let Some([mine, theirs]) = self.shared_group(first, second) {
            let reasons = [dependency, mine, theirs];
            return Err(Clash(self.tableau.dependencies.union_of(reasons)));
        }
        let mut nodes = [first, second];
        nodes.sort_by_key(|&node| (!self.tableau.graph[node].is_root(), node));
        let [into, from] = nodes;
        self.prune_below(from);
        self.tableau.graph.edit(from).state.status = Status::Merged { into, dependency };

        for position in 0..self.tableau.graph[from].label.len() {
            let old = &self.tableau.graph[from];
            let reasons = [dependency, old.dependencies[position]];
            self.add_for(into, old.label.as_slice()[position], reasons)?;
        }
        for Membership {
            group,
            dependency: reason,
        } in self.tableau.graph[from].groups.clone()
        {
            let dependency = self.both(dependency, reason);
            let membership = Membership { group, dependency };
            self.tableau.graph.edit(into).groups.push(membership);
        }
        for index in 0..self.tableau.graph[from].edges.len() {
            let edge = self.tableau.graph[from].edges[index];
            let target = if edge.target == from {
                into
            } else {
                edge.target
            };
            if self.tableau.graph[target].is_active() {
                let dependency = self.both(dependency, edge.dependency);
                self.add_edge(into, edge.role, target, dependency)?;
            }
        }
        for pin in self.tableau.pins_of(from).cloned().collect::<Vec<_>>() {
            let dependency = self.both(dependency, pin.dependency);
            self.pin(Pin {
                node: into,
                dependency,
                ..pin
            });
        }
        self.recount_owner(into);
        Ok(())
    }

    /// The restrictions that made these nodes move on, and make them again if need be.
    fn prune_below(&mut self, node: NodeId) {
        let graph = &mut self.tableau.graph;
        let mut stack: Vec<_> = graph.children(node).collect();
        while let Some(descendant) = stack.pop() {
            stack.extend(graph.children(descendant));
            graph.edit(descendant).state.status = Status::Pruned;
        }
    }
}
