//! The users' rules of one reasoner, divided between the kernel and the views.

use std::sync::Arc;

use hence_core::views::{self, Views};
use hence_core::{Error, RuleFile};
use hence_io::Prefixes;
use hence_terms::Dictionary;

use crate::definitions::Prologues;
use crate::keep::Keeper;
use crate::program::Program;
use crate::source::{Query, Source};
use crate::{compile, translate};

/// Each rule is checked when it is added.
#[derive(Clone, Debug)]
pub struct RuleSet {
    kernel: Vec<RuleFile>,
    sources: Vec<Arc<Source>>,
    prologues: Option<Arc<Prologues>>,
    /// How many terms a rule may make in one transaction after its first round.
    pub max_new_terms: usize,
}

impl Default for RuleSet {
    fn default() -> Self {
        Self {
            kernel: Vec::new(),
            sources: Vec::new(),
            prologues: None,
            max_new_terms: Self::MAX_NEW_TERMS,
        }
    }
}

impl RuleSet {
    /// The default of [`RuleSet::max_new_terms`].
    pub const MAX_NEW_TERMS: usize = 100_000;

    /// Adds the rules and the facts of an N3 text. `name` stands for it in messages and proofs.
    pub fn add_n3(&mut self, name: &str, text: &str, base: Option<&str>) -> Result<(), Error> {
        let file = RuleFile::new(name, text, base)?;
        for rule in file.computing() {
            self.add_source(Source::N3(rule.clone()))?;
        }
        self.kernel.push(file);
        Ok(())
    }

    /// Adds a CONSTRUCT query as a rule.
    pub fn add_query(&mut self, name: &str, text: &str, base: Option<&str>) -> Result<(), Error> {
        let query = Query::parse(name, text, &Prefixes::default().with_standard(), base)?;
        match translate::to_n3(&query) {
            Some(n3) => self.kernel.push(RuleFile::translated(name, &n3)?),
            None => self.add_source(Source::Query(Box::new(query)))?,
        }
        Ok(())
    }

    fn add_source(&mut self, source: Source) -> Result<(), Error> {
        compile::add_rule(&source, &mut Program::default(), &mut Dictionary::default())?;
        self.sources.push(Arc::new(source));
        Ok(())
    }

    /// Has the definitions in the data run too.
    pub fn run_definitions(&mut self, prologues: Prologues) {
        self.prologues = Some(Arc::new(prologues));
    }

    /// Whether it has no rule of a file.
    pub fn is_empty(&self) -> bool {
        self.kernel.is_empty() && self.sources.is_empty()
    }

    /// The rules that the kernel runs.
    pub fn kernel(&self) -> &[RuleFile] {
        &self.kernel
    }

    /// The names of the other rules of files.
    pub fn beyond_kernel(&self) -> impl Iterator<Item = &str> {
        self.sources.iter().map(|source| source.name())
    }

    /// All that the kernel does not run, if there is any.
    pub fn views(&self) -> Option<Arc<dyn Views>> {
        let has_any = !self.sources.is_empty() || self.prologues.is_some();
        has_any.then(|| Arc::new(self.clone()) as Arc<dyn Views>)
    }
}

impl Views for RuleSet {
    fn needs_named_graphs(&self) -> bool {
        self.prologues.is_some() || self.sources.iter().any(|source| source.names_graphs())
    }

    fn within_graphs(&self) -> Option<Arc<dyn Views>> {
        let mut local = self.clone();
        local.prologues = None;
        local.sources.retain(|source| !source.names_graphs());
        local.views()
    }

    fn keeper(&self) -> Box<dyn views::Keeper> {
        Box::new(Keeper::new(
            self.sources.clone(),
            self.prologues.clone(),
            self.max_new_terms,
        ))
    }
}
