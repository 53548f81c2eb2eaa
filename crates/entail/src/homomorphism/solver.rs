//! The steps from a pattern to its solution.

use hence_budget::Deadline;
use hence_core::{Error, Snapshot};
use hence_terms::{Id, Quad};

use super::network::{Branch, Network, Peeled};
use super::pattern::{Pattern, Place};
use super::relations::{DomainId, Relations};
use super::search;

pub(crate) struct Solver<'a> {
    relations: Relations<'a>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(snapshot: &'a Snapshot, deadline: Deadline) -> Self {
        Self {
            relations: Relations::new(snapshot, deadline),
        }
    }

    /// A term for each variable of a connected pattern, if there is such a choice.
    pub(crate) fn solve(&mut self, pattern: &Pattern) -> Result<Option<Vec<(Id, Id)>>, Error> {
        self.relations.check_time()?;
        if !self.ground_atoms_hold(pattern) {
            return Ok(None);
        }
        if pattern.variables.is_empty() {
            return Ok(Some(Vec::new()));
        }
        self.relations.forget_domains();
        let network = Network::new(pattern, &mut self.relations);
        let Some(mut domains) = self.candidates(&network)? else {
            return Ok(None);
        };
        let Peeled { branches, is_core } = network.peel();
        if !self.fold(&branches, &mut domains)?
            || !search::solve(&network, &is_core, &mut domains, &mut self.relations)?
        {
            return Ok(None);
        }
        let terms = self.choose(&branches, &domains);
        Ok(Some(pattern.variables.iter().copied().zip(terms).collect()))
    }

    fn ground_atoms_hold(&self, pattern: &Pattern) -> bool {
        let snapshot = self.relations.snapshot;
        pattern
            .atoms
            .iter()
            .all(|atom| match (atom.subject, atom.object) {
                (Place::Term(subject), Place::Term(object)) => {
                    snapshot.contains(Quad::new(Id::NONE, [subject, atom.predicate, object]))
                }
                _ => true,
            })
    }

    /// Leaves each parent the candidates that its children support. False if one runs empty.
    fn fold(&mut self, branches: &[Branch], domains: &mut [DomainId]) -> Result<bool, Error> {
        for &Branch {
            child,
            parent,
            relation,
        } in branches
        {
            domains[parent] = self
                .relations
                .revise(domains[parent], domains[child], relation)?;
            if self.relations.domain(domains[parent]).is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A term for each variable, from the core outward. Each candidate that is left has support in
    /// every branch, so any choice can be completed.
    fn choose(&mut self, branches: &[Branch], domains: &[DomainId]) -> Vec<Id> {
        let mut values: Vec<_> = domains
            .iter()
            .map(|&id| self.relations.domain(id).first().unwrap_or(0))
            .collect();
        for branch in branches.iter().rev() {
            let down = branch.relation.reversed();
            let support =
                self.relations
                    .support(values[branch.parent], down, domains[branch.child]);
            values[branch.child] = support.unwrap_or(0);
        }
        values
            .into_iter()
            .map(|value| self.relations.term(value))
            .collect()
    }

    /// A first domain for each variable, or `None` if one is empty.
    fn candidates(&mut self, network: &Network) -> Result<Option<Vec<DomainId>>, Error> {
        let (root, start) = network.root(&mut self.relations);
        let mut domains = vec![None; network.len()];
        let mut open = vec![(root, start)];
        domains[root] = Some(start);
        while let Some((variable, mut domain)) = open.pop() {
            for &filter in &network.filters[variable] {
                domain = self.relations.filter(domain, filter)?;
            }
            if self.relations.domain(domain).is_empty() {
                return Ok(None);
            }
            domains[variable] = Some(domain);
            for arc in network.arcs_from(variable) {
                if domains[arc.target].is_none() {
                    let image = self.relations.image(domain, arc.relation)?;
                    domains[arc.target] = Some(image);
                    open.push((arc.target, image));
                }
            }
        }
        Ok(domains.into_iter().collect())
    }
}
