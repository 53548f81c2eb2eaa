//! Triples and proofs, spelled out.

use hence_io::Origin;
use serde::Serialize;

/// A generalized triple as text. Its subject may be a literal, so it need not be a triple of RDF.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SpelledTriple {
    /// The triple in Turtle, with the input's prefixes and without the dot; `false` for a
    /// contradiction. Under OWL 2 DL, the axiom that the triple stands for, in Manchester syntax.
    pub text: String,
    /// The subject, predicate and object in N-Triples; none for a contradiction.
    pub terms: Vec<String>,
}

/// Where the input states a triple.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// The name of the file.
    pub file: String,
    /// The line, if the parser can tell.
    pub line: Option<u32>,
}

impl Source {
    pub(crate) fn at(origin: Origin<'_>) -> Self {
        Self {
            file: origin.file.into(),
            line: origin.line,
        }
    }
}

/// One step of a proof.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// What holds.
    pub triple: SpelledTriple,
    /// The name of the rule or axiom. `None` if the triple is asserted.
    pub rule: Option<String>,
    /// The positions of the steps that the rule was applied to. Each is before this one.
    pub premises: Vec<usize>,
    /// Where an asserted triple was first stated. Only a check of files keeps a record of that.
    pub source: Option<Source>,
    /// The named graph that it holds in, where a view has read another graph than the goal's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub graph: Option<String>,
    /// The patterns that have no match, where the rule negates.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub absent: Vec<String>,
    /// The groups of matches that the rule has aggregated.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub aggregated: Vec<String>,
}

impl Step {
    /// A step that is asserted, at no known place.
    pub(crate) fn new(triple: SpelledTriple) -> Self {
        Self {
            triple,
            rule: None,
            premises: Vec::new(),
            source: None,
            graph: None,
            absent: Vec::new(),
            aggregated: Vec::new(),
        }
    }
}

/// A proof, from the asserted triples and the axioms up. Under OWL 2 DL it is a justification: a
/// minimal set of the input's axioms, and one step from them all to each goal.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The steps.
    pub steps: Vec<Step>,
    /// The positions of the steps that are what was to be proved.
    pub goals: Vec<usize>,
}
