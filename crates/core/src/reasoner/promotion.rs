//! Which asserted quads the kernel gets: those of a promoted role, and those about a term with a link.
//!
//! It gets a quad once for each of these reasons, and loses it as often.

use rustc_hash::FxHashSet;

use super::Reasoner;
use crate::kernel::Fact;
use crate::rules::Role;
use crate::terms::{Id, Quad};

/// How many reasons `quad` has.
pub(super) fn reasons(quad: Quad, has_role: impl Fn(Role) -> bool, has_link: impl Fn(Id) -> bool) -> isize {
    [has_role(Role::of(quad.triple())), has_link(quad.subject), has_link(quad.object)]
        .into_iter()
        .map(isize::from)
        .sum()
}

impl Reasoner {
    /// The terms that have their first link, each with its graph. Their graphs know them from now on.
    pub(super) fn take_linked(&mut self) -> FxHashSet<(Id, Id)> {
        let is_first = |&(graph, term): &(Id, Id)| {
            let is_first = self.contexts.get_mut(&graph).is_some_and(|c| c.schema.linked.insert(term));
            self.stale
                .extend((is_first && self.state.closure.table(graph).yields_object(term)).then_some(graph));
            is_first
        };
        self.linked.drain(..).filter(is_first).collect()
    }

    /// Gives the kernel the quads of these `roles`, and those about the `linked` terms.
    pub(super) fn promote(&mut self, roles: &FxHashSet<(Id, Role)>, linked: &FxHashSet<(Id, Id)>) {
        let closure = &self.state.closure;
        if let Some(changes) = &self.changes {
            let of_roles = roles.iter().flat_map(|&(graph, role)| role.quads(graph, &changes.by_role));
            let about = linked.iter().flat_map(|&(graph, term)| {
                let into = move |quad: Quad| changes.by_role.range(&[graph, quad.predicate, term]);
                closure
                    .asserted
                    .range(&[graph, term])
                    .chain(closure.incoming.range(&[graph, term]).flat_map(into))
            });
            self.updates.extend(of_roles.chain(about).map(|quad| (Fact::new(quad, false), 1)));
        } else if !roles.is_empty() || !linked.is_empty() {
            let update = |quad: Quad| {
                let has_role = |role| roles.contains(&(quad.graph, role));
                let count = reasons(quad, has_role, |term| linked.contains(&(quad.graph, term)));
                (count > 0).then_some((Fact::new(quad, false), count))
            };
            let blocks = closure
                .asserted
                .map_blocks(closure.workers, |quads| Vec::from_iter(quads.filter_map(update)));
            self.updates.extend(blocks.into_iter().flatten());
        }
    }
}
