//! Turns derivations into the steps that a user reads. An internal fact is no step: the triples that it
//! rests on take its place.

use hence_core::{Error, Snapshot};
use hence_terms::vocabulary::{FALSE, OBJECT};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::prover::Prover;
use super::{Proof, Reason, Step};
use crate::Premise;

pub(super) struct Builder<'a> {
    snapshot: &'a Snapshot,
    graph: Id,
    premise: Option<&'a Premise>,
    prover: Prover<'a>,
    steps: Vec<Step>,
    numbers: FxHashMap<Triple, usize>,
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

    /// The name of the rule that gives `triple`, or `None` if it is asserted, and its premises.
    fn derivation(&mut self, triple: Triple) -> Result<(Option<String>, Vec<Triple>), Error> {
        self.prover.prove(triple)?;
        Ok(match &self.prover.proved[&triple] {
            Some((rule, premises)) => (Some((*rule).into()), premises.clone()),
            None if is_step(triple) || triple[0].is_resource() => (None, Vec::new()),
            None => (None, self.assertion_of(triple[0]).into_iter().collect()),
        })
    }

    /// The steps that `triples` come down to, in order.
    fn visible(&mut self, triples: &[Triple]) -> Result<Vec<Triple>, Error> {
        let (mut open, mut seen, mut found) = (
            Vec::from_iter(triples.iter().rev().copied()),
            FxHashSet::default(),
            Vec::new(),
        );
        while let Some(triple) = open.pop() {
            match seen.insert(triple) {
                true if is_step(triple) => found.push(triple),
                true => open.extend(self.derivation(triple)?.1.into_iter().rev()),
                false => {}
            }
        }
        Ok(found)
    }

    /// Adds the steps for `goal`, and returns those that stand for it.
    pub(super) fn prove(&mut self, goal: Triple) -> Result<Vec<usize>, Error> {
        let goals = self.visible(&[goal])?;
        // A triple is on the stack twice: to find its premises, and with them once they are steps.
        let mut open: Vec<_> = goals.iter().rev().map(|&triple| (triple, None)).collect();
        while let Some((triple, known)) = open.pop() {
            match known {
                _ if self.numbers.contains_key(&triple) => {}
                None => {
                    let (rule, premises) = self.derivation(triple)?;
                    let premises = self.visible(&premises)?;
                    open.push((triple, Some((rule, premises.clone()))));
                    open.extend(premises.into_iter().rev().map(|premise| (premise, None)));
                }
                Some((Some(rule), premises)) => {
                    let premises = premises
                        .iter()
                        .map(|premise| self.numbers[premise])
                        .collect();
                    self.add(triple, Reason::Rule(rule, premises));
                }
                Some((None, _)) => {
                    let written = self
                        .premise
                        .and_then(|premise| premise.written.get(&triple));
                    let asserted = self.add(written.copied().unwrap_or(triple), Reason::Asserted);
                    self.add(triple, Reason::Rule("value".into(), vec![asserted]));
                }
            }
        }
        Ok(goals.iter().map(|goal| self.numbers[goal]).collect())
    }
}
