//! What to reason with.

use std::fmt;
use std::num::NonZero;
use std::str::FromStr;
use std::time::Instant;

use hence_datatypes::{Datatype, Datatypes};

use crate::rules::RuleFile;

/// An entailment regime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Regime {
    /// No vocabulary has a meaning.
    Simple,
    /// RDF entailment.
    Rdf,
    /// RDFS entailment.
    #[default]
    Rdfs,
    /// rdfs2, 3, 5, 7, 9 and 11 alone, with no axioms.
    Rhodf,
    /// The OWL 2 RL/RDF rules on top of RDFS.
    Owl2Rl,
}

impl Regime {
    const NAMES: &[(Self, &str)] = &[
        (Self::Simple, "simple"),
        (Self::Rdf, "rdf"),
        (Self::Rdfs, "rdfs"),
        (Self::Rhodf, "rhodf"),
        (Self::Owl2Rl, "owl2rl"),
    ];

    /// The name of each regime.
    #[doc(hidden)]
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::NAMES.iter().map(|(_, name)| *name)
    }

    /// Whether the regime includes RDF entailment, where `rdf:type` ties a datatype to its values.
    #[doc(hidden)]
    pub fn extends_rdf(self) -> bool {
        !matches!(self, Self::Simple | Self::Rhodf)
    }
}

impl fmt::Display for Regime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            Self::NAMES
                .iter()
                .find(|(regime, _)| regime == self)
                .map_or("", |(_, name)| name),
        )
    }
}

/// The error for a name that no [`Regime`] has.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the regimes are {}", Vec::from_iter(Regime::names()).join(", "))]
#[non_exhaustive]
pub struct ParseRegimeError;

impl FromStr for Regime {
    type Err = ParseRegimeError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let found = Self::NAMES
            .iter()
            .find(|(_, name)| name.eq_ignore_ascii_case(text));
        found.map(|(regime, _)| *regime).ok_or(ParseRegimeError)
    }
}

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
    pub deadline: Option<Instant>,
}

impl Settings {
    /// The settings for `regime`, on all cores.
    pub fn new(regime: Regime) -> Self {
        Self {
            regime,
            datatypes: None,
            rules: Vec::new(),
            graphs: Graphs::default(),
            existential: false,
            identity: false,
            values: false,
            workers: std::thread::available_parallelism().map_or(1, NonZero::get),
            deadline: None,
        }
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
