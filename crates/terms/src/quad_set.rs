//! A sorted set of quads whose clones share their memory: a B+ tree that copies a node when it
//! changes one that a clone still holds. The persistent sets on crates.io have no bulk load.

use std::sync::Arc;

use crate::parallel;
use crate::{Id, Quad};

const LEAF: usize = 256;
const BRANCH: usize = 64;
/// So many keys sort within the cache.
const RUN: usize = 1 << 15;

/// The order of a quad's fields in its key.
#[derive(Clone, Copy)]
pub enum Order {
    Gspo,
    Gpos,
    Gops,
    Spog,
}

#[inline]
fn pack([a, b, c, d]: [Id; 4]) -> u128 {
    u128::from(a.0) << 96 | u128::from(b.0) << 64 | u128::from(c.0) << 32 | u128::from(d.0)
}

#[inline]
fn unpack(key: u128) -> [Id; 4] {
    [96, 64, 32, 0].map(|shift| Id((key >> shift) as u32))
}

/// The least and the greatest key that start with `prefix`.
fn bounds(prefix: &[Id]) -> (u128, u128) {
    let padded = |fill| {
        pack(std::array::from_fn(|i| {
            prefix.get(i).copied().unwrap_or(Id(fill))
        }))
    };
    (padded(0), padded(u32::MAX))
}

impl Order {
    #[inline]
    fn key(
        self,
        Quad {
            graph: g,
            subject: s,
            predicate: p,
            object: o,
        }: Quad,
    ) -> u128 {
        pack(match self {
            Self::Gspo => [g, s, p, o],
            Self::Gpos => [g, p, o, s],
            Self::Gops => [g, o, p, s],
            Self::Spog => [s, p, o, g],
        })
    }

    #[inline]
    fn quad(self, key: u128) -> Quad {
        let [a, b, c, d] = unpack(key);
        match self {
            Self::Gspo => Quad::new(a, [b, c, d]),
            Self::Gpos => Quad::new(a, [d, b, c]),
            Self::Gops => Quad::new(a, [d, c, b]),
            Self::Spog => Quad::new(d, [a, b, c]),
        }
    }
}

/// A subtree. No key of an earlier sibling reaches `first`, and `first` bounds its own from below
/// unless it is the first child.
#[derive(Clone)]
struct Tree {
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

impl Tree {
    fn leaf(keys: Vec<u128>) -> Self {
        Self {
            first: keys.first().copied().unwrap_or(0),
            len: keys.len(),
            node: Arc::new(Node::Leaf(keys)),
        }
    }

    fn branch(children: Vec<Self>) -> Self {
        let len = children.iter().map(|child| child.len).sum();
        Self {
            first: children[0].first,
            len,
            node: Arc::new(Node::Branch(children)),
        }
    }

    /// The keys from `key` on, to the end of their leaf. Empty only if there are none at all.
    fn seek(&self, key: u128) -> &[u128] {
        match &*self.node {
            Node::Leaf(keys) => &keys[keys.partition_point(|&other| other < key)..],
            Node::Branch(children) => {
                let at = child_for(children, key);
                match (children[at].seek(key), children.get(at + 1)) {
                    ([], Some(next)) => next.seek(key),
                    (keys, _) => keys,
                }
            }
        }
    }

    /// The number of keys up to `key`.
    fn rank(&self, key: u128) -> usize {
        match &*self.node {
            Node::Leaf(keys) => keys.partition_point(|&other| other <= key),
            Node::Branch(children) => {
                let at = child_for(children, key);
                children[..at].iter().map(|child| child.len).sum::<usize>() + children[at].rank(key)
            }
        }
    }

    /// Adds a key that is absent. A node that grows too large returns its upper half.
    fn insert(&mut self, key: u128) -> Option<Self> {
        self.len += 1;
        let upper = match Arc::make_mut(&mut self.node) {
            Node::Leaf(keys) => {
                if keys.len() == keys.capacity() {
                    keys.reserve_exact(16);
                }
                keys.insert(keys.partition_point(|&other| other < key), key);
                (keys.len() > LEAF + 32).then(|| Self::leaf(keys.split_off(LEAF / 2)))
            }
            Node::Branch(children) => {
                let at = child_for(children, key);
                let upper = children[at].insert(key)?;
                children.insert(at + 1, upper);
                (children.len() > BRANCH).then(|| Self::branch(children.split_off(BRANCH / 2)))
            }
        }?;
        self.len -= upper.len;
        Some(upper)
    }

    /// Removes a key that is present.
    fn remove(&mut self, key: u128) {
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

    fn leaves<'a>(&'a self, found: &mut Vec<&'a [u128]>) {
        match &*self.node {
            Node::Leaf(keys) => found.push(keys),
            Node::Branch(children) => children.iter().for_each(|child| child.leaves(found)),
        }
    }
}

/// Quads on their way into a set, in parts that threads can sort and that never move as it grows.
#[derive(Default)]
pub struct Pile(pub Vec<Vec<Quad>>);

impl Pile {
    #[inline]
    pub fn push(&mut self, quad: Quad) {
        match self.0.last_mut() {
            Some(part) if part.len() < RUN => part.push(quad),
            _ => self.0.push(vec![quad]),
        }
    }
}

#[derive(Clone)]
pub struct QuadSet {
    order: Order,
    root: Tree,
}

impl QuadSet {
    pub fn new(order: Order) -> Self {
        Self {
            order,
            root: Tree::leaf(Vec::new()),
        }
    }

    /// The set of all quads in `parts`.
    pub fn build(order: Order, parts: Vec<Vec<Quad>>, workers: usize) -> Self {
        let workers = if parts.iter().map(Vec::len).sum::<usize>() < RUN {
            1
        } else {
            workers
        };
        let split = |part: Vec<Quad>| {
            if part.len() > 16 * RUN {
                part.chunks(4 * RUN).map(<[Quad]>::to_vec).collect()
            } else {
                vec![part]
            }
        };
        let runs = parallel::map(
            workers,
            parts.into_iter().flat_map(split).collect(),
            |part| {
                let mut keys: Vec<_> = part.into_iter().map(|quad| order.key(quad)).collect();
                keys.sort_unstable();
                keys
            },
        );
        Self::merge(order, runs, workers)
    }

    /// Merges sorted runs, range by range, with the ranges cut at a sample of the keys.
    fn merge(order: Order, runs: Vec<Vec<u128>>, workers: usize) -> Self {
        let mut sample: Vec<_> = runs.iter().flatten().step_by(RUN / 64).copied().collect();
        sample.sort_unstable();
        let mut cuts: Vec<_> = [0]
            .into_iter()
            .chain(sample.into_iter().step_by(64).skip(1))
            .collect();
        cuts.push(u128::MAX);
        let leaves = parallel::map(workers, cuts.windows(2).collect(), |range| {
            let mut keys = Vec::with_capacity(RUN + RUN / 4);
            for run in runs
                .iter()
                .filter(|run| run.first() < Some(&range[1]) && run.last() >= Some(&range[0]))
            {
                let [start, end] =
                    [range[0], range[1]].map(|cut| run.partition_point(|&key| key < cut));
                keys.extend_from_slice(&run[start..end]);
            }
            keys.sort();
            keys.dedup();
            keys.chunks(LEAF)
                .map(|keys| Tree::leaf(keys.to_vec()))
                .collect::<Vec<_>>()
        });
        let mut level: Vec<_> = leaves.into_iter().flatten().collect();
        while level.len() > 1 {
            level = level
                .chunks(BRANCH)
                .map(|children| Tree::branch(children.to_vec()))
                .collect();
        }
        level
            .pop()
            .map_or_else(|| Self::new(order), |root| Self { order, root })
    }

    pub fn len(&self) -> usize {
        self.root.len
    }

    pub fn contains(&self, quad: Quad) -> bool {
        let key = self.order.key(quad);
        self.root.seek(key).first() == Some(&key)
    }

    /// Makes `quad` present or absent, and says whether that changed the set.
    pub fn set(&mut self, quad: Quad, present: bool) -> bool {
        if self.contains(quad) == present {
            return false;
        }
        if !present {
            self.root.remove(self.order.key(quad));
            if self.root.len == 0 {
                *self = Self::new(self.order);
            }
        } else if let Some(upper) = self.root.insert(self.order.key(quad)) {
            self.root = Tree::branch(vec![self.root.clone(), upper]);
        }
        true
    }

    pub fn extend(&mut self, Pile(mut parts): Pile, workers: usize) {
        if parts.iter().map(Vec::len).sum::<usize>() < 1024 + self.len() / 16 {
            parts
                .into_iter()
                .flatten()
                .for_each(|quad| _ = self.set(quad, true));
        } else {
            parts.extend(self.map_blocks(workers, Iterator::collect));
            *self = Self::build(self.order, parts, workers);
        }
    }

    /// The quads whose leading fields, in the set's order, are `prefix`.
    pub fn range(&self, prefix: &[Id]) -> Range<'_> {
        self.between(prefix, prefix)
    }

    /// The quads from the first that starts with `first` to the last that starts with `last`.
    pub fn between(&self, first: &[Id], last: &[Id]) -> Range<'_> {
        Range {
            set: self,
            keys: self.root.seek(bounds(first).0),
            last: bounds(last).1,
        }
    }

    pub fn has(&self, prefix: &[Id]) -> bool {
        self.range(prefix).next().is_some()
    }

    pub fn count(&self, prefix: &[Id]) -> usize {
        let (first, last) = bounds(prefix);
        self.root.rank(last)
            - first
                .checked_sub(1)
                .map_or(0, |before| self.root.rank(before))
    }

    /// The distinct values of the field after `prefix`. It skips over the quads that share one.
    pub fn distinct(&self, prefix: &[Id]) -> impl Iterator<Item = Id> + use<'_> {
        let (field, mut range) = (prefix.len(), self.range(prefix));
        std::iter::from_fn(move || {
            let key = *range.keys.first().filter(|&&key| key <= range.last)?;
            range.skip_past(&unpack(key)[..=field]);
            Some(unpack(key)[field])
        })
    }

    /// About `count` quads at even distances.
    pub fn sample(&self, count: usize) -> Vec<Quad> {
        let leaves = self.leaves();
        let stride = (self.len() / count.max(1)).max(1);
        let keys = leaves
            .iter()
            .step_by(stride.div_ceil(LEAF))
            .flat_map(|keys| keys.iter().step_by(stride));
        keys.map(|&key| self.order.quad(key)).collect()
    }

    /// Runs `work` on consecutive blocks of the set, in parallel.
    pub fn map_blocks<'a, R: Send>(
        &'a self,
        workers: usize,
        work: impl Fn(Range<'a>) -> R + Sync,
    ) -> Vec<R> {
        let leaves = self.leaves();
        let range = |leaves: &[&'a [u128]]| {
            Some(Range {
                set: self,
                keys: leaves[0],
                last: *leaves.last()?.last()?,
            })
        };
        parallel::map(
            workers,
            leaves.chunks(RUN / LEAF).filter_map(range).collect(),
            work,
        )
    }

    fn leaves(&self) -> Vec<&[u128]> {
        let mut leaves = Vec::new();
        self.root.leaves(&mut leaves);
        leaves
    }
}

#[derive(Clone)]
pub struct Range<'a> {
    set: &'a QuadSet,
    /// Empty only at the end of the set.
    keys: &'a [u128],
    last: u128,
}

impl Range<'_> {
    #[inline]
    pub fn peek(&self) -> Option<Quad> {
        self.keys
            .first()
            .filter(|&&key| key <= self.last)
            .map(|&key| self.set.order.quad(key))
    }

    /// The first two fields of the next quad as one number, which is the greatest at the end.
    #[inline]
    pub fn head(&self) -> u64 {
        self.keys
            .first()
            .filter(|&&key| key <= self.last)
            .map_or(u64::MAX, |&key| (key >> 64) as u64)
    }

    /// Takes the quads whose [`Range::head`] is `head`, and gives the last two fields of each.
    #[inline]
    pub fn drain_at(&mut self, head: u64, mut visit: impl FnMut(Id, Id)) {
        while let Some((&key, rest)) = self
            .keys
            .split_first()
            .filter(|(key, _)| (**key >> 64) as u64 == head)
        {
            self.keys = if rest.is_empty() {
                self.set.root.seek(key + 1)
            } else {
                rest
            };
            visit(Id((key >> 32) as u32), Id(key as u32));
        }
    }

    /// Goes on after the last quad that starts with `prefix`.
    pub fn skip_past(&mut self, prefix: &[Id]) {
        let last = bounds(prefix).1;
        self.keys = match self.keys.iter().take(16).position(|&key| key > last) {
            Some(near) => &self.keys[near..],
            None => last
                .checked_add(1)
                .map_or(&[], |next| self.set.root.seek(next)),
        };
    }
}

impl Iterator for Range<'_> {
    type Item = Quad;

    #[inline]
    fn next(&mut self) -> Option<Quad> {
        let (&key, rest) = self
            .keys
            .split_first()
            .filter(|(key, _)| **key <= self.last)?;
        self.keys = if rest.is_empty() && key < self.last {
            self.set.root.seek(key + 1)
        } else {
            rest
        };
        Some(self.set.order.quad(key))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::prelude::*;

    use super::*;

    #[test]
    fn it_behaves_as_a_sorted_set_and_its_clones_do_not_change() {
        let mut rng = SmallRng::seed_from_u64(1);
        let mut random = move || {
            Quad::new(
                Id::NONE,
                [300, 5, 60].map(|bound| Id(rng.random_range(0..bound))),
            )
        };
        let start: Vec<_> = (0..70_000).map(|_| random()).collect();
        let mut set = QuadSet::build(
            Order::Gspo,
            start.chunks(9_000).map(<[Quad]>::to_vec).collect(),
            2,
        );
        let mut model: BTreeSet<_> = start.into_iter().collect();
        let (clone, first_model) = (set.clone(), model.clone());
        for step in 0..400_000 {
            let (quad, present) = (random(), step > 300_000);
            assert_eq!(
                set.set(quad, present),
                if present {
                    model.insert(quad)
                } else {
                    model.remove(&quad)
                }
            );
            if step % 20_000 == 0 {
                let prefix = [Id::NONE, quad.subject];
                let expected: Vec<_> = model
                    .iter()
                    .copied()
                    .filter(|q| q.subject == quad.subject)
                    .collect();
                assert_eq!(set.range(&prefix).collect::<Vec<_>>(), expected);
                assert_eq!(set.count(&prefix), expected.len());
                assert!(
                    set.distinct(&[Id::NONE])
                        .eq(model.iter().map(|q| q.subject).collect::<BTreeSet<_>>())
                );
            }
        }
        assert!(
            set.map_blocks(2, Vec::from_iter)
                .into_iter()
                .flatten()
                .eq(model)
        );
        assert!(clone.range(&[]).eq(first_model));
    }
}
