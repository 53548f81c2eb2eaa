//! Which asserted quads the kernel gets: those of a promoted role, and those about a term with a
//! link. It gets a quad once for each of these reasons, and loses it as often.

use hence_terms::{Id, Quad, QuadSet};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::closure::Closure;
use crate::kernel::Fact;
use crate::rules::Role;

/// The reasons that came or went in one review.
#[derive(Default)]
pub(super) struct Promotion {
    /// The roles, each with its graph.
    pub(super) roles: FxHashSet<(Id, Role)>,
    /// By graph and term: 1 for a first link, and -1 for the loss of the last.
    pub(super) linked: FxHashMap<(Id, Id), isize>,
}

impl Promotion {
    /// Appends what the kernel gets and loses. Without `by_role`, it reads all asserted quads.
    pub(super) fn updates(
        &self,
        closure: &Closure,
        by_role: Option<&QuadSet>,
        updates: &mut Vec<(Fact, isize)>,
    ) {
        if let Some(by_role) = by_role {
            let of_roles = self
                .roles
                .iter()
                .flat_map(|&(graph, role)| role.quads(graph, by_role));
            updates.extend(of_roles.map(|quad| (Fact::new(quad, false), 1)));
            for (&(graph, term), &diff) in &self.linked {
                let into = |quad: Quad| by_role.range(&[graph, quad.predicate, term]);
                let about = closure.incoming.range(&[graph, term]).flat_map(into);
                let about = about.chain(closure.asserted.range(&[graph, term]));
                updates.extend(about.map(|quad| (Fact::new(quad, false), diff)));
            }
        } else if !self.roles.is_empty() || !self.linked.is_empty() {
            let update = |quad: Quad| {
                let by_term = |term| self.linked.get(&(quad.graph, term)).copied().unwrap_or(0);
                let has_role = self.roles.contains(&(quad.graph, Role::of(quad.triple())));
                let count = isize::from(has_role) + by_term(quad.subject) + by_term(quad.object);
                (count != 0).then_some((Fact::new(quad, false), count))
            };
            let blocks = closure.asserted.map_blocks(closure.workers, |quads| {
                Vec::from_iter(quads.filter_map(update))
            });
            updates.extend(blocks.into_iter().flatten());
        }
    }
}
