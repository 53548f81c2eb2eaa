//! The graphs that a request names.

use oxrdf::NamedNode;

/// The dataset of a request, as FROM and FROM NAMED give it. `None` leaves that part as it is.
#[derive(Clone, Debug, Default)]
pub struct Graphs {
    /// The graphs whose merge is the default graph.
    pub default: Option<Vec<NamedNode>>,
    /// The named graphs.
    pub named: Option<Vec<NamedNode>>,
}
