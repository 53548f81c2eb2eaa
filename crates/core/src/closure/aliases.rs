//! The groups of equal terms. Each has a *leader*, which is a literal only if all its members are.

use hence_terms::{Id, Order, Pile, Quad, QuadSet};
use smallvec::{SmallVec, smallvec};

/// A clone is cheap. A term that is equal to no other has no entry.
#[derive(Clone)]
pub(crate) struct Aliases {
    /// Each member as a subject, with its leader as the object.
    leaders: QuadSet,
    /// Each leader as a subject, with each member as an object, itself among them.
    pub(super) members: QuadSet,
}

/// A term whose leader changes. `None` stands for no group.
pub(crate) struct Regrouped {
    pub(crate) term: Id,
    pub(crate) before: Option<Id>,
    pub(crate) after: Option<Id>,
}

impl Default for Aliases {
    fn default() -> Self {
        Self {
            leaders: QuadSet::new(Order::Gspo),
            members: QuadSet::new(Order::Gspo),
        }
    }
}

impl Aliases {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.leaders.is_empty()
    }

    /// The leader of `term`, if it is in a group.
    #[inline]
    pub(crate) fn group(&self, graph: Id, term: Id) -> Option<Id> {
        if self.is_empty() {
            return None;
        }
        self.leaders
            .range(&[graph, term])
            .next()
            .map(|entry| entry.object)
    }

    /// The leader of `term`, or else `term` itself.
    pub(crate) fn leader(&self, graph: Id, term: Id) -> Id {
        self.group(graph, term).unwrap_or(term)
    }

    /// The members of the group that `leader` leads, in order.
    pub(crate) fn members(&self, graph: Id, leader: Id) -> impl Iterator<Item = Id> + use<'_> {
        self.members
            .range(&[graph, leader])
            .map(|entry| entry.object)
    }

    pub(crate) fn size(&self, graph: Id, leader: Id) -> usize {
        match self.group(graph, leader) {
            Some(_) => self.members.count(&[graph, leader]),
            None => 1,
        }
    }

    /// All names of `term`, in order, and its own among them.
    pub(crate) fn names(&self, graph: Id, term: Id) -> SmallVec<[Id; 4]> {
        match self.group(graph, term) {
            Some(leader) => self.members(graph, leader).collect(),
            None => smallvec![term],
        }
    }

    /// Each member as the subject of a quad, with its leader as the object.
    pub(crate) fn entries(&self, prefix: &[Id]) -> impl Iterator<Item = Quad> + use<'_> {
        self.leaders.range(prefix)
    }

    pub(crate) fn regroup(&mut self, graph: Id, changes: &[Regrouped], workers: usize) {
        let entry = |subject, object| Quad::new(graph, [subject, Id::NONE, object]);
        let [mut leaders, mut members] = <[Pile; 2]>::default();
        for change in changes
            .iter()
            .filter(|change| change.before != change.after)
        {
            if let Some(leader) = change.before {
                self.leaders.set(entry(change.term, leader), false);
                self.members.set(entry(leader, change.term), false);
            }
            if let Some(leader) = change.after {
                leaders.push(entry(change.term, leader));
                members.push(entry(leader, change.term));
            }
        }
        self.leaders.extend(leaders, workers);
        self.members.extend(members, workers);
    }
}
