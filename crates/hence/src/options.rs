//! What to reason with, and the ways to start.

use std::path::Path;
use std::time::{Duration, Instant};

use hence_core::{Graphs, RuleFile, Settings};
use hence_datatypes::Datatype;
use hence_io::{Loader, Origins, Prefixes};
use hence_report::Question;
use hence_terms::{Dataset, Id, Quad};
use oxrdf::{Graph, GraphNameRef, NamedNodeRef, QuadRef};

use crate::graphs::{intern_quad, intern_triple};
use crate::{Error, Reasoner, Regime, Report};

/// A regime with its settings. `with_*` configures it; the other methods put it to work.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    settings: Settings,
    timeout: Option<Duration>,
    explain: bool,
}

impl Options {
    /// The regime with its default datatypes, on all cores, over the union of all graphs.
    pub fn new(regime: Regime) -> Self {
        Self {
            settings: Settings::new(regime),
            timeout: None,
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
        self.settings.datatypes = Some(datatypes.into_iter().map(known).collect::<Result<_, _>>()?);
        Ok(self)
    }

    /// Adds the forward rules and the facts of an N3 text. `name` stands for it in messages and proofs.
    pub fn with_rules(mut self, name: &str, n3: &str) -> Result<Self, Error> {
        self.settings
            .rules
            .push(RuleFile::new(name, n3, None).map_err(Error::core)?);
        Ok(self)
    }

    /// Makes a [`Reasoner`] close each graph on its own.
    pub fn with_separate_graphs(mut self) -> Self {
        self.settings.graphs = Graphs::Separate;
        self
    }

    /// Uses so many threads, from 1 to 256.
    pub fn with_workers(mut self, workers: usize) -> Self {
        self.settings.workers = workers.clamp(1, 256);
        self
    }

    /// Ends each check, each query and the WHERE of each update after this time, with
    /// [`ErrorKind::Timeout`](crate::ErrorKind::Timeout).
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Makes [`Options::check`] prove a yes.
    pub fn with_proofs(mut self) -> Self {
        self.explain = true;
        self
    }

    /// Decides whether `premise` entails `conclusion`. The two share no blank node, whatever their labels.
    /// The report has `p_` before the labels of the premise, and `c_` before those of the conclusion.
    pub fn check(&self, premise: &Graph, conclusion: &Graph) -> Result<Report, Error> {
        self.ask(premise, Some(conclusion))
    }

    /// Decides whether `graph` is consistent.
    pub fn consistent(&self, graph: &Graph) -> Result<Report, Error> {
        self.ask(graph, None)
    }

    fn ask(&self, premise: &Graph, conclusion: Option<&Graph>) -> Result<Report, Error> {
        let mut dataset = Dataset::default();
        let mut intern = |graph: &Graph, scope| {
            graph
                .iter()
                .map(|triple| intern_triple(&mut dataset.dictionary, triple, scope))
                .collect::<Result<Vec<_>, _>>()
        };
        let mut question = Question::new(
            conclusion
                .map(|conclusion| intern(conclusion, "c_"))
                .transpose()?,
        );
        dataset.parts = vec![
            intern(premise, "p_")?
                .into_iter()
                .map(|triple| Quad::new(Id::NONE, triple))
                .collect(),
        ];
        let mut settings = self.settings.clone();
        (settings.deadline, question.explain) = (deadline(self.timeout), self.explain);
        question
            .answer(
                &settings,
                dataset,
                &Prefixes::default().with_standard(),
                &Origins::default(),
            )
            .map_err(Error::core)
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
        let mut dataset = Dataset::default();
        dataset.parts = vec![
            quads
                .into_iter()
                .map(|quad| intern_quad(&mut dataset.dictionary, quad.into()))
                .collect::<Result<_, _>>()?,
        ];
        self.start(dataset, Prefixes::default())
    }

    /// Reads files as the command line does, on all cores, and closes them. Queries can use their prefixes.
    /// The path `-` is standard input.
    pub fn for_files(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Reasoner, Error> {
        let mut loader = Loader::default();
        loader.options.workers = self.settings.workers;
        paths
            .into_iter()
            .try_for_each(|path| loader.read_path(path.as_ref()))
            .map_err(Error::file)?;
        self.start(loader.dataset, loader.prefixes)
    }

    fn start(&self, dataset: Dataset, prefixes: Prefixes) -> Result<Reasoner, Error> {
        let mut settings = self.settings.clone();
        settings.values = true;
        let inner = hence_core::Reasoner::new(&settings, dataset).map_err(Error::core)?;
        Ok(Reasoner {
            inner,
            prefixes: prefixes.with_standard().into(),
            timeout: self.timeout,
        })
    }
}

pub(crate) fn deadline(timeout: Option<Duration>) -> Option<Instant> {
    Instant::now().checked_add(timeout?)
}
