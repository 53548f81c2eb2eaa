//! Reports and proofs as text and as DOT.

use std::fmt::{self, Display, Formatter, Write};

use hence_core::Regime;

use crate::{Clash, Failure, Proof, Report, Source, Step, Verdict};

/// So many triples of one failure are shown.
const SHOWN: usize = 40;

impl Display for Source {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.iter().try_for_each(|line| write!(f, ":{line}"))
    }
}

impl Step {
    fn origin(&self) -> String {
        self.source.as_ref().map_or_else(
            || "asserted".into(),
            |source| format!("asserted in {source}"),
        )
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
            let premises: Vec<_> = step
                .premises
                .iter()
                .map(|premise| (premise + 1).to_string())
                .collect();
            let reason = match &step.rule {
                None => step.origin(),
                Some(rule) if premises.is_empty() => rule.clone(),
                Some(rule) => format!("{rule} from {}", premises.join(", ")),
            };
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
            self.triples
                .iter()
                .take(SHOWN)
                .try_for_each(|triple| writeln!(f, "    {} .", triple.text))?;
            return write_rest(f, "    ", self.triples.len().saturating_sub(SHOWN));
        }
        self.triples
            .iter()
            .try_for_each(|triple| writeln!(f, "  {} .", triple.text))?;
        self.near_miss.iter().try_for_each(|triple| {
            writeln!(f, "    near miss, which does follow: {} .", triple.text)
        })
    }
}

impl Clash {
    fn write(&self, f: &mut Formatter<'_>, with_proof: bool) -> fmt::Result {
        writeln!(f, "{}", self.message)?;
        // A rule's contradiction says little without the steps to it.
        if with_proof
            || self
                .proof
                .steps
                .iter()
                .any(|step| step.triple.terms.is_empty())
        {
            return self.proof.fmt(f);
        }
        let mut causes = self.proof.steps.iter().filter(|step| step.rule.is_none());
        causes.try_for_each(|step| writeln!(f, "  {} .  {}", step.triple.text, step.origin()))
    }
}

fn write_rest(f: &mut Formatter<'_>, indent: &str, rest: usize) -> fmt::Result {
    if rest == 0 {
        Ok(())
    } else {
        writeln!(f, "{indent}... and {rest} more")
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let regime = self.regime;
        let clashes = if self.clash_count == 1 {
            "1 clash".into()
        } else {
            format!("{} clashes", self.clash_count)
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
                    "entailed, but only because the premise is inconsistent under {regime}: {clashes}"
                )
            }
            Verdict::Inconsistent => writeln!(f, "inconsistent under {regime}: {clashes}"),
        }?;
        self.proof.iter().try_for_each(|proof| proof.fmt(f))?;
        self.failures
            .iter()
            .try_for_each(|failure| failure.fmt(f))?;
        write_rest(f, "  ", self.failure_count - self.failures.len())?;
        self.clashes
            .iter()
            .try_for_each(|clash| clash.write(f, self.is_explained))?;
        write_rest(f, "", self.clash_count - self.clashes.len())?;
        self.notes
            .iter()
            .try_for_each(|note| writeln!(f, "note: {note}"))
    }
}

/// A DOT string in which `text` stays text.
fn label(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace('\n', "\\n")
    )
}

impl Report {
    /// The proofs or the failures as a Graphviz graph.
    pub fn to_dot(&self) -> String {
        let title = self
            .to_string()
            .lines()
            .next()
            .map(label)
            .unwrap_or_default();
        let mut dot =
            format!("digraph proof {{\n  label={title};\n  rankdir=BT;\n  node [shape=box];\n");
        for (at, proof) in self
            .proof
            .iter()
            .chain(self.clashes.iter().map(|clash| &clash.proof))
            .enumerate()
        {
            for (number, step) in proof.steps.iter().enumerate() {
                let (reason, style) = step
                    .rule
                    .clone()
                    .map_or_else(|| (step.origin(), "filled"), |rule| (rule, "rounded"));
                let text = label(&format!("{}\n{reason}", step.triple.text));
                _ = writeln!(dot, "  s{at}_{number} [label={text}, style={style}];");
                step.premises
                    .iter()
                    .for_each(|premise| _ = writeln!(dot, "  s{at}_{premise} -> s{at}_{number};"));
            }
        }
        for (at, failure) in self.failures.iter().enumerate() {
            _ = writeln!(
                dot,
                "  f{at} [label={}, color=red];",
                label(failure.to_string().trim())
            );
        }
        dot + "}\n"
    }
}
