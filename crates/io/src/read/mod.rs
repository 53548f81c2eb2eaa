//! From files to a dataset.

mod chunks;
mod collector;
mod encoding;
mod json_ld;
pub(crate) mod limits;
pub(crate) mod lines;
mod origins;
mod pipeline;
mod rdf_xml;
mod sniff;
mod source;
mod turtle;
mod url;
mod xml_entities;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use hence_terms::{Batch, Dataset, Id, Quad, Triple};

pub use self::collector::check_term;
pub(crate) use self::collector::{Collector, Parsed};
pub use self::origins::{Origin, Origins};
use self::source::Source;
pub use self::url::{file_url, path_of_url};
use crate::{Error, Format, Prefixes};

/// How to read files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The syntax. Without it, the extension and the content decide.
    pub format: Option<Format>,
    /// The label of the encoding, for files without a byte-order mark.
    pub encoding: Option<String>,
    /// The base IRI, in place of each file's own URL.
    pub base: Option<String>,
    /// The prefixes that Turtle and TriG need not declare.
    pub prefixes: Prefixes,
    /// Whether to skip a bad statement and go on.
    pub lenient: bool,
    /// Local copies of JSON-LD contexts, each for one URL or for any.
    pub contexts: Vec<(Option<String>, PathBuf)>,
    /// Whether to keep the line of each quad.
    pub lines: bool,
    /// The number of threads.
    pub workers: usize,
    /// Counts the bytes that were taken from files.
    pub progress: Arc<AtomicU64>,
}

/// A file that was read.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Document {
    /// The file's name, as it was given.
    pub name: String,
    /// The IRI that its relative IRIs started from.
    pub base: Option<String>,
    /// The number of its statements.
    pub len: usize,
    /// The number of bad statements that were skipped.
    pub skipped: usize,
    /// What was wrong with the first of those.
    pub faults: Vec<Error>,
    /// The parts of the dataset that it gave.
    parts: Range<usize>,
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
}

/// What the reader of each format is told.
pub(crate) struct Job<'a> {
    pub(crate) options: &'a ReadOptions,
    pub(crate) base: Option<&'a str>,
    /// The file's number, which keeps its blank nodes apart.
    pub(crate) file: usize,
    pub(crate) share: Option<Share<'a>>,
}

/// Which process of a cluster reads, and where its quads go.
#[derive(Clone, Copy)]
pub(crate) struct Share<'a> {
    process: usize,
    processes: usize,
    take: &'a (dyn Fn(Batch) + Sync),
}

/// Takes the parts of a file in order.
type Sink<'a> = dyn FnMut(Parsed) -> Result<(), Error> + Send + 'a;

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
        let url = file_url(if path == Path::new("-") {
            Path::new("stdin")
        } else {
            path
        });
        self.read(&name_of(path), open(path, &self.options), url, None)
    }

    /// Reads the share of a file that is `share.0` of `share.1`: a range of a large line-based file, and of
    /// any other file all or nothing. The quads go to `take`, and not into the dataset.
    pub fn read_share(
        &mut self,
        path: &Path,
        share: (usize, usize),
        take: &(dyn Fn(Batch) + Sync),
    ) -> Result<(), Error> {
        self.read(
            &name_of(path),
            open(path, &self.options),
            file_url(path),
            Some(Share {
                process: share.0,
                processes: share.1,
                take,
            }),
        )
    }

    /// Reads a document from memory. The extension of `name` hints at its format.
    pub fn read_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        self.read(name, Source::stream(bytes, &self.options), None, None)
    }

    fn read(
        &mut self,
        name: &str,
        source: Result<Source<'_>, Error>,
        url: Option<String>,
        share: Option<Share<'_>>,
    ) -> Result<(), Error> {
        let Self {
            options,
            dataset,
            prefixes,
            documents,
            lines,
        } = self;
        let base = options.base.clone().or(url);
        let start = dataset.parts.len();
        let mut document = Document {
            name: name.into(),
            base: base.clone(),
            ..Document::default()
        };
        let mut sink = |parsed: Parsed| {
            document.len += parsed.batch.quads.len();
            document.skipped += parsed.skipped;
            let room = collector::FAULTS_KEPT - document.faults.len();
            document.faults.extend(
                parsed
                    .faults
                    .into_iter()
                    .take(room)
                    .map(|fault| fault.in_file(name)),
            );
            parsed
                .prefixes
                .iter()
                .for_each(|(name, namespace)| prefixes.declare(name, namespace));
            match share {
                Some(share) => (share.take)(parsed.batch),
                None => {
                    dataset
                        .parts
                        .push(parsed.batch.intern(&mut dataset.dictionary)?);
                    lines.push(parsed.lines);
                }
            }
            Ok(())
        };
        let job = Job {
            options,
            base: base.as_deref(),
            file: documents.len(),
            share,
        };
        let hint = Format::of_path(Path::new(name));
        source
            .and_then(|source| parse(source, hint, &job, &mut sink))
            .map_err(|error| error.in_file(name))?;
        document.parts = start..dataset.parts.len();
        documents.push(document);
        Ok(())
    }

    /// Reads one triple in Turtle, with the prefixes and the base of the files. A blank node has the label
    /// that hence writes for it.
    pub fn parse_triple(&mut self, name: &str, text: &str) -> Result<Triple, Error> {
        let base = self
            .documents
            .first()
            .and_then(|document| document.base.as_deref());
        let triple = turtle::one_triple(text, &self.prefixes.clone().with_standard(), base)
            .map_err(|error| error.in_file(name))?;
        Ok(self
            .dataset
            .dictionary
            .intern_quad(triple.as_ref().in_graph(oxrdf::GraphNameRef::DefaultGraph))?
            .triple())
    }

    /// Puts all quads of the last file into the graph named `iri`.
    pub fn move_last_into(&mut self, iri: oxrdf::NamedNodeRef<'_>) -> Result<Id, Error> {
        let graph = self.dataset.dictionary.intern_term(iri)?;
        let parts = self
            .documents
            .last()
            .map_or(0..0, |document| document.parts.clone());
        self.dataset.parts[parts]
            .iter_mut()
            .flatten()
            .for_each(|quad| quad.graph = graph);
        Ok(graph)
    }

    /// Takes the triples of the last file out of the dataset. Its terms stay in the dictionary.
    pub fn take_last(&mut self) -> Vec<Triple> {
        let parts = self
            .documents
            .last()
            .map_or(0..0, |document| document.parts.clone());
        self.dataset.parts[parts]
            .iter_mut()
            .flat_map(std::mem::take)
            .map(Quad::triple)
            .collect()
    }
}

/// A text that is not RDF, such as rules or a query, whatever its compression and its marked encoding.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let read = || {
        String::from_utf8(open(path, &ReadOptions::default())?.read_to_end()?)
            .map_err(|error| Error::not_utf8(&error))
    };
    read().map_err(|error| error.in_file(name_of(path)))
}

pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

fn open(path: &Path, options: &ReadOptions) -> Result<Source<'static>, Error> {
    if path == Path::new("-") {
        Source::stream(std::io::stdin(), options)
    } else {
        Source::open(path, options)
    }
}

/// The text of a patch. One that is still being written is not read ahead, so it must be plain UTF-8.
pub(crate) fn open_patch(path: &Path) -> Result<Box<dyn std::io::Read + Send>, Error> {
    match path.is_file() {
        true => Ok(open(path, &ReadOptions::default())?.stream),
        false if path == Path::new("-") => Ok(Box::new(std::io::stdin())),
        false => Ok(Box::new(std::fs::File::open(path)?)),
    }
}

fn parse(
    source: Source<'_>,
    hint: Option<Format>,
    job: &Job<'_>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    if let Some(Err(cause)) = job.base.map(oxiri::Iri::parse) {
        return Err(Error::new(format!("the base is no absolute IRI: {cause}")));
    }
    let syntax = sniff::choose(&source.head, job.options.format, hint)?;
    let is_line_based = matches!(
        syntax,
        sniff::Syntax::Text(sniff::Grammars { terse: None, .. })
    );
    let len = source
        .plain_file
        .as_ref()
        .map(|(_, len)| *len)
        .filter(|&len| is_line_based && len > chunks::CHUNK as u64);
    let range = match (job.share, len) {
        (Some(share), Some(len)) => chunks::range(len, share.process, share.processes),
        (Some(share), None) if job.file % share.processes != share.process => return Ok(()),
        _ => 0..usize::MAX,
    };
    match syntax {
        sniff::Syntax::RdfXml => rdf_xml::read(source.read_to_end()?, job, sink),
        sniff::Syntax::JsonLd => json_ld::read(&source.read_to_end()?, job, sink),
        sniff::Syntax::Text(grammars) => pipeline::read(source, grammars, range, job, sink),
    }
}
