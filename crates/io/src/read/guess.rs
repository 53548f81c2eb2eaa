//! Parses a chunk without the chunks before it.

use std::sync::Arc;

use hence_terms::Batch;

use super::collector::Collector;
use super::job::Job;
use super::labels::Anonymous;
use super::parsed::Parsed;
use super::sniff::Grammars;
use super::turtle::{Declarations, Reader};
use super::{lines, plain_turtle};
use crate::place::count_lines;
use crate::{Error, Format};

/// A guess is what a thread assumes of the text before a chunk, and so how it parses the chunk.
#[derive(Clone, PartialEq)]
pub(super) enum Guess {
    /// As N-Triples or N-Quads.
    Lines(Format),
    /// As Turtle or TriG, from the start of a statement, under these declarations.
    Terse(Format, Arc<Declarations>),
    /// Not apart: one parser reads the rest of the text.
    Sequential,
}

/// A chunk that parsed alone.
pub(super) struct Success {
    pub(super) parsed: Parsed,
    /// The number of its lines.
    pub(super) lines: u64,
    /// The guess for the next chunk.
    pub(super) next: Guess,
}

impl Guess {
    /// Turtle or TriG, with nothing declared but what the job gives.
    pub(super) fn terse(grammars: Grammars, job: &Job<'_>) -> Self {
        let declarations = Declarations::new(job.base, &job.options.prefixes);
        Self::Terse(
            grammars.terse.unwrap_or(Format::TriG),
            Arc::new(declarations),
        )
    }

    /// `None` if the chunk must be read in sequence.
    pub(super) fn parse_alone(&self, text: &[u8], job: &Job<'_>) -> Option<Result<Success, Error>> {
        match self {
            Self::Lines(format) => Some(parse_lines(text, *format, job)),
            // Recovery from an error must not depend on the cuts, and lines are counted by one
            // reader.
            Self::Terse(..) if job.options.lenient || job.options.lines => None,
            // An error may only mean that the chunk was cut within a statement.
            Self::Terse(format, declarations) => {
                parse_terse(text, *format, declarations, job).ok().map(Ok)
            }
            Self::Sequential => None,
        }
    }
}

fn parse_lines(text: &[u8], format: Format, job: &Job<'_>) -> Result<Success, Error> {
    let mut collector = Collector::new(job, Anonymous::Absent);
    collector.parsed.batch = Batch::with_capacity(text.len() / 128);
    let lines = lines::read(text, format, &mut collector)?;
    Ok(Success {
        parsed: collector.parsed,
        lines,
        next: Guess::Lines(format),
    })
}

fn parse_terse(
    text: &[u8],
    format: Format,
    declarations: &Arc<Declarations>,
    job: &Job<'_>,
) -> Result<Success, Error> {
    let mut collector = Collector::new(job, Anonymous::Later);
    collector.parsed.batch = Batch::with_capacity(text.len() / 64);
    if plain_turtle::read(text, declarations, &mut collector).is_some() {
        collector
            .parsed
            .prefixes
            .extend(declarations.prefixes.clone());
        return Ok(Success {
            parsed: collector.into_unnumbered(),
            lines: count_lines(text),
            next: Guess::Terse(format, Arc::clone(declarations)),
        });
    }
    let mut reader = Reader::new(format, declarations, job, Anonymous::Later)?;
    reader.feed(text)?;
    reader.finish()?;
    let next = Guess::Terse(format, Arc::new(reader.declarations()));
    Ok(Success {
        parsed: reader.collector.into_unnumbered(),
        lines: count_lines(text),
        next,
    })
}
