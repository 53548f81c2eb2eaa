//! Parses the chunks of a text on all cores, and commits them in order, so that ids, labels and the
//! first error do not depend on the threads.
//!
//! A Turtle chunk is parsed on a guess: that it starts at a statement, under the prefixes committed
//! so far. Its commit checks the guess, and parses it again if the prefixes have changed since. If
//! it does not parse alone, it has an error or was cut within a statement. Unless it parses
//! together with the next chunk, one parser then reads all the rest.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use hence_terms::parallel::{self, lock};

use super::chunks::{Buffer, Chunk, Chunks, Cut, lines_before};
use super::committer::{Attempt, Committer};
use super::encoding::without_mark;
use super::guess::Guess;
use super::job::Job;
use super::parsed::Sink;
use super::sniff::Grammars;
use super::source::Source;
use super::turtle::first_declarations;
use crate::Error;

/// Reads the chunks in `range`.
pub(super) fn read(
    source: Source<'_>,
    grammars: Grammars,
    range: Range<usize>,
    job: &Job<'_>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    // The lines before the range are counted only when a fault needs its true line.
    let path = source.plain_file.as_ref().map(|file| file.path.clone());
    let count = || match &path {
        Some(path) => lines_before(path, range.start).unwrap_or(0),
        None => 0,
    };
    let mut known = None;
    let mut skipped_lines = || *known.get_or_insert_with(count);
    let outcome = read_chunks(source, grammars, range.clone(), job, &mut |mut parsed| {
        if !parsed.faults.is_empty() {
            parsed = parsed.after_lines(skipped_lines());
        }
        sink(parsed)
    });
    outcome.map_err(|error| error.after_lines(skipped_lines()))
}

fn read_chunks(
    source: Source<'_>,
    grammars: Grammars,
    range: Range<usize>,
    job: &Job<'_>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let (cut, first) = match grammars.lines {
        Some(format) => (Cut::Lines, Guess::Lines(format)),
        None => (Cut::Statements, Guess::terse(grammars, job)),
    };
    let workers = if is_small(&source, cut) {
        1
    } else {
        job.options.workers
    };
    let mut later = first.clone();
    if workers > 1
        && let Guess::Terse(format, given) = &first
        && let Some(declared) = first_declarations(without_mark(&source.head), *format, given, job)
    {
        later = Guess::Terse(*format, Arc::new(declared));
    }
    let committer = Committer::new(job, grammars, first.clone(), range.start, sink);
    let pipeline = Pipeline {
        job,
        grammars,
        workers,
        first,
        later: Mutex::new(later),
        waiting: Mutex::default(),
        committer: Mutex::new(committer),
        has_failed: AtomicBool::new(false),
    };
    let chunks = Chunks::new(source, cut, range, &job.options.progress);
    parallel::run(workers, || pipeline.work(&chunks));
    let mut committer = lock(&pipeline.committer);
    pipeline.commit_waiting(&mut committer);
    committer.finish()
}

/// Whether the text is known to be a single chunk.
fn is_small(source: &Source<'_>, cut: Cut) -> bool {
    let file = source.plain_file.as_ref();
    source.head.len() < 16 << 10 || file.is_some_and(|file| file.len < cut.size() as u64)
}

/// What the threads that read one text have in common.
struct Pipeline<'a, 's> {
    job: &'a Job<'a>,
    grammars: Grammars,
    workers: usize,
    /// The guess for chunk 0.
    first: Guess,
    /// The best guess so far for any other chunk.
    later: Mutex<Guess>,
    /// The chunks that wait for their turn, by number.
    waiting: Mutex<BTreeMap<usize, Result<Attempt, Error>>>,
    committer: Mutex<Committer<'a, 's>>,
    has_failed: AtomicBool,
}

impl Pipeline<'_, '_> {
    /// Parses chunks until none is left, or a commit has failed.
    fn work(&self, chunks: &Chunks<'_>) {
        let mut buffer = Buffer::default();
        while let Some(Chunk { number, text }) = chunks.next(&mut buffer) {
            if self.has_failed.load(Ordering::Relaxed) {
                break;
            }
            let attempt = text.map(|text| self.attempt(number, text));
            let backlog = self.enqueue(number, attempt);
            // Whoever is committing will take this chunk too, so wait only if it falls behind.
            if backlog > 4 * self.workers {
                self.commit_waiting(&mut lock(&self.committer));
            } else if let Ok(mut committer) = self.committer.try_lock() {
                self.commit_waiting(&mut committer);
            }
        }
    }

    fn attempt(&self, number: usize, mut text: &[u8]) -> Attempt {
        let guess = if number == 0 {
            text = without_mark(text);
            self.first.clone()
        } else {
            lock(&self.later).clone()
        };
        let result = guess.parse_alone(text, self.job);
        let text = if self.grammars.terse.is_some() {
            text.to_vec()
        } else {
            Vec::new()
        };
        Attempt {
            guess,
            result,
            text,
        }
    }

    /// Lets a chunk wait for its turn, and returns how many wait.
    fn enqueue(&self, number: usize, attempt: Result<Attempt, Error>) -> usize {
        let mut waiting = lock(&self.waiting);
        waiting.insert(number, attempt);
        waiting.len()
    }

    fn dequeue(&self, number: usize) -> Option<Result<Attempt, Error>> {
        lock(&self.waiting).remove(&number)
    }

    /// Commits each chunk whose turn has come.
    fn commit_waiting(&self, committer: &mut Committer<'_, '_>) {
        while let Some(attempt) = self.dequeue(committer.next_chunk()) {
            if committer.has_failed() {
                break;
            }
            committer.take(attempt);
            *lock(&self.later) = committer.guess().clone();
        }
        self.has_failed
            .store(committer.has_failed(), Ordering::Relaxed);
    }
}
