//! Commits the chunks of a text in order: checks the guess that each was parsed on, and gives its
//! quads to the sink.

use hence_terms::Id;

use super::guess::{Guess, Success};
use super::job::Job;
use super::labels::Anonymous;
use super::parsed::Sink;
use super::sniff::Grammars;
use super::turtle::Reader;
use crate::Error;

/// What came of parsing a chunk on a guess.
pub(super) struct Attempt {
    pub(super) guess: Guess,
    /// `None` if the chunk did not parse alone.
    pub(super) result: Option<Result<Success, Error>>,
    /// The chunk, unless no second attempt can follow.
    pub(super) text: Vec<u8>,
}

pub(super) struct Committer<'a, 's> {
    job: &'a Job<'a>,
    grammars: Grammars,
    sink: &'a mut Sink<'s>,
    /// The right guess for the next chunk.
    guess: Guess,
    /// The number of the next chunk.
    next: usize,
    /// The lines before the next chunk, or before the start of `sequential`.
    lines: u64,
    /// The nodes without a label before the next chunk.
    nodes: usize,
    /// A chunk that did not parse alone.
    held: Option<Vec<u8>>,
    /// The one parser that reads the rest, once chunks can no longer be parsed apart.
    sequential: Option<Reader>,
    /// The first error. Nothing is committed after it.
    error: Option<Error>,
}

impl<'a, 's> Committer<'a, 's> {
    /// A committer that starts at the chunk `next`, for which `guess` is right.
    pub(super) fn new(
        job: &'a Job<'a>,
        grammars: Grammars,
        guess: Guess,
        next: usize,
        sink: &'a mut Sink<'s>,
    ) -> Self {
        Self {
            job,
            grammars,
            sink,
            guess,
            next,
            lines: 0,
            nodes: 0,
            held: None,
            sequential: None,
            error: None,
        }
    }

    pub(super) fn next_chunk(&self) -> usize {
        self.next
    }

    pub(super) fn guess(&self) -> &Guess {
        &self.guess
    }

    pub(super) fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Takes the next chunk, or the failure to read it.
    pub(super) fn take(&mut self, attempt: Result<Attempt, Error>) {
        self.error = attempt.and_then(|attempt| self.commit(attempt)).err();
        self.next += 1;
    }

    fn commit(&mut self, attempt: Attempt) -> Result<(), Error> {
        let Attempt {
            guess,
            mut result,
            mut text,
        } = attempt;
        let held = self.held.take();
        if let Some(held) = &held {
            text.splice(..0, held.iter().copied());
        }
        if guess != self.guess || held.is_some() {
            result = self.guess.parse_alone(&text, self.job);
        }
        // A text that starts as lines may go on as Turtle or TriG.
        if matches!(self.guess, Guess::Lines(_))
            && self.grammars.terse.is_some()
            && let Some(as_lines) = &result
        {
            match as_lines {
                // A graph name at the end of a line shows that this is N-Quads.
                Ok(success) if names_a_graph(success) => self.grammars.terse = None,
                Ok(success) if success.parsed.skipped == 0 => {}
                _ => {
                    self.guess = Guess::terse(self.grammars, self.job);
                    result = self.guess.parse_alone(&text, self.job);
                }
            }
        }
        if let Some(result) = result {
            let success = result.map_err(|error| error.after_lines(self.lines))?;
            return self.accept(success);
        }
        if held.is_none() && self.sequential.is_none() {
            self.held = Some(text);
            return Ok(());
        }
        self.read_in_sequence(&text)
    }

    fn accept(&mut self, success: Success) -> Result<(), Error> {
        let parsed = success
            .parsed
            .after_lines(self.lines)
            .after_nodes(self.nodes);
        self.lines += success.lines;
        self.nodes += parsed.unnumbered;
        self.guess = success.next;
        (self.sink)(parsed)
    }

    fn read_in_sequence(&mut self, text: &[u8]) -> Result<(), Error> {
        let guess = std::mem::replace(&mut self.guess, Guess::Sequential);
        if let Guess::Terse(format, declarations) = guess {
            let anonymous = Anonymous::From(self.nodes);
            self.sequential = Some(Reader::new(format, &declarations, self.job, anonymous)?);
        }
        let Some(reader) = &mut self.sequential else {
            return Ok(());
        };
        reader
            .feed(text)
            .map_err(|error| error.after_lines(self.lines))?;
        let parsed = std::mem::take(&mut reader.collector.parsed);
        (self.sink)(parsed.after_lines(self.lines))
    }

    /// Ends the text, or gives its first error.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        if let Some(held) = self.held.take() {
            self.read_in_sequence(&held)?;
        }
        let Some(mut reader) = self.sequential.take() else {
            return Ok(());
        };
        reader
            .finish()
            .map_err(|error| error.after_lines(self.lines))?;
        (self.sink)(reader.collector.parsed.after_lines(self.lines))
    }
}

fn names_a_graph(success: &Success) -> bool {
    let quads = &success.parsed.batch.quads;
    quads.iter().any(|quad| quad.graph != Id::NONE)
}
