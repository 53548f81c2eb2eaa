//! What can go wrong in naming a term.

/// The input is past a stated limit.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LimitError {
    /// One term is too long.
    #[error("a term is longer than 256 MiB")]
    LongTerm,
    /// There are more terms than ids.
    #[error("the input has more than 2^29 distinct terms")]
    ManyTerms,
}
