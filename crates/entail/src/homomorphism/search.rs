//! Backtracking over the cyclic core. It keeps every arc consistent, branches on the variable with
//! the fewest values for the failures around it (dom/wdeg), and restarts ever less often with what
//! it has learnt.

use std::collections::VecDeque;

use hence_core::Error;

use super::domain::Domain;
use super::network::Network;
use super::relations::{DomainId, Relations};

/// A state of the search that it can go back to.
#[derive(Clone, Copy)]
struct Checkpoint {
    trail: usize,
    mark: usize,
}

/// A variable that was given a value, and how to take that back.
struct Choice {
    variable: usize,
    next_value: u32,
    before: Checkpoint,
}

/// A domain that a variable had.
struct Replaced {
    variable: usize,
    domain: DomainId,
}

/// When the arcs are made consistent.
#[derive(Clone, Copy)]
enum Phase {
    /// Before any choice. Equal domains are shared.
    Initial,
    /// After a choice, which may be taken back.
    AfterChoice,
}

/// How one run between restarts ends.
enum Outcome {
    Solved,
    Unsolvable,
    GaveUp,
}

struct Search<'a, 'r> {
    network: &'a Network,
    is_core: &'a [bool],
    domains: &'a mut [DomainId],
    relations: &'a mut Relations<'r>,
    /// The degree of each variable, plus the failures of its constraints.
    weights: Vec<usize>,
    trail: Vec<Replaced>,
    is_queued: Vec<bool>,
}

/// Narrows the domain of each core variable so that its first values are a solution, if there is
/// one.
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
    let weights = network.degrees();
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
    if !search.propagate(&core, Phase::Initial)? {
        return Ok(false);
    }
    let mut allowed = 100;
    loop {
        match search.run(&core, allowed)? {
            Outcome::Solved => return Ok(true),
            Outcome::Unsolvable => return Ok(false),
            Outcome::GaveUp => allowed += allowed / 2,
        }
    }
}

impl Search<'_, '_> {
    /// Gives up when it has failed `allowed` times.
    fn run(&mut self, core: &[usize], mut allowed: usize) -> Result<Outcome, Error> {
        let start = self.checkpoint();
        let mut choices = Vec::new();
        while let Some(variable) = self.pick(core) {
            choices.push(Choice {
                variable,
                next_value: 0,
                before: self.checkpoint(),
            });
            loop {
                let Some(choice) = choices.last_mut() else {
                    return Ok(Outcome::Unsolvable);
                };
                self.undo(choice.before);
                let Some(value) = self.domain(choice.variable).first_from(choice.next_value) else {
                    choices.pop();
                    continue;
                };
                choice.next_value = value + 1;
                let single = self.relations.push(Domain::Sparse(vec![value]));
                self.replace(choice.variable, single);
                if self.propagate(&[choice.variable], Phase::AfterChoice)? {
                    break;
                }
                allowed -= 1;
                if allowed == 0 {
                    self.undo(start);
                    return Ok(Outcome::GaveUp);
                }
            }
        }
        Ok(Outcome::Solved)
    }

    fn domain(&self, variable: usize) -> &Domain {
        self.relations.domain(self.domains[variable])
    }

    /// The first undecided variable with the fewest values for its weight.
    fn pick(&self, core: &[usize]) -> Option<usize> {
        let (variable, _) = core
            .iter()
            .map(|&variable| (variable, self.domain(variable).len()))
            .filter(|&(_, len)| len > 1)
            .min_by(|&(one, one_len), &(other, other_len)| {
                (one_len * self.weights[other]).cmp(&(other_len * self.weights[one]))
            })?;
        Some(variable)
    }

    fn replace(&mut self, variable: usize, domain: DomainId) {
        self.trail.push(Replaced {
            variable,
            domain: self.domains[variable],
        });
        self.domains[variable] = domain;
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            trail: self.trail.len(),
            mark: self.relations.mark(),
        }
    }

    fn undo(&mut self, checkpoint: Checkpoint) {
        for Replaced { variable, domain } in self.trail.drain(checkpoint.trail..).rev() {
            self.domains[variable] = domain;
        }
        self.relations.truncate(checkpoint.mark);
    }

    /// Makes the arcs consistent again after the domains of `changed` shrank. False if one runs
    /// empty.
    fn propagate(&mut self, changed: &[usize], phase: Phase) -> Result<bool, Error> {
        let mut queue = VecDeque::from(changed.to_vec());
        for &variable in changed {
            self.is_queued[variable] = true;
        }
        while let Some(source) = queue.pop_front() {
            self.is_queued[source] = false;
            for arc in self.network.arcs_from(source) {
                if !self.is_core[arc.target] {
                    continue;
                }
                let sources = self.domains[source];
                let targets = self.domains[arc.target];
                let revised = match phase {
                    Phase::Initial => self.relations.revise(targets, sources, arc.relation)?,
                    Phase::AfterChoice => {
                        self.relations
                            .revise_unshared(targets, sources, arc.relation)?
                    }
                };
                if self.relations.domain(revised).is_empty() {
                    self.weights[source] += 1;
                    self.weights[arc.target] += 1;
                    for variable in queue {
                        self.is_queued[variable] = false;
                    }
                    return Ok(false);
                }
                if revised == targets {
                    continue;
                }
                self.replace(arc.target, revised);
                if !self.is_queued[arc.target] {
                    self.is_queued[arc.target] = true;
                    match phase {
                        // Depth first, a change runs down a long path in one sweep.
                        Phase::Initial => queue.push_front(arc.target),
                        Phase::AfterChoice => queue.push_back(arc.target),
                    }
                }
            }
        }
        Ok(true)
    }
}
