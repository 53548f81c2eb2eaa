//! What the threads of one evaluation share, and what each has alone.

use std::sync::{Arc, Mutex};

use hence_budget::{Budget, Exhausted, Lease, Meter};
use hence_expr::{Evaluator, Execution};
use hence_terms::Id;
use rustc_hash::FxHashMap;

use super::hash_join::Table;
use super::paths::Reached;
use super::subject_table::SharedTable;
use crate::dataset::{Matcher, Spellings, Terms, View};
use crate::plan::{Plan, Slot};

/// The texts of so many slots of a batch stay in the cache.
const MOST_AHEAD: usize = 2;

/// Why a sink takes no more rows.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    Enough,
    Exhausted(Exhausted),
}

pub(crate) type Flow = Result<(), Stop>;

impl From<Exhausted> for Stop {
    fn from(cause: Exhausted) -> Self {
        Self::Exhausted(cause)
    }
}

impl Stop {
    /// For the sink that said that it has enough.
    pub(crate) fn settle(flow: Flow) -> Result<(), Exhausted> {
        match flow {
            Err(Self::Exhausted(cause)) => Err(cause),
            Ok(()) | Err(Self::Enough) => Ok(()),
        }
    }
}

/// Takes a batch of rows, one after the other in one slice.
pub(super) type Sink<'s, 'a> = dyn FnMut(&mut Worker<'a>, &[Id]) -> Flow + 's;

/// One evaluation of a plan.
pub(crate) struct Run {
    pub(crate) view: View,
    pub(crate) terms: Terms,
    pub(crate) plan: Plan,
    pub(crate) execution: Execution,
    pub(crate) budget: Budget,
    /// The bytes of stack that a thread needs.
    pub(super) stack: usize,
    /// By the number of the operator.
    pub(super) shared: Vec<Shared>,
}

/// What the threads share of one operator.
#[derive(Default)]
pub(super) struct Shared {
    pub(super) subjects: SharedTable,
    /// The solutions of an isolated pattern, by graph.
    pub(super) tables: Mutex<FxHashMap<Id, Arc<Table>>>,
}

impl Run {
    pub(crate) fn new(
        view: View,
        terms: Terms,
        plan: Plan,
        execution: Execution,
        budget: &Budget,
        stack: usize,
    ) -> Self {
        let shared = (0..plan.numbers).map(|_| Shared::default()).collect();
        Self {
            view,
            terms,
            plan,
            execution,
            budget: budget.clone(),
            stack,
            shared,
        }
    }

    /// A row that binds nothing.
    pub(crate) fn empty_row(&self) -> Vec<Id> {
        vec![Id::NONE; self.plan.width]
    }
}

/// What one thread keeps of one operator between calls.
pub(super) struct State<'a> {
    pub(super) matcher: Matcher<'a>,
    pub(super) reached: Option<Reached>,
    /// The last table of an isolated pattern, after the terms that it depends on.
    pub(super) table: Option<(Vec<Id>, Arc<Table>)>,
}

pub(crate) struct Worker<'a> {
    pub(crate) run: &'a Run,
    pub(crate) meter: Meter<'a>,
    pub(super) width: usize,
    /// Whether it may start more threads.
    pub(super) is_leader: bool,
    /// Counts the batches, which serve again and again.
    pub(super) lease: Lease,
    pub(super) spare_batches: Vec<Vec<Id>>,
    spare_evaluators: Vec<Evaluator<'a>>,
    states: Vec<Option<Box<State<'a>>>>,
}

impl<'a> Worker<'a> {
    /// The worker of the thread that asked for the results.
    pub(crate) fn leader(run: &'a Run) -> Self {
        Self {
            is_leader: true,
            ..Self::helper(run)
        }
    }

    pub(super) fn helper(run: &'a Run) -> Self {
        Self {
            run,
            meter: run.budget.meter(),
            width: run.plan.width,
            is_leader: false,
            lease: run.budget.lease(),
            spare_batches: Vec::new(),
            spare_evaluators: Vec::new(),
            states: (0..run.plan.numbers).map(|_| None).collect(),
        }
    }

    /// Fetches the texts of the literals in `slots` into the cache. Here the misses overlap, where a
    /// loop that does more waits for each.
    #[inline]
    pub(super) fn read_ahead(&self, rows: &[Id], slots: &[Slot]) {
        for &slot in slots.iter().take(MOST_AHEAD) {
            for row in rows
                .chunks_exact(self.width)
                .filter(|row| row[slot].is_literal())
            {
                std::hint::black_box(self.run.terms.text(row[slot]));
            }
        }
    }

    /// Lends `work` the state of the operator of this `number`.
    #[inline]
    pub(super) fn with_state<T>(
        &mut self,
        number: usize,
        spellings: Spellings,
        work: impl FnOnce(&mut Self, &mut State<'a>) -> T,
    ) -> T {
        let mut state = self.states[number].take().unwrap_or_else(|| {
            let matcher = Matcher::new(&self.run.view, &self.run.terms, spellings);
            Box::new(State {
                matcher,
                reached: None,
                table: None,
            })
        });
        let outcome = work(self, &mut state);
        self.states[number] = Some(state);
        outcome
    }

    /// Lends `work` an evaluator. An EXISTS within it needs another.
    #[inline]
    pub(super) fn with_evaluator<T>(
        &mut self,
        work: impl FnOnce(&mut Self, &mut Evaluator<'a>) -> T,
    ) -> T {
        let spare = self.spare_evaluators.pop();
        let mut evaluator =
            spare.unwrap_or_else(|| Evaluator::new(&self.run.execution, &self.run.budget));
        let outcome = work(self, &mut evaluator);
        evaluator.next_solution();
        self.spare_evaluators.push(evaluator);
        outcome
    }
}
