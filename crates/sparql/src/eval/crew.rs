//! Shares the work of a pipeline among threads.
//!
//! The leader runs the pipeline as if it were alone. Where an operator gives a large batch and the
//! queue has room, it leaves the rest of that batch's way to a helper. A small query starts no thread.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, OnceLock, PoisonError};
use std::thread;

use hence_budget::Exhausted;
use hence_terms::Id;
use hence_terms::parallel::lock;

use super::emitter::FULL;
use super::worker::{Flow, Stop, Worker};
use crate::plan::{Operator, Pipeline};

/// The helpers start after so many large batches.
const PATIENCE: usize = 3;
/// The batches that may wait for each helper.
const WAITING: usize = 4;
/// The most branches of a leading UNION whose own batches are shared too.
const MOST_BRANCHES: usize = 16;

/// A batch, and the operators that it has still to pass.
struct Job<'c, 'a> {
    rows: Vec<Id>,
    rest: &'c [&'a Operator],
}

#[derive(Default)]
struct Queue<'c, 'a> {
    jobs: VecDeque<Job<'c, 'a>>,
    is_closed: bool,
}

struct Crew<'c, 'a, F> {
    queue: Mutex<Queue<'c, 'a>>,
    has_news: Condvar,
    /// The first reason that any thread had to stop.
    stop: OnceLock<Stop>,
    given: &'c [Id],
    take: F,
}

/// Closes the queue however the leader ends, so that no helper waits for ever.
struct Closer<'q, 'c, 'a>(&'q Mutex<Queue<'c, 'a>>, &'q Condvar);

impl Drop for Closer<'_, '_, '_> {
    fn drop(&mut self) {
        lock(self.0).is_closed = true;
        self.1.notify_all();
    }
}

impl<'c, 'a, F> Crew<'c, 'a, F> {
    /// Takes `rows` through the `rest` of the operators, unless `offer` takes them.
    fn feed<T>(
        &self,
        worker: &mut Worker<'a>,
        rows: &[Id],
        rest: &'c [&'a Operator],
        part: &mut T,
        offer: &mut dyn FnMut(&[Id], &'c [&'a Operator]) -> bool,
    ) -> Flow
    where
        F: Fn(&mut T, &mut Worker<'a>, &[Id]) -> Flow,
    {
        if let Some(&stop) = self.stop.get() {
            return Err(stop);
        }
        let Some((operator, later)) = rest.split_first() else {
            return (self.take)(part, worker, rows);
        };
        worker.operate(operator, rows, self.given, &mut |worker, rows| {
            if rows.len() >= FULL / 4 && offer(rows, later) {
                return Ok(());
            }
            self.feed(worker, rows, later, part, offer)
        })
    }

    /// Does jobs until there will be no more.
    fn help<T>(&self, worker: &mut Worker<'a>, part: &mut T)
    where
        F: Fn(&mut T, &mut Worker<'a>, &[Id]) -> Flow,
    {
        loop {
            let is_idle = |queue: &mut Queue<'_, '_>| queue.jobs.is_empty() && !queue.is_closed;
            let waited = self.has_news.wait_while(lock(&self.queue), is_idle);
            let Some(job) = waited
                .unwrap_or_else(PoisonError::into_inner)
                .jobs
                .pop_front()
            else {
                return;
            };
            let flow = self.feed(worker, &job.rows, job.rest, part, &mut |_, _| false);
            self.note(flow, worker);
        }
    }

    /// Stops all threads if `flow` says so, also those that are deep within an operator.
    fn note(&self, flow: Flow, worker: &Worker<'_>) {
        if let Err(stop) = flow {
            self.stop.get_or_init(|| stop);
            worker.run.budget.stop(match stop {
                Stop::Exhausted(cause) => cause,
                Stop::Enough => Exhausted::Cancelled,
            });
        }
    }
}

/// The ways through `pipeline`: one, or one for each branch of a UNION that it starts with.
fn ways(pipeline: &Pipeline) -> Vec<Vec<&Operator>> {
    match &pipeline.operators[..] {
        [Operator::Union(branches), rest @ ..] if branches.len() <= MOST_BRANCHES => branches
            .iter()
            .map(|branch| branch.operators.iter().chain(rest).collect())
            .collect(),
        all => vec![all.iter().collect()],
    }
}

impl<'a> Worker<'a> {
    /// Gives `take` all rows that `pipeline` makes of `row`. Each thread has a part of its own, and
    /// these are returned. If `take` says that it has enough, the whole evaluation ends.
    pub(crate) fn drive<T: Send>(
        &mut self,
        pipeline: &'a Pipeline,
        row: &[Id],
        given: &[Id],
        new_part: impl Fn() -> T + Sync,
        take: impl Fn(&mut T, &mut Worker<'a>, &[Id]) -> Flow + Sync,
    ) -> Result<Vec<T>, Stop> {
        let run = self.run;
        let helpers = run.view.snapshot.settings().workers.saturating_sub(1);
        let mut own = new_part();
        if !self.is_leader || pipeline.is_ordered || helpers == 0 {
            self.pipeline(&pipeline.operators, row, given, &mut |worker, rows| {
                take(&mut own, worker, rows)
            })?;
            return Ok(vec![own]);
        }
        let ways = ways(pipeline);
        let crew = Crew {
            queue: Mutex::default(),
            has_news: Condvar::new(),
            stop: OnceLock::new(),
            given,
            take,
        };
        // After a stop each thread frees its own part, so that all are freed at once.
        let unless_stopped = |part: T| crew.stop.get().is_none().then_some(part);
        let help = || {
            let mut part = new_part();
            crew.help(&mut Worker::helper(run), &mut part);
            unless_stopped(part)
        };
        let parts = thread::scope(|scope| {
            let closer = Closer(&crew.queue, &crew.has_news);
            let mut threads = Vec::new();
            let mut offers = 0;
            let mut offer = |rows: &[Id], rest| {
                offers += 1;
                if offers == PATIENCE {
                    // What a thread that cannot start would have done is left to the others.
                    let start = |_| {
                        thread::Builder::new()
                            .stack_size(run.stack)
                            .spawn_scoped(scope, help)
                            .ok()
                    };
                    threads.extend((0..helpers).filter_map(start));
                }
                let mut queue = lock(&crew.queue);
                let has_room = queue.jobs.len() < WAITING * threads.len();
                if has_room {
                    queue.jobs.push_back(Job {
                        rows: rows.to_vec(),
                        rest,
                    });
                    drop(queue);
                    crew.has_news.notify_one();
                }
                has_room
            };
            let flow = ways
                .iter()
                .try_for_each(|way| crew.feed(self, row, way, &mut own, &mut offer));
            crew.note(flow, self);
            drop(closer);
            crew.help(self, &mut own);
            let mut parts = Vec::from_iter(unless_stopped(own));
            for thread in threads {
                parts.extend(
                    thread
                        .join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                );
            }
            parts
        });
        crew.stop.get().map_or(Ok(parts), |&stop| Err(stop))
    }
}
