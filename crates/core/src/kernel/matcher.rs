//! What happens when a fact meets a step.

use std::cell::RefCell;
use std::sync::Arc;

use hence_terms::vocabulary::resolve;
use hence_terms::{Dictionary, Id, Quad, Triple};
use rustc_hash::FxHashSet;
use smallvec::smallvec;

use super::common::{Common, masks};
use super::records::{Action, Fact, Key, Partial, Request, key, part};
use crate::rules::{Access, Atom, Need, Plan, Role, Slot, Step};

pub(super) enum Outcome {
    Derived(Fact),
    Waiting(Id, Partial),
    Indexed([bool; 3], Fact),
}

pub(super) struct Matcher {
    pub(super) plan: Arc<Plan>,
    pub(super) common: Arc<Common>,
    /// The dictionary of the current round, if a comparison reads literals.
    pub(super) dictionary: RefCell<Dictionary>,
}

impl Matcher {
    /// `facts` must be closed under the rules, and this matcher has nothing in common yet.
    pub(super) fn common(&self, facts: &[Fact]) -> Common {
        let mut common = Common {
            facts: facts.iter().copied().collect(),
            ..Common::default()
        };
        let mut open = Vec::new();
        for &fact in facts {
            masks().for_each(|mask| {
                common
                    .by_pattern
                    .entry(key(mask, fact).1)
                    .or_default()
                    .push(fact)
            });
            self.start(fact, &mut |outcome| open.push(outcome));
        }
        let mut seen = FxHashSet::default();
        while let Some(outcome) = open.pop() {
            let Outcome::Waiting(_, partial) = outcome else {
                continue;
            };
            if self.request(Id::NONE, &partial).is_some() && seen.insert(partial.clone()) {
                let pattern = self.pattern(&partial);
                for fact in common.matching(Id::NONE, pattern) {
                    self.meet(&partial, fact, &mut |outcome| open.push(outcome));
                }
                common.waiting.entry(pattern).or_default().push(partial);
            }
        }
        let is_known = |mask: &_| {
            common
                .waiting
                .keys()
                .any(|pattern| pattern.map(|t| t != Id::NONE) == *mask)
        };
        common.masks = masks().filter(is_known).collect();
        common
    }

    /// Lets `fact` meet the first step of each rule, and the matches that all graphs have in common.
    pub(super) fn start(&self, fact: Fact, emit: &mut impl FnMut(Outcome)) {
        for pattern in Role::of(fact.quad().triple()).patterns() {
            for &step in self.plan.starts.get(&pattern).into_iter().flatten() {
                match &self.plan.steps[step] {
                    linear if linear.is_linear => self.meet_linear(linear, &[], fact, emit),
                    other => {
                        let values = smallvec![Id::NONE; other.variables];
                        self.bind(
                            Partial {
                                step: step as u32,
                                values,
                            },
                            fact,
                            emit,
                        );
                    }
                }
            }
        }
        self.common
            .waiting_for(fact)
            .for_each(|partial| self.meet(partial, fact, emit));
    }

    pub(super) fn act(&self, action: &Action, fact: Fact, emit: &mut impl FnMut(Outcome)) {
        match action {
            Action::Meet(partial) => self.meet(partial, fact, emit),
            Action::Index(_, Need::Edges) if fact.is_indirect() => {}
            Action::Index(_, Need::Descending) if fact.quad().subject < fact.quad().object => {}
            Action::Index(positions, _) if !fact.is_witness() => {
                emit(Outcome::Indexed(*positions, fact))
            }
            Action::IndexPart(positions, own)
                if part(key(*positions, fact).1) == *own && !fact.is_witness() =>
            {
                emit(Outcome::Indexed(*positions, fact));
            }
            Action::Index(..) | Action::IndexPart(..) => {}
        }
    }

    /// `fact` must have a role that the step of `partial` asks for.
    #[inline]
    pub(super) fn meet(&self, partial: &Partial, fact: Fact, emit: &mut impl FnMut(Outcome)) {
        match self.step(partial) {
            step if step.is_linear => self.meet_linear(step, &partial.values, fact, emit),
            _ => self.bind(partial.clone(), fact, emit),
        }
    }

    /// The role alone decides that `fact` matches, so there is nothing to bind.
    #[inline]
    fn meet_linear(&self, step: &Step, values: &[Id], fact: Fact, emit: &mut impl FnMut(Outcome)) {
        let triple = fact.quad().triple();
        if step.need == Need::Edges && fact.is_indirect() || !step.atom.admits(triple[1]) {
            return;
        }
        let term = |slot: Slot| match slot {
            Slot::Term(term) => resolve(term, triple),
            _ => slot.value(values),
        };
        self.derive(step, term, fact, emit);
    }

    /// The step of `partial` must not be linear. A keyed one never is.
    pub(super) fn bind(&self, mut partial: Partial, fact: Fact, emit: &mut impl FnMut(Outcome)) {
        let (step, quad) = (self.step(&partial), fact.quad());
        let values = &mut partial.values[..];
        // Two witnesses do not stand for triples about the same node, so only a linear step sees them.
        let is_hidden = step.need == Need::Edges && fact.is_indirect() || fact.is_witness();
        if is_hidden || !step.atom.bind(quad.triple(), values) {
            return;
        }
        if !step
            .tests
            .iter()
            .all(|test| test.holds(values, &self.dictionary.borrow(), self.plan.recognized))
        {
            return;
        }
        if step.head.is_empty() {
            step.dead
                .iter()
                .for_each(|&number| values[number] = Id::NONE);
            partial.step += 1;
            if !self.common.is_empty() {
                for fact in self.common.matching(quad.graph, self.pattern(&partial)) {
                    self.meet(&partial, fact, emit);
                }
            }
            return emit(Outcome::Waiting(quad.graph, partial));
        }
        self.derive(step, |slot| slot.value(values), fact, emit);
    }

    /// Emits the head of a rule whose last step `fact` has matched.
    #[inline]
    fn derive(
        &self,
        step: &Step,
        term: impl Fn(Slot) -> Id,
        fact: Fact,
        emit: &mut impl FnMut(Outcome),
    ) {
        let quad = fact.quad();
        for &(Atom([subject, predicate, object]), ref indirect) in &step.head {
            let derived = Quad::new(quad.graph, [term(subject), term(predicate), term(object)]);
            // Equality among the terms of a group says nothing new about which terms are in it.
            let restates = *indirect == [false, true]
                && derived.predicate == quad.predicate
                && self.plan.equalities.contains(&quad.predicate);
            let is_indirect = restates || indirect[usize::from(fact.is_indirect())];
            if derived != quad && !self.common.contains(Fact::new(derived, is_indirect)) {
                emit(Outcome::Derived(Fact::new(derived, is_indirect)));
            }
        }
    }

    fn step(&self, partial: &Partial) -> &Step {
        &self.plan.steps[partial.step as usize]
    }

    /// The pattern that `partial` waits for.
    pub(super) fn pattern(&self, partial: &Partial) -> Triple {
        self.step(partial).atom.fill(&partial.values)
    }

    /// What `partial` asks of the facts, and its key if it will look them up. `None` if it can do nothing.
    pub(super) fn request(&self, graph: Id, partial: &Partial) -> Option<(Request, Option<Key>)> {
        let (step, pattern) = (self.step(partial), self.pattern(partial));
        let role = (graph, Role::of(pattern));
        match step.access {
            Access::Keyed(positions) => {
                let action = match step.need {
                    Need::Linked => Action::IndexPart(positions, part(pattern)),
                    need => Action::Index(positions, need),
                };
                Some(((role, action), Some((graph, pattern))))
            }
            _ if step.is_linear && step.specialize(&partial.values).next().is_none() => None,
            _ => Some(((role, Action::Meet(partial.clone())), None)),
        }
    }
}
