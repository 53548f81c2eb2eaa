//! Gathers what a parser finds, and gives blank nodes their labels.
//!
//! Labels are the same in every run. The first file keeps its own; a later file's label `x` becomes
//! `f1_x`, `f2_x` and so on; a node without a label gets `g0_0`, `g0_1` and so on, by file and order. A
//! label that N-Triples cannot hold becomes `g0_x` and its bytes in hex.

use std::fmt::Write;

use hence_terms::{Batch, Id, Quad, text};
use oxrdf::{GraphName, Term, TermRef};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Job, limits};
use crate::Error;

pub(super) const FAULTS_KEPT: usize = 5;
/// A parser names a node without a label by a random number, which has at least so many hex digits.
const RANDOM_LABEL: usize = 16;
/// It stands around a number that counts from the start of a chunk. The text of no term has it.
const UNNUMBERED: char = '\0';

/// A part of a file.
#[derive(Default)]
pub(crate) struct Parsed {
    pub(crate) batch: Batch,
    /// The line of each quad, if lines are wanted and known.
    pub(super) lines: Vec<u32>,
    pub(super) prefixes: Vec<(String, String)>,
    pub(super) skipped: usize,
    pub(super) faults: Vec<Error>,
    /// The number of nodes without a label that wait for [`Parsed::after_nodes`].
    pub(super) unnumbered: usize,
}

impl Parsed {
    /// Numbers the nodes without a label, now that so many are known to come before them in the file.
    pub(super) fn after_nodes(mut self, nodes: usize) -> Self {
        if self.unnumbered > 0 {
            self.batch.respell(|text, out| {
                let mut parts = text.split(UNNUMBERED);
                out.extend(parts.next());
                while let (Some(number), Some(rest)) = (parts.next(), parts.next()) {
                    _ = write!(out, "{}{rest}", nodes + number.parse().unwrap_or(0));
                }
            });
        }
        self
    }

    pub(super) fn after_lines(mut self, lines: u64) -> Self {
        self.lines
            .iter_mut()
            .for_each(|line| *line = line.saturating_add(lines.try_into().unwrap_or(u32::MAX)));
        self.faults = self
            .faults
            .into_iter()
            .map(|fault| fault.after_lines(lines))
            .collect();
        self
    }
}

/// How the nodes without a label are numbered.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Anonymous {
    /// The syntax has none.
    #[default]
    Absent,
    From(usize),
    /// When the chunks before this one are known.
    Later,
}

#[derive(Default)]
struct Labels {
    /// `None` leaves every label as it is.
    file: Option<usize>,
    anonymous: Anonymous,
    numbers: FxHashMap<String, usize>,
    /// The labels of the text that look like random ones.
    written: FxHashSet<Vec<u8>>,
}

impl Labels {
    fn push(&mut self, out: &mut String, label: &str) {
        out.push_str("_:");
        let Some(file) = self.file else {
            return out.push_str(label);
        };
        let looks_random =
            label.len() >= RANDOM_LABEL && label.bytes().all(|b| b.is_ascii_hexdigit());
        if self.anonymous != Anonymous::Absent
            && looks_random
            && !self.written.contains(label.as_bytes())
        {
            let next = self.numbers.len();
            let number = self
                .numbers
                .get(label)
                .copied()
                .unwrap_or_else(|| *self.numbers.entry(label.into()).or_insert(next));
            _ = match self.anonymous {
                Anonymous::From(first) => write!(out, "g{file}_{}", first + number),
                _ => write!(out, "g{file}_{UNNUMBERED}{number}{UNNUMBERED}"),
            };
        } else if !is_writable(label) {
            _ = write!(out, "g{file}_x");
            label.bytes().for_each(|byte| _ = write!(out, "{byte:02x}"));
        } else if file > 0 || is_reserved(label) {
            _ = write!(out, "f{file}_{label}");
        } else {
            out.push_str(label);
        }
    }
}

/// JSON-LD takes any text as a label, and oxrdf takes colons. N-Triples and Turtle take neither.
fn is_writable(label: &str) -> bool {
    let is_plain = !label.is_empty() && label.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_plain || !label.contains(':') && oxrdf::BlankNodeRef::new(label).is_ok()
}

/// Whether hence itself gives out labels like this one: `e_` and `r_` are the reasoner's.
fn is_reserved(label: &str) -> bool {
    match label.split_once('_').map(|(start, _)| start.as_bytes()) {
        Some(b"e" | b"r") => true,
        Some([b'f' | b'g', digits @ ..]) => {
            !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

#[derive(Default)]
pub(crate) struct Collector {
    pub(crate) parsed: Parsed,
    labels: Labels,
    text: String,
    is_lenient: bool,
    keeps_lines: bool,
}

impl Collector {
    pub(super) fn new(job: &Job<'_>, anonymous: Anonymous) -> Self {
        let labels = Labels {
            file: Some(job.file),
            anonymous,
            ..Labels::default()
        };
        Self {
            labels,
            is_lenient: job.options.lenient,
            keeps_lines: job.options.lines,
            ..Self::default()
        }
    }

    /// Notes the labels that `text` spells out, so that none of them is taken for a random one.
    pub(super) fn note_labels(&mut self, text: &[u8]) {
        for at in memchr::memmem::find_iter(text, b"_:") {
            let digits = text[at + 2..]
                .iter()
                .take_while(|b| b.is_ascii_hexdigit())
                .count();
            self.labels
                .written
                .extend((digits >= RANDOM_LABEL).then(|| text[at + 2..][..digits].to_vec()));
        }
    }

    pub(super) fn blank_node(&mut self, label: &str) -> Option<Id> {
        self.text.clear();
        self.labels.push(&mut self.text, label);
        self.parsed.batch.term(self.text.as_bytes(), |_| true)
    }

    fn term<'a>(&mut self, term: impl Into<TermRef<'a>>, is_checked: bool) -> Result<Id, String> {
        let (term, mut cause) = (term.into(), None);
        self.text.clear();
        text::push(&mut self.text, term, &mut |out, label| {
            self.labels.push(out, label)
        });
        let id = self.parsed.batch.term(self.text.as_bytes(), |_| {
            cause = if is_checked || term.is_blank_node() {
                None
            } else {
                check(term).err()
            };
            cause.is_none()
        });
        id.ok_or_else(|| cause.unwrap_or_default())
    }

    /// Adds a quad. Unless the parser has checked its terms, each new one is checked here.
    pub(super) fn add(
        &mut self,
        quad: &oxrdf::Quad,
        is_checked: bool,
        line: Option<u64>,
    ) -> Result<(), String> {
        limits::check_triple_terms(quad.object.as_ref())?;
        let graph = match &quad.graph_name {
            GraphName::NamedNode(name) => self.term(name, is_checked)?,
            GraphName::BlankNode(name) => self.term(name, is_checked)?,
            GraphName::DefaultGraph => Id::NONE,
        };
        let [subject, predicate] = [
            self.term(&quad.subject, is_checked)?,
            self.term(&quad.predicate, is_checked)?,
        ];
        let object = self.term(&quad.object, is_checked)?;
        self.push(Quad::new(graph, [subject, predicate, object]), line);
        Ok(())
    }

    #[inline]
    pub(super) fn push(&mut self, quad: Quad, line: Option<u64>) {
        self.parsed.batch.quads.push(quad);
        if self.keeps_lines {
            self.parsed
                .lines
                .extend(line.map(|line| u32::try_from(line).unwrap_or(u32::MAX)));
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
            unnumbered: self.labels.numbers.len(),
            ..self.parsed
        }
    }

    /// Hands over what has been gathered, once it is enough to be worth it.
    pub(super) fn take_if_full(&mut self) -> Option<Parsed> {
        (self.parsed.batch.quads.len() >= 1 << 15).then(|| std::mem::take(&mut self.parsed))
    }
}

/// Whether the readers would take `term`.
pub fn check_term(term: TermRef<'_>) -> Result<(), String> {
    limits::check_triple_terms(term)?;
    check(term)
}

fn check(term: TermRef<'_>) -> Result<(), String> {
    let iri = |iri: &str| match super::lines::is_plain_iri(iri) {
        true => Ok(()),
        false => oxiri::Iri::parse(iri)
            .map(drop)
            .map_err(|cause| format!("<{iri}> is no valid IRI: {cause}")),
    };
    match term {
        TermRef::NamedNode(node) => iri(node.as_str()),
        TermRef::BlankNode(node) if is_writable(node.as_str()) => Ok(()),
        TermRef::BlankNode(node) => Err(format!("{node} is no valid blank node label")),
        TermRef::Literal(literal) => match literal.language() {
            Some(tag) => oxrdf::Literal::new_language_tagged_literal("", tag)
                .map(drop)
                .map_err(|cause| format!("@{tag}: {cause}")),
            None if literal
                .datatype()
                .as_str()
                .strip_prefix(hence_terms::vocabulary::RDF)
                .is_some_and(|name| ["langString", "dirLangString"].contains(&name)) =>
            {
                Err("a literal of this datatype needs a language tag".into())
            }
            None => iri(literal.datatype().as_str()),
        },
        TermRef::Triple(triple) => {
            let oxrdf::Triple {
                subject,
                predicate,
                object,
            } = triple;
            [subject.into(), predicate.into(), Term::as_ref(object)]
                .into_iter()
                .try_for_each(check)
        }
    }
}
