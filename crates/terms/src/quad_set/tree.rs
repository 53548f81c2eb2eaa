//! A B+ tree of keys that copies a node when it changes one that a clone still holds. The
//! persistent sets on crates.io have no bulk load.

use std::sync::Arc;

/// The keys of a leaf that is built in bulk.
pub(super) const LEAF: usize = 256;
/// The most children of a branch.
const BRANCH: usize = 64;

/// A subtree. No key of an earlier sibling reaches `first`, and `first` bounds its own from below
/// unless it is the first child.
#[derive(Clone)]
pub(super) struct Tree {
    first: u128,
    len: usize,
    node: Arc<Node>,
}

#[derive(Clone)]
enum Node {
    Leaf(Vec<u128>),
    /// No child is empty.
    Branch(Vec<Tree>),
}

fn child_for(children: &[Tree], key: u128) -> usize {
    children[1..].partition_point(|child| child.first <= key)
}

/// The keys of a leaf from `key` on. A leaf is seldom in the cache, and a binary search would wait
/// for one line after the other. This asks for all lines of a step at once.
#[inline]
pub(super) fn keys_from(mut keys: &[u128], key: u128) -> &[u128] {
    let mut window = keys.len();
    for stride in [32, 4, 1] {
        let parts = keys[..window.min(keys.len())].chunks_exact(stride);
        let before = parts.filter(|part| part[stride - 1] < key).count();
        keys = &keys[before * stride..];
        window = stride - 1;
    }
    keys
}

impl Tree {
    pub(super) fn leaf(keys: Vec<u128>) -> Self {
        Self {
            first: keys.first().copied().unwrap_or(0),
            len: keys.len(),
            node: Arc::new(Node::Leaf(keys)),
        }
    }

    pub(super) fn branch(children: Vec<Self>) -> Self {
        let len = children.iter().map(|child| child.len).sum();
        Self {
            first: children[0].first,
            len,
            node: Arc::new(Node::Branch(children)),
        }
    }

    /// The tree over `level`, whose keys ascend from leaf to leaf.
    pub(super) fn from_leaves(mut level: Vec<Self>) -> Self {
        while level.len() > 1 {
            level = level
                .chunks(BRANCH)
                .map(|children| Self::branch(children.to_vec()))
                .collect();
        }
        level.pop().unwrap_or_else(|| Self::leaf(Vec::new()))
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The keys from `key` on, to the end of their leaf. Empty only if there are none at all.
    pub(super) fn seek(&self, key: u128) -> &[u128] {
        match &*self.node {
            Node::Leaf(keys) => keys_from(keys, key),
            Node::Branch(children) => {
                let at = child_for(children, key);
                match (children[at].seek(key), children.get(at + 1)) {
                    ([], Some(next)) => next.seek(key),
                    (keys, _) => keys,
                }
            }
        }
    }

    /// The first leaf that has a key from `key` on. Empty if there is none.
    pub(super) fn leaf_from(&self, key: u128) -> &[u128] {
        match &*self.node {
            Node::Leaf(keys) if keys.last() >= Some(&key) => keys,
            Node::Leaf(_) => &[],
            Node::Branch(children) => {
                let at = child_for(children, key);
                match (children[at].leaf_from(key), children.get(at + 1)) {
                    ([], Some(next)) => next.leaf_from(key),
                    (keys, _) => keys,
                }
            }
        }
    }

    /// The key that has `rank` keys before it.
    pub(super) fn select(&self, mut rank: usize) -> Option<u128> {
        match &*self.node {
            Node::Leaf(keys) => keys.get(rank).copied(),
            Node::Branch(children) => {
                for child in children {
                    if rank < child.len {
                        return child.select(rank);
                    }
                    rank -= child.len;
                }
                None
            }
        }
    }

    /// The number of keys up to `key`.
    pub(super) fn rank(&self, key: u128) -> usize {
        match &*self.node {
            Node::Leaf(keys) => keys.partition_point(|&other| other <= key),
            Node::Branch(children) => {
                let at = child_for(children, key);
                children[..at].iter().map(|child| child.len).sum::<usize>() + children[at].rank(key)
            }
        }
    }

    /// Adds a key that is absent. A node that grows too large returns its upper half.
    pub(super) fn insert(&mut self, key: u128) -> Option<Self> {
        self.len += 1;
        let upper = match Arc::make_mut(&mut self.node) {
            Node::Leaf(keys) => {
                if keys.len() == keys.capacity() {
                    keys.reserve_exact(16);
                }
                keys.insert(keys.partition_point(|&other| other < key), key);
                if keys.len() <= LEAF + 32 {
                    return None;
                }
                Self::leaf(keys.split_off(LEAF / 2))
            }
            Node::Branch(children) => {
                let at = child_for(children, key);
                let upper = children[at].insert(key)?;
                children.insert(at + 1, upper);
                if children.len() <= BRANCH {
                    return None;
                }
                Self::branch(children.split_off(BRANCH / 2))
            }
        };
        self.len -= upper.len;
        Some(upper)
    }

    /// Removes a key that is present.
    pub(super) fn remove(&mut self, key: u128) {
        self.len -= 1;
        match Arc::make_mut(&mut self.node) {
            Node::Leaf(keys) => {
                keys.remove(keys.partition_point(|&other| other < key));
                if keys.len() < keys.capacity() / 4 {
                    keys.shrink_to_fit();
                }
            }
            Node::Branch(children) => {
                let at = child_for(children, key);
                children[at].remove(key);
                if children[at].len == 0 {
                    children.remove(at);
                }
            }
        }
    }

    /// The keys of each leaf, in order.
    pub(super) fn leaves(&self) -> Vec<&[u128]> {
        let mut leaves = Vec::new();
        self.push_leaves(&mut leaves);
        leaves
    }

    fn push_leaves<'a>(&'a self, found: &mut Vec<&'a [u128]>) {
        match &*self.node {
            Node::Leaf(keys) => found.push(keys),
            Node::Branch(children) => {
                for child in children {
                    child.push_leaves(found);
                }
            }
        }
    }
}
