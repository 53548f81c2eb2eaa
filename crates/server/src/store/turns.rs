//! One update at a time, in the order of their coming. Unlike a mutex, it lets one that waits give up.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::thread::{self, Thread};
use std::time::Duration;

use hence_budget::{Budget, Exhausted};
use hence_terms::parallel::lock;

/// How often an update that waits looks at its budget.
const PULSE: Duration = Duration::from_millis(20);

/// The first in line has the turn.
#[derive(Default)]
pub(super) struct Turns(Mutex<VecDeque<Thread>>);

/// A thread's place in the line. Dropping it lets the next one move up.
pub(super) struct Turn<'a> {
    turns: &'a Turns,
    thread: Thread,
}

impl Turns {
    pub(super) fn wait(&self, budget: &Budget) -> Result<Turn<'_>, Exhausted> {
        let thread = thread::current();
        lock(&self.0).push_back(thread.clone());
        let turn = Turn {
            turns: self,
            thread,
        };
        while lock(&self.0).front().map(Thread::id) != Some(turn.thread.id()) {
            budget.check()?;
            thread::park_timeout(PULSE);
        }
        Ok(turn)
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut line = lock(&self.turns.0);
        line.retain(|thread| thread.id() != self.thread.id());
        if let Some(next) = line.front() {
            next.unpark();
        }
    }
}
