//! What to reason with, and the ways to start.

use std::path::{Path, PathBuf};
use std::time::Duration;

use hence_budget::{Interrupt, Memory};
use hence_core::{Graphs, Regime};
use hence_datatypes::{Datatype, Datatypes};
use hence_input::{Input, Purpose};
use hence_report::{Question, Report};
use hence_terms::Triple;
use oxrdf::{Graph, NamedNodeRef, QuadRef};

use crate::classification::Classification;
use crate::description::Description;
use crate::error::Error;
use crate::format::Format;
use crate::graphs::quads_of;
use crate::loading::{CONCLUSION, Loading, PREMISE, Surroundings};
use crate::reasoner::{Reasoner, Use};
use crate::snapshot::Snapshot;
use crate::sources::Sources;

/// A regime with its settings. `with_*` configures it; the other methods put it to work.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    inner: hence_input::Options,
    surroundings: Surroundings,
    /// What to ask, but for the conclusion.
    question: Question,
    memory: Option<Memory>,
}

impl Options {
    /// The regime with its default datatypes, on all cores, over the union of all graphs.
    pub fn new(regime: Regime) -> Self {
        Self {
            inner: hence_input::Options::new(regime),
            surroundings: Surroundings::default(),
            question: Question::new(None),
            memory: None,
        }
    }

    /// Recognizes these datatypes, and those that the regime demands.
    pub fn with_datatypes<'a>(
        mut self,
        datatypes: impl IntoIterator<Item = NamedNodeRef<'a>>,
    ) -> Result<Self, Error> {
        let known = |iri: NamedNodeRef<'_>| {
            Datatype::from_iri(iri.as_str())
                .ok_or_else(|| Error::invalid(format!("hence cannot recognize {iri}")))
        };
        self.inner.datatypes = Some(datatypes.into_iter().map(known).collect::<Result<_, _>>()?);
        Ok(self)
    }

    /// Recognizes all datatypes that hence knows.
    pub fn with_all_datatypes(mut self) -> Self {
        self.inner.datatypes = Some(Datatypes::ALL);
        self
    }

    /// Adds the forward rules and the facts of an N3 text. `name` stands for it in messages and
    /// proofs.
    pub fn with_rules(mut self, name: &str, n3: &str) -> Result<Self, Error> {
        self.inner
            .rules
            .add_n3(name, n3, None)
            .map_err(Error::core)?;
        Ok(self)
    }

    /// Adds a SPARQL CONSTRUCT query as a rule. It may negate, compute and aggregate. `name` stands for
    /// it in messages and proofs.
    pub fn with_construct_rule(mut self, name: &str, query: &str) -> Result<Self, Error> {
        self.inner
            .rules
            .add_query(name, query, None)
            .map_err(Error::core)?;
        Ok(self)
    }

    /// Runs the queries that graphs in the data are defined by, as in Networked Graphs.
    pub fn with_views(mut self) -> Self {
        self.inner.runs_views = true;
        self
    }

    /// Lets a rule make so many terms from its own results in one transaction, in place of 100,000.
    pub fn with_max_new_terms(mut self, terms: usize) -> Self {
        self.inner.rules.max_new_terms = terms;
        self
    }

    /// Adds the rules of a file, which is read now: a CONSTRUCT query if its name ends in `.rq`, and
    /// else N3. A folder gives all its `.rq` and `.n3` files.
    pub fn with_rules_file(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.inner
            .add_rules_file(path.as_ref())
            .map_err(Error::option)?;
        Ok(self)
    }

    /// Makes a [`Reasoner`] close each graph on its own.
    pub fn with_separate_graphs(mut self) -> Self {
        self.inner.graphs = Graphs::Separate;
        self
    }

    /// Uses so many threads, from 1 to 256.
    pub fn with_workers(mut self, workers: usize) -> Self {
        self.inner.workers = Some(workers.clamp(1, 256));
        self
    }

    /// Ends each check, classification and query, and the WHERE of each update after this time, with
    /// [`ErrorKind::Timeout`](crate::ErrorKind::Timeout). Reading a check's files counts towards
    /// its time, but is not cut short.
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.inner.timeout = Some(timeout);
        self
    }

    /// Makes [`Options::check`] and [`Options::check_files`] prove a yes, and
    /// [`Options::classify`] justify the unsatisfiable classes.
    pub fn with_proofs(mut self) -> Self {
        self.question.explain = true;
        self
    }

    /// Makes a check decide by the rules alone, though the premise is inconsistent. OWL 2 DL has no
    /// rules, and takes no notice.
    pub fn with_ignored_clashes(mut self) -> Self {
        self.question.ignore_clashes = true;
        self
    }

    /// Has a report show so many failures or clashes, in place of 100, and a classification justify
    /// so many classes.
    pub fn with_limit(mut self, limit: usize) -> Self {
        self.question.limit = limit;
        self
    }

    /// Lets `interrupt` stop all work that these options start, with
    /// [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted).
    pub fn with_interrupt(mut self, interrupt: &Interrupt) -> Self {
        self.inner.interrupt = Some(interrupt.clone());
        self
    }

    /// Lets the running queries and updates hold so many bytes between them, in place of a third of
    /// the free memory.
    pub fn with_max_memory(mut self, bytes: usize) -> Self {
        self.memory = Some(Memory::new(bytes));
        self
    }

    /// Also applies se1, se2 and rdfD1 in a closure, with one blank node allocated to each term.
    pub fn with_existential(mut self) -> Self {
        self.inner.existential = true;
        self
    }

    /// Has the triples of `schema` hold in every graph, in place of any schema before.
    pub fn with_schema(mut self, schema: impl Into<Sources>) -> Self {
        self.surroundings.schema = schema.into();
        self
    }

    /// Follows `owl:imports` through the XML catalog at `path`, or to the ontologies in that folder.
    pub fn with_imports(mut self, path: impl Into<PathBuf>) -> Self {
        self.surroundings.imports.push(path.into());
        self
    }

    /// Reads each file in this syntax, whatever its extension and its content.
    pub fn with_format(mut self, format: Format) -> Self {
        self.inner.reading.format = Some(format.inner());
        self
    }

    /// Reads files that do not mark their encoding in this one, such as `windows-1252`, and not in
    /// UTF-8. An unknown label is an error when a file is read.
    pub fn with_encoding(mut self, label: &str) -> Self {
        self.inner.reading.encoding = Some(label.into());
        self
    }

    /// Resolves the relative IRIs of files against `iri`, and not against each file's own URL. One
    /// that is not absolute is an error when a file is read.
    pub fn with_base(mut self, iri: &str) -> Self {
        self.inner.reading.base = Some(iri.into());
        self
    }

    /// Reads the file at `path` in place of the remote JSON-LD context at `url`, or of any if that
    /// is `None`. hence opens no network connection.
    pub fn with_context(
        mut self,
        url: Option<&str>,
        path: impl AsRef<Path>,
    ) -> Result<Self, Error> {
        self.inner
            .reading
            .add_context(url, path.as_ref())
            .map_err(Error::option)?;
        Ok(self)
    }

    /// Skips the bad statements of files. [`Reasoner::skipped`] says how many and where, and so do
    /// the notes of a [`Report`].
    pub fn with_lenient(mut self) -> Self {
        self.inner.reading.lenient = true;
        self
    }

    /// Decides whether `premise` entails `conclusion`. The two share no blank node, whatever their
    /// labels. The report has `p_` before the labels of the premise, and `c_` before those of the
    /// conclusion.
    pub fn check(&self, premise: &Graph, conclusion: &Graph) -> Result<Report, Error> {
        let mut loading = self.loading(Purpose::Check);
        loading.add_quads(quads_of(conclusion), CONCLUSION)?;
        let conclusion = loading.input.take_last();
        loading.add_quads(quads_of(premise), PREMISE)?;
        self.ask(loading, Some(conclusion))
    }

    /// Decides whether `graph` is consistent.
    pub fn consistent(&self, graph: &Graph) -> Result<Report, Error> {
        let mut loading = self.loading(Purpose::Check);
        loading.add_quads(quads_of(graph), PREMISE)?;
        self.ask(loading, None)
    }

    /// Decides whether the files `premises`, merged, entail the file `conclusion`. Each asserted
    /// step of a proof has its [`Source`](crate::Source).
    pub fn check_files(
        &self,
        premises: impl IntoIterator<Item = impl AsRef<Path>>,
        conclusion: impl AsRef<Path>,
    ) -> Result<Report, Error> {
        self.check_sources(files(premises), files([conclusion]))
    }

    /// Decides whether the files, merged, are consistent. Each cause of a clash has its
    /// [`Source`](crate::Source). Above 32 MiB, that has a line only [with
    /// proofs](Options::with_proofs).
    pub fn consistent_files(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Report, Error> {
        self.consistent_sources(files(paths))
    }

    /// [`Options::check`] and [`Options::check_files`] for any mix of quads and files.
    pub fn check_sources(
        &self,
        premise: impl Into<Sources>,
        conclusion: impl Into<Sources>,
    ) -> Result<Report, Error> {
        let premise = premise.into();
        let mut loading = self.loading_for_question(&premise);
        // The first file keeps its blank node labels, and a no quotes those of the conclusion.
        let conclusion = loading.read_conclusion(&conclusion.into())?;
        loading.read(&premise, PREMISE)?;
        self.ask(loading, Some(conclusion))
    }

    /// [`Options::consistent`] and [`Options::consistent_files`] for any mix of quads and files.
    pub fn consistent_sources(&self, sources: impl Into<Sources>) -> Result<Report, Error> {
        let premise = sources.into();
        let mut loading = self.loading_for_question(&premise);
        loading.read(&premise, PREMISE)?;
        self.ask(loading, None)
    }

    /// Places the named classes and individuals of an ontology. The regime must be
    /// [`Regime::Owl2Dl`].
    pub fn classify(&self, ontology: impl Into<Sources>) -> Result<Classification, Error> {
        let Question { explain, limit, .. } = self.question;
        let loading = self.load_ontology(ontology.into())?;
        Classification::new(loading, if explain { limit } else { 0 })
    }

    /// Places a class expression in Manchester syntax, whose entities are IRIs, prefixed names, local
    /// names or labels in quotes. The regime must be [`Regime::Owl2Dl`].
    pub fn describe(
        &self,
        ontology: impl Into<Sources>,
        expression: &str,
    ) -> Result<Description, Error> {
        Description::new(self.load_ontology(ontology.into())?, expression)
    }

    /// Closes a graph.
    pub fn for_graph(&self, graph: &Graph) -> Result<Reasoner, Error> {
        self.for_quads(quads_of(graph))
    }

    /// Closes a dataset.
    pub fn for_quads<'a>(
        &self,
        quads: impl IntoIterator<Item = impl Into<QuadRef<'a>>>,
    ) -> Result<Reasoner, Error> {
        let mut loading = self.loading(Purpose::Query);
        loading.add_quads(quads, "")?;
        self.close(loading, Use::Changes)
    }

    /// Reads files as the command line does, on all cores, and closes them. Queries can use their
    /// prefixes. The path `-` is standard input.
    pub fn for_files(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Reasoner, Error> {
        self.for_sources(files(paths))
    }

    /// Closes any mix of quads and files.
    pub fn for_sources(&self, sources: impl Into<Sources>) -> Result<Reasoner, Error> {
        self.close(self.load(Purpose::Query, sources.into())?, Use::Changes)
    }

    /// The same for a closure that never changes, which takes less time and memory.
    pub fn closure(&self, sources: impl Into<Sources>) -> Result<Snapshot, Error> {
        let loading = self.load(Purpose::Query, sources.into())?;
        Ok(self.close(loading, Use::Reading)?.snapshot())
    }

    fn loading(&self, purpose: Purpose) -> Loading {
        Loading::new(Input::new(self.inner.clone(), purpose))
    }

    fn loading_for_question(&self, premise: &Sources) -> Loading {
        if self.question.explain {
            self.loading(Purpose::Explain)
        } else {
            self.loading(Purpose::verdict_on(&premise.paths))
        }
    }

    fn load(&self, purpose: Purpose, sources: Sources) -> Result<Loading, Error> {
        let mut loading = self.loading(purpose);
        loading.read(&sources, "")?;
        Ok(loading)
    }

    fn load_ontology(&self, sources: Sources) -> Result<Loading, Error> {
        if self.inner.regime != Regime::Owl2Dl {
            return Err(Error::refused("classification needs the regime owl2dl"));
        }
        let mut loading = self.load(Purpose::Explain, sources)?;
        loading.complete(&self.surroundings, "")?;
        Ok(loading)
    }

    fn close(&self, mut loading: Loading, purpose: Use) -> Result<Reasoner, Error> {
        loading.complete(&self.surroundings, "")?;
        Reasoner::start(loading, self.memory.clone(), purpose)
    }

    fn ask(&self, mut loading: Loading, conclusion: Option<Vec<Triple>>) -> Result<Report, Error> {
        loading.complete(&self.surroundings, PREMISE)?;
        let mut question = self.question.clone();
        question.conclusion = conclusion;
        let notes = loading.all_notes();
        let mut report = loading.input.answer(&question).map_err(Error::core)?;
        report.notes.extend(notes);
        Ok(report)
    }
}

fn files(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Sources {
    Sources::new().with_paths(paths.into_iter().map(|path| path.as_ref().to_owned()))
}
