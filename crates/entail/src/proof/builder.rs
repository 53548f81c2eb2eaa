//! Turns derivations into the steps that a user reads. An internal fact is no step: the triples
//! that it rests on take its place.

use hence_core::views::Derivation;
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
    numbers: FxHashMap<Quad, usize>,
}

/// A triple is on the stack twice: to find its premises, and with them once they are steps.
enum Task {
    Expand,
    Conclude(Derivation),
}

fn is_shown(quad: Quad) -> bool {
    !quad.predicate.is_internal() || quad.predicate == FALSE
}

impl<'a> Builder<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, graph: Id, premise: Option<&'a Premise>) -> Self {
        let prover = Prover::new(snapshot, premise.map(|premise| &premise.lemmas));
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
        let quad = Quad::new(self.graph, triple);
        self.add_step(quad, reason, Derivation::default())
    }

    /// Adds a step for `quad`, unless it has one. `derivation` has what a view adds to the reason.
    fn add_step(&mut self, quad: Quad, reason: Reason, derivation: Derivation) -> usize {
        let account = self.snapshot.account();
        let visible = |graph| account.map_or(graph, |account| account.original(graph));
        let graph = Some(visible(quad.graph))
            .filter(|&graph| graph.is_resource() && graph != visible(self.graph));
        *self.numbers.entry(quad).or_insert_with(|| {
            self.steps.push(Step {
                triple: quad.triple(),
                reason,
                graph,
                absent: derivation.absent,
                aggregated: derivation.aggregated,
            });
            self.steps.len() - 1
        })
    }

    /// Adds the steps of a proof in the closure that the views ran on, and returns that of its goal.
    fn graft(&mut self, proof: Proof) -> Option<usize> {
        let mut numbers = Vec::new();
        for mut step in proof.steps {
            if let Reason::Rule(_, premises) = &mut step.reason {
                for premise in premises {
                    *premise = numbers[*premise];
                }
            }
            let quad = Quad::new(step.graph.unwrap_or(self.graph), step.triple);
            numbers.push(*self.numbers.entry(quad).or_insert_with(|| {
                self.steps.push(step);
                self.steps.len() - 1
            }));
        }
        proof.goals.first().map(|&goal| numbers[goal])
    }

    pub(super) fn has_object(&self, term: Id) -> bool {
        self.steps
            .iter()
            .any(|step| step.reason == Reason::Asserted && step.triple[2] == term)
    }

    /// An asserted triple whose object is `term`, or a triple term with it inside.
    pub(super) fn assertion_of(&self, term: Id) -> Option<Triple> {
        self.given_with(self.graph, term).map(Quad::triple)
    }

    /// The same in any graph.
    fn given_with(&self, graph: Id, term: Id) -> Option<Quad> {
        let with = |predicate| {
            let triples = self.snapshot.matching(graph, [Id::NONE, predicate, term]);
            triples.map(move |triple| Quad::new(graph, triple))
        };
        let asserted = with(Id::NONE).find(|&quad| self.snapshot.is_asserted(quad));
        asserted.or_else(|| with(OBJECT).find_map(|outer| self.given_with(graph, outer.subject)))
    }

    /// Why `quad` holds. Without a rule it is asserted, or stands for its premises.
    fn grounds(&mut self, quad: Quad) -> Result<Derivation, Error> {
        self.prover.prove(quad)?;
        if let Some(derivation) = self.prover.derivation(quad) {
            return Ok(derivation.clone());
        }
        // A supplied fact about a literal or a triple term rests on a triple that has the term.
        let mut grounds = Derivation::default();
        if !is_shown(quad) && !quad.subject.is_resource() {
            grounds
                .premises
                .extend(self.given_with(quad.graph, quad.subject));
        }
        Ok(grounds)
    }

    /// Whether `quad` is in a hidden graph just because another graph asserts it.
    fn is_copy(&mut self, quad: Quad) -> Result<bool, Error> {
        if !self.snapshot.is_concluded(quad) {
            return Ok(false);
        }
        let grounds = self.grounds(quad)?;
        Ok(grounds.rule.is_none() && !grounds.premises.is_empty())
    }

    /// The steps that `quads` come down to, in order.
    fn visible(&mut self, quads: &[Quad]) -> Result<Vec<Quad>, Error> {
        let mut open: Vec<_> = quads.iter().rev().copied().collect();
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while let Some(quad) = open.pop() {
            if !seen.insert(quad) {
                continue;
            }
            if is_shown(quad) && !self.is_copy(quad)? {
                found.push(quad);
            } else {
                open.extend(self.grounds(quad)?.premises.into_iter().rev());
            }
        }
        Ok(found)
    }

    /// Adds the steps for `goal`, and returns those that stand for it.
    pub(super) fn prove(&mut self, goal: Triple) -> Result<Vec<usize>, Error> {
        let goals = self.visible(&[Quad::new(self.graph, goal)])?;
        let mut open: Vec<_> = goals
            .iter()
            .rev()
            .map(|&quad| (quad, Task::Expand))
            .collect();
        while let Some((quad, task)) = open.pop() {
            if self.numbers.contains_key(&quad) {
                continue;
            }
            match task {
                Task::Expand => {
                    let mut grounds = self.grounds(quad)?;
                    let premises = self.visible(&grounds.premises)?;
                    grounds.premises.clone_from(&premises);
                    open.push((quad, Task::Conclude(grounds)));
                    for premise in premises.into_iter().rev() {
                        open.push((premise, Task::Expand));
                    }
                }
                Task::Conclude(grounds) => self.conclude(quad, grounds)?,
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
        let premises = premises.iter().map(|&triple| Quad::new(self.graph, triple));
        let premises = self.visible(&Vec::from_iter(premises))?;
        for premise in &premises {
            self.prove(premise.triple())?;
        }
        let reason = Reason::Rule(rule.into(), self.numbers_of(&premises));
        Ok(self.add(goal, reason))
    }

    /// Adds the step for a quad whose premises are steps.
    fn conclude(&mut self, quad: Quad, mut grounds: Derivation) -> Result<(), Error> {
        if let Some(rule) = grounds.rule.take() {
            let premises = self.numbers_of(&grounds.premises);
            self.add_step(quad, Reason::Rule(rule, premises), grounds);
            return Ok(());
        }
        let written = self
            .premise
            .and_then(|premise| premise.written.get(&quad.triple()));
        let written = Quad::new(quad.graph, written.copied().unwrap_or(quad.triple()));
        let ruled = self.premise.and_then(|premise| premise.ruled.as_ref());
        let proof = ruled
            .map(|ruled| ruled.prove(written.triple()))
            .transpose()?
            .flatten();
        let given = match proof.and_then(|proof| self.graft(proof)) {
            Some(concluded) => concluded,
            None => self.add_step(written, Reason::Asserted, Derivation::default()),
        };
        // This adds a step only if the input spells the triple in another way.
        self.add_step(quad, Reason::Rule("value".into(), vec![given]), grounds);
        Ok(())
    }

    fn numbers_of(&self, quads: &[Quad]) -> Vec<usize> {
        quads.iter().map(|quad| self.numbers[quad]).collect()
    }
}
