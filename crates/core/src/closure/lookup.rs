//! Lookups by triple pattern. Those with a subject need no index.

use hence_terms::parallel;
use hence_terms::vocabulary::classifies;
use hence_terms::{Id, Order, Quad, QuadSet, Triple};

use super::paths::{Direction, Paths};
use super::scan::{Scan, Scope};
use super::{Closure, Table};
use crate::rules::Role;

pub(super) type Matches<'a> = Box<dyn Iterator<Item = Triple> + 'a>;

impl Closure {
    pub(super) fn paths(&self, graph: Id, predicate: Id) -> Paths<'_> {
        Paths {
            closure: self,
            graph,
            predicate,
        }
    }

    pub(crate) fn index(&self) -> &QuadSet {
        self.index.get_or_init(|| {
            let scan = Scan::new(self, Scope::Stored, std::iter::empty());
            let parts = parallel::map(self.workers, scan.blocks(), |block| scan.quads(block));
            QuadSet::build(Order::Gpos, parts, self.workers)
        })
    }

    /// What the roles of the triples around `node` entail about it alone, in order.
    pub(super) fn walk(&self, graph: Id, node: Id) -> Vec<[Id; 2]> {
        let (table, mut open) = (self.table(graph), Vec::new());
        for predicate in self.asserted.distinct(&[graph, node]) {
            let mut start =
                |role| open.extend(table.roles.get(&role).iter().flat_map(|e| &e.subject));
            if classifies(predicate) {
                self.asserted
                    .range(&[graph, node, predicate])
                    .for_each(|quad| start(Role::of(quad.triple())));
            } else {
                start(Role::of_predicate(predicate));
            }
        }
        for quad in self.incoming.range(&[graph, node]) {
            open.extend(
                table
                    .roles
                    .get(&Role::of_predicate(quad.predicate))
                    .iter()
                    .flat_map(|e| &e.object),
            );
        }
        let mut found = Vec::new();
        table.walk(node, &mut open, |predicate, object| {
            found.push([predicate, object])
        });
        found.sort_unstable();
        found
    }

    /// Whether the kernel has `quad`, or an asserted triple between the same two nodes entails it.
    pub(super) fn holds_without_walk(&self, table: &Table, quad: Quad) -> bool {
        let mut sources = table.sources.get(&quad.predicate).into_iter().flatten();
        sources.any(|&predicate| self.asserted.contains(Quad { predicate, ..quad }))
            || self.direct.contains(quad)
            || self.indirect.contains(quad)
    }

    pub(super) fn contains(&self, quad: Quad) -> bool {
        let Quad {
            graph,
            subject,
            predicate,
            object,
        } = quad;
        let table = self.table(graph);
        if table.paths.contains(&predicate) {
            self.direct.contains(quad)
                || self
                    .paths(graph, predicate)
                    .reach(vec![subject], Direction::Forward)
                    .any(|end| end == object)
        } else if let Some(index) = self.index.get() {
            index.contains(quad)
        } else {
            self.asserted.contains(quad)
                || self.holds_without_walk(table, quad)
                || table.walked.contains(&predicate)
                    && self
                        .walk(graph, subject)
                        .binary_search(&[predicate, object])
                        .is_ok()
        }
    }

    /// The objects of `subject` and `predicate`, in order.
    pub(super) fn objects(&self, graph: Id, subject: Id, predicate: Id, found: &mut Vec<Id>) {
        let table = self.table(graph);
        found.clear();
        if table.paths.contains(&predicate) {
            found.extend(
                self.paths(graph, predicate)
                    .reach(vec![subject], Direction::Forward),
            );
        } else {
            let asserted = table
                .sources
                .get(&predicate)
                .into_iter()
                .flatten()
                .map(|&source| (&self.asserted, source));
            for (set, predicate) in
                asserted.chain([(&self.direct, predicate), (&self.indirect, predicate)])
            {
                found.extend(
                    set.range(&[graph, subject, predicate])
                        .map(|quad| quad.object),
                );
            }
            if table.walked.contains(&predicate) {
                found.extend(
                    self.walk(graph, subject)
                        .into_iter()
                        .filter(|[p, _]| *p == predicate)
                        .map(|[_, o]| o),
                );
            }
        }
        found.sort_unstable();
        found.dedup();
    }

    /// The predicates that `subject` may have.
    fn predicates(&self, graph: Id, subject: Id) -> Vec<Id> {
        let roles = &self.table(graph).roles;
        let asserted = self
            .asserted
            .distinct(&[graph, subject])
            .filter_map(|p| roles.get(&Role::of_predicate(p)));
        let derived = [&self.direct, &self.indirect]
            .into_iter()
            .flat_map(|set| set.distinct(&[graph, subject]));
        let walked = self
            .walk(graph, subject)
            .into_iter()
            .map(|[predicate, _]| predicate);
        let mut predicates: Vec<_> = asserted
            .flat_map(|e| e.pairs.iter().copied())
            .chain(derived)
            .chain(walked)
            .collect();
        predicates.sort_unstable();
        predicates.dedup();
        predicates
    }

    /// The triples that match `pattern`, where [`Id::NONE`] stands for any term but an internal predicate.
    pub(super) fn matching(
        &self,
        graph: Id,
        pattern @ [subject, predicate, object]: Triple,
    ) -> Matches<'_> {
        let paths = &self.table(graph).paths;
        if predicate == Id::NONE {
            let predicates = match subject {
                Id::NONE => self
                    .index()
                    .distinct(&[graph])
                    .chain(paths.iter().copied())
                    .collect(),
                _ => self.predicates(graph, subject),
            };
            let public = predicates
                .into_iter()
                .filter(|predicate| !predicate.is_internal());
            return Box::new(
                public
                    .flat_map(move |predicate| self.matching(graph, [subject, predicate, object])),
            );
        }
        match (subject, object) {
            (Id::NONE, _) if paths.contains(&predicate) => {
                let paths = self.paths(graph, predicate);
                let ends = match object {
                    Id::NONE => self.edges.distinct(&[graph, predicate]).collect(),
                    _ => vec![object],
                };
                let into = move |end| {
                    paths
                        .reach(vec![end], Direction::Backward)
                        .map(move |s| [s, predicate, end])
                };
                Box::new(ends.into_iter().flat_map(into))
            }
            (Id::NONE, _) => Box::new(
                self.index()
                    .range(&prefix(graph, pattern))
                    .map(Quad::triple),
            ),
            (_, Id::NONE) => {
                let mut objects = Vec::new();
                self.objects(graph, subject, predicate, &mut objects);
                Box::new(
                    objects
                        .into_iter()
                        .map(move |object| [subject, predicate, object]),
                )
            }
            _ => Box::new(
                self.contains(Quad::new(graph, pattern))
                    .then_some(pattern)
                    .into_iter(),
            ),
        }
    }

    /// The number of matches. Where listing them would be costly, edges count in place of paths.
    pub(super) fn estimate(
        &self,
        graph: Id,
        pattern @ [subject, predicate, object]: Triple,
    ) -> usize {
        let has_paths = self.table(graph).paths.contains(&predicate);
        match (subject, predicate, object) {
            (Id::NONE, Id::NONE, Id::NONE) => {
                self.index().count(&[graph]) + self.edges.count(&[graph])
            }
            (Id::NONE, Id::NONE, _) => {
                let predicates = self
                    .index()
                    .distinct(&[graph])
                    .chain(self.table(graph).paths.iter().copied());
                predicates
                    .map(|predicate| self.estimate(graph, [subject, predicate, object]))
                    .sum()
            }
            (Id::NONE, _, Id::NONE) if has_paths => self.edges.count(&[graph, predicate]),
            (Id::NONE, _, _) if !has_paths => self.index().count(&prefix(graph, pattern)),
            _ => self.matching(graph, pattern).count(),
        }
    }
}

/// The key prefix in the index of a pattern with a predicate and without a subject.
fn prefix(graph: Id, [_, predicate, object]: Triple) -> smallvec::SmallVec<[Id; 3]> {
    [graph, predicate]
        .into_iter()
        .chain((object != Id::NONE).then_some(object))
        .collect()
}
