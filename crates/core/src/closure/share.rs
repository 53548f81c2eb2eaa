//! Which process of a cluster holds which quad.

use hence_terms::{Id, Quad, Stripe};
use rustc_hash::FxHashSet;

/// Where equal terms are concerned, it is asked about their leaders.
///
/// A quad belongs to the owner of its subject, so that all that is said of a node is in one place. A hub's
/// quads would swamp that process, and belong to the owners of their objects.
#[derive(Clone)]
pub(crate) struct Share {
    pub(crate) stripe: Stripe,
    pub(crate) hubs: FxHashSet<Id>,
}

impl Share {
    pub(crate) fn new(stripe: Stripe) -> Self {
        Self {
            stripe,
            hubs: FxHashSet::default(),
        }
    }

    pub(crate) fn home(&self, quad: Quad) -> usize {
        self.stripe.owner(if self.hubs.contains(&quad.subject) {
            quad.object
        } else {
            quad.subject
        })
    }

    #[inline]
    pub(crate) fn is_home(&self, quad: Quad) -> bool {
        self.stripe.processes == 1 || self.home(quad) == self.stripe.process
    }
}
