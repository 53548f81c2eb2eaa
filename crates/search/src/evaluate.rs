//! The groups of triples that a query denotes, within a cap on their size.

use hence_core::{Graphs, Snapshot, Trivial};
use hence_io::{Origins, Prefixes};
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::Node;
use crate::{Query, Results, documents, words};

/// An operand of AND may be so many times as large as a result, as most of it will drop out.
const SLACK: usize = 4;

/// In order, and each once.
pub(crate) type Group = Vec<Triple>;

/// Searches one state of the closure.
pub struct Searcher<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) origins: &'a Origins,
    pub(crate) graphs: Vec<Id>,
    trivial: &'a Trivial,
    limit: usize,
    is_capped: bool,
}

/// Distinct groups, and the triples that they may still take.
struct Groups {
    list: Vec<Group>,
    seen: FxHashSet<Group>,
    room: usize,
}

impl Groups {
    fn new(room: usize) -> Self {
        Self {
            list: Vec::new(),
            seen: FxHashSet::default(),
            room,
        }
    }

    /// A repeat takes room too, so that room bounds the work.
    fn add(&mut self, mut group: Group) -> Option<()> {
        group.sort_unstable();
        group.dedup();
        self.room = self
            .room
            .checked_sub(group.len())
            .or(self.list.is_empty().then_some(0))?;
        self.list
            .extend((!group.is_empty() && self.seen.insert(group.clone())).then_some(group));
        Some(())
    }
}

impl<'a> Searcher<'a> {
    /// The most triples of a result, counted in each group that has them, unless a caller says otherwise.
    pub const LIMIT: usize = 25_000;

    /// A search whose groups hold `limit` triples in all, and each a fifth of that.
    pub fn new(
        snapshot: &'a Snapshot,
        trivial: &'a Trivial,
        origins: &'a Origins,
        limit: usize,
    ) -> Self {
        let graphs = if snapshot.settings().graphs == Graphs::Separate {
            snapshot.graphs()
        } else {
            vec![Id::NONE]
        };
        Self {
            snapshot,
            origins,
            graphs,
            trivial,
            limit,
            is_capped: false,
        }
    }

    /// Answers `query`.
    pub fn search(mut self, query: &Query, prefixes: &Prefixes) -> Results {
        let groups = self.evaluate(&query.0, self.limit);
        Results::new(&self, &groups, self.is_capped, prefixes)
    }

    fn largest_group(&self) -> usize {
        self.limit.div_ceil(5)
    }

    /// The triples that `--skip-trivial` keeps.
    fn matching(&self, pattern: Triple) -> impl Iterator<Item = Triple> {
        self.graphs
            .iter()
            .flat_map(move |&graph| self.trivial.kept(self.snapshot, graph, pattern))
    }

    fn evaluate(&mut self, node: &Node, room: usize) -> Vec<Group> {
        let mut groups = Groups::new(room);
        let all_fit = match node {
            Node::Word(word) => {
                const ANY: Id = Id::NONE;
                let terms = words::terms_with(word, self.snapshot.dictionary());
                let patterns =
                    terms.flat_map(|term| [[term, ANY, ANY], [ANY, term, ANY], [ANY, ANY, term]]);
                patterns
                    .flat_map(|pattern| self.matching(pattern))
                    .try_for_each(|hit| groups.add(vec![hit]))
            }
            Node::Ring(inner) => {
                let mut around = FxHashMap::default();
                self.evaluate(inner, room)
                    .into_iter()
                    .try_for_each(|group| groups.add(self.grow(group, &mut around)))
            }
            Node::Documents(inner) => {
                let held = self.evaluate(inner, SLACK * self.limit);
                self.documents(&held)
                    .into_iter()
                    .try_for_each(|document| groups.add(document))
            }
            Node::Or(alternatives) => {
                // The alternatives take turns, so that a common word leaves room for a rare one.
                let mut all: Vec<_> = alternatives
                    .iter()
                    .flat_map(|one| self.evaluate(one, room).into_iter().enumerate())
                    .collect();
                all.sort_by_key(|(turn, _)| *turn);
                all.into_iter().try_for_each(|(_, group)| groups.add(group))
            }
            Node::And(operands) => {
                groups.list = self.evaluate(&operands[0], SLACK * self.limit);
                for (position, operand) in operands.iter().enumerate().skip(1) {
                    let left = std::mem::replace(
                        &mut groups,
                        Groups::new(if position + 1 == operands.len() {
                            room
                        } else {
                            SLACK * self.limit
                        }),
                    );
                    let right = self.evaluate(operand, SLACK * self.limit);
                    self.is_capped |= join(&left.list, &right, &mut groups).is_none();
                }
                Some(())
            }
        };
        self.is_capped |= all_fit.is_none();
        groups.list
    }

    /// `group` with the triples that touch it. The smallest neighbourhoods come first, and a hub's is cut.
    fn grow(&mut self, mut group: Group, around: &mut FxHashMap<Id, Group>) -> Group {
        let largest = self.largest_group();
        let mut nodes: Vec<_> = group
            .iter()
            .flat_map(|&[subject, _, object]| [subject, object])
            .collect();
        nodes.sort_unstable();
        nodes.dedup();
        let mut read = 0;
        nodes.retain(|&node| {
            let touching = || {
                self.matching([node, Id::NONE, Id::NONE])
                    .chain(self.matching([Id::NONE, Id::NONE, node]))
            };
            let has_time = read <= SLACK * self.limit;
            read += if has_time {
                around
                    .entry(node)
                    .or_insert_with(|| touching().take(largest + 1).collect())
                    .len()
            } else {
                0
            };
            has_time
        });
        self.is_capped |= read > SLACK * self.limit;
        nodes.sort_by_key(|node| around[node].len());
        let mut seen: FxHashSet<_> = group.iter().copied().collect();
        let mut new = nodes
            .iter()
            .flat_map(|node| &around[node])
            .filter(|&&triple| seen.insert(triple));
        group.extend(new.by_ref().take(largest.saturating_sub(group.len())));
        self.is_capped |= new.next().is_some();
        group
    }

    fn documents(&mut self, held: &[Group]) -> Vec<Group> {
        let statements = self.statements(held.iter().flatten().copied());
        let mut contents = statements
            .values()
            .flatten()
            .map(|statement| (documents::key(statement), Vec::new()))
            .collect();
        self.fill(&mut contents, self.limit + 1);
        let mut contents = Vec::from_iter(contents);
        contents.sort_unstable();
        self.is_capped |= contents
            .iter()
            .any(|(_, triples)| triples.len() > self.limit);
        contents
            .into_iter()
            .map(|(_, triples)| triples.into_iter().take(self.limit).collect())
            .collect()
    }
}

/// Adds the union of each group of `left` with each of `right` that shares a triple with it.
fn join(left: &[Group], right: &[Group], groups: &mut Groups) -> Option<()> {
    let mut holders = FxHashMap::<Triple, Vec<usize>>::default();
    for (number, group) in right.iter().enumerate() {
        group
            .iter()
            .for_each(|&triple| holders.entry(triple).or_default().push(number));
    }
    left.iter().try_for_each(|group| {
        let mut met = FxHashSet::default();
        let mut partners = group
            .iter()
            .filter_map(|triple| holders.get(triple))
            .flatten()
            .filter(|&&number| met.insert(number));
        partners.try_for_each(|&number| groups.add([&group[..], &right[number]].concat()))
    })
}
