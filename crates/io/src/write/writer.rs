//! Chooses how to write quads: as they come, or collected and sorted first.

use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};

use hence_terms::{Dictionary, Quad, QuadSource, parallel};

use super::text::Text;
use super::written::{EXAMPLES, Written};
use super::{blank_nodes, json_ld, rdf_xml, stream};
use crate::{Error, Format, Prefixes};

const SUBJECTS_PER_ROUND: usize = 1 << 15;
const SUBJECTS_PER_TASK: usize = 1 << 11;

/// Writes quads in one format.
#[non_exhaustive]
pub struct Writer<'a> {
    /// The syntax.
    pub format: Format,
    /// The prefixes, for a syntax that has them.
    pub prefixes: &'a Prefixes,
    /// Whether the order is that of the terms' texts, and so the same in every run.
    pub sorted: bool,
    /// The start of the IRIs that are written in place of blank nodes.
    pub skolem: Option<&'a str>,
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
            skolem: None,
            workers: 1,
            progress: None,
        }
    }

    /// Whether a scan can be written as it comes. It yields each triple of a graph once, and
    /// subject by subject. That is not enough where graphs come to share a name, or a syntax groups
    /// by graph.
    pub fn can_stream(&self, source: &impl QuadSource) -> bool {
        let merges =
            source.repeats_quads() || source.repeats_triples() && !self.format.has_graphs();
        let regroups = source.has_named_graphs() && self.format == Format::TriG;
        !(self.sorted
            || self.skolem.is_some()
            || merges
            || regroups
            || !(self.format.is_line_based()
                || matches!(self.format, Format::Turtle | Format::TriG)))
    }

    /// Writes the selected triples of a closure, each once.
    pub fn closure(
        &self,
        source: &impl QuadSource,
        out: &mut (dyn Write + Send),
    ) -> Result<Written, Error> {
        let dictionary = source.dictionary();
        if !self.can_stream(source) {
            let (quads, inferred) = source.collect(self.workers);
            return Ok(Written {
                inferred,
                ..self.quads(dictionary, quads, out)?
            });
        }
        let text = self.text(dictionary);
        Ok(stream::write(
            source,
            &text,
            self.workers,
            self.progress,
            out,
        )?)
    }

    /// Writes legal quads, each once, grouped by graph and subject.
    pub fn quads(
        &self,
        dictionary: &Dictionary,
        mut quads: Vec<Quad>,
        out: &mut dyn Write,
    ) -> Result<Written, Error> {
        self.format.for_output().map_err(Error::new)?;
        let skolemized = self
            .skolem
            .map(|iri| blank_nodes::skolemize(iri, dictionary, &mut quads))
            .transpose()?;
        let dictionary = skolemized.as_ref().unwrap_or(dictionary);
        let mut written = Written::default();
        if !self.format.has_graphs() {
            written.drop_names(&mut quads);
        }
        if self.sorted {
            sort_by_text(&mut quads, dictionary);
        } else {
            quads.sort_unstable();
        }
        quads.dedup();
        match self.format {
            Format::RdfXml => {
                let can_hold = |quad: &Quad| {
                    rdf_xml::can_hold(
                        dictionary.text(quad.predicate),
                        dictionary.text(quad.object),
                    )
                };
                quads = self.keep_writable(dictionary, quads, can_hold, &mut written);
                rdf_xml::write(self.prefixes, dictionary, &quads, out)?;
            }
            Format::JsonLd => {
                quads = self.keep_writable(dictionary, quads, json_ld::can_hold, &mut written);
                json_ld::write(dictionary, &quads, out)?;
            }
            _ => self.write_text(dictionary, &quads, out)?,
        }
        written.statements = quads.len();
        Ok(written)
    }

    /// The quads that the format can hold. The others are noted in `written`.
    fn keep_writable(
        &self,
        dictionary: &Dictionary,
        quads: Vec<Quad>,
        can_hold: impl Fn(&Quad) -> bool,
        written: &mut Written,
    ) -> Vec<Quad> {
        let (writable, unwritable): (Vec<_>, Vec<_>) = quads.into_iter().partition(can_hold);
        written.unwritable = unwritable.len();
        for quad in unwritable.iter().take(EXAMPLES) {
            let example = self.prefixes.triple(dictionary, quad.triple());
            written.examples.push(example);
        }
        writable
    }

    /// Writes sorted quads in their order. In each round, the threads spell the next subjects.
    fn write_text(
        &self,
        dictionary: &Dictionary,
        quads: &[Quad],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let text = self.text(dictionary);
        out.write_all(text.header().as_bytes())?;
        let subjects: Vec<_> = quads
            .chunk_by(|a, b| a.graph == b.graph && a.subject == b.subject)
            .collect();
        for (number, round) in subjects.chunks(SUBJECTS_PER_ROUND).enumerate() {
            let tasks = round.chunks(SUBJECTS_PER_TASK).collect();
            let buffers = parallel::map(self.workers, tasks, |subjects| {
                let mut buffer = String::new();
                for graph in subjects.chunk_by(|a, b| a[0].graph == b[0].graph) {
                    text.push_graph(&mut buffer, graph);
                }
                buffer
            });
            for buffer in &buffers {
                out.write_all(buffer.as_bytes())?;
            }
            if let Some(done) = self.progress {
                let thousandths = number * SUBJECTS_PER_ROUND * 1000 / subjects.len();
                done.store(thousandths as u64, Ordering::Relaxed);
            }
        }
        Ok(())
    }

    fn text<'t>(&'t self, dictionary: &'t Dictionary) -> Text<'t> {
        Text {
            format: self.format,
            prefixes: self.prefixes,
            dictionary,
        }
    }
}

fn sort_by_text(quads: &mut [Quad], dictionary: &Dictionary) {
    let mut terms: Vec<_> = dictionary.iter().map(|(term, text)| (text, term)).collect();
    terms.sort_unstable();
    let mut ranks = vec![0_u32; dictionary.index_bound()];
    for ((_, term), rank) in terms.into_iter().zip(1..) {
        ranks[term.index()] = rank;
    }
    quads.sort_by_cached_key(|quad| {
        [quad.graph, quad.subject, quad.predicate, quad.object].map(|term| ranks[term.index()])
    });
}
