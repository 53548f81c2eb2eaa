//! The checker's answer, with its reasons.

use hence_core::Regime;
use serde::{Serialize, Serializer};

use crate::proof::{Proof, SpelledTriple};

/// An answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The conclusion follows.
    Entailed,
    /// The conclusion does not follow.
    NotEntailed,
    /// No conclusion was given, and no clash was found.
    Consistent,
    /// The premise has a clash, so it entails everything.
    Inconsistent,
}

/// Triples of the conclusion that do not follow together.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// One triple, or several that share blank nodes. Under OWL 2 DL, one axiom.
    pub triples: Vec<SpelledTriple>,
    /// Whether the others would follow without any one of them. False if time ran out first.
    pub minimal: bool,
    /// A triple that does follow, and differs only in a namespace, a datatype or a language tag.
    pub near_miss: Option<SpelledTriple>,
    #[serde(skip)]
    pub(crate) is_axiom: bool,
}

/// A contradiction in the premise.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Clash {
    /// What is wrong, in one sentence.
    pub message: String,
    /// How it comes about. The asserted steps are its causes.
    pub proof: Proof,
}

/// An answer with its reasons. `Display` gives the text that the command line prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub verdict: Verdict,
    /// The regime.
    #[serde(serialize_with = "by_name")]
    pub regime: Regime,
    /// The proof of the conclusion, if one was asked for.
    pub proof: Option<Proof>,
    /// The first reasons why the conclusion does not follow.
    pub failures: Vec<Failure>,
    /// The number of all such reasons.
    pub failure_count: usize,
    /// The first clashes.
    pub clashes: Vec<Clash>,
    /// The number of all clashes.
    pub clash_count: usize,
    /// What else the reader should know about the answer.
    pub notes: Vec<String>,
    #[serde(skip)]
    pub(crate) has_conclusion: bool,
    #[serde(skip)]
    pub(crate) is_explained: bool,
}

fn by_name<S: Serializer>(regime: &Regime, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(regime)
}
