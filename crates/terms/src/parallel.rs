//! Work spread over a fixed number of threads.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{panic, thread};

/// Locks `mutex`. A panic of another holder resumes when its thread is joined, not here.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` on `workers` threads, the calling one among them.
pub fn run<R: Send>(workers: usize, work: impl Fn() -> R + Sync) -> Vec<R> {
    thread::scope(|scope| {
        // Whatever a thread that cannot start would have done is left to the others.
        let others: Vec<_> = (1..workers)
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, &work).ok())
            .collect();
        let mut results = vec![work()];
        for other in others {
            match other.join() {
                Ok(result) => results.push(result),
                Err(payload) => panic::resume_unwind(payload),
            }
        }
        results
    })
}

/// Maps `items` on up to `workers` threads, and keeps their order.
pub fn map<T: Send, R: Send>(
    workers: usize,
    items: Vec<T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let workers = workers.min(items.len());
    let queue = Mutex::new(items.into_iter().enumerate());
    let take = || lock(&queue).next();
    let done = run(workers, || {
        let mut done = Vec::new();
        while let Some((position, item)) = take() {
            done.push((position, work(item)));
        }
        done
    });
    let mut done: Vec<_> = done.into_iter().flatten().collect();
    done.sort_unstable_by_key(|(position, _)| *position);
    done.into_iter().map(|(_, result)| result).collect()
}
