//! The rules for at-most restrictions: choose, merge, and the making of new roots.

use super::dependency::Dependency;
use super::graph::{AtMost, Edge, NodeId};
use super::search::Decision;
use super::{Clash, Search, Step, Stop};

impl Search<'_> {
    /// Holds the neighbours and the data values of `node` against its restrictions.
    pub(super) fn count(&mut self, node: NodeId) -> Result<Step, Stop> {
        if self.tableau.graph[node].state.is_counted {
            return Ok(Step::Done);
        }
        let mut choice = None;
        for index in 0..self.tableau.graph[node].at_mosts.len() {
            let at_most = self.tableau.graph[node].at_mosts[index];
            match self.enforce(node, at_most)? {
                Step::Done => {}
                Step::Changed => return Ok(Step::Changed),
                Step::Decide(decision) => choice = choice.or(Some(decision)),
            }
        }
        self.check_values(node)?;
        if let Some(decision) = choice {
            return Ok(Step::Decide(decision));
        }
        self.tableau.graph.edit(node).state.is_counted = true;
        Ok(Step::Done)
    }

    fn enforce(&mut self, node: NodeId, at_most: AtMost) -> Result<Step, Stop> {
        let restriction = at_most.restriction;
        let graph = &self.tableau.graph;
        let work = graph[node].edges.len();
        let may_count = |edge: &Edge| {
            self.knowledge.roles.is_sub(edge.role, restriction.role)
                && !graph[edge.target].label.has(!restriction.filler)
        };
        let mut neighbours: Vec<Edge> = graph.edges(node).filter(may_count).collect();
        // A merge keeps the node that comes first in this order.
        neighbours.sort_by_key(|edge| (!graph[edge.target].is_root(), edge.target));
        neighbours.dedup_by_key(|edge| edge.target);
        self.spend(work)?;
        let mut targets = neighbours.iter().map(|edge| edge.target);
        let stranger = targets.find(|&target| !self.is_safe(node, target));
        if neighbours.len() <= restriction.count as usize && stranger.is_none() {
            return Ok(Step::Done);
        }

        let mut counted = Vec::new();
        let mut undecided = Vec::new();
        for mut edge in neighbours {
            match self.tableau.graph[edge.target].reason(restriction.filler) {
                Some(reason) => {
                    edge.dependency = self.both(edge.dependency, reason);
                    counted.push(edge);
                }
                None => undecided.push(edge.target),
            }
        }
        let is_over = counted.len() > restriction.count as usize;
        let has_root = |edge: &Edge| self.tableau.graph[edge.target].is_root();
        if restriction.count == 1 && is_over && (stranger.is_none() || has_root(&counted[0])) {
            self.merge_all(node, &counted, at_most.dependency)?;
            return Ok(Step::Changed);
        }
        let unsure = match stranger {
            Some(stranger) if !undecided.contains(&stranger) => {
                return Ok(self.settle_stranger(stranger, &counted));
            }
            Some(stranger) => stranger,
            None if is_over => return self.find_merge(&counted, at_most),
            None => undecided[0],
        };
        Ok(Step::Decide(Decision::Holds {
            node: unsure,
            concept: !restriction.filler,
        }))
    }

    fn merge_all(&mut self, node: NodeId, edges: &[Edge], reason: Dependency) -> Result<(), Clash> {
        let first = edges[0];
        for edge in &edges[1..] {
            let nodes = [node, first.target, edge.target];
            if nodes
                .iter()
                .all(|&each| self.tableau.graph[each].is_active())
            {
                let reasons = [reason, first.dependency, edge.dependency];
                let dependency = self.tableau.dependencies.union_of(reasons);
                self.merge(first.target, edge.target, dependency)?;
            }
        }
        Ok(())
    }

    /// A root counts a node of another tree, which unravelling could copy without end. So that
    /// node is one of the roots that are counted, or else becomes a root itself. The new roots
    /// all differ, and so the restriction bounds their number.
    fn settle_stranger(&mut self, stranger: NodeId, counted: &[Edge]) -> Step {
        for &Edge { target, .. } in counted {
            if self.tableau.graph[target].is_root() && self.apart(stranger, target).is_none() {
                return Step::Decide(Decision::Equal([stranger, target]));
            }
        }
        let state = &mut self.tableau.graph.edit(stranger).state;
        state.parent = None;
        // Its parent is no safe neighbour any more.
        state.generated = 0;
        self.recount(stranger);
        // Its children now head trees of their own, which blocking has to look at again.
        for child in self.tableau.graph.children(stranger).collect::<Vec<_>>() {
            self.tableau.graph.edit(child);
        }
        Step::Changed
    }

    /// Finds two of too many neighbours that may be one, or else the clash.
    fn find_merge(&mut self, counted: &[Edge], at_most: AtMost) -> Result<Step, Stop> {
        let mut distinct: Vec<Edge> = Vec::new();
        let mut pair = None;
        for &edge in counted {
            self.spend(distinct.len())?;
            let may_be_it = |other: &&Edge| self.apart(edge.target, other.target).is_none();
            match distinct.iter().find(may_be_it) {
                Some(other) => pair = pair.or(Some([edge.target, other.target])),
                None => distinct.push(edge),
            }
            if distinct.len() > at_most.restriction.count as usize {
                break;
            }
        }
        if let Some(pair) = pair
            && distinct.len() <= at_most.restriction.count as usize
        {
            return Ok(Step::Decide(Decision::Equal(pair)));
        }
        let mut all = at_most.dependency;
        for (index, edge) in distinct.iter().enumerate() {
            self.spend(index)?;
            all = self.both(all, edge.dependency);
            for other in &distinct[..index] {
                let reasons = self.apart(edge.target, other.target).into_iter().flatten();
                all = self.tableau.dependencies.union_of(reasons.chain([all]));
            }
        }
        Err(Clash(all).into())
    }

    /// Why two nodes differ, if they are in one group.
    pub(super) fn shared_group(&self, first: NodeId, second: NodeId) -> Option<[Dependency; 2]> {
        let graph = &self.tableau.graph;
        graph[first].groups.iter().find_map(|mine| {
            let mut others = graph[second].groups.iter();
            let theirs = others.find(|theirs| theirs.group == mine.group)?;
            Some([mine.dependency, theirs.dependency])
        })
    }

    /// Why two nodes differ, if their groups or their labels show it.
    pub(super) fn apart(&self, first: NodeId, second: NodeId) -> Option<[Dependency; 2]> {
        if let Some(reasons) = self.shared_group(first, second) {
            return Some(reasons);
        }
        let mut nodes = [first, second].map(|node| &self.tableau.graph[node]);
        nodes.sort_by_key(|node| node.label.len());
        let [smaller, larger] = nodes;
        let mut entries = smaller.label.as_slice().iter().zip(&smaller.dependencies);
        let opposed = entries.find_map(|(&concept, &mine)| Some([mine, larger.reason(!concept)?]));
        opposed.or_else(|| {
            let (mine, my_reason) = self.literal(first)?;
            let (theirs, their_reason) = self.literal(second)?;
            (mine != theirs).then_some([my_reason, their_reason])
        })
    }
}
