//! Lookups in the bare closure of one graph. Those with a subject need no index.

use hence_budget::Budget;
use hence_terms::vocabulary::classifies;
use hence_terms::{Id, Order, Quad, QuadSet, Triple, parallel};

use super::paths::{Direction, Paths};
use super::reader::{Block, Digraphs, Reader};
use super::state::Closure;
use super::table::Table;
use crate::plan::Role;

pub(super) type Matches<'a> = Box<dyn Iterator<Item = Triple> + 'a>;

#[derive(Clone, Copy)]
pub(super) struct Bare<'a> {
    pub(super) closure: &'a Closure,
    pub(super) graph: Id,
    pub(super) table: &'a Table,
}

impl<'a> Bare<'a> {
    pub(super) fn new(closure: &'a Closure, graph: Id) -> Self {
        Self {
            closure,
            graph,
            table: closure.table(graph),
        }
    }

    pub(super) fn paths(self, predicate: Id) -> Paths<'a> {
        Paths {
            direct: &self.closure.direct,
            graph: self.graph,
            predicate,
        }
    }

    /// [`Closure::index`], which is that of all graphs.
    pub(super) fn index(self) -> &'a QuadSet {
        self.closure
            .index
            .get_or_init(|| self.build_index(&Budget::until(None)))
    }

    /// The index, of which a part may be missing if `budget` has run out.
    pub(super) fn build_index(self, budget: &Budget) -> QuadSet {
        let closure = self.closure;
        let no_paths = Digraphs::default();
        let parts = parallel::map(closure.workers, Block::covering(closure), |block| {
            if budget.check().is_err() {
                return Vec::new();
            }
            Reader::new(closure, &no_paths, block)
                .into_quads(|table, predicate| !table.paths.contains(&predicate))
        });
        if budget.check().is_err() {
            return QuadSet::new(Order::Gpos);
        }
        QuadSet::build(Order::Gpos, parts, closure.workers)
    }

    /// What the roles of the triples around a node entail about it alone, in order. The node has
    /// `names`, and where it is its own object, the first stands for all.
    pub(super) fn walk(self, names: &[Id]) -> Vec<[Id; 2]> {
        let mut open = Vec::new();
        for &name in names {
            self.push_forms(name, &mut open);
        }
        let mut found = Vec::new();
        self.table.walk(names[0], &mut open, |predicate, object| {
            found.push([predicate, object])
        });
        found.sort_unstable();
        found
    }

    /// Appends the forms that the roles of the triples around `node` start with.
    fn push_forms(self, node: Id, open: &mut Vec<u32>) {
        let Self {
            closure,
            graph,
            table,
        } = self;
        for store in closure.stores() {
            let mut start = |role| {
                if let Some(expansion) = table.roles.get(&role) {
                    open.extend(&expansion.subject);
                }
            };
            for predicate in store.quads.distinct(&[graph, node]) {
                if classifies(predicate) {
                    for quad in store.quads.range(&[graph, node, predicate]) {
                        start(Role::of(quad.triple()));
                    }
                } else {
                    start(Role::of_predicate(predicate));
                }
            }
            for quad in store.incoming.range(&[graph, node]) {
                if let Some(expansion) = table.roles.get(&Role::of_predicate(quad.predicate)) {
                    open.extend(&expansion.object);
                }
            }
        }
    }

    /// The predicates whose stored triples give `predicate` between the same two nodes.
    pub(super) fn sources(self, predicate: Id) -> &'a [Id] {
        self.table
            .sources
            .get(&predicate)
            .map_or(&[], |sources| sources)
    }

    /// Whether a stored triple between the same two nodes entails `triple`.
    pub(super) fn holds_without_walk(self, [subject, predicate, object]: Triple) -> bool {
        self.sources(predicate).iter().any(|&source| {
            let quad = Quad::new(self.graph, [subject, source, object]);
            self.closure
                .stores()
                .iter()
                .any(|store| store.quads.contains(quad))
        })
    }

    pub(super) fn contains(self, triple @ [subject, predicate, object]: Triple) -> bool {
        let quad = Quad::new(self.graph, triple);
        if self.table.paths.contains(&predicate) {
            self.closure.direct.quads.contains(quad)
                || self
                    .paths(predicate)
                    .reach(vec![subject], Direction::Forward)
                    .any(|end| end == object)
        } else if let Some(index) = self.closure.index.get() {
            index.contains(quad)
        } else {
            self.closure.asserted.quads.contains(quad)
                || self.holds_without_walk(triple)
                || self.table.walked.contains(&predicate)
                    && self
                        .walk(&[subject])
                        .binary_search(&[predicate, object])
                        .is_ok()
        }
    }

    /// Appends the objects of `predicate` for a subject with `names`, in any order and with repeats.
    pub(super) fn push_objects(self, names: &[Id], predicate: Id, found: &mut Vec<Id>) {
        if self.table.paths.contains(&predicate) {
            let paths = self.paths(predicate);
            return found.extend(paths.reach(names.to_vec(), Direction::Forward));
        }
        for &source in self.sources(predicate) {
            for store in self.closure.stores() {
                for &name in names {
                    let quads = store.quads.range(&[self.graph, name, source]);
                    found.extend(quads.map(|quad| quad.object));
                }
            }
        }
        if self.table.walked.contains(&predicate) {
            let walked = self.walk(names).into_iter();
            found.extend(walked.filter_map(|[own, object]| (own == predicate).then_some(object)));
        }
    }

    /// Appends the public predicates that a subject with `names` may have, or any subject if its
    /// name is [`Id::NONE`].
    pub(super) fn push_predicates(self, names: &[Id], found: &mut Vec<Id>) {
        if names == [Id::NONE] {
            found.extend(
                self.index()
                    .distinct(&[self.graph])
                    .chain(self.table.paths.iter().copied()),
            );
        } else {
            for store in self.closure.stores() {
                let stated = names
                    .iter()
                    .flat_map(|&name| store.quads.distinct(&[self.graph, name]));
                found.extend(
                    stated
                        .filter_map(|predicate| {
                            self.table.roles.get(&Role::of_predicate(predicate))
                        })
                        .flat_map(|expansion| &expansion.pairs),
                );
            }
            found.extend(self.walk(names).into_iter().map(|[predicate, _]| predicate));
        }
        found.retain(|predicate| !predicate.is_internal());
    }

    /// The triples of `predicate` with `object`, or with any if that is [`Id::NONE`].
    pub(super) fn without_subject(self, predicate: Id, object: Id) -> Matches<'a> {
        if !self.table.paths.contains(&predicate) {
            return Box::new(
                self.index()
                    .range(&self.prefix(predicate, object))
                    .map(Quad::triple),
            );
        }
        let paths = self.paths(predicate);
        let ends = match object {
            Id::NONE => self
                .closure
                .direct
                .by_role
                .distinct(&[self.graph, predicate])
                .collect(),
            _ => vec![object],
        };
        let into = move |end| {
            paths
                .reach(vec![end], Direction::Backward)
                .map(move |start| [start, predicate, end])
        };
        Box::new(ends.into_iter().flat_map(into))
    }

    /// The number of those. Where listing them would be costly, edges count in place of paths.
    pub(super) fn estimate_without_subject(self, predicate: Id, object: Id) -> usize {
        if !self.table.paths.contains(&predicate) {
            self.index().count(&self.prefix(predicate, object))
        } else if object == Id::NONE {
            self.closure.direct.by_role.count(&[self.graph, predicate])
        } else {
            self.without_subject(predicate, object).count()
        }
    }

    /// The edges of a transitive predicate that match `pattern`.
    pub(super) fn edges(self, pattern @ [subject, predicate, object]: Triple) -> Matches<'a> {
        let direct = &self.closure.direct;
        let edges = match (subject, object) {
            (Id::NONE, _) => direct.by_role.range(&self.prefix(predicate, object)),
            (_, Id::NONE) => direct.quads.range(&[self.graph, subject, predicate]),
            _ => direct
                .quads
                .range(&[[self.graph].as_slice(), &pattern].concat()),
        };
        Box::new(edges.map(Quad::triple))
    }

    /// The prefix, in a set by role, of a predicate and an object that may be [`Id::NONE`].
    pub(super) fn prefix(self, predicate: Id, object: Id) -> smallvec::SmallVec<[Id; 3]> {
        let mut prefix = smallvec::smallvec![self.graph, predicate];
        if object != Id::NONE {
            prefix.push(object);
        }
        prefix
    }
}
