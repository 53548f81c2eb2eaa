//! The order of the rules, the choices, and backjumping.

use hence_budget::Exhausted;

use super::dependency::Dependency;
use super::graph::NodeId;
use super::values::Pin;
use super::{Clash, Search, Step, Stop, Tableau, agenda, graph};
use crate::Error;
use crate::concept::Concept;
use crate::data::Value;
use crate::label::Truth;

/// The dependencies are numbered in 32 bits, and one step adds far fewer than are left.
const MOST_DEPENDENCIES: usize = 1 << 30;

/// A statement that is chosen to hold.
#[derive(Clone)]
pub(super) enum Decision {
    Holds { node: NodeId, concept: Concept },
    Equal([NodeId; 2]),
    HasValue { node: NodeId, value: Box<Value> },
}

#[derive(Clone)]
pub(super) struct Choice {
    before: Checkpoint,
    decision: Decision,
}

/// A state of the tableau in which no concept waits for its rules.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    pub(super) graph: graph::Mark,
    agenda: agenda::Mark,
    current: Option<NodeId>,
    dependencies: usize,
    twins: usize,
    pub(super) homes: usize,
    next_wish: usize,
    pub(super) everywhere: usize,
    pins: usize,
    groups: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// The nodes that need a choice stay on the agenda.
    Deduce,
    Choose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    /// No rule applies, and there is no clash.
    Open,
    /// There is a clash whatever is chosen.
    Closed,
    /// There is a clash that rests on a choice of the base.
    ClosedInBase,
}

impl Tableau {
    pub(super) fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint {
            graph: self.graph.mark(),
            agenda: self.agenda.mark(),
            current: self.current,
            dependencies: self.dependencies.len(),
            twins: self.twins.len(),
            homes: self.homes.len(),
            next_wish: self.next_wish,
            everywhere: self.everywhere.len(),
            pins: self.pins.len(),
            groups: self.groups,
        }
    }

    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        self.graph.restore(checkpoint.graph);
        self.agenda.restore(checkpoint.agenda);
        self.current = checkpoint.current;
        self.dependencies.truncate(checkpoint.dependencies);
        self.twins.truncate(checkpoint.twins);
        self.homes.truncate(checkpoint.homes);
        self.next_wish = checkpoint.next_wish;
        self.everywhere.truncate(checkpoint.everywhere);
        self.pins.truncate(checkpoint.pins);
        self.groups = checkpoint.groups;
        self.queue.clear();
    }

    /// The next wish, if it is its turn: those of one node come together, after the work that the
    /// earlier ones have caused, and before any that the base has left.
    fn take_wish(&mut self) -> Option<Decision> {
        while let Some(&wish) = self.wishes.get(self.next_wish) {
            let last = self.next_wish.checked_sub(1).map(|last| self.wishes[last]);
            let is_busy = self.current.is_some() || self.agenda.has_newer(self.base.agenda);
            if is_busy && last.is_some_and(|last| last.node != wish.node) {
                return None;
            }
            self.next_wish += 1;
            let node = self.graph.resolve(wish.node);
            // The choices that the wish may run into are best made next.
            self.agenda.push(node);
            let concept = wish.concept;
            if self.graph[node].label.truth(concept) == Truth::Open && concept != Concept::TOP {
                return Some(Decision::Holds { node, concept });
            }
        }
        None
    }
}

impl Search<'_> {
    pub(super) fn run(&mut self, mode: Mode) -> Result<End, Error> {
        let mut postponed = Vec::new();
        loop {
            match self.step(mode, &mut postponed) {
                Ok(true) => {}
                Ok(false) => break,
                Err(Stop::Error(error)) => return Err(error),
                Err(Stop::Clash(clash)) => {
                    if let Err(end) = self.backjump(clash) {
                        return Ok(end);
                    }
                }
            }
        }
        for node in postponed {
            self.tableau.agenda.push(node);
        }
        Ok(End::Open)
    }

    /// Counts `steps` of work.
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Error> {
        if self.tableau.dependencies.len() > MOST_DEPENDENCIES {
            return Err(Exhausted::Limit("the search for a model grew too large").into());
        }
        Ok(self.meter.count(steps)?)
    }

    /// Applies the next rule. False if there is none.
    fn step(&mut self, mode: Mode, postponed: &mut Vec<NodeId>) -> Result<bool, Stop> {
        self.spend(8)?;
        self.propagate()?;
        if let Some(decision) = self.tableau.take_wish() {
            self.decide(decision)?;
            return Ok(true);
        }
        let Some(node) = self.tableau.current.or_else(|| self.tableau.agenda.pop()) else {
            return self.finish(mode);
        };
        self.tableau.current = Some(node);
        if self.tableau.graph[node].is_active() {
            for rule in [Self::count, Self::choose_disjunct, Self::generate] {
                match rule(self, node)? {
                    Step::Done => continue,
                    Step::Decide(_) if mode == Mode::Deduce => {
                        postponed.push(node);
                        continue;
                    }
                    Step::Decide(decision) => self.decide(decision)?,
                    Step::Changed => {}
                }
                return Ok(true);
            }
        }
        self.tableau.current = None;
        Ok(true)
    }

    /// Applies the rules that look at the whole graph. False if they have nothing to do.
    fn finish(&mut self, mode: Mode) -> Result<bool, Stop> {
        if mode == Mode::Deduce {
            return Ok(false);
        }
        match self.apply_keys()? {
            Step::Done => return Ok(self.wake()?),
            Step::Decide(decision) => self.decide(decision)?,
            Step::Changed => {}
        }
        Ok(true)
    }

    fn decide(&mut self, decision: Decision) -> Result<(), Clash> {
        let tableau = &mut *self.tableau;
        debug_assert!(tableau.queue.is_empty());
        let level = tableau.choices.len() as u32;
        let choice = Choice {
            before: tableau.checkpoint(),
            decision: decision.clone(),
        };
        tableau.choices.push(choice);
        let dependency = tableau.dependencies.of_choice(level);
        match decision {
            Decision::Holds { node, concept } => self.add(node, concept, dependency),
            Decision::Equal([first, second]) => self.merge(first, second, dependency),
            Decision::HasValue { node, value } => {
                self.pin(Pin {
                    node,
                    value: *value,
                    holds: true,
                    dependency,
                });
                Ok(())
            }
        }
    }

    fn refute(&mut self, decision: Decision, dependency: Dependency) -> Result<(), Clash> {
        match decision {
            Decision::Holds { node, concept } => {
                let failures = self.tableau.failures.entry(concept).or_default();
                *failures = failures.saturating_add(1);
                return self.add(node, !concept, dependency);
            }
            Decision::Equal(nodes) => {
                self.tableau.separate(&nodes, dependency);
                self.recount_owner(nodes[0]);
            }
            Decision::HasValue { node, value } => self.pin(Pin {
                node,
                value: *value,
                holds: false,
                dependency,
            }),
        }
        Ok(())
    }

    /// Goes back to the last choice that a clash rests on, and takes its other side.
    fn backjump(&mut self, mut clash: Clash) -> Result<(), End> {
        loop {
            let tableau = &mut *self.tableau;
            let mut levels = tableau.dependencies.levels(clash.0);
            let level = levels.pop().ok_or(End::Closed)? as usize;
            if level < tableau.floor {
                return Err(End::ClosedInBase);
            }
            tableau.choices.truncate(level + 1);
            let choice = tableau.choices.swap_remove(level);
            tableau.restore(choice.before);
            let dependency = tableau.dependencies.of_choices(&levels);
            match self.refute(choice.decision, dependency) {
                Ok(()) => return Ok(()),
                Err(next) => clash = next,
            }
        }
    }
}
