//! What to reason with, and the ways to start.

use std::path::Path;
use std::time::Duration;

use hence_core::{Graphs, Regime};
use hence_datatypes::Datatype;
use hence_input::{Input, Purpose};
use hence_report::{Question, Report};
use hence_terms::{Id, Quad, Triple};
use oxrdf::{Graph, GraphNameRef, NamedNodeRef, QuadRef};

use crate::classification::Classification;
use crate::error::Error;
use crate::format::Format;
use crate::graphs::{intern_graph, intern_quad};
use crate::reasoner::Reasoner;
use crate::skipped::Skipped;

/// A regime with its settings. `with_*` configures it; the other methods put it to work.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    inner: hence_input::Options,
    explain: bool,
}

impl Options {
    /// The regime with its default datatypes, on all cores, over the union of all graphs.
    pub fn new(regime: Regime) -> Self {
        Self {
            inner: hence_input::Options::new(regime),
            explain: false,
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
    /// [`Options::classify`] justify each unsatisfiable class.
    pub fn with_proofs(mut self) -> Self {
        self.explain = true;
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
        let mut input = self.input(Purpose::Check);
        let conclusion = intern_graph(input.dictionary_mut(), conclusion, "c_")?;
        add_premise(&mut input, premise)?;
        self.ask(input, Some(conclusion))
    }

    /// Decides whether `graph` is consistent.
    pub fn consistent(&self, graph: &Graph) -> Result<Report, Error> {
        let mut input = self.input(Purpose::Check);
        add_premise(&mut input, graph)?;
        self.ask(input, None)
    }

    /// Decides whether the files `premises`, merged, entail the file `conclusion`. Each asserted
    /// step of a proof has its [`Source`](crate::Source).
    pub fn check_files(
        &self,
        premises: impl IntoIterator<Item = impl AsRef<Path>>,
        conclusion: impl AsRef<Path>,
    ) -> Result<Report, Error> {
        let premises = Vec::from_iter(premises);
        let mut input = self.input_for_question(&premises);
        // The first file keeps its blank node labels, and a no quotes those of the conclusion.
        read(&mut input, [conclusion])?;
        let conclusion = input.take_last();
        read(&mut input, premises)?;
        self.ask(input, Some(conclusion))
    }

    /// Decides whether the files, merged, are consistent. Each cause of a clash has its
    /// [`Source`](crate::Source). Above 32 MiB, that has a line only [with
    /// proofs](Options::with_proofs).
    pub fn consistent_files(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Report, Error> {
        let paths = Vec::from_iter(paths);
        let mut input = self.input_for_question(&paths);
        read(&mut input, paths)?;
        self.ask(input, None)
    }

    /// Places the named classes and individuals of an ontology. The regime must be
    /// [`Regime::Owl2Dl`].
    pub fn classify(&self, ontology: &Graph) -> Result<Classification, Error> {
        let mut input = self.input_to_classify()?;
        add_premise(&mut input, ontology)?;
        Classification::new(input, self.justifications())
    }

    /// The same for files, merged. Each axiom of a justification has its [`Source`](crate::Source).
    pub fn classify_files(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Classification, Error> {
        let mut input = self.input_to_classify()?;
        read(&mut input, paths)?;
        Classification::new(input, self.justifications())
    }

    /// Closes a graph.
    pub fn for_graph(&self, graph: &Graph) -> Result<Reasoner, Error> {
        self.for_quads(
            graph
                .iter()
                .map(|triple| triple.in_graph(GraphNameRef::DefaultGraph)),
        )
    }

    /// Closes a dataset.
    pub fn for_quads<'a>(
        &self,
        quads: impl IntoIterator<Item = impl Into<QuadRef<'a>>>,
    ) -> Result<Reasoner, Error> {
        let mut input = self.input(Purpose::Query);
        let quads = quads
            .into_iter()
            .map(|quad| intern_quad(input.dictionary_mut(), quad.into()))
            .collect::<Result<_, _>>()?;
        input.add_quads(quads);
        Reasoner::start(input)
    }

    /// Reads files as the command line does, on all cores, and closes them. Queries can use their
    /// prefixes. The path `-` is standard input.
    pub fn for_files(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Reasoner, Error> {
        let mut input = self.input(Purpose::Query);
        read(&mut input, paths)?;
        Reasoner::start(input)
    }

    fn input(&self, purpose: Purpose) -> Input {
        Input::new(self.inner.clone(), purpose)
    }

    fn input_to_classify(&self) -> Result<Input, Error> {
        if self.inner.regime != Regime::Owl2Dl {
            return Err(Error::refused("classification needs the regime owl2dl"));
        }
        Ok(self.input(Purpose::Explain))
    }

    /// How many unsatisfiable classes to justify.
    fn justifications(&self) -> usize {
        if self.explain { usize::MAX } else { 0 }
    }

    fn input_for_question(&self, premises: &[impl AsRef<Path>]) -> Input {
        if self.explain {
            self.input(Purpose::Explain)
        } else {
            self.input(Purpose::verdict_on(premises))
        }
    }

    fn ask(&self, input: Input, conclusion: Option<Vec<Triple>>) -> Result<Report, Error> {
        let mut question = Question::new(conclusion);
        question.explain = self.explain;
        let skipped = Skipped::all(&input);
        let mut report = input.answer(&question).map_err(Error::core)?;
        report.notes.extend(skipped.iter().map(Skipped::to_string));
        Ok(report)
    }
}

fn read(input: &mut Input, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<(), Error> {
    for path in paths {
        input.read_path(path.as_ref()).map_err(Error::file)?;
    }
    Ok(())
}

fn add_premise(input: &mut Input, premise: &Graph) -> Result<(), Error> {
    let triples = intern_graph(input.dictionary_mut(), premise, "p_")?;
    let in_default_graph = |triple| Quad::new(Id::NONE, triple);
    input.add_quads(triples.into_iter().map(in_default_graph).collect());
    Ok(())
}
