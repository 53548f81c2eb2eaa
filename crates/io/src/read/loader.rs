//! Reads files, one after the other, into one dataset.

use std::io;
use std::ops::Range;
use std::path::Path;

use hence_budget::Interrupt;
use hence_terms::{Batch, Dataset, Id, Quad, Triple};
use rustc_hash::FxHashSet;

use super::job::{Job, Share};
use super::options::ReadOptions;
use super::origins::{Origins, Part};
use super::parsed::{FAULTS_KEPT, Parsed};
use super::path::{is_stdin, name_of, open};
use super::source::Source;
use super::url::file_url;
use super::{dispatch, relabel, turtle};
use crate::{Error, Format, Prefixes};

/// A file that was read.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Document {
    /// The file's name, as it was given. Quads from memory have none.
    pub name: String,
    /// The IRI that its relative IRIs started from.
    pub base: Option<String>,
    /// Its own prefixes.
    pub prefixes: Prefixes,
    /// The number of its statements.
    pub len: usize,
    /// The number of bad statements that were skipped.
    pub skipped: usize,
    /// What was wrong with the first of those.
    pub faults: Vec<Error>,
    /// The parts of the dataset that it gave.
    pub parts: Range<usize>,
}

impl Document {
    /// Counts the statements of the next part of the file, and takes its faults.
    fn record(&mut self, parsed: &mut Parsed) {
        self.len += parsed.batch.quads.len();
        self.skipped += parsed.skipped;
        let room = FAULTS_KEPT - self.faults.len();
        for fault in parsed.faults.drain(..).take(room) {
            self.faults.push(fault.in_file(&self.name));
        }
    }
}

/// Reads files into one dataset. Each file has blank nodes of its own.
#[derive(Default)]
#[non_exhaustive]
pub struct Loader {
    /// How to read the next file.
    pub options: ReadOptions,
    /// What has been read.
    pub dataset: Dataset,
    /// The prefixes of the files.
    pub prefixes: Prefixes,
    /// The files.
    pub documents: Vec<Document>,
    /// The line of each quad of each part, or nothing.
    lines: Vec<Vec<u32>>,
    /// The numbers of files that labels have.
    numbers: FxHashSet<usize>,
}

impl Loader {
    /// A loader that has read nothing.
    pub fn new(options: ReadOptions) -> Self {
        Self {
            options,
            ..Self::default()
        }
    }

    /// Reads a file, or standard input if `path` is `-`.
    pub fn read_path(&mut self, path: &Path) -> Result<(), Error> {
        self.read(
            &name_of(path),
            open(path, &self.options),
            url_of(path),
            None,
        )
    }

    /// Reads `bytes` as if they came from `path`.
    pub fn read_copy(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        let source = Source::stream(bytes, &self.options);
        self.read(&name_of(path), source, url_of(path), None)
    }

    /// Reads the share of a file that falls to one process of a cluster, given as `(process,
    /// processes)`: a range of a large line-based file, and of any other file all or nothing. The
    /// quads go to `take`, and not into the dataset.
    pub fn read_share(
        &mut self,
        path: &Path,
        url: Option<String>,
        share: (usize, usize),
        take: &(dyn Fn(Batch) + Sync),
    ) -> Result<(), Error> {
        let (process, processes) = share;
        let share = Share {
            process,
            processes,
            take,
        };
        let source = open(path, &self.options);
        self.read(&name_of(path), source, url, Some(share))
    }

    /// Reads a document from memory. The extension of `name` hints at its format.
    pub fn read_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        self.read(name, Source::stream(bytes, &self.options), None, None)
    }

    /// Adds quads whose ids are those of the dataset, as a document without a name.
    pub fn add_quads(&mut self, quads: Vec<Quad>) {
        let start = self.dataset.parts.len();
        self.documents.push(Document {
            len: quads.len(),
            parts: start..start + 1,
            base: self.options.base.clone(),
            ..Document::default()
        });
        self.dataset.parts.push(quads);
        self.lines.push(Vec::new());
    }

    fn read(
        &mut self,
        name: &str,
        source: Result<Source<'_>, Error>,
        url: Option<String>,
        share: Option<Share<'_>>,
    ) -> Result<(), Error> {
        let base = self.options.base.clone().or(url);
        let start = self.dataset.parts.len();
        let mut document = Document {
            name: name.into(),
            base: base.clone(),
            ..Document::default()
        };
        let file = self.documents.len();
        let labels = (file..)
            .find(|number| !self.numbers.contains(number))
            .unwrap_or(file);
        let job = Job {
            options: &self.options,
            base: base.as_deref(),
            file,
            labels,
            share,
        };
        let mut sink = |mut parsed: Parsed| {
            if job
                .options
                .interrupt
                .as_ref()
                .is_some_and(Interrupt::is_raised)
            {
                return Err(io::Error::from(io::ErrorKind::Interrupted).into());
            }
            document.record(&mut parsed);
            for (prefix, namespace) in &parsed.prefixes {
                self.prefixes.declare(prefix, namespace);
                document.prefixes.declare(prefix, namespace);
            }
            if let Some(share) = share {
                (share.take)(parsed.batch);
            } else {
                let quads = parsed.batch.intern(&mut self.dataset.dictionary)?;
                self.dataset.parts.push(quads);
                self.lines.push(parsed.lines);
            }
            Ok(())
        };
        let extension = Format::of_path(Path::new(name));
        source
            .and_then(|source| dispatch::parse(source, extension, &job, &mut sink))
            .map_err(|error| error.in_file(name))?;
        self.numbers.insert(labels);
        if file == 0 && share.is_none() && !self.options.as_release_0_1 {
            let taken = relabel::restore(&mut self.dataset, self.options.has_rules);
            self.numbers
                .extend(taken.map_err(|cause| Error::from(cause).in_file(name))?);
        }
        document.parts = start..self.dataset.parts.len();
        self.documents.push(document);
        Ok(())
    }

    /// Reads one triple in Turtle, with the prefixes and the base of the files. A blank node has
    /// the label that hence writes for it.
    pub fn parse_triple(&mut self, name: &str, text: &str) -> Result<Triple, Error> {
        let base = self
            .documents
            .first()
            .and_then(|document| document.base.as_deref());
        let triple = turtle::one_triple(text, &self.prefixes.clone().with_standard(), base)
            .map_err(|error| error.in_file(name))?;
        let quad = triple.as_ref().in_graph(oxrdf::GraphNameRef::DefaultGraph);
        Ok(self.dataset.dictionary.intern_quad(quad)?.triple())
    }

    /// Puts all quads of the last file into the graph named `iri`.
    pub fn move_last_into(&mut self, iri: oxrdf::NamedNodeRef<'_>) -> Result<Id, Error> {
        let graph = self.dataset.dictionary.intern_term(iri)?;
        for quad in self.last_parts().iter_mut().flatten() {
            quad.graph = graph;
        }
        Ok(graph)
    }

    /// Takes the triples of the last file out of the dataset. Its terms stay in the dictionary.
    pub fn take_last(&mut self) -> Vec<Triple> {
        self.last_parts()
            .iter_mut()
            .flat_map(std::mem::take)
            .map(Quad::triple)
            .collect()
    }

    /// The parts of the dataset that the last file gave.
    fn last_parts(&mut self) -> &mut [Vec<Quad>] {
        match self.documents.last() {
            Some(document) => &mut self.dataset.parts[document.parts.clone()],
            None => &mut [],
        }
    }

    /// A record of where the quads of the dataset came from.
    pub fn origins(&self) -> Origins {
        let mut origins = Origins::default();
        for (file, document) in self.documents.iter().enumerate() {
            origins.files.push(document.name.clone());
            if document.name.is_empty() {
                continue;
            }
            for part in document.parts.clone() {
                origins.parts.push(Part {
                    file,
                    quads: self.dataset.parts[part].clone(),
                    lines: self.lines[part].clone(),
                });
            }
        }
        origins
    }
}

fn url_of(path: &Path) -> Option<String> {
    file_url(if is_stdin(path) {
        Path::new("stdin")
    } else {
        path
    })
}
