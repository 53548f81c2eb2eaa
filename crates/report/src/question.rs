//! Asks the checker a question, and gathers its answer.

use std::time::Duration;

use hence_core::{Error, Regime, Settings};
use hence_entail::{Premise, Unused};
use hence_io::{Origins, Prefixes};
use hence_terms::{Dataset, Triple};

use crate::names::Names;
use crate::notes::notes_on;
use crate::report::{Clash, Failure, Report, Verdict};

/// The time for narrowing failures down.
const PATIENCE: Duration = Duration::from_secs(1);
const PATIENCE_TO_EXPLAIN: Duration = Duration::from_secs(20);

/// What to ask about a premise.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The conclusion. Without one, the question is whether the premise is consistent.
    pub conclusion: Option<Vec<Triple>>,
    /// Whether to prove a yes, and to take more time over a no.
    pub explain: bool,
    /// Whether to decide by the rules alone.
    pub ignore_clashes: bool,
    /// How many failures or clashes to report.
    pub limit: usize,
}

impl Question {
    /// Whether `conclusion` follows, or without one, whether the premise is consistent.
    pub fn new(conclusion: Option<Vec<Triple>>) -> Self {
        Self {
            conclusion,
            explain: false,
            ignore_clashes: false,
            limit: 100,
        }
    }

    /// Answers the question about `premise`.
    pub fn answer(
        &self,
        settings: &Settings,
        premise: Dataset,
        prefixes: &Prefixes,
        origins: &Origins,
    ) -> Result<Report, Error> {
        let conclusion = self.conclusion.as_deref().unwrap_or_default();
        let unused = Unused::find(settings, &premise);
        let premise = Premise::new(settings, premise, conclusion)?;
        self.answer_about(&premise, &unused, prefixes, origins)
    }

    /// The same for a premise that is ready for the conclusion, and leaves `unused` aside.
    pub fn answer_about(
        &self,
        premise: &Premise,
        unused: &Unused,
        prefixes: &Prefixes,
        origins: &Origins,
    ) -> Result<Report, Error> {
        let conclusion = self.conclusion.as_deref().unwrap_or_default();
        let names = Names {
            dictionary: premise.snapshot().dictionary(),
            prefixes,
            origins,
        };
        let mut report = self.report(Verdict::Consistent, premise.snapshot().settings().regime);
        if !premise.clashes().is_empty() && !self.ignore_clashes {
            self.add_clashes(premise, names, &mut report)?;
        } else if self.conclusion.is_some() {
            self.decide(premise, conclusion, names, &mut report)?;
            if let Some(clash) = premise.clashes().first() {
                let clash = clash.describe(premise.snapshot(), |term| names.term(term));
                report.notes.push(format!(
                    "decided by the rules alone, though the input is inconsistent: {clash}"
                ));
            }
        }
        // A yes and a clash stand, whatever else the input says.
        if matches!(report.verdict, Verdict::NotEntailed | Verdict::Consistent) {
            report.notes.extend(notes_on(unused, names));
        }
        report
            .notes
            .extend(premise.notes().iter().map(|note| names.phrase(note)));
        Ok(report)
    }

    /// A report that has no reasons yet.
    pub(crate) fn report(&self, verdict: Verdict, regime: Regime) -> Report {
        Report {
            verdict,
            regime,
            proof: None,
            failures: Vec::new(),
            failure_count: 0,
            clashes: Vec::new(),
            clash_count: 0,
            notes: Vec::new(),
            has_conclusion: self.conclusion.is_some(),
            is_explained: self.explain,
        }
    }

    fn add_clashes(
        &self,
        premise: &Premise,
        names: Names<'_>,
        report: &mut Report,
    ) -> Result<(), Error> {
        let shown = &premise.clashes()[..premise.clashes().len().min(self.limit)];
        let proofs = shown
            .iter()
            .map(|clash| premise.prove_clash(clash))
            .collect::<Result<Vec<_>, _>>()?;
        for (clash, proof) in shown.iter().zip(names.proofs(&proofs)) {
            let message = clash.describe(premise.snapshot(), |term| names.term(term));
            report.clashes.push(Clash { message, proof });
        }
        report.verdict = Verdict::Inconsistent;
        report.clash_count = premise.clashes().len();
        Ok(())
    }

    fn decide(
        &self,
        premise: &Premise,
        conclusion: &[Triple],
        names: Names<'_>,
        report: &mut Report,
    ) -> Result<(), Error> {
        match premise.entails(conclusion)? {
            hence_entail::Verdict::Entailed(mapping) => {
                report.verdict = Verdict::Entailed;
                if self.explain {
                    let proof = premise.prove(conclusion, &mapping)?;
                    report.proof = names.proofs(&[proof]).pop();
                }
            }
            hence_entail::Verdict::NotEntailed(mut failures) => {
                report.verdict = Verdict::NotEntailed;
                report.failure_count = failures.len();
                failures.truncate(self.limit);
                let patience = if self.explain {
                    PATIENCE_TO_EXPLAIN
                } else {
                    PATIENCE
                };
                premise.diagnose(&mut failures, patience);
                for failure in &failures {
                    report.failures.push(spell_failure(failure, names));
                    if let [triple] = failure.triples[..]
                        && let Some(proof) = premise.prove_undefined(triple)?
                    {
                        report.notes.push(why_undefined(triple, proof, names));
                    }
                }
            }
        }
        Ok(())
    }
}

fn why_undefined(triple: Triple, proof: hence_entail::Proof, names: Names<'_>) -> String {
    let steps: String = names
        .proofs(&[proof])
        .iter()
        .map(ToString::to_string)
        .collect();
    format!(
        "{} is undefined, neither true nor false. These steps would give it, but a match that they \
         need to be absent is undefined too, through a cycle of negations:\n{}",
        names.triple(triple).text,
        steps.trim_end()
    )
}

fn spell_failure(failure: &hence_entail::Failure, names: Names<'_>) -> Failure {
    let spell = |triple| names.triple(triple);
    Failure {
        triples: failure.triples.iter().copied().map(spell).collect(),
        minimal: failure.is_minimal,
        near_miss: failure.near_miss.map(spell),
        is_axiom: false,
    }
}
