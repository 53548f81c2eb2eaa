//! A sorted set of quads whose clones share their memory.
//!
//! An [`Order`] turns each quad into a key, and a B+ tree holds the keys. A *prefix* is the leading
//! fields of a quad in that order: in [`Order::Gpos`], the prefix `[g, p]` selects the quads of the
//! graph `g` that have the predicate `p`.

mod cursor;
mod order;
mod pile;
mod range;
mod tree;

pub use self::cursor::Cursor;
pub use self::order::Order;
use self::order::{greatest_key, least_key, unpack};
pub use self::pile::Pile;
use self::pile::RUN;
pub use self::range::Range;
use self::tree::{LEAF, Tree};
use crate::{Id, Quad, parallel};

/// A set of quads, sorted in one [`Order`]. A clone is cheap, and sees no later change.
#[derive(Clone)]
pub struct QuadSet {
    order: Order,
    root: Tree,
}

impl QuadSet {
    /// An empty set.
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
        let parts = parts.into_iter().flat_map(split_if_large).collect();
        let runs = parallel::map(workers, parts, |part| {
            let mut keys: Vec<_> = part.into_iter().map(|quad| order.key(quad)).collect();
            keys.sort_unstable();
            keys
        });
        Self::merge(order, runs, workers)
    }

    /// Merges sorted runs of keys. Each thread takes the keys between two cuts at a time.
    fn merge(order: Order, runs: Vec<Vec<u128>>, workers: usize) -> Self {
        let cuts = cuts(&runs);
        let leaves = parallel::map(workers, cuts.windows(2).collect(), |pair| {
            let keys = keys_between(&runs, pair[0], pair[1]);
            keys.chunks(LEAF)
                .map(|keys| Tree::leaf(keys.to_vec()))
                .collect::<Vec<_>>()
        });
        let root = Tree::from_leaves(leaves.into_iter().flatten().collect());
        Self { order, root }
    }

    /// The number of quads.
    pub fn len(&self) -> usize {
        self.root.len()
    }

    /// Whether the set has no quad.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the set has `quad`.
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
            if self.root.len() == 0 {
                *self = Self::new(self.order);
            }
        } else if let Some(upper) = self.root.insert(self.order.key(quad)) {
            self.root = Tree::branch(vec![self.root.clone(), upper]);
        }
        true
    }

    /// Adds the quads of a pile: one by one if they are few, and else by building the set anew.
    pub fn extend(&mut self, Pile(mut parts): Pile, workers: usize) {
        if parts.iter().map(Vec::len).sum::<usize>() < 1024 + self.len() / 16 {
            for quad in parts.into_iter().flatten() {
                self.set(quad, true);
            }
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
        self.range_of(self.root.seek(least_key(first)), greatest_key(last))
    }

    /// Whether a quad starts with `prefix`.
    pub fn has(&self, prefix: &[Id]) -> bool {
        self.range(prefix).next().is_some()
    }

    /// The number of quads that start with `prefix`. It does not visit them.
    pub fn count(&self, prefix: &[Id]) -> usize {
        self.ranks(prefix).len()
    }

    /// Up to `count` of the quads that start with `prefix`, at even distances.
    pub fn sample_of(&self, prefix: &[Id], count: usize) -> Vec<Quad> {
        let ranks = self.ranks(prefix);
        let stride = ranks.len().div_ceil(count.max(1)).max(1);
        let keys = ranks
            .skip(stride / 2)
            .step_by(stride)
            .filter_map(|rank| self.root.select(rank));
        keys.map(|key| self.order.quad(key)).collect()
    }

    fn ranks(&self, prefix: &[Id]) -> std::ops::Range<usize> {
        let before = match least_key(prefix).checked_sub(1) {
            Some(key) => self.root.rank(key),
            None => 0,
        };
        before..self.root.rank(greatest_key(prefix))
    }

    /// A cursor for many searches.
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor::new(&self.root, self.order)
    }

    /// The distinct values of the field after `prefix`. It skips over the quads that share one.
    pub fn distinct(&self, prefix: &[Id]) -> impl Iterator<Item = Id> + use<'_> {
        let field = prefix.len();
        let mut range = self.range(prefix);
        std::iter::from_fn(move || {
            let key = range.peek_key()?;
            range.skip_past(&unpack(key)[..=field]);
            Some(unpack(key)[field])
        })
    }

    /// About `count` quads at even distances.
    pub fn sample(&self, count: usize) -> Vec<Quad> {
        let leaves = self.root.leaves();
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
        let leaves = self.root.leaves();
        let blocks = leaves.chunks(RUN / LEAF).filter_map(|block| {
            let last = *block.last()?.last()?;
            Some(self.range_of(block[0], last))
        });
        parallel::map(workers, blocks.collect(), work)
    }

    #[inline]
    fn range_of<'a>(&'a self, keys: &'a [u128], last: u128) -> Range<'a> {
        Range::new(&self.root, self.order, keys, last)
    }
}

/// Cuts a part that would keep one thread sorting for long.
fn split_if_large(part: Vec<Quad>) -> Vec<Vec<Quad>> {
    if part.len() > 16 * RUN {
        part.chunks(4 * RUN).map(<[Quad]>::to_vec).collect()
    } else {
        vec![part]
    }
}

/// Ascending keys, from the least to the greatest, with about [`RUN`] keys of `runs` between two.
fn cuts(runs: &[Vec<u128>]) -> Vec<u128> {
    let mut sample: Vec<_> = runs.iter().flatten().step_by(RUN / 64).copied().collect();
    sample.sort_unstable();
    let mut cuts = vec![0];
    cuts.extend(sample.into_iter().step_by(64).skip(1));
    cuts.push(u128::MAX);
    cuts
}

/// The distinct keys of `runs` that are at least `low` and below `high`, in order.
fn keys_between(runs: &[Vec<u128>], low: u128, high: u128) -> Vec<u128> {
    let mut keys = Vec::with_capacity(RUN + RUN / 4);
    for run in runs {
        if run.first() < Some(&high) && run.last() >= Some(&low) {
            let start = run.partition_point(|&key| key < low);
            let end = run.partition_point(|&key| key < high);
            keys.extend_from_slice(&run[start..end]);
        }
    }
    // The stable sort finds the sorted stretches and merges them.
    keys.sort();
    keys.dedup();
    keys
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
        let clone = set.clone();
        let first_model = model.clone();
        for step in 0..400_000 {
            let quad = random();
            let present = step > 300_000;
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
                assert_eq!(set.sample_of(&prefix, 1000), expected);
                let mut cursor = set.cursor();
                for subject in (0..300).chain((0..300).rev()) {
                    let prefix = [Id::NONE, Id(subject), quad.predicate];
                    assert!(cursor.range(&prefix).eq(set.range(&prefix)));
                }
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
