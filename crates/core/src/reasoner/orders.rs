//! What the kernel is to get in its next round.

use hence_terms::{Id, Quad, Stripe, Triple};

use crate::kernel::{Amendments, Batches, Fact, Support};
use crate::plan::{Hidden, Layer, Plan};

pub(super) struct Orders {
    stripe: Stripe,
    pub(super) given: Batches,
    pub(super) amendments: Amendments,
    /// Every process gives out the same hidden ids and numbers of clauses.
    pub(super) hidden: Hidden,
    pub(super) next_clause: u32,
}

impl Orders {
    pub(super) fn new(plan: &Plan, stripe: Stripe) -> Self {
        Self {
            stripe,
            given: Batches::default(),
            amendments: Amendments::default(),
            hidden: plan.hidden,
            next_clause: plan.clauses.len() as u32,
        }
    }

    /// Gives or takes a fact that every process knows of. One of them does it for all.
    pub(super) fn give_once(&mut self, fact: Fact, support: Support, diff: i8) {
        if self.stripe.owns(fact.quad.subject) {
            self.given.give(fact, support, diff);
        }
    }

    pub(super) fn hint(&mut self, graph: Id, triple: Triple, diff: i8) {
        self.give_once(
            Fact::direct(Quad::new(graph, triple)),
            Support::Kernel,
            diff,
        );
    }

    pub(super) fn witness(&mut self, graph: Id, triple: Triple, diff: i8) {
        self.give_once(
            Fact {
                quad: Quad::new(graph, triple),
                layer: Layer::Witness,
            },
            Support::Kernel,
            diff,
        );
    }
}
