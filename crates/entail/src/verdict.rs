//! Whether a conclusion follows, and if not, which of its triples are to blame.

use std::time::{Duration, Instant};

use hence_core::Error;
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Premise;
use crate::homomorphism::{Pattern, Solver};

/// The term of the closure that each blank node of the conclusion stands for, and each triple term
/// that has one inside.
pub type Mapping = FxHashMap<Id, Id>;

/// The answer about a conclusion.
#[derive(Debug)]
pub enum Verdict {
    /// It follows.
    Entailed(Mapping),
    /// It does not, for each of these reasons.
    NotEntailed(Vec<Failure>),
}

/// Triples of the conclusion that do not follow together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// One triple, or several that share blank nodes.
    pub triples: Vec<Triple>,
    /// Whether the others would follow without any one of them.
    pub is_minimal: bool,
    /// A triple that does follow, and differs from the only one of `triples` in a namespace, a datatype or
    /// a language tag.
    pub near_miss: Option<Triple>,
}

impl Premise {
    /// Decides by the rules alone, whether or not the premise is consistent.
    pub fn entails(&self, conclusion: &[Triple]) -> Result<Verdict, Error> {
        let mut seen = FxHashSet::default();
        let triples: Vec<_> = conclusion
            .iter()
            .copied()
            .filter(|&triple| seen.insert(triple))
            .collect();
        let mut solver = Solver::new(&self.snapshot, self.snapshot.settings().deadline);
        let (mut mapping, mut failures) = (Mapping::default(), Vec::new());
        for component in Pattern::components(self, &triples) {
            match solver.solve(&component)? {
                Some(found) => mapping.extend(found),
                None => {
                    let is_minimal = component.triples.len() == 1;
                    failures.push(Failure {
                        triples: component.triples,
                        is_minimal,
                        near_miss: None,
                    });
                }
            }
        }
        Ok(if failures.is_empty() {
            Verdict::Entailed(mapping)
        } else {
            Verdict::NotEntailed(failures)
        })
    }

    /// Narrows each failure down to a minimal one, as far as `patience` allows, and adds the near misses.
    pub fn diagnose(&self, failures: &mut [Failure], patience: Duration) {
        let end = Instant::now() + patience;
        let mut solver = Solver::new(
            &self.snapshot,
            Some(
                self.snapshot
                    .settings()
                    .deadline
                    .map_or(end, |d| d.min(end)),
            ),
        );
        for failure in failures.iter_mut().filter(|failure| !failure.is_minimal) {
            failure.is_minimal = self.narrow(&mut solver, &mut failure.triples).is_ok();
        }
        crate::near_miss::add(self, failures);
    }

    /// Drops ever shorter runs of triples while the rest still fails.
    fn narrow(&self, solver: &mut Solver<'_>, triples: &mut Vec<Triple>) -> Result<(), Error> {
        let mut run = triples.len();
        while run > 1 {
            run = run.min(triples.len()).div_ceil(2);
            let mut kept = FxHashSet::default();
            while let Some(start) = triples.iter().position(|triple| !kept.contains(triple)) {
                let end = (start + run).min(triples.len());
                match self.first_failing(solver, &[&triples[..start], &triples[end..]].concat())? {
                    Some(failing) => *triples = failing,
                    None => kept.extend(triples[start..end].iter().copied()),
                }
            }
        }
        Ok(())
    }

    fn first_failing(
        &self,
        solver: &mut Solver<'_>,
        triples: &[Triple],
    ) -> Result<Option<Vec<Triple>>, Error> {
        for component in Pattern::components(self, triples) {
            if solver.solve(&component)?.is_none() {
                return Ok(Some(component.triples));
            }
        }
        Ok(None)
    }
}
