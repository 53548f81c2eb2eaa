//! The constraints of a pattern as a graph on its variables.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use hence_terms::Id;
use rustc_hash::FxHashMap;

use super::pattern::{Pattern, Place};
use super::predicate::Predicate;
use super::relations::{DomainId, Filter, Relation, Relations};

/// All constraints between two variables, from one of them.
pub(super) struct Arc {
    source: usize,
    pub(super) target: usize,
    pub(super) relation: Relation,
}

/// A variable that hangs from another, as part of a tree.
pub(super) struct Branch {
    pub(super) child: usize,
    pub(super) parent: usize,
    /// From the child to the parent.
    pub(super) relation: Relation,
}

/// A network as its trees, and the core that they hang from.
pub(super) struct Peeled {
    /// Leaves first.
    pub(super) branches: Vec<Branch>,
    /// For each variable.
    pub(super) is_core: Vec<bool>,
}

/// A way to find first candidates for a variable: along `relation` from `source`, which may be any.
#[derive(Clone, Copy)]
struct Entrance {
    variable: usize,
    source: Id,
    relation: Relation,
}

pub(super) struct Network {
    pub(super) filters: Vec<Vec<Filter>>,
    /// In the order of their sources.
    arcs: Vec<Arc>,
    starts: Vec<usize>,
}

impl Network {
    pub(super) fn new(pattern: &Pattern, relations: &mut Relations<'_>) -> Self {
        let mut filters = vec![Vec::new(); pattern.variables.len()];
        // The predicates between two variables, from the lesser to the greater.
        let mut pairs = BTreeMap::<_, Vec<_>>::new();
        for atom in &pattern.atoms {
            let predicate = Predicate::forward(atom.predicate);
            let mut forward = || relations.relation(vec![predicate]);
            match (atom.subject, atom.object) {
                (Place::Term(term), Place::Variable(v)) => {
                    filters[v].push(Filter::From(term, forward()))
                }
                (Place::Variable(v), Place::Term(term)) => {
                    filters[v].push(Filter::From(term, forward().reversed()))
                }
                (Place::Variable(s), Place::Variable(o)) => match s.cmp(&o) {
                    Ordering::Equal => filters[s].push(Filter::Loop(forward())),
                    Ordering::Less => pairs.entry((s, o)).or_default().push(predicate),
                    Ordering::Greater => {
                        pairs.entry((o, s)).or_default().push(predicate.reversed())
                    }
                },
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

    pub(super) fn arcs_from(&self, variable: usize) -> &[Arc] {
        &self.arcs[self.starts[variable]..self.starts[variable + 1]]
    }

    /// The number of arcs from each variable.
    pub(super) fn degrees(&self) -> Vec<usize> {
        (0..self.len())
            .map(|variable| self.arcs_from(variable).len())
            .collect()
    }

    /// The variable with the fewest candidates, as far as one constraint tells, and those
    /// candidates.
    pub(super) fn root(&self, relations: &mut Relations<'_>) -> (usize, DomainId) {
        let entrances = self.entrances();
        let mut estimates = FxHashMap::default();
        let best = entrances.iter().min_by_key(|entrance| {
            *estimates
                .entry((entrance.source, entrance.relation))
                .or_insert_with(|| relations.estimate(entrance.source, entrance.relation))
        });
        // A connected pattern with a variable has a constraint on it.
        let best = best.unwrap_or(&entrances[0]);
        (best.variable, relations.start(best.source, best.relation))
    }

    /// Those from a term if there are any, and else those from any term.
    fn entrances(&self) -> Vec<Entrance> {
        let mut entrances = Vec::new();
        for (variable, filters) in self.filters.iter().enumerate() {
            for &filter in filters {
                let (source, relation) = match filter {
                    Filter::From(term, relation) => (term, relation),
                    Filter::Loop(relation) => (Id::NONE, relation),
                };
                if self.arcs.is_empty() || source != Id::NONE {
                    entrances.push(Entrance {
                        variable,
                        source,
                        relation,
                    });
                }
            }
        }
        if entrances.is_empty() {
            entrances.extend(self.arcs.iter().map(|arc| Entrance {
                variable: arc.source,
                source: Id::NONE,
                relation: arc.relation.reversed(),
            }));
        }
        entrances
    }

    /// Takes off leaves until none is left.
    pub(super) fn peel(&self) -> Peeled {
        let mut degrees = self.degrees();
        let mut leaves: Vec<_> = (0..self.len())
            .filter(|&variable| degrees[variable] == 1)
            .collect();
        let mut branches = Vec::new();
        let mut is_core = vec![true; self.len()];
        while let Some(leaf) = leaves.pop() {
            let Some(arc) = self.arcs_from(leaf).iter().find(|arc| is_core[arc.target]) else {
                continue;
            };
            let parent = arc.target;
            is_core[leaf] = false;
            branches.push(Branch {
                child: leaf,
                parent,
                relation: arc.relation,
            });
            degrees[parent] -= 1;
            if degrees[parent] == 1 {
                leaves.push(parent);
            }
        }
        Peeled { branches, is_core }
    }
}
