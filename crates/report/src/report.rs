//! Asks the checker a question, and gathers its answer.

use std::time::Duration;

use hence_core::{Error, Regime, Settings};
use hence_entail::Premise;
use hence_io::{Origins, Prefixes};
use hence_terms::Dataset;
use serde::{Serialize, Serializer};

use crate::{Names, Proof, SpelledTriple};

/// An answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The conclusion follows.
    Entailed,
    /// The conclusion does not follow.
    NotEntailed,
    /// No conclusion was given, and no clash was found.
    Consistent,
    /// The premise has a clash, so it entails everything.
    Inconsistent,
}

/// Triples of the conclusion that do not follow together.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// One triple, or several that share blank nodes.
    pub triples: Vec<SpelledTriple>,
    /// Whether the others would follow without any one of them. False if time ran out first.
    pub minimal: bool,
    /// A triple that does follow, and differs only in a namespace, a datatype or a language tag.
    pub near_miss: Option<SpelledTriple>,
}

/// A contradiction in the premise.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Clash {
    /// What is wrong, in one sentence.
    pub message: String,
    /// How it comes about. The asserted steps are its causes.
    pub proof: Proof,
}

/// An answer with its reasons. `Display` gives the text that the command line prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub verdict: Verdict,
    /// The regime.
    #[serde(serialize_with = "by_name")]
    pub regime: Regime,
    /// The proof of the conclusion, if one was asked for.
    pub proof: Option<Proof>,
    /// The first reasons why the conclusion does not follow.
    pub failures: Vec<Failure>,
    /// The number of all such reasons.
    pub failure_count: usize,
    /// The first clashes.
    pub clashes: Vec<Clash>,
    /// The number of all clashes.
    pub clash_count: usize,
    /// What else the reader should know about the answer.
    pub notes: Vec<String>,
    #[serde(skip)]
    pub(crate) has_conclusion: bool,
    #[serde(skip)]
    pub(crate) is_explained: bool,
}

fn by_name<S: Serializer>(regime: &Regime, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(regime)
}

/// What to ask about a premise.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The conclusion. Without one, the question is whether the premise is consistent.
    pub conclusion: Option<Vec<hence_terms::Triple>>,
    /// Whether to prove a yes, and to take more time over a no.
    pub explain: bool,
    /// Whether to decide by the rules alone.
    pub ignore_clashes: bool,
    /// How many failures or clashes to report.
    pub limit: usize,
}

impl Question {
    /// Whether `conclusion` follows, or without one, whether the premise is consistent.
    pub fn new(conclusion: Option<Vec<hence_terms::Triple>>) -> Self {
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
        let premise = Premise::new(
            settings,
            premise,
            self.conclusion.as_deref().unwrap_or_default(),
        )?;
        let names = Names {
            dictionary: premise.snapshot().dictionary(),
            prefixes,
            origins,
        };
        let mut report = Report {
            verdict: Verdict::Consistent,
            regime: settings.regime,
            proof: None,
            failures: Vec::new(),
            failure_count: 0,
            clashes: Vec::new(),
            clash_count: 0,
            notes: Vec::new(),
            has_conclusion: self.conclusion.is_some(),
            is_explained: self.explain,
        };
        if !premise.clashes().is_empty() && !self.ignore_clashes {
            self.add_clashes(&premise, names, &mut report)?;
        } else if let Some(conclusion) = &self.conclusion {
            self.decide(&premise, conclusion, names, &mut report)?;
            if !premise.clashes().is_empty() {
                let clash = premise.clashes()[0].describe(|term| names.term(term));
                report.notes.push(format!(
                    "decided by the rules alone, though the input is inconsistent: {clash}"
                ));
            }
        }
        if settings.regime == Regime::Owl2Rl
            && matches!(report.verdict, Verdict::NotEntailed | Verdict::Consistent)
        {
            report.notes.extend(profile_note(&premise, names));
        }
        Ok(report)
    }

    fn add_clashes(
        &self,
        premise: &Premise,
        names: Names<'_>,
        report: &mut Report,
    ) -> Result<(), Error> {
        let shown = &premise.clashes()[..premise.clashes().len().min(self.limit)];
        let proofs: Result<Vec<_>, _> = shown
            .iter()
            .map(|clash| premise.prove_clash(clash))
            .collect();
        let clashes = shown.iter().zip(names.proofs(&proofs?));
        report.clashes = clashes
            .map(|(clash, proof)| Clash {
                message: clash.describe(|term| names.term(term)),
                proof,
            })
            .collect();
        (report.verdict, report.clash_count) = (Verdict::Inconsistent, premise.clashes().len());
        Ok(())
    }

    fn decide(
        &self,
        premise: &Premise,
        conclusion: &[hence_terms::Triple],
        names: Names<'_>,
        report: &mut Report,
    ) -> Result<(), Error> {
        match premise.entails(conclusion)? {
            hence_entail::Verdict::Entailed(mapping) => {
                report.verdict = Verdict::Entailed;
                if self.explain {
                    report.proof = names.proofs(&[premise.prove(conclusion, &mapping)?]).pop();
                }
            }
            hence_entail::Verdict::NotEntailed(mut failures) => {
                (report.verdict, report.failure_count) = (Verdict::NotEntailed, failures.len());
                failures.truncate(self.limit);
                premise.diagnose(
                    &mut failures,
                    Duration::from_millis(if self.explain { 20_000 } else { 1_000 }),
                );
                report.failures.extend(failures.into_iter().map(|failure| {
                    Failure {
                        triples: failure
                            .triples
                            .into_iter()
                            .map(|triple| names.triple(triple))
                            .collect(),
                        minimal: failure.is_minimal,
                        near_miss: failure.near_miss.map(|triple| names.triple(triple)),
                    }
                }));
            }
        }
        Ok(())
    }
}

fn profile_note(premise: &Premise, names: Names<'_>) -> Option<String> {
    let axioms = premise.axioms_outside_rl();
    let shown = &axioms[..axioms.len().min(10)];
    let origins = names.origins.find(shown.iter().copied());
    let line = |axiom: &hence_terms::Triple| {
        let place = origins[axiom]
            .first()
            .map(|origin| format!("  in {origin}"))
            .unwrap_or_default();
        format!("\n  {} .{place}", names.triple(*axiom).text)
    };
    let rest = if axioms.len() > shown.len() {
        format!("\n  ... and {} more", axioms.len() - shown.len())
    } else {
        String::new()
    };
    let lines: String = shown.iter().map(line).collect();
    (!axioms.is_empty()).then(|| {
        format!(
            "these axioms lie outside OWL 2 RL, so full OWL may give another answer:{lines}{rest}"
        )
    })
}
