//! Why work has to stop.

/// A budget has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Exhausted {
    /// The deadline has passed.
    #[error("the time ran out")]
    Time,
    /// Nobody waits for the result any more.
    #[error("the request was cancelled")]
    Cancelled,
    /// The memory is used up.
    #[error("the request needs more memory than is left of the limit of {limit} bytes")]
    Memory {
        /// What all requests may hold between them.
        limit: usize,
    },
    /// One value is past a stated limit.
    #[error("{0}")]
    Limit(&'static str),
}
