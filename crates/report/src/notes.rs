//! The notes on what the regime did not use.

use hence_entail::{OutsideAxiom, Unused};
use hence_terms::Id;

use crate::names::Names;

/// So many of the axioms outside OWL 2 RL are shown.
const AXIOMS_SHOWN: usize = 10;
/// So many terms of OWL are named.
const TERMS_SHOWN: usize = 5;

/// A note for each kind of thing that was not used.
pub fn notes_on(unused: &Unused, names: Names<'_>) -> Vec<String> {
    let mut notes = Vec::new();
    if !unused.owl_terms.is_empty() {
        notes.push(owl_note(&unused.owl_terms, names));
    }
    if !unused.outside_rl.is_empty() {
        notes.push(profile_note(&unused.outside_rl, names));
    }
    for language in &unused.rule_languages {
        notes.push(format!(
            "the input has {language} rules, which no regime runs; --rules takes rules in N3"
        ));
    }
    notes
}

fn owl_note(terms: &[Id], names: Names<'_>) -> String {
    let mut terms: Vec<_> = terms.iter().map(|&term| names.term(term)).collect();
    terms.sort_unstable();
    let (shown, rest) = terms.split_at(terms.len().min(TERMS_SHOWN));
    let mut note = format!(
        "the input has OWL axioms, which only --regime owl2rl and owl2dl apply: {}",
        shown.join(", ")
    );
    if !rest.is_empty() {
        note += &format!(" and {} more", rest.len());
    }
    note
}

fn profile_note(axioms: &[OutsideAxiom], names: Names<'_>) -> String {
    let (shown, rest) = axioms.split_at(axioms.len().min(AXIOMS_SHOWN));
    let origins = names.origins.find(shown.iter().map(|axiom| axiom.triple));
    let mut note = String::from(
        "these axioms lie outside OWL 2 RL, so --regime owl2dl may give another answer:",
    );
    for axiom in shown {
        note += &format!("\n  {} .", names.triple(axiom.triple).text);
        if !axiom.triple.contains(&axiom.cause) {
            note += &format!("  ({})", names.term(axiom.cause));
        }
        if let Some(origin) = origins[&axiom.triple].first() {
            note += &format!("  in {origin}");
        }
    }
    if !rest.is_empty() {
        note += &format!("\n  ... and {} more", rest.len());
    }
    note
}
