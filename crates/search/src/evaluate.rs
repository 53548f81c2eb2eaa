//! The groups of triples that a query denotes, within a cap on their size.

use hence_io::{Origins, Prefixes};
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::documents::Documents;
use crate::groups::{Full, Group, Groups};
use crate::hits::add_hits;
use crate::results::Results;
use crate::scope::{ANY, Scope};
use crate::syntax::{Node, Query};

/// An operand of AND may be so many times as large as a result, as most of it will drop out.
const SLACK: usize = 4;

/// The triples that touch each node.
type Neighbourhoods = FxHashMap<Id, Vec<Triple>>;

/// Searches one state of the closure.
pub struct Searcher<'a> {
    scope: &'a Scope<'a>,
    origins: &'a Origins,
    limit: usize,
    is_capped: bool,
}

impl<'a> Searcher<'a> {
    /// The most triples of a result, counted in each group that has them, unless a caller says
    /// otherwise.
    pub const LIMIT: usize = 25_000;

    /// A search whose groups hold `limit` triples in all, and each a fifth of that.
    pub fn new(scope: &'a Scope<'a>, origins: &'a Origins, limit: usize) -> Self {
        Self {
            scope,
            origins,
            limit,
            is_capped: false,
        }
    }

    /// Answers `query`, with the best groups first.
    pub fn search(mut self, query: &Query, prefixes: &Prefixes) -> Results {
        let groups = self.evaluate(&query.0, self.limit);
        Results::new(&self.documents(), &groups, self.is_capped, prefixes)
    }

    fn documents(&self) -> Documents<'_> {
        Documents {
            snapshot: self.scope.snapshot,
            origins: self.origins,
            graphs: self.scope.graphs(),
        }
    }

    fn operand_room(&self) -> usize {
        SLACK * self.limit
    }

    fn largest_group(&self) -> usize {
        self.limit.div_ceil(5)
    }

    /// The best groups of `node`, with about `room` triples in all.
    fn evaluate(&mut self, node: &Node, room: usize) -> Vec<Group> {
        if self.scope.must_stop() {
            self.is_capped = true;
            return Vec::new();
        }
        let mut groups = Groups::new(room);
        let added = match node {
            Node::Word(word) => add_hits(word, self.scope, &mut groups),
            Node::Ring(inner) => self.add_rings(inner, room, &mut groups),
            Node::Documents(inner) => self.add_documents(inner, &mut groups),
            Node::Or(alternatives) => self.add_alternatives(alternatives, room, &mut groups),
            Node::And(operands) => return self.join(operands, room),
        };
        self.is_capped |= added.is_err();
        groups.into_list()
    }

    fn add_rings(&mut self, inner: &Node, room: usize, groups: &mut Groups) -> Result<(), Full> {
        let mut around = FxHashMap::default();
        for group in self.evaluate(inner, room) {
            if self.scope.must_stop() {
                return Err(Full);
            }
            let triples = self.grow(group.triples, &mut around);
            groups.add(Group { triples, ..group })?;
        }
        Ok(())
    }

    fn add_documents(&mut self, inner: &Node, groups: &mut Groups) -> Result<(), Full> {
        let held = self.evaluate(inner, self.operand_room());
        for mut document in self.documents().stating(&held, self.limit + 1) {
            self.is_capped |= document.triples.len() > self.limit;
            document.triples.truncate(self.limit);
            groups.add(document)?;
        }
        Ok(())
    }

    /// The best group of each alternative gets room first, and within a rank they take turns, so
    /// that a common word leaves room for a rare one.
    fn add_alternatives(
        &mut self,
        alternatives: &[Node],
        room: usize,
        groups: &mut Groups,
    ) -> Result<(), Full> {
        let mut all = Vec::new();
        for alternative in alternatives {
            all.extend(self.evaluate(alternative, room).into_iter().enumerate());
        }
        all.sort_by_key(|(turn, group)| (*turn > 0, group.rank, *turn));
        for (_, group) in all {
            groups.add(group)?;
        }
        Ok(())
    }

    /// Joins the operands of an AND from the left. Only the last join is held to `room`.
    fn join(&mut self, operands: &[Node], room: usize) -> Vec<Group> {
        let mut left = self.evaluate(&operands[0], self.operand_room());
        for (position, operand) in operands.iter().enumerate().skip(1) {
            let right = self.evaluate(operand, self.operand_room());
            let is_last = position + 1 == operands.len();
            let mut joined = Groups::new(if is_last { room } else { self.operand_room() });
            self.is_capped |= joined.add_joined(&left, &right, self.scope).is_err();
            left = joined.into_list();
        }
        left
    }

    /// `group` with the triples that touch it. The smallest neighbourhoods come first, and a hub's
    /// is cut.
    fn grow(&mut self, mut group: Vec<Triple>, around: &mut Neighbourhoods) -> Vec<Triple> {
        let largest = self.largest_group();
        let mut nodes = self.read_neighbourhoods(&group, around);
        nodes.sort_by_key(|node| around[node].len());
        let mut seen: FxHashSet<_> = group.iter().copied().collect();
        for &triple in nodes.iter().flat_map(|node| &around[node]) {
            if !seen.insert(triple) {
                continue;
            }
            if group.len() >= largest {
                self.is_capped = true;
                break;
            }
            group.push(triple);
        }
        group
    }

    /// Puts the triples that touch each node of `group` into `around`, until it has read too many.
    /// Returns the nodes that it got to.
    fn read_neighbourhoods(&mut self, group: &[Triple], around: &mut Neighbourhoods) -> Vec<Id> {
        let mut nodes: Vec<_> = group
            .iter()
            .flat_map(|&[subject, _, object]| [subject, object])
            .collect();
        nodes.sort_unstable();
        nodes.dedup();
        let mut read = 0;
        for (at, &node) in nodes.iter().enumerate() {
            read += around
                .entry(node)
                .or_insert_with(|| self.neighbourhood(node))
                .len();
            if read > self.operand_room() {
                self.is_capped = true;
                nodes.truncate(at + 1);
                break;
            }
        }
        nodes
    }

    /// The triples that touch `node`, up to one more than a group can hold.
    fn neighbourhood(&self, node: Id) -> Vec<Triple> {
        let outgoing = self.scope.matching([node, ANY, ANY]);
        let incoming = self.scope.matching([ANY, ANY, node]);
        outgoing
            .chain(incoming)
            .take(self.largest_group() + 1)
            .collect()
    }
}
