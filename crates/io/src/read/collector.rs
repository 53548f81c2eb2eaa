//! Gathers what a parser finds.

use hence_terms::{Id, Quad, text};
use oxrdf::{GraphName, TermRef};

use super::check::check;
use super::job::Job;
use super::labels::{Anonymous, Labels};
use super::limits;
use super::parsed::{FAULTS_KEPT, Parsed};
use crate::Error;

/// Whether a parser has checked the terms that it gives.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Terms {
    Checked,
    Unchecked,
}

impl Terms {
    /// The terms of a parser that is lenient exactly if the job is.
    pub(super) fn of(job: &Job<'_>) -> Self {
        if job.options.lenient {
            Self::Unchecked
        } else {
            Self::Checked
        }
    }
}

/// Turns a parser's statements into a batch, and counts those that are skipped.
#[derive(Default)]
pub(crate) struct Collector {
    pub(crate) parsed: Parsed,
    labels: Labels,
    /// A buffer for the text of one term.
    text: String,
    is_lenient: bool,
    keeps_lines: bool,
}

impl Collector {
    pub(super) fn new(job: &Job<'_>, anonymous: Anonymous) -> Self {
        Self {
            labels: Labels::new(job.labels, anonymous),
            is_lenient: job.options.lenient,
            keeps_lines: job.options.lines,
            ..Self::default()
        }
    }

    pub(super) fn is_lenient(&self) -> bool {
        self.is_lenient
    }

    /// Notes the labels that `text` spells out, so that none of them is taken for a random one.
    pub(super) fn note_labels(&mut self, text: &[u8]) {
        self.labels.note_written(text);
    }

    pub(super) fn blank_node(&mut self, label: &str) -> Option<Id> {
        self.text.clear();
        self.labels.push(&mut self.text, label);
        self.parsed.batch.term(self.text.as_bytes(), |_| true)
    }

    /// A node without a label, for a reader that makes them itself.
    pub(super) fn new_blank_node(&mut self) -> Id {
        self.text.clear();
        self.labels.push_new(&mut self.text);
        let node = self.parsed.batch.term(self.text.as_bytes(), |_| true);
        node.unwrap_or(Id::NONE)
    }

    pub(super) fn term<'a>(
        &mut self,
        term: impl Into<TermRef<'a>>,
        terms: Terms,
    ) -> Result<Id, String> {
        let term = term.into();
        let mut cause = None;
        self.text.clear();
        text::push(&mut self.text, term, &mut |out, label| {
            self.labels.push(out, label)
        });
        let id = self.parsed.batch.term(self.text.as_bytes(), |_| {
            if terms == Terms::Unchecked && !term.is_blank_node() {
                cause = check(term).err();
            }
            cause.is_none()
        });
        id.ok_or_else(|| cause.unwrap_or_default())
    }

    /// Adds a quad. Unless the parser has checked its terms, each new one is checked here.
    pub(super) fn add(
        &mut self,
        quad: &oxrdf::Quad,
        terms: Terms,
        line: Option<u64>,
    ) -> Result<(), String> {
        limits::check_triple_terms(quad.object.as_ref())?;
        let graph = match &quad.graph_name {
            GraphName::NamedNode(name) => self.term(name, terms)?,
            GraphName::BlankNode(name) => self.term(name, terms)?,
            GraphName::DefaultGraph => Id::NONE,
        };
        let subject = self.term(&quad.subject, terms)?;
        let predicate = self.term(&quad.predicate, terms)?;
        let object = self.term(&quad.object, terms)?;
        self.push(Quad::new(graph, [subject, predicate, object]), line);
        Ok(())
    }

    #[inline]
    pub(super) fn push(&mut self, quad: Quad, line: Option<u64>) {
        self.parsed.batch.quads.push(quad);
        if self.keeps_lines
            && let Some(line) = line
        {
            self.parsed
                .lines
                .push(u32::try_from(line).unwrap_or(u32::MAX));
        }
    }

    /// Counts a bad statement as skipped, or fails with it.
    pub(super) fn fault(&mut self, error: impl FnOnce() -> Error) -> Result<(), Error> {
        if !self.is_lenient {
            return Err(error().hint("--lenient skips a bad statement and goes on"));
        }
        self.parsed.skipped += 1;
        if self.parsed.faults.len() < FAULTS_KEPT {
            self.parsed.faults.push(error());
        }
        Ok(())
    }

    /// What a chunk that was read apart has given.
    pub(super) fn into_unnumbered(self) -> Parsed {
        Parsed {
            unnumbered: self.labels.anonymous_count(),
            ..self.parsed
        }
    }

    /// Hands over what has been gathered, once it is enough to be worth it.
    pub(super) fn take_if_full(&mut self) -> Option<Parsed> {
        if self.parsed.batch.quads.len() < 1 << 15 {
            return None;
        }
        Some(std::mem::take(&mut self.parsed))
    }
}
