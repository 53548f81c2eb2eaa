//! The completion graph, and the way back to an earlier state of it.

use std::ops::Index;

use smallvec::SmallVec;

use super::dependency::Dependency;
use crate::concept::{Concept, Restriction};
use crate::label::{Label, Truth};
use crate::role::{Role, Sort};

pub(super) const UNCHECKED: u64 = 1;

/// A node. An older one has the smaller number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(super) u32);

/// One end of an edge. The other node has the inverse.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) role: Role,
    pub(super) target: NodeId,
    pub(super) dependency: Dependency,
}

/// A universal restriction that has been applied to the node's edges.
#[derive(Clone, Copy)]
pub(super) struct Universal {
    pub(super) role: Role,
    pub(super) carried: Concept,
    pub(super) dependency: Dependency,
}

#[derive(Clone, Copy)]
pub(super) struct AtMost {
    pub(super) restriction: Restriction,
    pub(super) dependency: Dependency,
}

/// The node is in a group whose members all differ.
#[derive(Clone, Copy)]
pub(super) struct Membership {
    pub(super) group: u32,
    pub(super) dependency: Dependency,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Active,
    Merged {
        into: NodeId,
        dependency: Dependency,
    },
    Pruned,
}

/// What of a node can change other than by growing.
#[derive(Clone, Copy)]
pub(super) struct State {
    /// A node without a parent is a *root*: one individual of the model, and never blocked.
    pub(super) parent: Option<NodeId>,
    pub(super) status: Status,
    /// A hash of the label as a set.
    pub(super) hash: u64,
    /// The disjunctions before this position of the label are satisfied.
    pub(super) decided: u32,
    /// The existential restrictions before this position are.
    pub(super) generated: u32,
    /// Whether the number restrictions and the data values were checked since the last change.
    pub(super) is_counted: bool,
    /// The hashes of the node and its parent when it was last found to have no twin, or
    /// [`UNCHECKED`].
    pub(super) twinless_at: u64,
    /// Whether the node is known not to be blocked, though it may look so.
    pub(super) is_woken: bool,
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) sort: Sort,
    pub(super) state: State,
    pub(super) label: Label,
    /// The dependency of each concept of the label.
    pub(super) dependencies: Vec<Dependency>,
    pub(super) edges: Vec<Edge>,
    pub(super) universals: Vec<Universal>,
    pub(super) at_mosts: Vec<AtMost>,
    pub(super) groups: SmallVec<[Membership; 2]>,
    /// The period in which the node was last put on the trail.
    saved_in: u64,
}

impl Node {
    pub(super) fn is_active(&self) -> bool {
        self.state.status == Status::Active
    }

    pub(super) fn is_root(&self) -> bool {
        self.state.parent.is_none()
    }

    /// Whether it is an individual that an existential restriction has made.
    pub(super) fn is_blockable(&self) -> bool {
        !self.is_root() && self.sort == Sort::Object
    }

    /// The dependency of `concept`, if the label has it.
    #[inline]
    pub(super) fn reason(&self, concept: Concept) -> Option<Dependency> {
        if concept == Concept::TOP {
            return Some(Dependency::NONE);
        }
        match self.label.truth(concept) {
            Truth::Holds(position) => Some(self.dependencies[position]),
            _ => None,
        }
    }

    fn sizes(&self) -> Sizes {
        Sizes {
            label: self.label.len() as u32,
            edges: self.edges.len() as u32,
            universals: self.universals.len() as u32,
            at_mosts: self.at_mosts.len() as u32,
            groups: self.groups.len() as u32,
        }
    }

    fn truncate(&mut self, sizes: Sizes) {
        self.label.truncate(sizes.label as usize);
        self.dependencies.truncate(sizes.label as usize);
        self.edges.truncate(sizes.edges as usize);
        self.universals.truncate(sizes.universals as usize);
        self.at_mosts.truncate(sizes.at_mosts as usize);
        self.groups.truncate(sizes.groups as usize);
    }
}

#[derive(Clone, Copy, Default)]
struct Sizes {
    label: u32,
    edges: u32,
    universals: u32,
    at_mosts: u32,
    groups: u32,
}

#[derive(Clone, Copy)]
struct Saved {
    node: NodeId,
    state: State,
    sizes: Sizes,
}

/// A state of the graph to come back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub(super) nodes: u32,
    trail: usize,
}

/// The nodes. Each is saved on the trail before its first change after a mark.
#[derive(Clone, Default)]
pub(super) struct Graph {
    /// Those from `len` on are gone, and kept for their memory.
    nodes: Vec<Node>,
    len: u32,
    trail: Vec<Saved>,
    /// Counts the marks and the returns to them.
    period: u64,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }
}

impl Graph {
    pub(super) fn len(&self) -> u32 {
        self.len
    }

    pub(super) fn add(&mut self, sort: Sort, parent: Option<NodeId>) -> NodeId {
        let state = State {
            parent,
            status: Status::Active,
            hash: 0,
            decided: 0,
            generated: 0,
            is_counted: true,
            twinless_at: UNCHECKED,
            is_woken: false,
        };
        match self.nodes.get_mut(self.len as usize) {
            Some(node) => {
                node.truncate(Sizes::default());
                node.sort = sort;
                node.state = state;
                node.saved_in = self.period;
            }
            None => self.nodes.push(Node {
                sort,
                state,
                label: Label::default(),
                dependencies: Vec::new(),
                edges: Vec::new(),
                universals: Vec::new(),
                at_mosts: Vec::new(),
                groups: SmallVec::new(),
                saved_in: self.period,
            }),
        }
        self.len += 1;
        NodeId(self.len - 1)
    }

    #[inline]
    pub(super) fn edit(&mut self, id: NodeId) -> &mut Node {
        let node = &mut self.nodes[id.0 as usize];
        if node.saved_in != self.period {
            node.saved_in = self.period;
            self.trail.push(Saved {
                node: id,
                state: node.state,
                sizes: node.sizes(),
            });
        }
        node
    }

    pub(super) fn mark(&mut self) -> Mark {
        self.period += 1;
        Mark {
            nodes: self.len,
            trail: self.trail.len(),
        }
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        self.period += 1;
        self.len = mark.nodes;
        for saved in self.trail.drain(mark.trail..).rev() {
            if saved.node.0 < mark.nodes {
                let node = &mut self.nodes[saved.node.0 as usize];
                node.state = saved.state;
                node.truncate(saved.sizes);
            }
        }
    }

    /// The nodes from before `mark` that have changed since, some of them more than once.
    pub(super) fn changed_since(&self, mark: Mark) -> impl Iterator<Item = NodeId> {
        let nodes = self.trail[mark.trail..].iter().map(|saved| saved.node);
        nodes.filter(move |node| node.0 < mark.nodes)
    }

    /// The node that a root has been merged into, or else the root.
    pub(super) fn resolve(&self, mut node: NodeId) -> NodeId {
        while let Status::Merged { into, .. } = self[node].state.status {
            node = into;
        }
        node
    }

    /// The edges of `node` to active nodes.
    pub(super) fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        let edges = self[node].edges.iter().copied();
        edges.filter(|edge| self[edge.target].is_active())
    }

    /// The edges from `source` to `target`. It scans the node that has fewer.
    pub(super) fn edges_between(
        &self,
        source: NodeId,
        target: NodeId,
    ) -> impl Iterator<Item = Edge> {
        let is_backwards = self[target].edges.len() < self[source].edges.len();
        let (scanned, other) = if is_backwards {
            (target, source)
        } else {
            (source, target)
        };
        let edges = self[scanned].edges.iter();
        edges
            .filter(move |edge| edge.target == other)
            .map(move |&edge| Edge {
                role: if is_backwards {
                    edge.role.inverse()
                } else {
                    edge.role
                },
                target,
                ..edge
            })
    }

    /// The active children of `node`, some of them more than once.
    pub(super) fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let targets = self.edges(node).map(|edge| edge.target);
        targets.filter(move |&target| self[target].state.parent == Some(node))
    }
}
