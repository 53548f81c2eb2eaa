//! Backtracking over the cyclic core. It keeps every arc consistent, branches on the variable with the
//! fewest values for the failures around it (dom/wdeg), and restarts ever less often with what it has learnt.

use std::collections::VecDeque;

use hence_core::Error;

use super::domain::Domain;
use super::network::Network;
use super::relations::{DomainId, Relations};

/// A variable that was given a value, and how to take that back.
struct Choice {
    variable: usize,
    next_value: u32,
    trail: usize,
    mark: usize,
}

struct Search<'a, 'r> {
    network: &'a Network,
    is_core: &'a [bool],
    domains: &'a mut [DomainId],
    relations: &'a mut Relations<'r>,
    /// The degree of each variable, plus the failures of its constraints.
    weights: Vec<usize>,
    /// The domains that were replaced.
    trail: Vec<(usize, DomainId)>,
    is_queued: Vec<bool>,
}

/// Narrows the domain of each core variable so that its first values are a solution, if there is one.
pub(super) fn solve(
    network: &Network,
    is_core: &[bool],
    domains: &mut [DomainId],
    relations: &mut Relations<'_>,
) -> Result<bool, Error> {
    let core: Vec<_> = (0..network.len())
        .filter(|&variable| is_core[variable])
        .collect();
    if core.len() == 1 {
        return Ok(true);
    }
    let weights = (0..network.len())
        .map(|variable| network.arcs_from(variable).len())
        .collect();
    let is_queued = vec![false; network.len()];
    let mut search = Search {
        network,
        is_core,
        domains,
        relations,
        weights,
        trail: Vec::new(),
        is_queued,
    };
    if !search.propagate(&core, true)? {
        return Ok(false);
    }
    let mut allowed = 100;
    loop {
        if let Some(is_solved) = search.run(&core, allowed)? {
            return Ok(is_solved);
        }
        allowed += allowed / 2;
    }
}

impl Search<'_, '_> {
    /// `None` if it failed `allowed` times first.
    fn run(&mut self, core: &[usize], mut allowed: usize) -> Result<Option<bool>, Error> {
        let (mut choices, start) = (
            Vec::<Choice>::new(),
            (self.trail.len(), self.relations.mark()),
        );
        while let Some(variable) = self.pick(core) {
            choices.push(Choice {
                variable,
                next_value: 0,
                trail: self.trail.len(),
                mark: self.relations.mark(),
            });
            loop {
                let Some(choice) = choices.last_mut() else {
                    return Ok(Some(false));
                };
                self.undo(choice.trail, choice.mark);
                let Some(value) = self
                    .relations
                    .domain(self.domains[choice.variable])
                    .first_from(choice.next_value)
                else {
                    choices.pop();
                    continue;
                };
                choice.next_value = value + 1;
                let single = self.relations.push(Domain::Sparse(vec![value]));
                self.replace(choice.variable, single);
                if self.propagate(&[choice.variable], false)? {
                    break;
                }
                allowed -= 1;
                if allowed == 0 {
                    self.undo(start.0, start.1);
                    return Ok(None);
                }
            }
        }
        Ok(Some(true))
    }

    fn pick(&self, core: &[usize]) -> Option<usize> {
        let open = core.iter().map(|&variable| {
            (
                variable,
                self.relations.domain(self.domains[variable]).len(),
            )
        });
        let best = open
            .filter(|&(_, len)| len > 1)
            .min_by(|a, b| (a.1 * self.weights[b.0]).cmp(&(b.1 * self.weights[a.0])));
        best.map(|(variable, _)| variable)
    }

    fn replace(&mut self, variable: usize, domain: DomainId) {
        self.trail.push((
            variable,
            std::mem::replace(&mut self.domains[variable], domain),
        ));
    }

    fn undo(&mut self, trail: usize, mark: usize) {
        self.trail
            .drain(trail..)
            .rev()
            .for_each(|(variable, domain)| self.domains[variable] = domain);
        self.relations.truncate(mark);
    }

    /// Makes the arcs consistent again after the domains of `changed` shrank. False if one runs empty.
    fn propagate(&mut self, changed: &[usize], is_first: bool) -> Result<bool, Error> {
        let mut queue = VecDeque::from(changed.to_vec());
        changed
            .iter()
            .for_each(|&variable| self.is_queued[variable] = true);
        while let Some(source) = queue.pop_front() {
            self.is_queued[source] = false;
            for arc in self.network.arcs[self.network.arcs_from(source)]
                .iter()
                .filter(|arc| self.is_core[arc.target])
            {
                let revise = if is_first {
                    Relations::revise
                } else {
                    Relations::revise_unshared
                };
                let revised = revise(
                    self.relations,
                    self.domains[arc.target],
                    self.domains[source],
                    arc.relation,
                )?;
                if self.relations.domain(revised).is_empty() {
                    self.weights[source] += 1;
                    self.weights[arc.target] += 1;
                    queue
                        .into_iter()
                        .for_each(|variable| self.is_queued[variable] = false);
                    return Ok(false);
                }
                if revised != self.domains[arc.target] {
                    self.replace(arc.target, revised);
                    // Depth first, a change runs down a long path in one sweep.
                    match std::mem::replace(&mut self.is_queued[arc.target], true) {
                        false if is_first => queue.push_front(arc.target),
                        false => queue.push_back(arc.target),
                        true => {}
                    }
                }
            }
        }
        Ok(true)
    }
}
