//! Which quads of a closure to take.

/// What [`Snapshot::select`](crate::Snapshot::select) leaves out. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Filters {
    /// The asserted quads.
    pub skip_asserted: bool,
    /// The inferred quads.
    pub skip_inferred: bool,
    /// The inferred quads that say nothing, such as `x a rdfs:Resource`.
    pub skip_trivial: bool,
    /// The inferred quads that have a blank node.
    pub skip_anonymous: bool,
}
