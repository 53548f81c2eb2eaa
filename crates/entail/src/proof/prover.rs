//! Finds a derivation of one triple.
//!
//! It searches backward, breadth first, through the rule instances whose premises are all in the closure.
//! A triple counts as proved only when all premises of one of its instances are, so no proof has a cycle.

use std::time::Instant;

use hence_core::{Atom, Error, Rule, Shape, Snapshot};
use hence_terms::vocabulary::TYPE;
use hence_terms::{Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::premise::Lemma;

/// A rule's name and the premises of one of its instances.
pub(super) type Derivation<'a> = (&'a str, Vec<Triple>);

struct Instance<'a> {
    conclusion: Triple,
    derivation: Derivation<'a>,
    unproved: usize,
}

pub(super) struct Prover<'a> {
    snapshot: &'a Snapshot,
    graph: Id,
    shapes: Vec<Shape>,
    /// What the checker asserted. It needs its proof like any derived triple.
    lemmas: Option<&'a FxHashMap<Triple, Lemma>>,
    /// `None` for an asserted or a supplied triple.
    pub(super) proved: FxHashMap<Triple, Option<Derivation<'a>>>,
    /// Whole rows of the closure, for the tests of membership that would each walk a hierarchy.
    rows: FxHashMap<Triple, FxHashSet<Triple>>,
}

#[derive(Default)]
struct Agenda<'a> {
    goals: Vec<Triple>,
    /// For each goal, the instances that wait for it.
    waiting: FxHashMap<Triple, Vec<usize>>,
    instances: Vec<Instance<'a>>,
    /// How many more instances the current rule may give the current goal.
    room: usize,
    was_cut: bool,
}

impl<'a> Prover<'a> {
    pub(super) fn new(
        snapshot: &'a Snapshot,
        graph: Id,
        lemmas: Option<&'a FxHashMap<Triple, Lemma>>,
    ) -> Self {
        let shapes = snapshot.program().rules.iter().map(Rule::shape).collect();
        Self {
            snapshot,
            graph,
            shapes,
            lemmas,
            proved: FxHashMap::default(),
            rows: FxHashMap::default(),
        }
    }

    /// A triple can have a million instances of one rule, so it tries a few first, and more if it must.
    pub(super) fn prove(&mut self, goal: Triple) -> Result<(), Error> {
        let (rules, deadline) = (
            &self.snapshot.program().rules,
            self.snapshot.settings().deadline,
        );
        let mut width = 16_usize;
        while !self.is_proved(goal) {
            let mut agenda = Agenda {
                goals: vec![goal],
                ..Agenda::default()
            };
            agenda.waiting.insert(goal, Vec::new());
            let mut done = 0;
            while let Some(&next) = agenda
                .goals
                .get(done)
                .filter(|_| !self.proved.contains_key(&goal))
            {
                if deadline.is_some_and(|deadline| Instant::now() > deadline) {
                    return Err(Error::Timeout);
                }
                done += 1;
                if let Some((name, premises)) = self.lemmas.and_then(|lemmas| lemmas.get(&next)) {
                    self.record(&mut agenda, next, (name, premises.clone()));
                }
                // Axioms first: they are the shortest proofs.
                let axioms = rules
                    .iter()
                    .enumerate()
                    .filter(|(_, rule)| rule.body.is_empty());
                for (number, rule) in axioms.chain(
                    rules
                        .iter()
                        .enumerate()
                        .filter(|(_, rule)| !rule.body.is_empty()),
                ) {
                    for head in &rule.head {
                        let is_other = matches!(head.0[1], hence_core::Slot::Term(predicate) if predicate != next[1]);
                        let mut values = if is_other {
                            continue;
                        } else {
                            vec![Id::NONE; rule.variables]
                        };
                        if !self.proved.contains_key(&next) && head.bind(next, &mut values) {
                            agenda.room = width;
                            self.join(
                                &mut agenda,
                                (next, number),
                                values,
                                (0..rule.body.len()).collect(),
                            );
                        }
                    }
                }
            }
            if !self.proved.contains_key(&goal) && !agenda.was_cut {
                return Err(Error::Stopped(
                    "a triple of the closure has no proof; please report this".into(),
                ));
            }
            width = width.saturating_mul(16);
        }
        Ok(())
    }

    fn is_proved(&mut self, triple: Triple) -> bool {
        let is_lemma = self
            .lemmas
            .is_some_and(|lemmas| lemmas.contains_key(&triple));
        if !is_lemma
            && !self.proved.contains_key(&triple)
            && self.snapshot.is_asserted(Quad::new(self.graph, triple))
        {
            self.proved.insert(triple, None);
        }
        self.proved.contains_key(&triple)
    }

    /// Matches the `open` atoms of a rule, the most selective first, and records each instance.
    fn join(
        &mut self,
        agenda: &mut Agenda<'a>,
        (goal, number): (Triple, usize),
        values: Vec<Id>,
        mut open: Vec<usize>,
    ) {
        let (snapshot, shape) = (self.snapshot, self.shapes[number]);
        let rule = &snapshot.program().rules[number];
        let is_edge = |at| matches!(shape, Shape::Transitivity(edge, _) | Shape::Inheritance(edge) if edge == at);
        let cost = |at: usize| match rule.body[at].fill(&values).map(|term| term != Id::NONE) {
            [true, true, true] => 0,
            [true, true, _] | [_, true, true] if is_edge(at) => 1,
            [true, true, _] | [_, true, true] => 2,
            [true, ..] => 3,
            [_, true, _] | [.., true] => 4,
            _ => 5,
        };
        let Some(position) = (0..open.len()).min_by_key(|&position| cost(open[position])) else {
            let program = snapshot.program();
            if rule
                .tests
                .iter()
                .all(|test| test.holds(&values, snapshot.dictionary(), program.recognized))
            {
                self.record(
                    agenda,
                    goal,
                    (
                        &rule.name,
                        rule.body.iter().map(|atom| atom.fill(&values)).collect(),
                    ),
                );
            }
            return;
        };
        let at = open.remove(position);
        let (atom, pattern): (Atom, _) = (rule.body[at], rule.body[at].fill(&values));
        let matches: Box<dyn Iterator<Item = Triple>> = match shape {
            _ if is_edge(at) => Box::new(snapshot.edges(self.graph, pattern).into_iter()),
            _ if pattern.contains(&Id::NONE) => Box::new(snapshot.matching(self.graph, pattern)),
            Shape::Transitivity(_, path) if path == at => {
                self.in_row([Id::NONE, pattern[1], pattern[2]], pattern)
            }
            _ if pattern[1] == TYPE => self.in_row([pattern[0], TYPE, Id::NONE], pattern),
            _ => Box::new(snapshot.matching(self.graph, pattern)),
        };
        for triple in matches {
            agenda.was_cut |= agenda.room == 0;
            if agenda.room == 0 || self.proved.contains_key(&goal) {
                return;
            }
            let mut values = values.clone();
            if triple != goal && atom.bind(triple, &mut values) {
                self.join(agenda, (goal, number), values, open.clone());
            }
        }
    }

    fn in_row(&mut self, row: Triple, triple: Triple) -> Box<dyn Iterator<Item = Triple>> {
        let row = self
            .rows
            .entry(row)
            .or_insert_with(|| self.snapshot.matching(self.graph, row).collect());
        Box::new(row.get(&triple).copied().into_iter())
    }

    fn record(&mut self, agenda: &mut Agenda<'a>, conclusion: Triple, derivation: Derivation<'a>) {
        agenda.room = agenda.room.saturating_sub(1);
        let (number, mut unproved) = (agenda.instances.len(), 0);
        for &premise in derivation
            .1
            .iter()
            .filter(|&&premise| !self.is_proved(premise))
        {
            unproved += 1;
            agenda
                .goals
                .extend((!agenda.waiting.contains_key(&premise)).then_some(premise));
            agenda.waiting.entry(premise).or_default().push(number);
        }
        agenda.instances.push(Instance {
            conclusion,
            derivation,
            unproved,
        });
        let mut ready = std::collections::VecDeque::from_iter((unproved == 0).then_some(number));
        while let Some(number) = ready.pop_front() {
            let Instance {
                conclusion,
                derivation,
                ..
            } = &agenda.instances[number];
            if !self.proved.contains_key(conclusion) {
                self.proved.insert(*conclusion, Some(derivation.clone()));
                for &waiting in agenda.waiting.get(conclusion).into_iter().flatten() {
                    agenda.instances[waiting].unproved -= 1;
                    ready.extend((agenda.instances[waiting].unproved == 0).then_some(waiting));
                }
            }
        }
    }
}
