//! The mistakes that make a closure smaller than its user expects, without any error.

use hence_core::Regime;
use hence_input::Input;
use hence_terms::vocabulary::{DOMAIN, IMPORTS, OWL, RANGE, SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};
use hence_terms::{Id, Quad, parallel, text};
use rustc_hash::FxHashSet;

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
    lints.extend(missing_imports(input));
    lints
}

fn is_rdfs(regime: Regime) -> bool {
    matches!(regime, Regime::Rdfs | Regime::Rhodf)
}

/// The id of a name in OWL's namespace, if the input has it.
fn owl_term(input: &Input, name: &str) -> Option<Id> {
    input.dataset().dictionary.id(&format!("<{OWL}{name}>"))
}

/// A warning if the rules of RDFS, and no others, have nothing to work with.
pub(crate) fn missing_schema(input: &Input) -> Option<String> {
    let options = input.options();
    let uses_rdfs_alone = is_rdfs(options.regime) && options.rules().is_empty();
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

/// The quads that name an ontology, give its version, or import one.
fn ontology_headers(input: &Input) -> Vec<Quad> {
    let ontology = owl_term(input, "Ontology").unwrap_or(Id::NONE);
    let version = owl_term(input, "versionIRI").unwrap_or(Id::NONE);
    let is_header = |quad: &&Quad| {
        [IMPORTS, version].contains(&quad.predicate)
            || (quad.predicate == TYPE && quad.object == ontology)
    };
    let parts = input.dataset().parts.iter().collect();
    let found = parallel::map(input.workers(), parts, |part| {
        part.iter().filter(is_header).copied().collect::<Vec<_>>()
    });
    found.concat()
}

/// A note if an imported ontology is none of the files.
fn missing_imports(input: &Input) -> Option<String> {
    let dictionary = &input.dataset().dictionary;
    let iri = |term| text::iri(dictionary.text(term)).map(|iri| iri.trim_end_matches(['#', '/']));
    let mut known: FxHashSet<_> = input
        .documents()
        .iter()
        .filter_map(|document| document.base.as_deref())
        .collect();
    let mut imports = Vec::new();
    for quad in ontology_headers(input) {
        match quad.predicate {
            IMPORTS => imports.push(quad.object),
            TYPE => known.extend(iri(quad.subject)),
            _ => known.extend(iri(quad.object)),
        }
    }
    let mut absent = Vec::new();
    for import in imports {
        if let Some(iri) = iri(import)
            && known.insert(iri)
        {
            absent.push(dictionary.text(import));
        }
    }
    if absent.is_empty() {
        return None;
    }
    let (shown, rest) = absent.split_at(absent.len().min(3));
    let mut note = format!(
        "note: owl:imports is not followed, and no file given is {}",
        shown.join(", ")
    );
    if !rest.is_empty() {
        note += &format!(" and {} more", rest.len());
    }
    Some(note)
}
