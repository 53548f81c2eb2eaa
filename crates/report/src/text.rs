//! Reports and proofs as text.

use std::fmt::{self, Display, Formatter};

use hence_core::Regime;

use crate::proof::{Proof, Source, Step};
use crate::report::{Clash, Failure, Report, Verdict};

/// So many triples of one failure are shown.
const SHOWN: usize = 40;

impl Display for Source {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        Ok(())
    }
}

impl Step {
    /// Where an asserted step comes from.
    pub(crate) fn origin(&self) -> String {
        match &self.source {
            Some(source) => format!("asserted in {source}"),
            None => "asserted".into(),
        }
    }

    /// Why the step holds. The reader counts steps from 1.
    fn reason(&self) -> String {
        let premises: Vec<_> = self
            .premises
            .iter()
            .map(|premise| (premise + 1).to_string())
            .collect();
        let reason = match &self.rule {
            None => self.origin(),
            Some(rule) if premises.is_empty() => rule.clone(),
            Some(rule) => format!("{rule} from {}", premises.join(", ")),
        };
        reason + &self.conditions()
    }

    /// What a view adds to the reason.
    pub(crate) fn conditions(&self) -> String {
        let graph = self
            .graph
            .iter()
            .map(|graph| format!(", in the graph {graph}"));
        let aggregated = self
            .aggregated
            .iter()
            .map(|group| format!(", over {group}"));
        let absent = self
            .absent
            .iter()
            .map(|pattern| format!(", with no match of {pattern}"));
        graph.chain(aggregated).chain(absent).collect()
    }
}

impl Display for Proof {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let digits = self.steps.len().to_string().len();
        let width = self
            .steps
            .iter()
            .map(|step| step.triple.text.chars().count())
            .filter(|&len| len <= 72)
            .max()
            .unwrap_or(0);
        for (number, step) in (1..).zip(&self.steps) {
            let reason = step.reason();
            writeln!(
                f,
                "  {number:>digits$}. {:width$}  {reason}",
                step.triple.text
            )?;
        }
        Ok(())
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let ([axiom], true) = (&self.triples[..], self.is_axiom) {
            return writeln!(f, "  {}", axiom.text);
        }
        if self.triples.len() > 1 {
            let caveat = if self.minimal {
                ""
            } else {
                " (fewer of them may fail too)"
            };
            writeln!(
                f,
                "  no choice of blank nodes makes these {} triples hold together{caveat}:",
                self.triples.len()
            )?;
            for triple in self.triples.iter().take(SHOWN) {
                writeln!(f, "    {} .", triple.text)?;
            }
            return write_rest(f, "    ", self.triples.len().saturating_sub(SHOWN));
        }
        if let Some(triple) = self.triples.first() {
            writeln!(f, "  {} .", triple.text)?;
        }
        if let Some(triple) = &self.near_miss {
            writeln!(f, "    near miss, which does follow: {} .", triple.text)?;
        }
        Ok(())
    }
}

impl Clash {
    /// Whether a step of its proof is a contradiction.
    fn is_derived_by_rule(&self) -> bool {
        self.proof
            .steps
            .iter()
            .any(|step| step.triple.terms.is_empty())
    }

    fn write_causes(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for step in &self.proof.steps {
            if step.rule.is_none() {
                writeln!(f, "  {} .  {}", step.triple.text, step.origin())?;
            }
        }
        Ok(())
    }
}

fn write_rest(f: &mut Formatter<'_>, indent: &str, rest: usize) -> fmt::Result {
    if rest == 0 {
        Ok(())
    } else {
        writeln!(f, "{indent}... and {rest} more")
    }
}

impl Report {
    fn write_verdict(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let regime = self.regime;
        let clashes = match self.clash_count {
            // One justification is looked for, and there may be others.
            _ if regime == Regime::Owl2Dl => String::new(),
            1 => ": 1 clash".into(),
            count => format!(": {count} clashes"),
        };
        match self.verdict {
            Verdict::Entailed => writeln!(f, "yes: entailed under {regime}"),
            Verdict::NotEntailed if regime == Regime::Owl2Rl => {
                writeln!(
                    f,
                    "no: not derivable in OWL 2 RL. What the rules do not give:"
                )
            }
            Verdict::Consistent if regime == Regime::Owl2Rl => {
                writeln!(f, "consistent as far as OWL 2 RL can tell")
            }
            Verdict::NotEntailed => {
                writeln!(f, "no: not entailed under {regime}. What does not follow:")
            }
            Verdict::Consistent => writeln!(f, "consistent under {regime}"),
            Verdict::Inconsistent if self.has_conclusion => {
                writeln!(
                    f,
                    "entailed, but only because the premise is inconsistent under {regime}{clashes}"
                )
            }
            Verdict::Inconsistent => writeln!(f, "inconsistent under {regime}{clashes}"),
        }
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_verdict(f)?;
        if let Some(proof) = &self.proof {
            proof.fmt(f)?;
        }
        for failure in &self.failures {
            failure.fmt(f)?;
        }
        write_rest(f, "  ", self.failure_count - self.failures.len())?;
        for clash in &self.clashes {
            writeln!(f, "{}", clash.message)?;
            // A rule's contradiction says little without the steps to it.
            if self.is_explained || clash.is_derived_by_rule() {
                clash.proof.fmt(f)?;
            } else {
                clash.write_causes(f)?;
            }
        }
        if self.regime != Regime::Owl2Dl {
            write_rest(f, "", self.clash_count - self.clashes.len())?;
        }
        for note in &self.notes {
            writeln!(f, "note: {note}")?;
        }
        Ok(())
    }
}
