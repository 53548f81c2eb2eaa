//! What to reason with.

use std::num::NonZero;
use std::sync::Arc;

use hence_budget::{Budget, Deadline};
use hence_datatypes::{Datatype, Datatypes};
use hence_terms::Dictionary;

use crate::rules::{Program, RuleFile};
use crate::views::Views;
use crate::{Error, Regime};

/// Which graphs of a dataset are closed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Graphs {
    /// The union of all graphs, as the default graph.
    #[default]
    Union,
    /// Each graph on its own.
    Separate,
    /// The union as the default graph, and each named graph on its own.
    UnionAndNamed,
}

/// The settings of a reasoner.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The entailment regime.
    pub regime: Regime,
    /// The recognized datatypes, or `None` for the regime's default.
    pub datatypes: Option<Datatypes>,
    /// Rules on top of the regime.
    pub rules: Vec<RuleFile>,
    /// The rules that the kernel cannot run.
    pub views: Option<Arc<dyn Views>>,
    /// Which graphs are closed.
    pub graphs: Graphs,
    /// Whether se1 and se2 run.
    pub existential: bool,
    /// Whether the rules of `identity.n3` run.
    pub identity: bool,
    /// Whether each typed literal gets its `hence:value`, so that lookups can go by value.
    pub values: bool,
    /// The number of threads.
    pub workers: usize,
    /// When to give up.
    pub deadline: Deadline,
}

impl Settings {
    /// The settings for `regime`, on all cores.
    pub fn new(regime: Regime) -> Self {
        Self {
            regime,
            datatypes: None,
            rules: Vec::new(),
            views: None,
            graphs: Graphs::default(),
            existential: false,
            identity: false,
            values: false,
            workers: std::thread::available_parallelism().map_or(1, NonZero::get),
            deadline: Deadline::default(),
        }
    }

    /// A budget of any memory, until the deadline.
    pub fn budget(&self) -> Budget {
        Budget::until(self.deadline.clone())
    }

    /// Reads the rules, and adds their terms to `dictionary`.
    pub fn program(&self, dictionary: &mut Dictionary) -> Result<Program, Error> {
        let mut extra = Vec::new();
        if self.existential {
            extra.push(hence_rules::SIMPLE);
        }
        if self.identity {
            extra.push(hence_rules::IDENTITY);
        }
        Program::read(
            self.regime,
            self.recognized(),
            &extra,
            &self.rules,
            dictionary,
        )
    }

    /// The recognized datatypes, with those that the regime demands.
    pub fn recognized(&self) -> Datatypes {
        if self.regime.extends_rdf() {
            let chosen = self.datatypes.unwrap_or(Datatypes::ALL);
            chosen
                .with(Datatype::STRING)
                .with(Datatype::LANG_STRING)
                .with(Datatype::DIR_LANG_STRING)
        } else {
            self.datatypes.unwrap_or(Datatypes::NONE)
        }
    }
}
