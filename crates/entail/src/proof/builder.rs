//! Turns derivations into the steps that a user reads. An internal fact is no step: the triples
//! that it rests on take its place.

use hence_core::{Error, Snapshot};
use hence_terms::vocabulary::{FALSE, OBJECT};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::prover::Prover;
use super::step::{Proof, Reason, Step};
use crate::premise::Premise;

pub(super) struct Builder<'a> {
    snapshot: &'a Snapshot,
    graph: Id,
    premise: Option<&'a Premise>,
    prover: Prover<'a>,
    steps: Vec<Step>,
    numbers: FxHashMap<Triple, usize>,
}

/// Why a triple holds.
struct Grounds {
    /// The name of the rule that gives it, or `None` if it is asserted.
    rule: Option<String>,
    premises: Vec<Triple>,
}

/// A triple is on the stack twice: to find its premises, and with them once they are steps.
enum Task {
    Expand,
    Conclude(Grounds),
}

fn is_step(triple: Triple) -> bool {
    !triple[1].is_internal() || triple[1] == FALSE
}

impl<'a> Builder<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, graph: Id, premise: Option<&'a Premise>) -> Self {
        let prover = Prover::new(snapshot, graph, premise.map(|premise| &premise.lemmas));
        Self {
            snapshot,
            graph,
            premise,
            prover,
            steps: Vec::new(),
            numbers: FxHashMap::default(),
        }
    }

    pub(super) fn finish(self, mut goals: Vec<usize>) -> Proof {
        let mut seen = FxHashSet::default();
        goals.retain(|&goal| seen.insert(goal));
        Proof {
            steps: self.steps,
            goals,
        }
    }

    pub(super) fn add(&mut self, triple: Triple, reason: Reason) -> usize {
        *self.numbers.entry(triple).or_insert_with(|| {
            self.steps.push(Step { triple, reason });
            self.steps.len() - 1
        })
    }

    pub(super) fn has_object(&self, term: Id) -> bool {
        self.steps
            .iter()
            .any(|step| step.reason == Reason::Asserted && step.triple[2] == term)
    }

    /// An asserted triple whose object is `term`, or a triple term with it inside.
    pub(super) fn assertion_of(&self, term: Id) -> Option<Triple> {
        let with = |predicate| {
            self.snapshot
                .matching(self.graph, [Id::NONE, predicate, term])
        };
        let asserted =
            with(Id::NONE).find(|&triple| self.snapshot.is_asserted(Quad::new(self.graph, triple)));
        asserted.or_else(|| with(OBJECT).find_map(|[outer, ..]| self.assertion_of(outer)))
    }

    fn grounds(&mut self, triple: Triple) -> Result<Grounds, Error> {
        self.prover.prove(triple)?;
        if let Some(derivation) = self.prover.derivation(triple) {
            return Ok(Grounds {
                rule: Some(derivation.rule.into()),
                premises: derivation.premises.clone(),
            });
        }
        // A supplied fact about a literal or a triple term rests on a triple that has the term.
        let mut premises = Vec::new();
        if !is_step(triple)
            && !triple[0].is_resource()
            && let Some(assertion) = self.assertion_of(triple[0])
        {
            premises.push(assertion);
        }
        Ok(Grounds {
            rule: None,
            premises,
        })
    }

    /// The steps that `triples` come down to, in order.
    fn visible(&mut self, triples: &[Triple]) -> Result<Vec<Triple>, Error> {
        let mut open: Vec<_> = triples.iter().rev().copied().collect();
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while let Some(triple) = open.pop() {
            if !seen.insert(triple) {
                continue;
            }
            if is_step(triple) {
                found.push(triple);
            } else {
                open.extend(self.grounds(triple)?.premises.into_iter().rev());
            }
        }
        Ok(found)
    }

    /// Adds the steps for `goal`, and returns those that stand for it.
    pub(super) fn prove(&mut self, goal: Triple) -> Result<Vec<usize>, Error> {
        let goals = self.visible(&[goal])?;
        let mut open: Vec<_> = goals
            .iter()
            .rev()
            .map(|&triple| (triple, Task::Expand))
            .collect();
        while let Some((triple, task)) = open.pop() {
            if self.numbers.contains_key(&triple) {
                continue;
            }
            match task {
                Task::Expand => {
                    let mut grounds = self.grounds(triple)?;
                    let premises = self.visible(&grounds.premises)?;
                    grounds.premises.clone_from(&premises);
                    open.push((triple, Task::Conclude(grounds)));
                    for premise in premises.into_iter().rev() {
                        open.push((premise, Task::Expand));
                    }
                }
                Task::Conclude(grounds) => self.conclude(triple, grounds),
            }
        }
        Ok(self.numbers_of(&goals))
    }

    /// Adds the steps for `premises`, and the one by which `rule` gives `goal` from them.
    pub(super) fn prove_by(
        &mut self,
        goal: Triple,
        rule: &str,
        premises: &[Triple],
    ) -> Result<usize, Error> {
        let premises = self.visible(premises)?;
        for &premise in &premises {
            self.prove(premise)?;
        }
        let reason = Reason::Rule(rule.into(), self.numbers_of(&premises));
        Ok(self.add(goal, reason))
    }

    /// Adds the step for a triple whose premises are steps.
    fn conclude(&mut self, triple: Triple, grounds: Grounds) {
        if let Some(rule) = grounds.rule {
            let premises = self.numbers_of(&grounds.premises);
            self.add(triple, Reason::Rule(rule, premises));
            return;
        }
        let written = self
            .premise
            .and_then(|premise| premise.written.get(&triple));
        let asserted = self.add(written.copied().unwrap_or(triple), Reason::Asserted);
        // This adds a step only if the input spells the triple in another way.
        self.add(triple, Reason::Rule("value".into(), vec![asserted]));
    }

    fn numbers_of(&self, triples: &[Triple]) -> Vec<usize> {
        triples.iter().map(|triple| self.numbers[triple]).collect()
    }
}
