//! A compiled pattern, with what its surroundings need to know of it.

use std::collections::BTreeSet;

use crate::algebra::{Join, Link, Member, Node, Polarity, Slot, tag};
use crate::program::{Branch, Leaf, Reads, Stage};

pub(super) type Slots = BTreeSet<Slot>;

pub(super) struct Piece {
    pub(super) node: Node,
    /// The slots that a solution may bind, and those that each does.
    pub(super) scope: Slots,
    pub(super) certain: Slots,
    /// What each solution matches.
    pub(super) required: Vec<Link>,
    pub(super) leaves: Vec<OpenLeaf>,
}

/// A leaf whose surroundings are still being compiled.
pub(super) struct OpenLeaf {
    pub(super) leaf: Leaf,
    /// The slots that a change and the stages so far bind.
    bound: Slots,
    /// What a solution matches beside the leaf, since the last stage.
    pub(super) companions: Vec<Link>,
}

impl OpenLeaf {
    pub(super) fn new(reads: Reads, bound: impl IntoIterator<Item = Slot>) -> Self {
        Self {
            leaf: Leaf {
                reads,
                polarity: Polarity::Positive,
                stages: Vec::new(),
                branches: Vec::new(),
            },
            bound: bound.into_iter().collect(),
            companions: Vec::new(),
        }
    }

    /// Leaves a pattern whose solutions are no part of those around it. Only `shared` counts there.
    /// The companions bind as much of that as they can without a cross product.
    pub(super) fn leave(&mut self, shared: &Slots, polarity: Polarity) {
        let mut open = std::mem::take(&mut self.companions);
        let mut links = Vec::new();
        loop {
            let is_wanted = |slot: &Slot| shared.contains(slot) && !self.bound.contains(slot);
            let gives_wanted = |link: &Link| link.slots().iter().any(is_wanted);
            let is_next = |link: &Link| {
                link.graph()
                    .slot()
                    .is_none_or(|graph| self.bound.contains(&graph))
                    && link.slots().iter().any(|slot| self.bound.contains(slot))
            };
            let direct = open
                .iter()
                .position(|link| is_next(link) && gives_wanted(link));
            let next = direct.or_else(|| open.iter().position(is_next));
            let Some(at) = next.filter(|_| open.iter().any(gives_wanted)) else {
                break;
            };
            let link = open.remove(at);
            self.bound.extend(link.slots());
            links.push(link);
        }
        self.bound.retain(|slot| shared.contains(slot));
        let kept = self.bound.iter().copied().collect();
        self.leaf.stages.push(Stage { links, kept });
        self.leaf.branches.clear();
        self.leaf.polarity = self.leaf.polarity.within(polarity);
    }
}

impl Piece {
    /// One that binds `slots`, and reads nothing.
    pub(super) fn new(node: Node, slots: impl IntoIterator<Item = Slot>) -> Self {
        let scope: Slots = slots.into_iter().collect();
        Self {
            node,
            certain: scope.clone(),
            scope,
            required: Vec::new(),
            leaves: Vec::new(),
        }
    }

    pub(super) fn join(mut pieces: Vec<Self>, number: usize) -> Self {
        if pieces.len() == 1
            && !matches!(pieces[0].node, Node::Call(_))
            && let Some(only) = pieces.pop()
        {
            return only;
        }
        let required: Vec<_> = pieces.iter().map(|piece| piece.required.clone()).collect();
        let scopes: Vec<_> = pieces.iter().map(|piece| piece.scope.clone()).collect();
        let mut whole = Self::new(Node::Join(Join::default()), []);
        let mut members = Vec::new();
        for (at, piece) in pieces.into_iter().enumerate() {
            let others = || (0..scopes.len()).filter(move |&other| other != at);
            for mut leaf in piece.leaves {
                leaf.companions
                    .extend(others().flat_map(|other| required[other].iter().cloned()));
                whole.leaves.push(leaf);
            }
            let mut computed = piece.scope.difference(&piece.certain);
            let feeds_others = matches!(piece.node, Node::Sequence(_))
                && computed.any(|slot| others().any(|other| scopes[other].contains(slot)));
            whole.scope.extend(&piece.scope);
            whole.certain.extend(piece.certain);
            members.push(Member {
                node: piece.node,
                binds: piece.scope.into_iter().collect(),
                feeds_others,
            });
        }
        whole.required = required.concat();
        let slots = whole.scope.iter().copied().collect();
        whole.node = Node::Join(Join {
            members,
            slots,
            number,
        });
        whole
    }

    /// `slot` gets the number of the branch.
    pub(super) fn union(pieces: Vec<Self>, slot: Slot) -> Self {
        let mut whole = Self::new(Node::Join(Join::default()), []);
        let mut branches = Vec::new();
        for (number, piece) in pieces.into_iter().enumerate() {
            if number == 0 {
                whole.certain.clone_from(&piece.certain);
            }
            whole.certain.retain(|slot| piece.certain.contains(slot));
            whole.scope.extend(piece.scope);
            for mut leaf in piece.leaves {
                let tag = tag(number);
                leaf.leaf.branches.push(Branch { slot, tag });
                whole.leaves.push(leaf);
            }
            branches.push(piece.node);
        }
        whole.node = Node::Union {
            tag: slot,
            branches,
        };
        whole
    }
}
