//! From a closure to bytes.

mod json_ld;
mod output;
mod rdf_xml;

mod text;

use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use hence_terms::parallel::{self, lock};

use hence_terms::{Dictionary, Id, Quad, QuadSource};

pub use self::output::{Output, remove_unfinished};

use self::text::Text;
use crate::{Error, Format, Prefixes};

/// A thread writes when it has so many bytes, which are then still in its cache.
const BUFFER: usize = 256 << 10;
const EXAMPLES: usize = 3;

/// What a writer wrote, and what the format made it leave out.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Written {
    /// The statements in the output.
    pub statements: usize,
    /// The inferred triples among those selected.
    pub inferred: usize,
    /// The quads that lost their graph name.
    pub dropped_names: usize,
    /// The triples that the format cannot hold.
    pub unwritable: usize,
    /// The first few of those, in Turtle.
    pub examples: Vec<String>,
}

impl Written {
    /// What both wrote.
    #[must_use]
    pub fn plus(mut self, other: Self) -> Self {
        self.statements += other.statements;
        self.inferred += other.inferred;
        self.dropped_names += other.dropped_names;
        self.unwritable += other.unwritable;
        self.examples.extend(other.examples);
        self.examples.truncate(EXAMPLES);
        self
    }
}

/// Writes quads in one format.
#[non_exhaustive]
pub struct Writer<'a> {
    /// The syntax.
    pub format: Format,
    /// The prefixes, for a syntax that has them.
    pub prefixes: &'a Prefixes,
    /// Whether the order is that of the terms' texts, and so the same in every run.
    pub sorted: bool,
    /// The number of threads.
    pub workers: usize,
    /// Counts the thousandths of the work that are done.
    pub progress: Option<&'a AtomicU64>,
}

impl<'a> Writer<'a> {
    /// A writer on one thread, in no fixed order.
    pub fn new(format: Format, prefixes: &'a Prefixes) -> Self {
        Self {
            format,
            prefixes,
            sorted: false,
            workers: 1,
            progress: None,
        }
    }

    /// Whether a scan can be written as it comes. It yields each triple of a graph once, and subject by
    /// subject. That is not enough where graphs come to share a name, or a syntax groups by graph.
    pub fn can_stream(&self, source: &impl QuadSource) -> bool {
        let merges =
            source.repeats_quads() || source.repeats_triples() && !self.format.has_graphs();
        let regroups = source.has_named_graphs() && self.format == Format::TriG;
        !(self.sorted
            || merges
            || regroups
            || matches!(self.format, Format::RdfXml | Format::JsonLd))
    }

    /// Writes the selected triples of a closure, each once.
    pub fn closure(
        &self,
        source: &impl QuadSource,
        out: &mut (dyn Write + Send),
    ) -> Result<Written, Error> {
        let dictionary = source.dictionary();
        let drops_names = source.has_named_graphs() && !self.format.has_graphs();
        if !self.can_stream(source) {
            let (quads, inferred) = source.collect(self.workers);
            return Ok(Written {
                inferred,
                ..self.quads(dictionary, quads, out)?
            });
        }
        let text = Text {
            format: self.format,
            prefixes: self.prefixes,
            dictionary,
        };
        out.write_all(text.header().as_bytes())?;
        let out = Mutex::new((out, Ok(())));
        let blocks = source.blocks();
        let (total, queue) = (blocks.len(), Mutex::new(blocks.into_iter().enumerate()));
        let flush = |buffer: &mut String| {
            let (out, outcome) = &mut *lock(&out);
            if outcome.is_ok() {
                *outcome = out.write_all(buffer.as_bytes());
            }
            if outcome.is_err() {
                *lock(&queue) = Vec::new().into_iter().enumerate();
            }
            buffer.clear();
        };
        let workers = if dictionary.index_bound() < 2048 {
            1
        } else {
            self.workers
        };
        let counts = parallel::run(workers, || {
            let mut buffer = String::new();
            let mut written = Written::default();
            while let Some((number, block)) = { lock(&queue).next() } {
                written.inferred += source.visit(block, |quads| {
                    if drops_names {
                        written.dropped_names += drop_names(quads);
                        quads.dedup();
                    }
                    written.statements += quads.len();
                    for quads in quads.chunks(if self.format.is_line_based() {
                        1024
                    } else {
                        usize::MAX
                    }) {
                        text.push(&mut buffer, quads);
                        if buffer.len() >= BUFFER {
                            flush(&mut buffer);
                        }
                    }
                });
                self.progress.inspect(|done| {
                    _ = done.fetch_max((number * 1000 / total) as u64, Ordering::Relaxed)
                });
            }
            flush(&mut buffer);
            written
        });
        std::mem::replace(&mut lock(&out).1, Ok(()))?;
        Ok(counts.into_iter().fold(Written::default(), Written::plus))
    }

    /// Writes legal quads, each once, grouped by graph and subject.
    pub fn quads(
        &self,
        dictionary: &Dictionary,
        mut quads: Vec<Quad>,
        out: &mut dyn Write,
    ) -> Result<Written, Error> {
        let mut written = Written::default();
        if !self.format.has_graphs() {
            written.dropped_names = drop_names(&mut quads);
        }
        if self.sorted {
            sort_by_text(&mut quads, dictionary);
        } else {
            quads.sort_unstable();
        }
        quads.dedup();
        if matches!(self.format, Format::RdfXml | Format::JsonLd) {
            let can_hold = |quad: &Quad| match self.format {
                Format::RdfXml => rdf_xml::can_hold(
                    dictionary.text(quad.predicate),
                    dictionary.text(quad.object),
                ),
                _ => !quad.object.is_triple(),
            };
            let (quads, unwritable): (Vec<_>, Vec<_>) = quads.into_iter().partition(can_hold);
            match self.format {
                Format::RdfXml => rdf_xml::write(self.prefixes, dictionary, &quads, out)?,
                _ => json_ld::write(dictionary, &quads, out)?,
            }
            let (statements, examples) = (
                quads.len(),
                unwritable
                    .iter()
                    .take(EXAMPLES)
                    .map(|quad| self.prefixes.triple(dictionary, quad.triple()))
                    .collect(),
            );
            return Ok(Written {
                statements,
                unwritable: unwritable.len(),
                examples,
                ..written
            });
        }
        let text = Text {
            format: self.format,
            prefixes: self.prefixes,
            dictionary,
        };
        out.write_all(text.header().as_bytes())?;
        let subjects: Vec<_> = quads
            .chunk_by(|a, b| (a.graph, a.subject) == (b.graph, b.subject))
            .collect();
        for (number, round) in subjects.chunks(1 << 15).enumerate() {
            let buffers =
                parallel::map(self.workers, round.chunks(1 << 11).collect(), |subjects| {
                    let mut buffer = String::new();
                    subjects
                        .chunk_by(|a, b| a[0].graph == b[0].graph)
                        .for_each(|graph| text.push_graph(&mut buffer, graph));
                    buffer
                });
            buffers
                .iter()
                .try_for_each(|buffer| out.write_all(buffer.as_bytes()))?;
            self.progress.inspect(|done| {
                done.store(
                    ((number << 15) * 1000 / subjects.len()) as u64,
                    Ordering::Relaxed,
                )
            });
        }
        Ok(Written {
            statements: quads.len(),
            ..written
        })
    }
}

fn drop_names(quads: &mut [Quad]) -> usize {
    quads
        .iter_mut()
        .map(|quad| std::mem::take(&mut quad.graph))
        .filter(|&graph| graph != Id::NONE)
        .count()
}

fn sort_by_text(quads: &mut [Quad], dictionary: &Dictionary) {
    let mut terms: Vec<_> = dictionary.iter().map(|(term, text)| (text, term)).collect();
    terms.sort_unstable();
    let mut ranks = vec![0_u32; dictionary.index_bound()];
    terms
        .into_iter()
        .zip(1..)
        .for_each(|((_, term), rank)| ranks[term.index()] = rank);
    quads.sort_by_cached_key(|quad| {
        [quad.graph, quad.subject, quad.predicate, quad.object].map(|term| ranks[term.index()])
    });
}
