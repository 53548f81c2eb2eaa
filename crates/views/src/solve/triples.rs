//! Triple patterns. They match as those of a query do: legal triples, and literals by value.

use hence_sparql::Alike;
use hence_terms::vocabulary::{FIRST_MEMBER, VALUE};
use hence_terms::{Id, Quad, Triple};
use smallvec::{SmallVec, smallvec};

use super::{Flow, Ground, Next, Solver, World};
use crate::algebra::{Operand, Pattern};

impl<'a> World<'a> {
    /// The terms of `graph` that a pattern takes for `term`, and itself.
    fn spellings(self, graph: Id, term: Id) -> SmallVec<[Id; 4]> {
        let mut all = smallvec![term];
        if self.terms.goes_by_value(term)
            && self.snapshot.has_role(graph, VALUE)
            && let Some(value) = self.terms.id(&self.terms.value_text(term))
        {
            let typed = self.snapshot.matching(graph, [Id::NONE, VALUE, value]);
            all.extend(typed.map(|[spelling, ..]| spelling).chain([value]));
            all.sort_unstable();
            all.dedup();
        }
        all
    }

    /// In `pattern`, [`Id::NONE`] stands for a variable.
    pub(super) fn matches(
        self,
        graph: Id,
        [subject, predicate, object]: Triple,
    ) -> impl Iterator<Item = Triple> + use<'a> {
        let can_match = (subject == Id::NONE || subject.is_resource())
            && (predicate == Id::NONE || predicate.is_iri());
        let objects = self
            .spellings(graph, object)
            .into_iter()
            .filter(move |_| can_match);
        objects
            .flat_map(move |object| self.snapshot.matching(graph, [subject, predicate, object]))
            .filter(move |&triple| {
                // Of the endless `rdf:_n`, the closure has the first even where the data does not.
                Quad::new(graph, triple).is_legal()
                    && (!triple.contains(&FIRST_MEMBER)
                        || self.snapshot.mentions(graph, FIRST_MEMBER))
            })
    }
}

impl<'a> Solver<'a> {
    pub(super) fn triple(&mut self, pattern: &'a Pattern, next: Next<'_, 'a>) -> Flow {
        let graph = self.closed_graph(pattern.graph);
        let known = pattern.terms.map(|operand| self.bindings.get(operand));
        for triple @ [.., object] in self.world.matches(graph, known) {
            let spelling = object
                .is_literal()
                .then_some((Operand::Slot(pattern.spelling), object));
            let pairs = pattern.terms.into_iter().zip(triple).chain(spelling);
            let matched = Ground::Match(Quad::new(graph, triple));
            self.with_values(pairs, pattern.rank, &mut |solver| {
                solver.with_grounds(|grounds, _| grounds.push(matched.clone()), next)
            })?;
        }
        Ok(())
    }
}
