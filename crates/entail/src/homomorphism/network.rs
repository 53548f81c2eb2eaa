//! The constraints of a pattern as a graph on its variables.

use std::collections::BTreeMap;
use std::ops::Range;

use hence_terms::Id;

use super::pattern::{Pattern, Place};
use super::relations::{DomainId, Filter, Relation, Relations};

/// All constraints between two variables, from one of them.
pub(super) struct Arc {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) relation: Relation,
}

pub(super) struct Network {
    pub(super) filters: Vec<Vec<Filter>>,
    /// In the order of their sources.
    pub(super) arcs: Vec<Arc>,
    starts: Vec<usize>,
}

impl Network {
    pub(super) fn new(pattern: &Pattern, relations: &mut Relations<'_>) -> Self {
        let (mut filters, mut pairs) = (
            vec![Vec::new(); pattern.variables.len()],
            BTreeMap::<_, Vec<_>>::new(),
        );
        for &(subject, predicate, object) in &pattern.atoms {
            let mut forward = || relations.relation(vec![(predicate, true)]);
            match (subject, object) {
                (Place::Term(term), Place::Variable(v)) => {
                    filters[v].push(Filter::From(term, forward()))
                }
                (Place::Variable(v), Place::Term(term)) => {
                    filters[v].push(Filter::From(term, forward().reversed()))
                }
                (Place::Variable(s), Place::Variable(o)) if s == o => {
                    filters[s].push(Filter::Loop(forward()))
                }
                (Place::Variable(s), Place::Variable(o)) => pairs
                    .entry((s.min(o), s.max(o)))
                    .or_default()
                    .push((predicate, s < o)),
                (Place::Term(_), Place::Term(_)) => {}
            }
        }
        let mut arcs = Vec::new();
        for ((source, target), predicates) in pairs {
            let relation = relations.relation(predicates);
            arcs.extend([
                Arc {
                    source,
                    target,
                    relation,
                },
                Arc {
                    source: target,
                    target: source,
                    relation: relation.reversed(),
                },
            ]);
        }
        arcs.sort_by_key(|arc| arc.source);
        let starts = (0..=filters.len())
            .map(|variable| arcs.partition_point(|arc| arc.source < variable))
            .collect();
        Self {
            filters,
            arcs,
            starts,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.filters.len()
    }

    pub(super) fn arcs_from(&self, variable: usize) -> Range<usize> {
        self.starts[variable]..self.starts[variable + 1]
    }

    /// The variable with the fewest candidates, as far as one constraint tells, and those candidates.
    pub(super) fn root(&self, relations: &mut Relations<'_>) -> (usize, DomainId) {
        let filters = self
            .filters
            .iter()
            .enumerate()
            .flat_map(|(variable, filters)| {
                filters.iter().map(move |filter| match *filter {
                    Filter::From(term, relation) => (variable, term, relation),
                    Filter::Loop(relation) => (variable, Id::NONE, relation),
                })
            });
        let mut options: Vec<_> = filters
            .filter(|option| self.arcs.is_empty() || option.1 != Id::NONE)
            .collect();
        if options.is_empty() {
            options.extend(
                self.arcs
                    .iter()
                    .map(|arc| (arc.source, Id::NONE, arc.relation.reversed())),
            );
        }
        let mut estimates = rustc_hash::FxHashMap::default();
        let mut estimate = |term, relation| {
            *estimates
                .entry((term, relation))
                .or_insert_with(|| relations.estimate(term, relation))
        };
        // A connected pattern with a variable has a constraint on it.
        let best = options
            .iter()
            .min_by_key(|&&(_, term, relation)| estimate(term, relation));
        let &(variable, term, relation) = best.unwrap_or(&options[0]);
        (variable, relations.start(term, relation))
    }

    /// Takes off leaves until none is left. Returns each with the arc to its parent, leaves first, and
    /// for each variable whether it stays.
    pub(super) fn peel(&self) -> (Vec<(usize, usize)>, Vec<bool>) {
        let mut degrees: Vec<_> = (0..self.len())
            .map(|variable| self.arcs_from(variable).len())
            .collect();
        let mut leaves: Vec<_> = (0..self.len())
            .filter(|&variable| degrees[variable] == 1)
            .collect();
        let (mut branches, mut stays) = (Vec::new(), vec![true; self.len()]);
        while let Some(leaf) = leaves.pop() {
            let Some(arc) = self
                .arcs_from(leaf)
                .find(|&arc| stays[self.arcs[arc].target])
            else {
                continue;
            };
            let parent = self.arcs[arc].target;
            stays[leaf] = false;
            branches.push((leaf, arc));
            degrees[parent] -= 1;
            leaves.extend((degrees[parent] == 1).then_some(parent));
        }
        (branches, stays)
    }
}
