//! A set of quads in the orders that the closure reads it in.

use hence_terms::{Edit, Id, Order, Pile, Quad, QuadSet};

#[derive(Clone)]
pub(crate) struct Store {
    /// By subject.
    pub(crate) quads: QuadSet,
    /// The objects with their predicates; see [`incoming`].
    pub(crate) incoming: QuadSet,
    /// By predicate and object. It may be left empty until the first deletion, or lookup by role.
    pub(crate) by_role: QuadSet,
}

/// The entry of [`Store::incoming`] for `quad`.
pub(crate) fn incoming(quad: Quad) -> Quad {
    Quad {
        subject: Id::NONE,
        ..quad
    }
}

impl Default for Store {
    fn default() -> Self {
        Self {
            quads: QuadSet::new(Order::Gspo),
            incoming: QuadSet::new(Order::Gops),
            by_role: QuadSet::new(Order::Gpos),
        }
    }
}

impl Store {
    pub(crate) fn has_roles(&self) -> bool {
        self.by_role.len() == self.quads.len()
    }

    pub(crate) fn sort_by_role(&mut self, workers: usize) {
        if !self.has_roles() {
            let quads = self.quads.map_blocks(workers, Iterator::collect);
            self.by_role = QuadSet::build(Order::Gpos, quads, workers);
        }
    }

    /// Says whether that changed the set.
    pub(crate) fn edit(&mut self, quad: Quad, edit: Edit) -> bool {
        let is_present = edit == Edit::Insert;
        if !self.quads.set(quad, is_present) {
            return false;
        }
        self.by_role.set(quad, is_present);
        let has_object = is_present || self.by_role.has(&[quad.graph, quad.predicate, quad.object]);
        self.incoming.set(incoming(quad), has_object);
        true
    }

    pub(crate) fn extend(&mut self, Pile(parts): Pile, workers: usize) {
        let objects = parts
            .iter()
            .map(|part| part.iter().copied().map(incoming).collect());
        self.incoming.extend(Pile(objects.collect()), workers);
        self.by_role.extend(Pile(parts.clone()), workers);
        self.quads.extend(Pile(parts), workers);
    }
}
