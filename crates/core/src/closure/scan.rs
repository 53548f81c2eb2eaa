//! The whole closure, subject by subject, in blocks that threads can take apart.

use std::sync::OnceLock;

use hence_terms::{Id, Quad};
use rustc_hash::FxHashMap;

use super::paths::{Digraph, Search};
use super::{Closure, Table};
use crate::rules::Role;

/// A triple without its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// The predicate.
    pub predicate: Id,
    /// The object.
    pub object: Id,
    /// Whether the input has the triple.
    pub is_asserted: bool,
}

/// A range of graphs and subjects, from the first pair to the last.
#[derive(Clone, Copy, Debug)]
pub struct Block([Id; 2], [Id; 2]);

impl Block {
    pub(super) fn of_graph(graph: Id) -> Self {
        Self([graph, Id::NONE], [graph, Id(u32::MAX)])
    }
}

/// Which triples a scan yields.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Legal,
    /// The generalized and the internal ones too, but no paths.
    Stored,
    Everything,
}

/// A pass over the closure.
pub struct Scan<'a> {
    closure: &'a Closure,
    scope: Scope,
    digraphs: FxHashMap<(Id, Id), OnceLock<Digraph>>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(
        closure: &'a Closure,
        scope: Scope,
        graphs: impl Iterator<Item = Id>,
    ) -> Self {
        let paths =
            graphs.flat_map(|graph| closure.table(graph).paths.iter().map(move |&p| (graph, p)));
        Self {
            closure,
            scope,
            digraphs: paths.map(|key| (key, OnceLock::new())).collect(),
        }
    }

    /// Blocks that cover the closure, in order.
    pub fn blocks(&self) -> Vec<Block> {
        let Closure {
            asserted,
            incoming,
            direct,
            indirect,
            workers,
            ..
        } = self.closure;
        let count = |len: usize| (len / 32_768).max((len / 128).min(16 * workers));
        let subjects = [asserted, direct, indirect]
            .into_iter()
            .flat_map(|set| set.sample(count(set.len())));
        let objects = incoming
            .sample(count(incoming.len()) / 2)
            .into_iter()
            .map(|quad| [quad.graph, quad.object]);
        let mut starts: Vec<_> = subjects
            .map(|quad| [quad.graph, quad.subject])
            .chain(objects)
            .collect();
        starts.sort_unstable();
        starts.dedup();
        // No subject is `Id::NONE`, so each block ends right before the next.
        let lasts = starts
            .iter()
            .skip(1)
            .map(|&[graph, subject]| [graph, Id(subject.0 - 1)]);
        let firsts = [[Id::NONE; 2]]
            .into_iter()
            .chain(starts.iter().skip(1).copied());
        firsts
            .zip(lasts.chain([[Id(u32::MAX); 2]]))
            .map(|(first, last)| Block(first, last))
            .collect()
    }

    /// Calls `visit` with each graph and subject of `block`, and the sorted, distinct statements about it.
    pub fn visit(&self, Block(first, last): Block, mut visit: impl FnMut(Id, Id, &[Statement])) {
        let Closure {
            asserted,
            incoming,
            direct,
            indirect,
            ..
        } = self.closure;
        let [mut asserted, mut incoming, mut direct, mut indirect] =
            [asserted, incoming, direct, indirect].map(|set| set.between(&first, &last));
        let (mut about, mut open, mut search) = (About::default(), Vec::new(), Search::default());
        let (mut table, mut statements) = ((first[0], self.closure.table(first[0])), Vec::new());
        loop {
            let at = asserted
                .head()
                .min(incoming.head())
                .min(direct.head())
                .min(indirect.head());
            let [graph, node] = [Id((at >> 32) as u32), Id(at as u32)];
            if at == u64::MAX {
                return;
            }
            if self.scope == Scope::Legal && !node.is_resource() && !node.is_internal() {
                // The rest of this graph is literals and triple terms.
                for range in [&mut asserted, &mut incoming, &mut direct, &mut indirect] {
                    range.skip_past(&[graph]);
                }
                continue;
            }
            if table.0 != graph {
                table = (graph, self.closure.table(graph));
            }
            let table = table.1;
            let mut expansion = (Role::ANY, None);
            asserted.drain_at(at, |predicate, object| {
                let role = Role::of([node, predicate, object]);
                if role != expansion.0 {
                    expansion = (role, table.roles.get(&role));
                    open.extend_from_slice(expansion.1.map_or(&[], |expansion| &expansion.subject));
                }
                about.push(predicate, object, true);
                for &wider in expansion
                    .1
                    .and_then(|expansion| expansion.pairs.get(1..))
                    .unwrap_or_default()
                {
                    about.push(wider, object, false);
                }
            });
            incoming.drain_at(at, |predicate, _| {
                open.extend_from_slice(
                    table
                        .roles
                        .get(&Role::of_predicate(predicate))
                        .map_or(&[], |e| &e.object),
                );
            });
            table.walk(node, &mut open, |predicate, object| {
                about.push(predicate, object, false)
            });
            let mut last_predicate = Id::NONE;
            direct.drain_at(at, |predicate, object| {
                if self.scope == Scope::Stored || !table.paths.contains(&predicate) {
                    about.push(predicate, object, false);
                } else if std::mem::replace(&mut last_predicate, predicate) != predicate {
                    self.digraph(graph, predicate)
                        .reach(node, &mut search, |end| about.push(predicate, end, false));
                }
            });
            indirect.drain_at(at, |predicate, object| about.push(predicate, object, false));
            about.drain_into(&mut statements, |predicate, object| {
                self.keeps(table, Quad::new(graph, [node, predicate, object]))
            });
            if !statements.is_empty() {
                visit(graph, node, &statements);
            }
        }
    }

    #[inline]
    fn keeps(&self, table: &Table, quad: Quad) -> bool {
        match self.scope {
            Scope::Legal => quad.is_legal() && self.closure.share.is_home(quad),
            Scope::Stored => !table.paths.contains(&quad.predicate),
            Scope::Everything => true,
        }
    }

    fn digraph(&self, graph: Id, predicate: Id) -> &Digraph {
        self.digraphs[&(graph, predicate)]
            .get_or_init(|| Digraph::new(self.closure.paths(graph, predicate)))
    }

    /// The quads of `block`.
    pub(super) fn quads(&self, block: Block) -> Vec<Quad> {
        let mut quads = Vec::new();
        self.visit(block, |graph, subject, statements| {
            quads.extend(
                statements
                    .iter()
                    .map(|s| Quad::new(graph, [subject, s.predicate, s.object])),
            );
        });
        quads
    }
}

/// The statements about one subject while they are gathered, packed so that they sort fast.
#[derive(Default)]
struct About {
    all: Vec<u64>,
    /// These arrive in order.
    asserted: Vec<u64>,
}

impl About {
    #[inline]
    fn push(&mut self, predicate: Id, object: Id, is_asserted: bool) {
        let packed = u64::from(predicate.0) << 32 | u64::from(object.0);
        self.all.push(packed);
        if is_asserted {
            self.asserted.push(packed);
        }
    }

    #[inline]
    fn drain_into(&mut self, statements: &mut Vec<Statement>, keep: impl Fn(Id, Id) -> bool) {
        self.all.sort_unstable();
        statements.clear();
        let (mut last, mut asserted) = (0, 0);
        for &packed in &self.all {
            if std::mem::replace(&mut last, packed) != packed {
                let (predicate, object) = (Id((packed >> 32) as u32), Id(packed as u32));
                let is_asserted = self.asserted.get(asserted) == Some(&packed);
                asserted += usize::from(is_asserted);
                if keep(predicate, object) {
                    statements.push(Statement {
                        predicate,
                        object,
                        is_asserted,
                    });
                }
            }
        }
        self.all.clear();
        self.asserted.clear();
    }
}

impl Closure {
    /// Every quad with this subject.
    pub(crate) fn about(&self, graph: Id, subject: Id) -> Vec<Quad> {
        Scan::new(self, Scope::Everything, [graph].into_iter())
            .quads(Block([graph, subject], [graph, subject]))
    }
}
