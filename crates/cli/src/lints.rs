//! The mistakes that make a closure smaller than its user expects, without any error.

use hence_core::Regime;
use hence_input::Input;
use hence_terms::Quad;
use hence_terms::vocabulary::{DOMAIN, RANGE, SUB_CLASS_OF, SUB_PROPERTY_OF};

use crate::spelling::{is_from_w3c, misspelling};

const SHOWN: usize = 10;

/// Whether a command is of little use without a schema, so that its absence is worth a warning.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Schema {
    Expected,
    Optional,
}

/// A line for each mistake.
pub(crate) fn find(input: &Input, schema: Schema) -> Vec<String> {
    let mut lints: Vec<_> = input
        .dataset()
        .dictionary
        .iter()
        .filter(|(_, text)| is_from_w3c(text))
        .filter_map(|(_, text)| misspelling(text))
        .take(SHOWN)
        .collect();
    if schema == Schema::Expected {
        lints.extend(missing_schema(input));
    }
    lints
}

fn is_rdfs(regime: Regime) -> bool {
    matches!(regime, Regime::Rdfs | Regime::Rhodf)
}

/// A warning if the rules of RDFS, and no others, have nothing to work with.
pub(crate) fn missing_schema(input: &Input) -> Option<String> {
    let options = input.options();
    let uses_rdfs_alone =
        is_rdfs(options.regime) && options.rules.is_empty() && !options.runs_views;
    let is_schema = |quad: &Quad| {
        matches!(
            quad.predicate,
            SUB_CLASS_OF | SUB_PROPERTY_OF | DOMAIN | RANGE
        )
    };
    if !uses_rdfs_alone || input.dataset().parts.iter().flatten().any(is_schema) {
        return None;
    }
    let hint =
        "no rdfs:subClassOf, subPropertyOf, domain or range. Is the ontology's file missing?";
    Some(format!("warning: the input has no schema triple: {hint}"))
}
