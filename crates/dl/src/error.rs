//! Why a question has no answer.

use hence_budget::Exhausted;

/// Why a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The time or the memory ran out.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
    /// The question makes sense only for an ontology that has a model.
    #[error("the ontology is inconsistent")]
    Inconsistent,
    /// The ontology has something that is not decided. The text names it.
    #[error("{0}")]
    Unsupported(String),
}

impl Error {
    pub(crate) fn unknown_literal(text: &str) -> Self {
        Self::Unsupported(format!(
            "the answer needs the value of the literal {text}, whose datatype hence does not know"
        ))
    }

    pub(crate) fn unknown_datatype(text: &str) -> Self {
        Self::Unsupported(format!(
            "the datatype {text} has no definition, and the answer needs its values"
        ))
    }
}
