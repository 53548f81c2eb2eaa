//! Which asserted quads the kernel gets: those of a promoted role, and those about a term with a link.
//!
//! It gets a quad once for each of these reasons, and loses it as often.

use hence_terms::vocabulary::LINK;
use hence_terms::{Id, Quad};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reasoner;
use crate::kernel::Fact;
use crate::rules::Role;

/// The terms that have got their first link, with 1, or lost their last, with -1. Each is with its graph.
pub(super) type Relinked = FxHashMap<(Id, Id), isize>;

/// The sum of the reasons that `quad` has by its role and by its two ends.
pub(super) fn reasons(
    quad: Quad,
    has_role: impl Fn(Role) -> bool,
    by_term: impl Fn(Id) -> isize,
) -> isize {
    isize::from(has_role(Role::of(quad.triple()))) + by_term(quad.subject) + by_term(quad.object)
}

impl Reasoner {
    /// Tells each graph which of its terms have a link now.
    pub(super) fn relink(&mut self) -> Relinked {
        let (closure, mut relinked) = (&self.state.closure, Relinked::default());
        for (graph, term) in self.link_ends.drain(..) {
            let Some(linked) = self
                .contexts
                .get_mut(&graph)
                .map(|context| &mut context.schema.linked)
            else {
                continue;
            };
            if !closure.direct.has(&[graph, term, LINK]) {
                relinked.extend(linked.remove(&term).then_some(((graph, term), -1)));
            } else if linked.insert(term) {
                relinked.insert((graph, term), 1);
                self.stale
                    .extend(closure.table(graph).yields_object(term).then_some(graph));
            }
        }
        relinked
    }

    /// Gives the kernel the quads of these `roles`, and gives or takes those about the `linked` terms.
    pub(super) fn promote(&mut self, roles: &FxHashSet<(Id, Role)>, linked: &Relinked) {
        let closure = &self.state.closure;
        if let Some(changes) = &self.changes {
            let of_roles = roles
                .iter()
                .flat_map(|&(graph, role)| role.quads(graph, &changes.by_role));
            self.updates
                .extend(of_roles.map(|quad| (Fact::new(quad, false), 1)));
            for (&(graph, term), &diff) in linked {
                let into = |quad: Quad| changes.by_role.range(&[graph, quad.predicate, term]);
                let about = closure.incoming.range(&[graph, term]).flat_map(into);
                let about = about.chain(closure.asserted.range(&[graph, term]));
                self.updates
                    .extend(about.map(|quad| (Fact::new(quad, false), diff)));
            }
        } else if !roles.is_empty() || !linked.is_empty() {
            let update = |quad: Quad| {
                let has_role = |role| roles.contains(&(quad.graph, role));
                let count = reasons(quad, has_role, |term| {
                    linked.get(&(quad.graph, term)).copied().unwrap_or(0)
                });
                (count != 0).then_some((Fact::new(quad, false), count))
            };
            let blocks = closure.asserted.map_blocks(closure.workers, |quads| {
                Vec::from_iter(quads.filter_map(update))
            });
            self.updates.extend(blocks.into_iter().flatten());
        }
    }
}
