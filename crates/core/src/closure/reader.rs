//! The bare closure, subject by subject.

use std::sync::OnceLock;

use hence_terms::{Id, Quad, Range};
use rustc_hash::FxHashMap;

use super::digraph::{Digraph, Search};
use super::paths::Paths;
use super::state::Closure;
use super::table::Table;
use crate::plan::Role;

/// A range of graphs and subjects.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    first: [Id; 2],
    last: [Id; 2],
}

impl Block {
    pub(super) fn of_graph(graph: Id) -> Self {
        Self {
            first: [graph, Id::NONE],
            last: [graph, Id(u32::MAX)],
        }
    }

    pub(super) fn of_subject(graph: Id, subject: Id) -> Self {
        Self {
            first: [graph, subject],
            last: [graph, subject],
        }
    }

    /// Blocks that cover `closure`, in order.
    pub(super) fn covering(closure: &Closure) -> Vec<Self> {
        let count = |len: usize| (len / 32_768).max((len / 128).min(16 * closure.workers));
        let mut starts = Vec::new();
        for store in closure.stores() {
            let subjects = store.quads.sample(count(store.quads.len()));
            let objects = store.incoming.sample(count(store.incoming.len()) / 2);
            starts.extend(subjects.iter().map(|quad| [quad.graph, quad.subject]));
            starts.extend(objects.iter().map(|quad| [quad.graph, quad.object]));
        }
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
            .map(|(first, last)| Self { first, last })
            .collect()
    }
}

/// The digraph of each predicate whose paths a pass yields, by graph and predicate. The first
/// thread that needs one builds it. Of any other predicate with paths, a pass yields the edges.
#[derive(Default)]
pub(super) struct Digraphs(FxHashMap<[Id; 2], OnceLock<Digraph>>);

impl Digraphs {
    pub(super) fn new(closure: &Closure, graphs: impl Iterator<Item = Id>) -> Self {
        let keys = graphs.flat_map(|graph| {
            closure
                .table(graph)
                .paths
                .iter()
                .map(move |&predicate| [graph, predicate])
        });
        Self(keys.map(|key| (key, OnceLock::new())).collect())
    }

    fn get(&self, closure: &Closure, graph: Id, predicate: Id) -> Option<&Digraph> {
        let edges = || {
            Paths {
                direct: &closure.direct,
                graph,
                predicate,
            }
            .edges()
            .map(|edge| [edge.subject, edge.object])
        };
        Some(
            self.0
                .get(&[graph, predicate])?
                .get_or_init(|| Digraph::new(edges())),
        )
    }
}

/// A predicate and an object, as a number that sorts fast.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Packed(u64);

impl Packed {
    #[inline]
    pub(super) fn new(predicate: Id, object: Id) -> Self {
        Self(u64::from(predicate.0) << 32 | u64::from(object.0))
    }

    #[inline]
    pub(super) fn predicate(self) -> Id {
        Id((self.0 >> 32) as u32)
    }

    #[inline]
    pub(super) fn object(self) -> Id {
        Id(self.0 as u32)
    }
}

/// What has been gathered about a subject.
#[derive(Default)]
pub(super) struct About {
    /// In any order, and with repeats.
    pub(super) all: Vec<Packed>,
    /// Those of them that are asserted, in order.
    pub(super) asserted: Vec<Packed>,
    open: Vec<u32>,
    search: Search,
}

/// A position in all the sets of a closure at once.
pub(super) struct Reader<'a> {
    closure: &'a Closure,
    digraphs: &'a Digraphs,
    /// Of the asserted, the direct and the indirect quads.
    subjects: [Range<'a>; 3],
    objects: [Range<'a>; 3],
    leaders: Range<'a>,
    graph: Id,
    table: &'a Table,
}

/// What [`Range::head`] gives for a subject.
#[inline]
fn head(graph: Id, subject: Id) -> u64 {
    Packed::new(graph, subject).0
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        closure: &'a Closure,
        digraphs: &'a Digraphs,
        Block { first, last }: Block,
    ) -> Self {
        Self {
            closure,
            digraphs,
            subjects: closure
                .stores()
                .map(|store| store.quads.between(&first, &last)),
            objects: closure
                .stores()
                .map(|store| store.incoming.between(&first, &last)),
            leaders: closure.aliases.members.between(&first, &last),
            graph: first[0],
            table: closure.table(first[0]),
        }
    }

    /// The next graph and subject.
    #[inline]
    pub(super) fn peek(&self) -> Option<[Id; 2]> {
        let mut least = self.leaders.head();
        for range in self.subjects.iter().chain(&self.objects) {
            least = least.min(range.head());
        }
        (least != u64::MAX).then_some([Id((least >> 32) as u32), Id(least as u32)])
    }

    /// Goes on after a graph, or after a subject in a graph.
    pub(super) fn skip_past(&mut self, prefix: &[Id]) {
        for range in self
            .subjects
            .iter_mut()
            .chain(&mut self.objects)
            .chain([&mut self.leaders])
        {
            range.skip_past(prefix);
        }
    }

    /// Adds to `about` what is said of `node`, which must not lie behind, and goes on after it.
    #[inline]
    pub(super) fn gather(&mut self, graph: Id, node: Id, about: &mut About) {
        if self.graph != graph {
            self.graph = graph;
            self.table = self.closure.table(graph);
        }
        let Self {
            closure,
            digraphs,
            table,
            ..
        } = *self;
        let About {
            all,
            asserted,
            open,
            search,
        } = about;
        let at = head(graph, node);
        for (store, range) in self.subjects.iter_mut().enumerate() {
            let mut last_role = Role::ANY;
            let mut wider: &[Id] = &[];
            range.drain_at(at, |predicate, object| {
                // An edge goes before the paths that start with it, so that a chain comes sorted.
                all.push(Packed::new(predicate, object));
                let role = Role::of([node, predicate, object]);
                if role != last_role {
                    last_role = role;
                    let expansion = table.roles.get(&role);
                    wider = expansion
                        .and_then(|expansion| expansion.pairs.get(1..))
                        .unwrap_or_default();
                    open.extend_from_slice(expansion.map_or(&[], |expansion| &expansion.subject));
                    if store == 1
                        && let Some(digraph) = digraphs.get(closure, graph, predicate)
                    {
                        digraph.reach(node, search, |end| all.push(Packed::new(predicate, end)));
                    }
                }
                if store == 0 {
                    asserted.push(Packed::new(predicate, object));
                }
                for &predicate in wider {
                    all.push(Packed::new(predicate, object));
                }
            });
        }
        for range in &mut self.objects {
            range.drain_at(at, |predicate, _| {
                if let Some(expansion) = table.roles.get(&Role::of_predicate(predicate)) {
                    open.extend_from_slice(&expansion.object);
                }
            });
        }
        self.leaders.drain_at(at, |_, _| {});
        table.walk(node, open, |predicate, object| {
            all.push(Packed::new(predicate, object))
        });
    }

    /// The rest of the quads that pass `keep`, in order.
    pub(super) fn into_quads(mut self, keep: impl Fn(&Table, Id) -> bool) -> Vec<Quad> {
        let mut quads = Vec::new();
        let mut about = About::default();
        while let Some([graph, node]) = self.peek() {
            self.gather(graph, node, &mut about);
            about.asserted.clear();
            about.all.sort_unstable();
            about.all.dedup();
            for same in about
                .all
                .chunk_by(|one, other| one.predicate() == other.predicate())
            {
                if keep(self.table, same[0].predicate()) {
                    quads.extend(same.iter().map(|packed| {
                        Quad::new(graph, [node, packed.predicate(), packed.object()])
                    }));
                }
            }
            about.all.clear();
        }
        quads
    }
}
