//! The entailment regimes.

use std::fmt;
use std::str::FromStr;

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
    /// OWL 2 DL under the Direct Semantics. No rules decide it, so its closure does not follow
    /// changes.
    Owl2Dl,
}

impl Regime {
    const NAMES: &[(Self, &str)] = &[
        (Self::Simple, "simple"),
        (Self::Rdf, "rdf"),
        (Self::Rdfs, "rdfs"),
        (Self::Rhodf, "rhodf"),
        (Self::Owl2Rl, "owl2rl"),
        (Self::Owl2Dl, "owl2dl"),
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
