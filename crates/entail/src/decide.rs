//! Whether a conclusion follows, and if not, which of its triples are to blame.

use std::time::{Duration, Instant};

use hence_core::Error;
use hence_terms::Triple;
use rustc_hash::FxHashSet;

use crate::homomorphism::{Pattern, Solver};
use crate::near_miss;
use crate::premise::Premise;
use crate::verdict::{Failure, Mapping, Verdict};

impl Premise {
    /// Decides by the rules alone, whether or not the premise is consistent.
    pub fn entails(&self, conclusion: &[Triple]) -> Result<Verdict, Error> {
        let mut triples = conclusion.to_vec();
        let mut seen = FxHashSet::default();
        triples.retain(|&triple| seen.insert(triple));
        let mut solver = Solver::new(&self.snapshot, self.snapshot.settings().deadline.clone());
        let mut mapping = Mapping::default();
        let mut failures = Vec::new();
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

    /// Narrows each failure down to a minimal one, as far as `patience` allows, and adds the near
    /// misses.
    pub fn diagnose(&self, failures: &mut [Failure], patience: Duration) {
        let end = Instant::now() + patience;
        let deadline = self.snapshot.settings().deadline.at_latest(end);
        let mut solver = Solver::new(&self.snapshot, deadline);
        for failure in failures.iter_mut().filter(|failure| !failure.is_minimal) {
            failure.is_minimal = self.narrow(&mut solver, &mut failure.triples).is_ok();
        }
        near_miss::add(self, failures);
    }

    /// Drops ever shorter runs of triples while the rest still fails.
    fn narrow(&self, solver: &mut Solver<'_>, triples: &mut Vec<Triple>) -> Result<(), Error> {
        let mut run = triples.len();
        while run > 1 {
            run = run.min(triples.len()).div_ceil(2);
            let mut kept = FxHashSet::default();
            while let Some(start) = triples.iter().position(|triple| !kept.contains(triple)) {
                let end = (start + run).min(triples.len());
                let rest = [&triples[..start], &triples[end..]].concat();
                match self.first_failing(solver, &rest)? {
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
