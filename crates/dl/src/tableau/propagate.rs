//! The rules that need no choice and make no node: ⊓, ∀, self, nominals, and the absorbed axioms.

use smallvec::SmallVec;

use super::dependency::Dependency;
use super::graph::{AtMost, Edge, NodeId, UNCHECKED, Universal};
use super::{Clash, Everywhere, Search, Stop};
use crate::concept::{Concept, Form, Restriction};
use crate::label::Truth;
use crate::role::{Role, Sort};

/// Spreads the bits of a concept's number, so that sums of few collide seldom.
fn hash(concept: Concept) -> u64 {
    let mixed = (concept.index() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

impl Search<'_> {
    #[inline]
    pub(super) fn both(&mut self, first: Dependency, second: Dependency) -> Dependency {
        self.tableau.dependencies.union(first, second)
    }

    /// Makes a node. All that holds of it rests on `dependency`, for which it exists.
    pub(super) fn add_node(
        &mut self,
        sort: Sort,
        parent: Option<NodeId>,
        dependency: Dependency,
    ) -> Result<NodeId, Clash> {
        let node = self.tableau.graph.add(sort, parent);
        if sort == Sort::Object {
            for &concept in &self.knowledge.rules.globals {
                self.add(node, concept, dependency)?;
            }
            for index in 0..self.tableau.everywhere.len() {
                let fact = self.tableau.everywhere[index];
                self.add_for(node, fact.concept, [dependency, fact.dependency])?;
            }
        }
        Ok(node)
    }

    #[inline]
    pub(super) fn add(
        &mut self,
        node: NodeId,
        concept: Concept,
        dependency: Dependency,
    ) -> Result<(), Clash> {
        self.add_for(node, concept, [dependency, Dependency::NONE])
    }

    /// Adds a concept for two reasons. They are joined only if it is new.
    #[inline]
    pub(super) fn add_for(
        &mut self,
        node: NodeId,
        concept: Concept,
        [first, second]: [Dependency; 2],
    ) -> Result<(), Clash> {
        let truth = self.tableau.graph[node].label.truth(concept);
        if matches!(truth, Truth::Holds(_)) || concept == Concept::TOP {
            return Ok(());
        }
        let dependency = self.both(first, second);
        if let Truth::Fails(position) = truth {
            let against = self.tableau.graph[node].dependencies[position];
            return Err(Clash(self.both(dependency, against)));
        }
        if concept == Concept::BOTTOM {
            return Err(Clash(dependency));
        }
        let entry = self.tableau.graph.edit(node);
        self.tableau.queue.push((node, entry.label.len()));
        entry.label.push(concept);
        entry.dependencies.push(dependency);
        entry.state.hash = entry.state.hash.wrapping_add(hash(concept));
        Ok(())
    }

    /// Applies the rules of all concepts that wait for them.
    pub(super) fn propagate(&mut self) -> Result<(), Stop> {
        let mut next = 0;
        while let Some(&(node, position)) = self.tableau.queue.get(next) {
            next += 1;
            if next % 4096 == 0 {
                self.spend(4096)?;
            }
            if self.tableau.graph[node].is_active() {
                self.apply(node, position)?;
            }
        }
        self.tableau.queue.clear();
        Ok(self.spend(next)?)
    }

    fn apply(&mut self, node: NodeId, position: usize) -> Result<(), Clash> {
        let entry = &self.tableau.graph[node];
        let concept = entry.label.as_slice()[position];
        let dependency = entry.dependencies[position];
        if entry.sort == Sort::Data {
            self.recount_owner(node);
            return Ok(());
        }
        let rules = self.knowledge.rules.of(concept);
        let mut fired: SmallVec<[(Concept, Dependency); 8]> = SmallVec::new();
        rules.for_each_conjunction(&entry.label, |consequence, partner| {
            fired.push((consequence, entry.dependencies[partner]));
        });
        for &implied in &rules.implied {
            self.add(node, implied, dependency)?;
        }
        for (consequence, of_partner) in fired {
            self.add_for(node, consequence, [dependency, of_partner])?;
        }
        for &disjunction in &rules.watchers {
            if let Some(reason) = self.tableau.graph[node].reason(disjunction) {
                self.narrow(node, disjunction, reason)?;
            }
        }
        self.apply_form(node, concept, dependency)
    }

    fn apply_form(
        &mut self,
        node: NodeId,
        concept: Concept,
        dependency: Dependency,
    ) -> Result<(), Clash> {
        match *self.knowledge.form(concept) {
            Form::And(ref conjuncts) => {
                for &conjunct in conjuncts {
                    self.add(node, conjunct, dependency)?;
                }
            }
            Form::Or(_) => {
                let choice = self.narrow(node, concept, dependency)?;
                if choice.is_some() {
                    self.tableau.agenda.push(node);
                }
            }
            Form::AtLeast(restriction) => self.await_neighbours(node, restriction, dependency)?,
            Form::AtMost(restriction) => {
                let at_most = AtMost {
                    restriction,
                    dependency,
                };
                self.tableau.graph.edit(node).at_mosts.push(at_most);
                self.recount(node);
            }
            Form::All { role, carried } if self.knowledge.roles.is_universal(role) => {
                self.add_everywhere(carried, dependency)?;
            }
            Form::All { role, carried } => {
                let universal = Universal {
                    role,
                    carried,
                    dependency,
                };
                self.add_universal(node, universal)?;
            }
            Form::HasSelf(role) => self.add_edge(node, role, node, dependency)?,
            Form::NotSelf(role) => {
                let is_banned = |edge: &Edge| self.knowledge.roles.is_sub(edge.role, role);
                let banned = self.tableau.graph.edges_between(node, node).find(is_banned);
                if let Some(edge) = banned {
                    return Err(Clash(self.both(dependency, edge.dependency)));
                }
            }
            Form::Nominal(individual) => {
                let (home, reason) = self.locate(individual);
                if home != node {
                    let dependency = self.both(dependency, reason);
                    self.merge(node, home, dependency)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Does for `≥ n role.filler` what needs no new node.
    fn await_neighbours(
        &mut self,
        node: NodeId,
        Restriction {
            count,
            role,
            filler,
        }: Restriction,
        dependency: Dependency,
    ) -> Result<(), Clash> {
        if let Form::Nominal(individual) = *self.knowledge.form(filler)
            && count == 1
        {
            let (target, reason) = self.locate(individual);
            let dependency = self.both(dependency, reason);
            return self.add_edge(node, role, target, dependency);
        }
        for &domain in self.knowledge.rules.domain(role) {
            self.add(node, domain, dependency)?;
        }
        self.tableau.agenda.push(node);
        Ok(())
    }

    fn add_everywhere(&mut self, concept: Concept, dependency: Dependency) -> Result<(), Clash> {
        let tableau = &mut *self.tableau;
        if tableau
            .everywhere
            .iter()
            .any(|fact| fact.concept == concept)
        {
            return Ok(());
        }
        tableau.everywhere.push(Everywhere {
            concept,
            dependency,
        });
        for node in (0..tableau.graph.len()).map(NodeId) {
            let entry = &self.tableau.graph[node];
            if entry.is_active() && entry.sort == Sort::Object {
                self.add(node, concept, dependency)?;
            }
        }
        Ok(())
    }

    fn add_universal(&mut self, node: NodeId, universal: Universal) -> Result<(), Clash> {
        self.tableau.graph.edit(node).universals.push(universal);
        for index in 0..self.tableau.graph[node].edges.len() {
            let edge = self.tableau.graph[node].edges[index];
            if self.knowledge.roles.is_sub(edge.role, universal.role)
                && self.tableau.graph[edge.target].is_active()
            {
                let reasons = [universal.dependency, edge.dependency];
                self.add_for(edge.target, universal.carried, reasons)?;
            }
        }
        Ok(())
    }

    pub(super) fn add_edge(
        &mut self,
        source: NodeId,
        role: Role,
        target: NodeId,
        dependency: Dependency,
    ) -> Result<(), Clash> {
        let roles = &self.knowledge.roles;
        let mut conflict = None;
        for edge in self.tableau.graph.edges_between(source, target) {
            if roles.is_sub(edge.role, role) {
                return Ok(());
            }
            if roles.are_disjoint(edge.role, role) {
                conflict = Some(edge.dependency);
            }
        }
        let is_loop = source == target;
        if roles.are_disjoint(role, role) || is_loop && roles.are_disjoint(role, role.inverse()) {
            conflict = Some(Dependency::NONE);
        }
        if let Some(against) = conflict {
            return Err(Clash(self.both(dependency, against)));
        }
        for (from, role, target) in [(source, role, target), (target, role.inverse(), source)] {
            let edge = Edge {
                role,
                target,
                dependency,
            };
            self.add_end(from, edge)?;
        }
        if is_loop {
            for &sup in roles.supers(role) {
                if let Some(has_self) = self.knowledge.concepts.find_self(sup) {
                    self.add(source, has_self, dependency)?;
                }
            }
        }
        Ok(())
    }

    fn add_end(&mut self, node: NodeId, edge: Edge) -> Result<(), Clash> {
        let roles = &self.knowledge.roles;
        let entry = self.tableau.graph.edit(node);
        entry.edges.push(edge);
        // A new edge to the parent can make a twin, though no label changes.
        if entry.state.parent == Some(edge.target) {
            entry.state.twinless_at = UNCHECKED;
        }
        let is_counted = |at_most: &AtMost| roles.is_sub(edge.role, at_most.restriction.role);
        if entry.sort == Sort::Data {
            self.recount(edge.target);
        } else if entry.at_mosts.iter().any(is_counted) {
            self.recount(node);
        }
        for &domain in self.knowledge.rules.domain(edge.role) {
            self.add(node, domain, edge.dependency)?;
        }
        for index in 0..self.tableau.graph[node].universals.len() {
            let universal = self.tableau.graph[node].universals[index];
            if roles.is_sub(edge.role, universal.role) {
                let reasons = [universal.dependency, edge.dependency];
                self.add_for(edge.target, universal.carried, reasons)?;
            }
        }
        Ok(())
    }

    /// Has the number restrictions and the data values of `node` checked again.
    pub(super) fn recount(&mut self, node: NodeId) {
        self.tableau.graph.edit(node).state.is_counted = false;
        self.tableau.agenda.push(node);
    }

    /// The same for the individual that `node` is a data value of, if it is one.
    pub(super) fn recount_owner(&mut self, node: NodeId) {
        let entry = &self.tableau.graph[node];
        if let (Sort::Data, Some(owner)) = (entry.sort, entry.state.parent) {
            self.recount(owner);
        }
    }
}
