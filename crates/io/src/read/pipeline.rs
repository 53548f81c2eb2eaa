//! Parses the chunks of a text on all cores, and commits them in order, so that ids, labels and the
//! first error do not depend on the threads.
//!
//! A Turtle chunk is parsed on a guess: that it starts at a statement, under the prefixes committed so
//! far. Its commit checks the guess, and parses it again if the prefixes have changed since. If it does
//! not parse alone, it has an error or was cut within a statement. Unless it parses together with the next
//! chunk, one parser then reads all the rest.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use hence_terms::parallel::{self, lock};
use hence_terms::{Batch, Id};

use super::chunks::{self, Buffer, Chunks, lines_before};
use super::collector::Anonymous;
use super::encoding::without_mark;
use super::sniff::Grammars;
use super::source::Source;
use super::turtle::{Declarations, Reader, first_declarations};
use super::{Collector, Job, Parsed, Sink, lines};
use crate::error::count_lines;
use crate::{Error, Format};

/// How to parse the next chunk.
#[derive(Clone, PartialEq)]
enum Guess {
    Lines(Format),
    Terse(Format, Arc<Declarations>),
    /// Not apart.
    Sequential,
}

/// A chunk that parsed alone, with the number of its lines and the guess for the next.
type Success = (Parsed, u64, Guess);

struct Attempt {
    guess: Guess,
    result: Option<Result<Success, Error>>,
    /// The chunk, unless no second attempt can follow.
    text: Vec<u8>,
}

struct Committer<'a, 's> {
    job: &'a Job<'a>,
    grammars: Grammars,
    sink: &'a mut Sink<'s>,
    guess: Guess,
    next: usize,
    /// The lines before the next chunk, or before the start of `sequential`.
    lines: u64,
    /// The nodes without a label before the next chunk.
    nodes: usize,
    /// A chunk that did not parse alone.
    held: Option<Vec<u8>>,
    sequential: Option<Reader>,
    outcome: Result<(), Error>,
}

/// Reads the chunks in `range`.
pub(super) fn read(
    source: Source<'_>,
    grammars: Grammars,
    range: Range<usize>,
    job: &Job<'_>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    // The lines before the range are counted only when a fault needs its true line.
    let (path, mut known) = (
        source.plain_file.as_ref().map(|(path, _)| path.clone()),
        None,
    );
    let mut skipped_lines = || {
        *known.get_or_insert_with(|| {
            path.as_ref()
                .and_then(|path| lines_before(path, range.start).ok())
                .unwrap_or(0)
        })
    };
    let outcome = read_chunks(source, grammars, range.clone(), job, &mut |parsed| {
        sink(if parsed.faults.is_empty() {
            parsed
        } else {
            parsed.after_lines(skipped_lines())
        })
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
    let is_line_based = grammars.lines.is_some();
    let is_small = source.head.len() < 16 << 10
        || source
            .plain_file
            .as_ref()
            .is_some_and(|(_, len)| *len < chunks::size(is_line_based) as u64);
    let workers = if is_small { 1 } else { job.options.workers };
    let first = grammars
        .lines
        .map_or_else(|| terse_guess(grammars, job), Guess::Lines);
    let later = match &first {
        Guess::Terse(format, given) if workers > 1 => {
            first_declarations(without_mark(&source.head), *format, given, job)
                .map(|declared| Guess::Terse(*format, Arc::new(declared)))
        }
        _ => None,
    };
    let (guess, has_failed) = (
        Mutex::new(later.unwrap_or_else(|| first.clone())),
        AtomicBool::new(false),
    );
    let chunks = Chunks::new(source, is_line_based, range.clone(), &job.options.progress);
    let committer = Committer {
        job,
        grammars,
        sink,
        guess: first.clone(),
        next: range.start,
        lines: 0,
        nodes: 0,
        held: None,
        sequential: None,
        outcome: Ok(()),
    };
    let (committer, waiting) = (Mutex::new(committer), Mutex::new(BTreeMap::new()));
    let commit_waiting = |committer: &mut Committer<'_, '_>| {
        while let Some(attempt) =
            { lock(&waiting).remove(&committer.next) }.filter(|_| committer.outcome.is_ok())
        {
            committer.outcome = Result::and_then(attempt, |attempt| committer.commit(attempt));
            committer.next += 1;
            *lock(&guess) = committer.guess.clone();
        }
        has_failed.store(committer.outcome.is_err(), Ordering::Relaxed);
    };
    parallel::run(workers, || {
        let mut buffer = Buffer::default();
        while let Some((number, text)) = chunks
            .next(&mut buffer)
            .filter(|_| !has_failed.load(Ordering::Relaxed))
        {
            let attempt = text.map(|text| {
                let (text, guess) = if number == 0 {
                    (without_mark(text), first.clone())
                } else {
                    (text, lock(&guess).clone())
                };
                let result = parse_alone(text, &guess, job);
                Attempt {
                    guess,
                    result,
                    text: if grammars.terse.is_some() {
                        text.to_vec()
                    } else {
                        Vec::new()
                    },
                }
            });
            let backlog = {
                let mut waiting = lock(&waiting);
                waiting.insert(number, attempt);
                waiting.len()
            };
            // Whoever is committing will take this chunk too, so wait only if it falls behind.
            if let Some(mut committer) = if backlog > 4 * workers {
                Some(lock(&committer))
            } else {
                committer.try_lock().ok()
            } {
                commit_waiting(&mut committer);
            }
        }
    });
    let mut committer = lock(&committer);
    commit_waiting(&mut committer);
    std::mem::replace(&mut committer.outcome, Ok(()))?;
    committer.finish()
}

fn terse_guess(grammars: Grammars, job: &Job<'_>) -> Guess {
    let declarations = Declarations::new(job.base, &job.options.prefixes);
    Guess::Terse(
        grammars.terse.unwrap_or(Format::TriG),
        Arc::new(declarations),
    )
}

/// `None` if the chunk must be read in sequence.
fn parse_alone(text: &[u8], guess: &Guess, job: &Job<'_>) -> Option<Result<Success, Error>> {
    match guess {
        Guess::Lines(format) => {
            let mut collector = Collector::new(job, Anonymous::Absent);
            collector.parsed.batch = Batch::with_capacity(text.len() / 128);
            Some(
                lines::read(text, *format, &mut collector)
                    .map(|lines| (collector.parsed, lines, guess.clone())),
            )
        }
        // Recovery from an error must not depend on the cuts, and lines are counted by one reader.
        Guess::Terse(..) if job.options.lenient || job.options.lines => None,
        Guess::Terse(format, declarations) => {
            let mut reader = Reader::new(*format, declarations, job, Anonymous::Later).ok()?;
            reader.feed(text).and_then(|()| reader.finish()).ok()?;
            let next = Guess::Terse(*format, Arc::new(reader.declarations()));
            Some(Ok((
                reader.collector.into_unnumbered(),
                count_lines(text),
                next,
            )))
        }
        Guess::Sequential => None,
    }
}

impl Committer<'_, '_> {
    fn commit(
        &mut self,
        Attempt {
            guess,
            mut result,
            mut text,
        }: Attempt,
    ) -> Result<(), Error> {
        let held = self.held.take();
        if let Some(held) = &held {
            text.splice(..0, held.iter().copied());
        }
        if guess != self.guess || held.is_some() {
            result = parse_alone(&text, &self.guess, self.job);
        }
        if let (Guess::Lines(_), Some(_), Some(attempt)) =
            (&self.guess, self.grammars.terse, &result)
        {
            match attempt {
                // A graph name at the end of a line shows that this is N-Quads.
                Ok((parsed, ..))
                    if parsed.batch.quads.iter().any(|quad| quad.graph != Id::NONE) =>
                {
                    self.grammars.terse = None
                }
                Ok((parsed, ..)) if parsed.skipped == 0 => {}
                _ => {
                    self.guess = terse_guess(self.grammars, self.job);
                    result = parse_alone(&text, &self.guess, self.job);
                }
            }
        }
        let lines = self.lines;
        if let Some(result) = result {
            let (parsed, more_lines, next) = result.map_err(|error| error.after_lines(lines))?;
            (self.lines, self.guess) = (lines + more_lines, next);
            let nodes = self.nodes;
            self.nodes += parsed.unnumbered;
            return (self.sink)(parsed.after_lines(lines).after_nodes(nodes));
        }
        if held.is_none() && self.sequential.is_none() {
            self.held = Some(text);
            return Ok(());
        }
        self.read_in_sequence(&text)
    }

    fn read_in_sequence(&mut self, text: &[u8]) -> Result<(), Error> {
        let lines = self.lines;
        if let Guess::Terse(format, declarations) =
            std::mem::replace(&mut self.guess, Guess::Sequential)
        {
            self.sequential = Some(Reader::new(
                format,
                &declarations,
                self.job,
                Anonymous::From(self.nodes),
            )?);
        }
        let Some(reader) = &mut self.sequential else {
            return Ok(());
        };
        reader
            .feed(text)
            .map_err(|error| error.after_lines(lines))?;
        (self.sink)(std::mem::take(&mut reader.collector.parsed).after_lines(lines))
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.held
            .take()
            .map_or(Ok(()), |held| self.read_in_sequence(&held))?;
        let Some(mut reader) = self.sequential.take() else {
            return Ok(());
        };
        reader
            .finish()
            .map_err(|error| error.after_lines(self.lines))?;
        (self.sink)(reader.collector.parsed.after_lines(self.lines))
    }
}
