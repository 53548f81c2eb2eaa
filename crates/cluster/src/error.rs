//! What can go wrong in a cluster.

/// A failure of this process or of a peer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The processes cannot be brought together.
    #[error("{0}")]
    Start(String),
    /// A file cannot be read or written.
    #[error(transparent)]
    File(#[from] hence_io::Error),
    /// The reasoner failed.
    #[error(transparent)]
    Reasoner(#[from] hence_core::Error),
    /// A connection cannot be set up.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
