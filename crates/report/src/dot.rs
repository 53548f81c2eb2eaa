//! A report as a Graphviz graph.

use crate::proof::Proof;
use crate::report::Report;

impl Report {
    /// The proofs or the failures as a Graphviz graph.
    pub fn to_dot(&self) -> String {
        let text = self.to_string();
        let title = text.lines().next().map(label).unwrap_or_default();
        let mut dot =
            format!("digraph proof {{\n  label={title};\n  rankdir=BT;\n  node [shape=box];\n");
        let of_clashes = self.clashes.iter().map(|clash| &clash.proof);
        for (at, proof) in self.proof.iter().chain(of_clashes).enumerate() {
            push_proof(&mut dot, at, proof);
        }
        for (at, failure) in self.failures.iter().enumerate() {
            let text = label(failure.to_string().trim());
            dot += &format!("  f{at} [label={text}, color=red];\n");
        }
        dot + "}\n"
    }
}

/// Adds a node for each step, and an edge to it from each premise. `at` sets the proofs apart.
fn push_proof(dot: &mut String, at: usize, proof: &Proof) {
    for (number, step) in proof.steps.iter().enumerate() {
        let (reason, style) = match &step.rule {
            Some(rule) => (rule.clone(), "rounded"),
            None => (step.origin(), "filled"),
        };
        let text = label(&format!(
            "{}\n{reason}{}",
            step.triple.text,
            step.conditions()
        ));
        *dot += &format!("  s{at}_{number} [label={text}, style={style}];\n");
        for premise in &step.premises {
            *dot += &format!("  s{at}_{premise} -> s{at}_{number};\n");
        }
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
