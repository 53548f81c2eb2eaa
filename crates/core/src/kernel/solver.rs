//! The join. It extends a match by whichever atom has the fewest facts for the terms bound so far,
//! so the order in which a rule was written does not matter.

use std::cell::OnceCell;
use std::rc::Rc;

use differential_dataflow::consolidation::consolidate;
use hence_budget::Budget;
use hence_terms::vocabulary::{SOME_OBJECT, SOME_SUBJECT, classifies};
use hence_terms::{Id, Triple};
use rustc_hash::FxHashMap;

use super::effects::{self, Effects};
use super::records::{Cause, Join, Match, NEVER, Partial, Positions, Shift, Values};
use super::view::{Found, Lookup, Place, Source, View};
use crate::plan::{Clause, Layer, Need};
use crate::rules::Slot;

/// A lookup with so many facts is at a hub. What lies beyond a hub is worked out once.
const HUB: usize = 32;
/// The guess at the number of facts about a node, whatever their predicates.
const ABOUT_A_NODE: usize = 24;
/// The most matches beyond hubs that are remembered at a time.
const REMEMBERED: usize = 1 << 18;

/// A match that is whole, or that another process must go on with.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Outcome {
    found: Match,
    onward: Option<Onward>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Onward {
    process: usize,
    next: u16,
}

type Outcomes = Vec<(Outcome, i64)>;

pub(super) struct Solver<'a, 'e> {
    view: View<'a>,
    join: Join,
    clause: &'a Clause,
    effects: &'e mut Effects,
    budget: &'a Budget,
    /// That of the fact which started the current join.
    shift: Shift,
    /// For the open atoms and the values that they depend on, the outcomes. `None` for a hub that
    /// has been passed just once.
    beyond_hubs: FxHashMap<(Positions, Values), Option<Rc<Outcomes>>>,
    remembered: usize,
    /// The outcomes that are being gathered in place of having their effects, innermost last.
    gathering: Vec<Outcomes>,
    /// What [`View::few_joined`] gives, once it is needed.
    joined: OnceCell<Option<Rc<[Source<'a>]>>>,
    steps: u32,
    is_late: bool,
}

impl<'a, 'e> Solver<'a, 'e> {
    pub(super) fn new(
        view: View<'a>,
        join: Join,
        clause: &'a Clause,
        effects: &'e mut Effects,
        budget: &'a Budget,
    ) -> Self {
        Self {
            view,
            join,
            clause,
            effects,
            budget,
            shift: Shift::NEW,
            beyond_hubs: FxHashMap::default(),
            remembered: 0,
            gathering: Vec::new(),
            joined: OnceCell::new(),
            steps: 0,
            is_late: false,
        }
    }

    /// A match of no atom, with all open but the one whose change is the cause.
    pub(super) fn blank(&self) -> Match {
        let positions = 0..self.clause.body.len() as u16;
        Match {
            values: Values::from_elem(Id::NONE, self.clause.owners.len()),
            open: positions
                .filter(|&position| self.join.cause != Cause::Change(position))
                .collect(),
            rank: 0,
            layer: Layer::Direct,
        }
    }

    /// Whether each open atom with a known predicate may have a fact.
    pub(super) fn is_viable(&self, so_far: &Match) -> bool {
        so_far.open.iter().all(|&position| {
            let lookup = self.lookup(position, &so_far.values);
            lookup.pattern[1] == Id::NONE || self.view.estimate(lookup) > 0
        })
    }

    /// Runs the join from a fact that has changed. `blank` is as it was afterwards.
    #[inline]
    pub(super) fn start(
        &mut self,
        blank: &mut Match,
        position: u16,
        triple: Triple,
        layer: Layer,
        shift: Shift,
    ) {
        self.shift = shift;
        self.try_fact(blank, position, triple, layer, 1);
    }

    /// Runs the join from values that are given.
    pub(super) fn complete(&mut self, so_far: &mut Match, count: i64) {
        self.shift = Shift::NEW;
        self.advance(so_far, count);
    }

    /// Goes on with another process's match.
    pub(super) fn resume(&mut self, mut partial: Partial, count: i64) {
        self.shift = partial.shift;
        let lookup = self.lookup(partial.next, &partial.so_far.values);
        let size = if self.few_joined(lookup).is_some() {
            ABOUT_A_NODE
        } else {
            self.view.count(lookup)
        };
        self.cross(&mut partial.so_far, partial.next, size, count);
    }

    /// The matches of the open atoms, which must all be in this process, with their numbers.
    pub(super) fn matches(
        &mut self,
        so_far: &mut Match,
    ) -> impl Iterator<Item = (Match, i64)> + use<> {
        self.gathering.push(Vec::new());
        self.advance(so_far, 1);
        let outcomes = self.gathering.pop().unwrap_or_default();
        outcomes
            .into_iter()
            .map(|(outcome, count)| (outcome.found, count))
    }

    #[inline]
    fn lookup(&self, position: u16, values: &[Id]) -> Lookup {
        let position = usize::from(position);
        Lookup {
            pattern: self.clause.body[position].atom.fill(values),
            layers: self.clause.layers(position),
            is_by_value: self.clause.is_by_value,
        }
    }

    fn advance(&mut self, so_far: &mut Match, count: i64) {
        if so_far.open.is_empty() {
            return self.deliver(so_far, None, count);
        }
        let Some((next, size)) = self.choose(so_far) else {
            return;
        };
        let stripe = self.view.around.stripe;
        match self.view.place(self.lookup(next, &so_far.values)) {
            Place::Here => {}
            Place::At(process) => {
                return self.deliver(so_far, Some(Onward { process, next }), count);
            }
            Place::Everywhere => {
                for process in (0..stripe.processes).filter(|&other| other != stripe.process) {
                    self.deliver(so_far, Some(Onward { process, next }), count);
                }
            }
        }
        self.cross(so_far, next, size, count);
    }

    /// The open atom to match next, and about how many facts it has. `None` if an atom has none.
    /// One that shares no term with the match so far comes only when no other is left.
    #[inline]
    fn choose(&self, so_far: &Match) -> Option<(u16, usize)> {
        let open = match &so_far.open[..] {
            [last] if self.is_whole_row(*last, so_far) => return Some((*last, 0)),
            // The data atom waits for the schema, which may rule out all its facts at once.
            [schema @ .., data] if !schema.is_empty() && self.is_data_atom(*data) => schema,
            all => all,
        };
        let is_joined = |position: u16| {
            let atom = self.clause.body[usize::from(position)].atom;
            let mut values = atom
                .variables()
                .map(|number| so_far.values[number])
                .peekable();
            values.peek().is_none() || values.any(|value| value != Id::NONE)
        };
        let has_joined = open.iter().any(|&position| is_joined(position));
        let mut best = None;
        // Of facts that came together, a later atom does not see any yet, and so fails at once.
        for &position in open
            .iter()
            .rev()
            .filter(|&&position| !has_joined || is_joined(position))
        {
            let lookup = self.lookup(position, &so_far.values);
            let has_node_alone = lookup.pattern[1] == Id::NONE && lookup.pattern != [Id::NONE; 3];
            let size = if has_node_alone && open.len() > 1 {
                ABOUT_A_NODE
            } else {
                self.view.estimate(lookup)
            };
            if size <= 1 {
                return (size == 1).then_some((position, size));
            }
            if best.is_none_or(|(_, least)| size < least) {
                best = Some((position, size));
            }
        }
        best
    }

    /// Whether each fact of the last open atom gives an effect of its own, so that there is nothing
    /// to choose or to remember.
    #[inline]
    fn is_whole_row(&self, position: u16, so_far: &Match) -> bool {
        let mut variables = self.clause.body[usize::from(position)].atom.variables();
        self.clause.tests.is_empty()
            && variables
                .all(|number| self.clause.is_kept[number] || so_far.values[number] != Id::NONE)
    }

    #[inline]
    fn is_data_atom(&self, position: u16) -> bool {
        self.clause.is_linear() && usize::from(position) + 1 == self.clause.body.len()
    }

    /// Matches the atom `next`, which has about `size` facts, and all after it.
    #[inline]
    fn cross(&mut self, so_far: &mut Match, next: u16, size: usize, count: i64) {
        if size < HUB || self.clause.is_linear() {
            return self.extend(so_far, next, count);
        }
        let mut part = Match {
            values: self.relevant(so_far),
            open: so_far.open.clone(),
            rank: 0,
            layer: Layer::Direct,
        };
        let key = (part.open.clone(), part.values.clone());
        let outcomes = match self.beyond_hubs.get(&key) {
            None => {
                self.remember(key, None);
                return self.extend(so_far, next, count);
            }
            Some(Some(outcomes)) => Rc::clone(outcomes),
            Some(None) => {
                self.gathering.push(Vec::new());
                self.extend(&mut part, next, 1);
                let mut outcomes = self.gathering.pop().unwrap_or_default();
                consolidate(&mut outcomes);
                let outcomes = Rc::new(outcomes);
                self.remember(key, Some(Rc::clone(&outcomes)));
                outcomes
            }
        };
        let mut whole = so_far.clone();
        for (Outcome { found, onward }, times) in outcomes.iter() {
            for ((value, &old), &new) in whole
                .values
                .iter_mut()
                .zip(&so_far.values)
                .zip(&found.values)
            {
                *value = if new == Id::NONE { old } else { new };
            }
            whole.open.clone_from(&found.open);
            whole.rank = so_far.rank.max(found.rank);
            whole.layer = so_far.layer.max(found.layer);
            self.deliver(&whole, *onward, count * times);
        }
    }

    fn remember(&mut self, key: (Positions, Values), outcomes: Option<Rc<Outcomes>>) {
        if self.remembered > REMEMBERED {
            self.beyond_hubs.clear();
            self.remembered = 0;
        }
        self.remembered += 1 + outcomes.as_ref().map_or(0, |outcomes| outcomes.len());
        self.beyond_hubs.insert(key, outcomes);
    }

    /// The values that the open atoms, and the tests that wait for them, depend on.
    fn relevant(&self, so_far: &Match) -> Values {
        let atoms = so_far
            .open
            .iter()
            .flat_map(|&position| self.clause.body[usize::from(position)].atom.0);
        let waiting = self
            .clause
            .tests
            .iter()
            .filter(|test| self.waits(test.operands, so_far));
        let mut values = Values::from_elem(Id::NONE, so_far.values.len());
        for number in atoms
            .chain(waiting.flat_map(|test| test.operands))
            .filter_map(Slot::variable)
        {
            values[number] = so_far.values[number];
        }
        values
    }

    /// Whether an atom that spells one of the `operands` is still open.
    #[inline]
    fn waits(&self, operands: [Slot; 2], so_far: &Match) -> bool {
        let mut owners = operands
            .into_iter()
            .filter_map(Slot::variable)
            .map(|number| self.clause.owners[number]);
        owners.any(|owner| so_far.open.contains(&(owner as u16)))
    }

    /// Tries each of this process's facts for the atom `next`.
    fn extend(&mut self, so_far: &mut Match, next: u16, count: i64) {
        let mut lookup = self.lookup(next, &so_far.values);
        if self.is_data_atom(next) && !self.needs_facts(so_far) {
            lookup.layers = &[Layer::Witness];
        }
        let sees_changes = !matches!(self.join.cause, Cause::Change(changed) if changed < next);
        // Several processes have a replicated fact, and just one may answer for it.
        let is_shared = self.view.place(lookup) == Place::Everywhere;
        let at = so_far
            .open
            .iter()
            .position(|&position| position == next)
            .unwrap_or(0);
        so_far.open.remove(at);
        let rank = so_far.rank;
        let view = self.view;
        let joined = self.few_joined(lookup);
        let mut try_found = |found: Found| {
            let own = if sees_changes {
                found.rank.after
            } else {
                found.rank.before
            };
            if own != NEVER
                && (!is_shared || view.around.stripe.owns(found.triple[0]))
                && !self.is_late()
            {
                so_far.rank = rank.max(own);
                self.try_fact(so_far, next, found.triple, found.layer, count);
            }
        };
        match joined {
            Some(sources) => {
                for source in sources.iter() {
                    source.visit([lookup.pattern[0], lookup.pattern[2]], &mut try_found);
                }
            }
            None => view.visit(lookup, try_found),
        }
        so_far.rank = rank;
        so_far.open.insert(at, next);
    }

    /// The few relations that `lookup` need read, if only joined predicates can match.
    #[inline]
    fn few_joined(&self, lookup: Lookup) -> Option<Rc<[Source<'a>]>> {
        if !self.clause.is_for_joined || lookup.pattern[1] != Id::NONE {
            return None;
        }
        self.joined
            .get_or_init(|| self.view.few_joined(lookup.layers))
            .clone()
    }

    /// Whether the data atom's facts could give anything, apart from its witnesses.
    fn needs_facts(&self, so_far: &Match) -> bool {
        let Some(data) = self.clause.body.last() else {
            return false;
        };
        let [_, predicate, object] = data.atom.fill(&so_far.values);
        if predicate == Id::NONE || object == Id::NONE && classifies(predicate) {
            return true;
        }
        let mut probe = so_far.clone();
        data.atom.bind(
            [
                SOME_SUBJECT,
                predicate,
                if object == Id::NONE {
                    SOME_OBJECT
                } else {
                    object
                },
            ],
            &mut probe.values,
        );
        let has_effect = |position| {
            effects::linear(self.view, self.join.cause, self.clause, position, &probe).is_some()
        };
        // A fact about a term and itself may pass a gate that the stand-ins do not.
        matches!(self.join.cause, Cause::Warming { role, .. } if role.is_reflexive())
            || (0..self.clause.head.len()).any(has_effect)
    }

    /// Binds the atom at `position`, which is not open, goes on, and takes the bindings back.
    #[inline]
    fn try_fact(
        &mut self,
        so_far: &mut Match,
        position: u16,
        triple: Triple,
        layer: Layer,
        count: i64,
    ) {
        let clause = self.clause;
        let position = usize::from(position);
        let atom = clause.body[position].atom;
        if clause.body[position].need == Need::Irreflexive && triple[0] == triple[2] {
            return;
        }
        let saved = atom.fill(&so_far.values);
        let saved_layer = so_far.layer;
        let spellings = self.view.around.spellings;
        let are_alike =
            |one, other| one == other || clause.is_by_value && spellings.are_alike(one, other);
        if atom.bind_where(triple, &mut so_far.values, are_alike) {
            for (slot, term) in atom.0.into_iter().zip(triple).rev() {
                if let Slot::Variable(number) = slot
                    && clause.owners[number] == position
                {
                    so_far.values[number] = term;
                }
            }
            if position + 1 == clause.body.len() {
                so_far.layer = layer;
            }
            if self.passes_tests(so_far, position) {
                self.advance(so_far, count);
            }
        }
        so_far.layer = saved_layer;
        for (slot, term) in atom.0.into_iter().zip(saved) {
            if let Slot::Variable(number) = slot {
                so_far.values[number] = term;
            }
        }
    }

    /// Runs the tests that waited for the atom at `position` alone.
    #[inline]
    fn passes_tests(&self, so_far: &Match, position: usize) -> bool {
        self.clause.tests.iter().all(|test| {
            let mut variables = test.operands.into_iter().filter_map(Slot::variable);
            let is_due = variables.any(|number| self.clause.owners[number] == position)
                && !self.waits(test.operands, so_far);
            !is_due || test.holds(&so_far.values, self.view.around.literals)
        })
    }

    #[inline]
    fn deliver(&mut self, found: &Match, onward: Option<Onward>, count: i64) {
        if let Some(outcomes) = self.gathering.last_mut() {
            let mut found = found.clone();
            if onward.is_none() {
                for (value, &is_kept) in found.values.iter_mut().zip(&self.clause.is_kept) {
                    *value = if is_kept { *value } else { Id::NONE };
                }
            }
            outcomes.push((Outcome { found, onward }, count));
        } else if let Some(Onward { process, next }) = onward {
            let partial = Partial {
                join: self.join,
                shift: self.shift,
                so_far: found.clone(),
                next,
            };
            self.effects.partials.push((partial, process, count));
        } else {
            self.effects
                .apply(self.view, self.join, self.clause, found, self.shift, count);
        }
    }

    /// Whether the budget has run out. The worker then reports that, and no result is read.
    #[inline]
    fn is_late(&mut self) -> bool {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(1 << 16) {
            self.is_late = self.budget.check().is_err();
        }
        self.is_late
    }
}
