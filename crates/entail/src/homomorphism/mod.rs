//! Maps the blank nodes of a pattern into a closure. The problem is NP-complete.
//!
//! No blank node is a predicate, so each constraint is on one variable or two. The solver finds candidates
//! outward from the most selective variable, folds every tree into the node that it hangs from, and
//! searches only the cycles that remain. Nothing recurses on the size of the input.

mod domain;
mod network;
mod pattern;
mod relations;
mod search;

use std::time::Instant;

use hence_core::{Error, Snapshot};
use hence_terms::{Id, Quad};

use self::network::Network;
pub(crate) use self::pattern::Pattern;
use self::pattern::Place;
use self::relations::{DomainId, Relations};

pub(crate) struct Solver<'a> {
    relations: Relations<'a>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(snapshot: &'a Snapshot, deadline: Option<Instant>) -> Self {
        Self {
            relations: Relations::new(snapshot, deadline),
        }
    }

    /// A term for each variable of a connected pattern, if there is such a choice.
    pub(crate) fn solve(&mut self, pattern: &Pattern) -> Result<Option<Vec<(Id, Id)>>, Error> {
        self.relations.check_time()?;
        let holds = |&(subject, predicate, object): &(Place, Id, Place)| match (subject, object) {
            (Place::Term(s), Place::Term(o)) => self
                .relations
                .snapshot
                .contains(Quad::new(Id::NONE, [s, predicate, o])),
            _ => true,
        };
        if !pattern.atoms.iter().all(holds) {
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
        let (branches, core) = network.peel();
        for &(child, arc) in &branches {
            let parent = network.arcs[arc].target;
            domains[parent] = self.relations.revise(
                domains[parent],
                domains[child],
                network.arcs[arc].relation,
            )?;
            if self.relations.domain(domains[parent]).is_empty() {
                return Ok(None);
            }
        }
        if !search::solve(&network, &core, &mut domains, &mut self.relations)? {
            return Ok(None);
        }
        // Each candidate that is left has support in every branch, so any choice can be completed.
        let mut values: Vec<_> = domains
            .iter()
            .map(|&id| self.relations.domain(id).first().unwrap_or(0))
            .collect();
        for &(child, arc) in branches.iter().rev() {
            let arc = &network.arcs[arc];
            values[child] = self
                .relations
                .support(values[arc.target], arc.relation.reversed(), domains[child])
                .unwrap_or(0);
        }
        Ok(Some(
            pattern
                .variables
                .iter()
                .zip(values)
                .map(|(&term, value)| (term, self.relations.term(value)))
                .collect(),
        ))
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
            for arc in network.arcs_from(variable).map(|arc| &network.arcs[arc]) {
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
