//! What has been read, on its way to a reasoner.

use std::net::TcpStream;
use std::num::NonZero;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::thread;
use std::time::Instant;

use hence_budget::{Budget, Deadline};
use hence_core::{Graphs, Member, Reasoner, Regime, Settings, Snapshot};
use hence_direct::{Direct, Stated};
use hence_entail::Unused;
use hence_io::{Document, Loader, Origins, Prefixes};
use hence_report::{Names, Question, Report, notes_on};
use hence_terms::{Batch, Dataset, Dictionary, Quad, Triple};
use oxrdf::NamedNodeRef;

use crate::definitions;
use crate::options::{Options, Reading, deadline};
use crate::purpose::Purpose;

/// Up to so many triples, more workers take longer to start and to agree than they save.
const FEW_TRIPLES: usize = 256;

/// The documents and quads of one run, with the options and the purpose that they are read for.
pub struct Input {
    options: Options,
    purpose: Purpose,
    /// When the time for a question runs out.
    end: Option<Instant>,
    needs_named_graphs: bool,
    loader: Loader,
    /// The numbers of the documents whose triples hold in every graph.
    schema: Range<usize>,
}

impl Input {
    /// An input that has read nothing. The time for a question starts now.
    pub fn new(options: Options, purpose: Purpose) -> Self {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let mut read_options = options.reading.for_loader();
        read_options.workers = options.workers.unwrap_or_else(cores);
        read_options.interrupt.clone_from(&options.interrupt);
        read_options.has_rules = !options.rules.kernel().is_empty();
        // Any use of an ontology may end in a refusal or a justification, which cite axioms.
        read_options.lines = purpose.needs_lines() || options.regime == Regime::Owl2Dl;
        Self {
            end: deadline(options.timeout),
            options,
            purpose,
            needs_named_graphs: purpose == Purpose::Serve,
            loader: Loader::new(read_options),
            schema: 0..0,
        }
    }

    /// An input that is wanted for its quads alone. It reads on one thread.
    pub fn for_reading(reading: Reading) -> Self {
        let mut options = Options::new(Regime::Simple);
        options.workers = Some(1);
        options.reading = reading;
        Self::new(options, Purpose::Materialize)
    }

    /// Reads a file, or standard input if `path` is `-`. Each document has its own blank nodes.
    pub fn read_path(&mut self, path: &Path) -> Result<(), hence_io::Error> {
        self.loader.read_path(path)
    }

    /// Reads `bytes` as if they came from `path`.
    pub fn read_copy(&mut self, path: &Path, bytes: &[u8]) -> Result<(), hence_io::Error> {
        self.loader.read_copy(path, bytes)
    }

    /// Has the documents read as release 0.1 read them, faults included, for its journals.
    pub fn read_as_release_0_1(&mut self) {
        self.loader.options.as_release_0_1 = true;
    }

    /// Reads a document from memory. The extension of `name` hints at its format.
    pub fn read_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<(), hence_io::Error> {
        self.loader.read_bytes(name, bytes)
    }

    /// Reads the share of a file that falls to `process`, and hands its quads to `take`. All
    /// processes must give it one `url`.
    pub fn read_share(
        &mut self,
        path: &Path,
        url: Option<String>,
        process: usize,
        processes: usize,
        take: &(dyn Fn(Batch) + Sync),
    ) -> Result<(), hence_io::Error> {
        self.loader
            .read_share(path, url, (process, processes), take)
    }

    /// Adds a document of quads whose ids are those of [`Input::dictionary_mut`].
    pub fn add_quads(&mut self, quads: Vec<Quad>) {
        self.loader.add_quads(quads);
    }

    /// Declares a prefix, as a document would.
    pub fn declare_prefix(&mut self, name: &str, namespace: &str) {
        self.loader.prefixes.declare(name, namespace);
    }

    /// Puts all quads of the last document into the graph `name`.
    pub fn move_last_into(&mut self, name: NamedNodeRef<'_>) -> Result<(), hence_io::Error> {
        self.loader.move_last_into(name)?;
        Ok(())
    }

    /// Lets the triples of the documents from number `first` to the last hold in every graph.
    pub fn make_schema_from(&mut self, first: usize) {
        self.schema = first..self.documents().len();
    }

    /// Takes the triples of the last document out, to be the conclusion of a question.
    pub fn take_last(&mut self) -> Vec<Triple> {
        self.loader.take_last()
    }

    /// Parses one triple in Turtle, with the documents' prefixes and base, and does not add it.
    pub fn parse_triple(&mut self, name: &str, text: &str) -> Result<Triple, hence_io::Error> {
        self.loader.parse_triple(name, text)
    }

    /// The terms, to add to.
    pub fn dictionary_mut(&mut self) -> &mut Dictionary {
        &mut self.loader.dataset.dictionary
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The terms, and the quads of the documents.
    pub fn dataset(&self) -> &Dataset {
        &self.loader.dataset
    }

    /// The documents in the order of reading, each with what was skipped in it.
    pub fn documents(&self) -> &[Document] {
        &self.loader.documents
    }

    /// The number of statements in all documents.
    pub fn statements(&self) -> usize {
        self.documents().iter().map(|document| document.len).sum()
    }

    /// The prefixes that the documents declare.
    pub fn declared_prefixes(&self) -> &Prefixes {
        &self.loader.prefixes
    }

    /// The declared prefixes, and the standard ones.
    pub fn prefixes(&self) -> Prefixes {
        self.loader.prefixes.clone().with_standard()
    }

    /// A record of where each quad of the documents was stated. It copies them all.
    pub fn origins(&self) -> Origins {
        self.loader.origins()
    }

    /// The count of the bytes taken from files, for another thread to watch.
    pub fn progress(&self) -> Arc<AtomicU64> {
        Arc::clone(&self.loader.options.progress)
    }

    /// The number of threads for the work on what has been read.
    pub fn workers(&self) -> usize {
        let is_small = self.statements() <= FEW_TRIPLES;
        if self.purpose.is_question() && self.options.workers.is_none() && is_small {
            1
        } else {
            self.loader.options.workers
        }
    }

    /// Has each named graph closed beside the union, as a query with GRAPH or FROM needs. This is
    /// no [`Purpose`], because a query is parsed with the prefixes of what has been read.
    pub fn expect_named_graphs(&mut self) {
        self.needs_named_graphs = true;
    }

    /// What the options and the purpose ask of the reasoner.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::new(self.options.regime);
        settings.datatypes = self.options.datatypes;
        let mut rules = self.options.rules.clone();
        if self.options.runs_views {
            rules.run_definitions(definitions::prologues(self));
        }
        settings.rules = rules.kernel().to_vec();
        settings.views = rules.views();
        settings.graphs = match self.options.graphs {
            Graphs::Union if self.needs_named_graphs => Graphs::UnionAndNamed,
            chosen => chosen,
        };
        settings.existential = self.options.existential && !self.purpose.is_question();
        settings.values = self.purpose.needs_values();
        settings.workers = self.workers();
        settings.deadline = self.deadline();
        settings
    }

    fn deadline(&self) -> Deadline {
        Deadline {
            time: self.end.filter(|_| self.purpose.is_question()),
            interrupt: self.options.interrupt.clone(),
        }
    }

    /// The notes on what the documents say and the regime does not use. The answer to a question
    /// has its own.
    pub fn notes(&self) -> Vec<String> {
        let unused = Unused::find(&self.settings(), self.dataset());
        let mut notes = self.spell(&unused, &self.dataset().dictionary);
        notes.extend(definitions::note(self));
        notes
    }

    /// Those of the notes that a process of a cluster can make from its share.
    pub fn notes_on_share(&self, share: &Snapshot) -> Vec<String> {
        self.spell(&Unused::in_share(share), share.dictionary())
    }

    fn spell(&self, unused: &Unused, dictionary: &Dictionary) -> Vec<String> {
        let names = Names {
            dictionary,
            prefixes: &self.prefixes(),
            // The real ones would cost a copy of all quads.
            origins: &Origins::default(),
        };
        notes_on(unused, names)
    }

    /// Closes what has been read, for a reader that has no changes.
    pub fn into_snapshot(self) -> Result<hence_core::Snapshot, hence_core::Error> {
        let settings = self.settings();
        Reasoner::close(&settings, self.into_dataset())
    }

    /// Closes what has been read, to be kept current.
    pub fn into_reasoner(self) -> Result<Reasoner, hence_core::Error> {
        let settings = self.settings();
        Reasoner::new(&settings, self.into_dataset())
    }

    /// Answers a question, with what has been read as the premise.
    pub fn answer(mut self, question: &Question) -> Result<Report, hence_core::Error> {
        if self.options.regime == Regime::Owl2Dl {
            return Ok(self.into_direct()?.premise()?.answer(question)?);
        }
        let settings = self.settings();
        let prefixes = self.prefixes();
        let origins = self.origins();
        let note = definitions::note(&self);
        // The notes on a question are about the parts, so those keep the schema too.
        let schema = self.dataset().parts[self.schema_parts()].concat();
        self.schema = 0..0;
        let mut dataset = self.into_dataset();
        dataset.schema = schema.into_iter().map(Quad::triple).collect();
        let mut report = question.answer(&settings, dataset, &prefixes, &origins)?;
        report.notes.extend(note);
        Ok(report)
    }

    /// What has been read, for the answers under OWL 2 DL. The time for a question holds for them.
    pub fn into_direct(self) -> Result<Direct, hence_core::Error> {
        self.options.check()?;
        let settings = hence_direct::Settings {
            workers: self.workers(),
            budget: Budget::until(self.deadline()),
            ..hence_direct::Settings::default()
        };
        let schema = self.schema_parts();
        Ok(Direct {
            stated: Arc::new(Stated::new(self.loader, schema)),
            graphs: self.options.graphs,
            settings,
        })
    }

    /// Starts this process's part of a cluster's reasoner, to be fed by [`Input::read_share`].
    /// `sockets` has a connection to each other process, and `sent` counts the bytes sent on them.
    pub fn join(
        &self,
        sockets: Vec<Option<TcpStream>>,
        sent: Arc<AtomicU64>,
    ) -> Result<Member, hence_core::Error> {
        let dictionary = self.loader.dataset.dictionary.clone();
        Member::new(&self.settings(), dictionary, sockets, sent)
    }

    /// The places in [`Input::dataset`] of the parts that are of the schema.
    pub fn schema_parts(&self) -> Range<usize> {
        let documents = &self.documents()[self.schema.clone()];
        match (documents.first(), documents.last()) {
            (Some(first), Some(last)) => first.parts.start..last.parts.end,
            _ => 0..0,
        }
    }

    /// What has been read, for a caller that changes it before it is closed with
    /// [`Input::settings`].
    pub fn into_dataset(self) -> Dataset {
        let schema_parts = self.schema_parts();
        let mut dataset = self.loader.dataset;
        let schema = dataset.parts.drain(schema_parts).flatten();
        dataset.schema = schema.map(Quad::triple).collect();
        dataset
    }
}
