//! Looks at a budget every so many steps.

use crate::{Budget, Exhausted};

/// The steps between two looks. A step takes from a nanosecond to a few microseconds.
const STEPS: usize = 2048;

/// Counts the steps of one thread.
pub struct Meter<'a> {
    budget: &'a Budget,
    steps: usize,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(budget: &'a Budget) -> Self {
        Self { budget, steps: 0 }
    }

    /// The budget.
    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// Counts so many `steps`, and fails soon after the budget has run out.
    #[inline]
    pub fn count(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.steps += steps;
        if self.steps < STEPS {
            return Ok(());
        }
        self.steps = 0;
        self.budget.check()
    }
}
