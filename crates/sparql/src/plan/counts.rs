//! How many matches a triple pattern has, from the closure's index.

use hence_terms::{Id, Triple};
use rustc_hash::FxHashMap;

use crate::dataset::{Matcher, Spellings, Terms, View};

/// So many matches of a pattern tell how many it has for one value of a variable.
const SAMPLE: usize = 8;

pub(super) struct Counts<'a> {
    view: &'a View,
    matcher: Matcher<'a>,
    /// By graph, constants, and which variables are bound.
    known: FxHashMap<(Id, Triple, [bool; 3]), f64>,
}

impl<'a> Counts<'a> {
    pub(super) fn new(view: &'a View, terms: &'a Terms) -> Self {
        Self {
            view,
            matcher: Matcher::new(view, terms, Spellings::First),
            known: FxHashMap::default(),
        }
    }

    /// About how many matches the pattern with these `constants` has for one row, which binds the
    /// variables that `are_bound`.
    pub(super) fn fan_out(&mut self, graph: Id, constants: Triple, are_bound: [bool; 3]) -> f64 {
        if let Some(&known) = self.known.get(&(graph, constants, are_bound)) {
            return known;
        }
        let [subject, predicate, object] = constants;
        let objects = self.matcher.spellings(graph, object).into_iter();
        let fan_out = objects
            .map(|object| self.measure(graph, [subject, predicate, object], are_bound))
            .sum();
        self.known.insert((graph, constants, are_bound), fan_out);
        fan_out
    }

    fn measure(&self, graph: Id, constants: Triple, are_bound: [bool; 3]) -> f64 {
        let snapshot = &self.view.snapshot;
        if are_bound == [false; 3] {
            return snapshot.estimate(graph, constants) as f64;
        } else if (0..3).all(|at| are_bound[at] || constants[at] != Id::NONE) {
            return 0.5;
        }
        let samples: Vec<_> = match constants {
            [Id::NONE, predicate, object] if predicate != Id::NONE => {
                let pairs = snapshot
                    .pairs(graph, predicate)
                    .sample(object, SAMPLE)
                    .into_iter();
                pairs
                    .map(|[subject, object]| [subject, predicate, object])
                    .collect()
            }
            _ => snapshot
                .matching(graph, constants)
                .step_by(SAMPLE)
                .take(SAMPLE)
                .collect(),
        };
        let matches = |sample: &Triple| {
            let pattern = std::array::from_fn(|at| {
                if are_bound[at] {
                    sample[at]
                } else {
                    constants[at]
                }
            });
            snapshot.estimate(graph, pattern)
        };
        samples.iter().map(matches).sum::<usize>() as f64 / samples.len().max(1) as f64
    }
}
