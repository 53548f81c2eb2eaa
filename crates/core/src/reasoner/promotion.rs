//! Gives the kernel the asserted quads of the roles that have become hot.

use hence_terms::vocabulary::SOME_OBJECT;
use hence_terms::{Id, Quad};
use rustc_hash::FxHashMap;

use crate::closure::{Closure, Extent};
use crate::kernel::{Batches, Fact, Support};
use crate::plan::{Layer, Role};

/// How much of each quad of a role the kernel had, and is to have.
#[derive(Clone, Copy)]
pub(super) struct Promotion {
    pub(super) from: Extent,
    pub(super) to: Extent,
}

/// Gives or takes as much of `quad` as `extent` says.
#[inline]
pub(super) fn give(quad: Quad, extent: Extent, diff: i8, given: &mut Batches) {
    let fact = match extent {
        Extent::Nothing => return,
        Extent::Subject => Fact {
            quad: Quad {
                object: SOME_OBJECT,
                ..quad
            },
            layer: Layer::Half,
        },
        Extent::Whole => Fact::direct(quad),
    };
    given.give(fact, Support::Kernel, diff);
}

/// What the kernel gets and loses for the `promotions`, which are by graph and role.
pub(super) fn promote(
    promotions: &FxHashMap<(Id, Role), Promotion>,
    closure: &Closure,
) -> Vec<Batches> {
    let push = |quad, promotion: &Promotion, given: &mut Batches| {
        give(quad, promotion.from, -1, given);
        give(quad, promotion.to, 1, given);
    };
    let asserted = &closure.asserted;
    if promotions.is_empty() || asserted.has_roles() {
        let mut given = Batches::default();
        for (&(graph, role), promotion) in promotions {
            for quad in role.quads(graph, &asserted.by_role) {
                push(quad, promotion, &mut given);
            }
        }
        return vec![given];
    }
    asserted.quads.map_blocks(closure.workers, |quads| {
        let mut given = Batches::default();
        for quad in quads {
            if let Some(promotion) = promotions.get(&(quad.graph, Role::of(quad.triple()))) {
                push(quad, promotion, &mut given);
            }
        }

        given
    })
}
