//! Finds a derivation of one triple.
//!
//! It searches backward, breadth first, through the rule instances whose premises are all in the
//! closure. A triple counts as proved only when all premises of one of its instances are, so no
//! proof has a cycle.

use std::collections::VecDeque;

use hence_core::views::Derivation;
use hence_core::{Error, Rule, Shape, Slot, Snapshot};
use hence_terms::vocabulary::TYPE;
use hence_terms::{Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::alike::spellings;
use crate::lemma::Lemmas;

/// A rule that may give a goal.
#[derive(Clone, Copy)]
struct Attempt<'a, 'r> {
    goal: Triple,
    name: &'a str,
    /// For a rule over lists, that for one list.
    rule: &'r Rule,
    shape: Shape,
}

struct Instance {
    conclusion: Quad,
    derivation: Derivation,
    unproved: usize,
}

pub(super) struct Prover<'a> {
    snapshot: &'a Snapshot,
    /// That of the goal at hand.
    graph: Id,
    shapes: Vec<Shape>,
    /// What the checker asserted. It needs its proof like any derived triple.
    lemmas: Option<&'a Lemmas>,
    /// `None` for an asserted or a supplied triple.
    proved: FxHashMap<Quad, Option<Derivation>>,
    /// Whole rows of the closure, for the tests of membership that would each walk a hierarchy.
    rows: FxHashMap<Quad, FxHashSet<Triple>>,
}

#[derive(Default)]
struct Agenda {
    goals: Vec<Quad>,
    /// For each goal, the instances that wait for it.
    waiting: FxHashMap<Quad, Vec<usize>>,
    instances: Vec<Instance>,
    /// How many more instances the current rule may give the current goal.
    room: usize,
    was_cut: bool,
}

impl<'a> Prover<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, lemmas: Option<&'a Lemmas>) -> Self {
        let shapes = snapshot.program().rules.iter().map(Rule::shape).collect();
        Self {
            snapshot,
            graph: Id::NONE,
            shapes,
            lemmas,
            proved: FxHashMap::default(),
            rows: FxHashMap::default(),
        }
    }

    /// How a triple was proved, or `None` if it is asserted or supplied.
    pub(super) fn derivation(&self, proved: Quad) -> Option<&Derivation> {
        self.proved[&proved].as_ref()
    }

    /// A triple can have a million instances of one rule, so it tries a few first, and more if it
    /// must.
    pub(super) fn prove(&mut self, goal: Quad) -> Result<(), Error> {
        let mut width = 16_usize;
        while !self.is_proved(goal) {
            let mut agenda = Agenda::default();
            agenda.goals.push(goal);
            agenda.waiting.insert(goal, Vec::new());
            let mut done = 0;
            while done < agenda.goals.len() && !self.proved.contains_key(&goal) {
                self.check_time()?;
                let next = agenda.goals[done];
                self.graph = next.graph;
                self.expand_by_views(&mut agenda, next, width, &FxHashSet::default())?;
                self.expand(&mut agenda, next.triple(), width);
                done += 1;
                if done == agenda.goals.len() && !agenda.was_cut {
                    self.detour(&mut agenda, width)?;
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

    /// The way that a view gave for a property path may rest on the goal itself. This asks for ways
    /// round all that is unproved, until there are new goals or nothing more gets proved.
    fn detour(&mut self, agenda: &mut Agenda, width: usize) -> Result<(), Error> {
        let goals = agenda.goals.len();
        while agenda.goals.len() == goals && !self.proved.contains_key(&agenda.goals[0]) {
            let proved = self.proved.len();
            let mut unproved = agenda.goals.clone();
            unproved.retain(|goal| !self.proved.contains_key(goal));
            let avoided = unproved.iter().copied().collect();
            for goal in unproved {
                self.check_time()?;
                self.expand_by_views(agenda, goal, width, &avoided)?;
            }
            if self.proved.len() == proved {
                break;
            }
        }
        Ok(())
    }

    fn check_time(&self) -> Result<(), Error> {
        Ok(self.snapshot.settings().deadline.check()?)
    }

    /// Records up to `width` ways in which each view concludes `goal`.
    fn expand_by_views(
        &mut self,
        agenda: &mut Agenda,
        goal: Quad,
        width: usize,
        avoided: &FxHashSet<Quad>,
    ) -> Result<(), Error> {
        if let Some(account) = self
            .snapshot
            .account()
            .filter(|_| self.snapshot.is_concluded(goal))
        {
            let derivations = account.derivations(self.snapshot, goal, width, avoided)?;
            agenda.was_cut |= derivations.len() >= width;
            for derivation in derivations {
                self.record(agenda, goal, derivation);
            }
        }
        Ok(())
    }

    fn has_proof(&self, triple: Triple) -> bool {
        self.proved.contains_key(&Quad::new(self.graph, triple))
    }

    /// Records the lemma for `goal`, and up to `width` instances of each rule that gives it.
    fn expand(&mut self, agenda: &mut Agenda, goal: Triple, width: usize) {
        if let Some(lemma) = self.lemmas.and_then(|lemmas| lemmas.get(&goal)) {
            self.record_by(agenda, goal, lemma.name, lemma.premises.clone());
        }
        // Axioms first: they are the shortest proofs.
        let rules = self.snapshot.program().rules.iter().enumerate();
        let axioms = rules.clone().filter(|(_, rule)| rule.body.is_empty());
        let others = rules.filter(|(_, rule)| !rule.body.is_empty());
        for (number, rule) in axioms.chain(others) {
            for head in &rule.head {
                if matches!(head.0[1], Slot::Term(predicate) if predicate != goal[1]) {
                    continue;
                }
                let mut values = vec![Id::NONE; rule.variables];
                if self.has_proof(goal) || !head.bind(goal, &mut values) {
                    continue;
                }
                agenda.room = width;
                let attempt = Attempt {
                    goal,
                    name: &rule.name,
                    rule,
                    shape: self.shapes[number],
                };
                if rule.list.is_none() {
                    self.join(agenda, attempt, values, (0..rule.body.len()).collect());
                    continue;
                }
                for rule in self.snapshot.for_lists(self.graph, rule, &values) {
                    let mut values = vec![Id::NONE; rule.variables];
                    if rule.head.iter().any(|head| head.bind(goal, &mut values)) {
                        self.join(
                            agenda,
                            Attempt {
                                rule: &rule,
                                ..attempt
                            },
                            values,
                            (0..rule.body.len()).collect(),
                        );
                    }
                }
            }
        }
    }

    fn is_proved(&mut self, quad: Quad) -> bool {
        let is_lemma = self
            .lemmas
            .is_some_and(|lemmas| lemmas.contains_key(&quad.triple()));
        if !is_lemma && !self.proved.contains_key(&quad) && self.snapshot.is_asserted(quad) {
            self.proved.insert(quad, None);
        }
        self.proved.contains_key(&quad)
    }

    /// Matches the `open` atoms of a rule, the most selective first, and records each instance.
    fn join(
        &mut self,
        agenda: &mut Agenda,
        attempt: Attempt<'a, '_>,
        values: Vec<Id>,
        mut open: Vec<usize>,
    ) {
        let Attempt {
            goal,
            name,
            rule,
            shape,
        } = attempt;
        // A long list has many atoms that are only tests, and these take no recursion.
        while let Some(position) = open
            .iter()
            .rposition(|&at| !rule.body[at].fill(&values).contains(&Id::NONE))
        {
            let at = open.remove(position);
            if self
                .matches(shape, at, rule.body[at].fill(&values))
                .all(|triple| triple == goal)
            {
                return;
            }
        }
        if agenda.room == 0 {
            agenda.was_cut = true;
            return;
        }
        let cheapest = (0..open.len()).min_by_key(|&position| {
            let at = open[position];
            cost(shape, at, rule.body[at].fill(&values))
        });
        let Some(position) = cheapest else {
            if self.passes_tests(rule, &values) {
                let premises = rule
                    .body
                    .iter()
                    .map(|atom| self.as_spelled(atom.fill(&values), goal));
                self.record_by(agenda, goal, name, premises.collect());
            }
            return;
        };
        let at = open.remove(position);
        let atom = rule.body[at];
        let spellings = self.snapshot.spellings();
        for triple in self.matches(shape, at, atom.fill(&values)) {
            if agenda.room == 0 {
                agenda.was_cut = true;
                return;
            }
            if self.has_proof(goal) {
                return;
            }
            let mut values = values.clone();
            if triple != goal
                && atom.bind_where(triple, &mut values, |one, other| {
                    spellings.are_alike(one, other)
                })
            {
                self.join(agenda, attempt, values, open.clone());
            }
        }
    }

    fn passes_tests(&self, rule: &Rule, values: &[Id]) -> bool {
        rule.tests
            .iter()
            .all(|test| test.holds(values, self.snapshot.literals()))
    }

    /// The triple of the closure, other than `goal`, that matches `premise` by value.
    fn as_spelled(&self, premise: Triple, goal: Triple) -> Triple {
        match &spellings(self.snapshot, premise)[..] {
            [_] => premise,
            all => all
                .iter()
                .copied()
                .find(|&triple| {
                    triple != goal && self.snapshot.contains(Quad::new(self.graph, triple))
                })
                .unwrap_or(premise),
        }
    }

    /// The triples to try for `pattern`, which is the atom `at` of a rule with this shape.
    fn matches(
        &mut self,
        shape: Shape,
        at: usize,
        pattern: Triple,
    ) -> Box<dyn Iterator<Item = Triple> + 'a> {
        let spellings = spellings(self.snapshot, pattern);
        if spellings.len() > 1 {
            let Self {
                snapshot, graph, ..
            } = *self;
            return Box::new(
                spellings
                    .into_iter()
                    .flat_map(move |pattern| snapshot.matching(graph, pattern)),
            );
        }
        let [subject, predicate, object] = pattern;
        if subject != Id::NONE
            && !is_edge(shape, at)
            && self.snapshot.has_names(self.graph, subject)
        {
            // Each lookup would read all names of the subject, and they share one row.
            if predicate == Id::NONE || !predicate.is_internal() {
                let row = self.row([
                    self.snapshot.leader(self.graph, subject),
                    predicate,
                    Id::NONE,
                ]);
                let fitting = row
                    .iter()
                    .filter(|triple| object == Id::NONE || triple[2] == object);
                return Box::new(
                    Vec::from_iter(
                        fitting.map(|&[_, predicate, object]| [subject, predicate, object]),
                    )
                    .into_iter(),
                );
            }
        }
        if is_edge(shape, at) {
            return Box::new(self.snapshot.edges(self.graph, pattern).into_iter());
        }
        if !pattern.contains(&Id::NONE) {
            if matches!(shape, Shape::Transitivity { path, .. } if path == at) {
                return self.in_row([Id::NONE, predicate, object], pattern);
            }
            if predicate == TYPE {
                return self.in_row([subject, TYPE, Id::NONE], pattern);
            }
        }
        Box::new(self.snapshot.matching(self.graph, pattern))
    }

    fn row(&mut self, row: Triple) -> &FxHashSet<Triple> {
        self.rows
            .entry(Quad::new(self.graph, row))
            .or_insert_with(|| self.snapshot.matching(self.graph, row).collect())
    }

    fn in_row(&mut self, row: Triple, triple: Triple) -> Box<dyn Iterator<Item = Triple>> {
        Box::new(self.row(row).get(&triple).copied().into_iter())
    }

    fn record_by(&mut self, agenda: &mut Agenda, goal: Triple, rule: &str, premises: Vec<Triple>) {
        let quad = |triple| Quad::new(self.graph, triple);
        let derivation = Derivation {
            rule: Some(rule.into()),
            premises: premises.into_iter().map(quad).collect(),
            ..Derivation::default()
        };
        self.record(agenda, quad(goal), derivation);
    }

    /// Adds an instance to the agenda, and its unproved premises as goals.
    fn record(&mut self, agenda: &mut Agenda, conclusion: Quad, derivation: Derivation) {
        agenda.room = agenda.room.saturating_sub(1);
        let number = agenda.instances.len();
        let mut unproved = 0;
        for &premise in &derivation.premises {
            if self.is_proved(premise) {
                continue;
            }
            unproved += 1;
            if !agenda.waiting.contains_key(&premise) {
                agenda.goals.push(premise);
            }
            agenda.waiting.entry(premise).or_default().push(number);
        }
        agenda.instances.push(Instance {
            conclusion,
            derivation,
            unproved,
        });
        if unproved == 0 {
            self.conclude(agenda, number);
        }
    }

    /// Proves the conclusion of an instance whose premises are proved, and all that waited for it.
    fn conclude(&mut self, agenda: &mut Agenda, number: usize) {
        let mut ready = VecDeque::from([number]);
        while let Some(number) = ready.pop_front() {
            let conclusion = agenda.instances[number].conclusion;
            if self.proved.contains_key(&conclusion) {
                continue;
            }
            let derivation = agenda.instances[number].derivation.clone();
            self.proved.insert(conclusion, Some(derivation));
            let Some(waiting) = agenda.waiting.get(&conclusion) else {
                continue;
            };
            for &other in waiting {
                agenda.instances[other].unproved -= 1;
                if agenda.instances[other].unproved == 0 {
                    ready.push_back(other);
                }
            }
        }
    }
}

/// Whether the atom `at` of a rule with this shape needs only the direct edges of a hierarchy.
fn is_edge(shape: Shape, at: usize) -> bool {
    matches!(shape, Shape::Transitivity { edge, .. } | Shape::Inheritance { edge } if edge == at)
}

/// Ranks `pattern`, the atom `at` of a rule with this shape, by how many matches it may have.
fn cost(shape: Shape, at: usize, pattern: Triple) -> u8 {
    let is_bound = pattern.map(|term| term != Id::NONE);
    match is_bound {
        [true, true, true] => 0,
        [true, true, _] | [_, true, true] if is_edge(shape, at) => 1,
        [true, true, _] | [_, true, true] => 2,
        [true, ..] => 3,
        [_, true, _] | [.., true] => 4,
        _ => 5,
    }
}
