//! The mistakes that make a closure smaller than its user expects, without any error.

use hence_core::{Regime, Settings};
use hence_io::Loader;
use hence_terms::vocabulary::{
    DOMAIN, EQUIVALENT_CLASS, EQUIVALENT_PROPERTY, IMPORTS, OWL, RANGE, RDF, RDFS, SAME_AS,
    SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE,
};
use hence_terms::{Id, Quad, parallel, text};
use rustc_hash::FxHashSet;

const SHOWN: usize = 10;
const VOCABULARY: [(&str, &str, &str); 2] = [
    (
        "rdf",
        RDF,
        "type Property Statement subject predicate object Bag Seq Alt value List first rest nil reifies \
     langString dirLangString XMLLiteral HTML JSON PlainLiteral langRange CompoundLiteral language direction \
     PropositionForm propositionFormSubject propositionFormPredicate propositionFormObject",
    ),
    (
        "rdfs",
        RDFS,
        "Resource Class Literal Datatype Proposition Container ContainerMembershipProperty subClassOf \
     subPropertyOf domain range label comment member seeAlso isDefinedBy",
    ),
];

const OWL_AXIOMS: &str = "inverseOf TransitiveProperty SymmetricProperty FunctionalProperty \
    InverseFunctionalProperty propertyChainAxiom hasKey onProperty intersectionOf unionOf";

/// A warning if the rules of RDFS, and no others, have nothing to work with.
fn missing_schema(loader: &Loader, settings: &Settings) -> Option<String> {
    let uses_rdfs_alone =
        matches!(settings.regime, Regime::Rdfs | Regime::Rhodf) && settings.rules.is_empty();
    let is_schema = |quad: &Quad| {
        matches!(
            quad.predicate,
            SUB_CLASS_OF | SUB_PROPERTY_OF | DOMAIN | RANGE
        )
    };
    let hint =
        "no rdfs:subClassOf, subPropertyOf, domain or range. Is the ontology's file missing?";
    (uses_rdfs_alone && !loader.dataset.parts.iter().flatten().any(is_schema))
        .then(|| format!("warning: the input has no schema triple: {hint}"))
}

/// What may be the reason if an answer is no or empty.
pub(crate) fn why_nothing(loader: &Loader, settings: &Settings) -> Option<String> {
    let is_named = |name: &str| {
        loader
            .dataset
            .dictionary
            .id(&format!("<{OWL}{name}>"))
            .is_some()
    };
    let states = |quad: Quad| {
        matches!(
            quad.predicate,
            SAME_AS | EQUIVALENT_CLASS | EQUIVALENT_PROPERTY
        )
    };
    let has_owl = || OWL_AXIOMS.split(' ').any(is_named) || loader.dataset.quads().any(states);
    if matches!(settings.regime, Regime::Rdfs | Regime::Rhodf) && has_owl() {
        return Some("note: the input has OWL axioms, which only --regime owl2rl applies".into());
    }
    missing_schema(loader, settings)
}

/// A line for each mistake.
pub(crate) fn find(loader: &Loader, settings: &Settings, expects_schema: bool) -> Vec<String> {
    let dictionary = &loader.dataset.dictionary;
    let terms: Vec<_> = dictionary
        .iter()
        .filter(|(_, text)| is_from_w3c(text))
        .collect();
    let mut lints: Vec<_> = terms
        .iter()
        .filter_map(|(_, text)| misspelling(text))
        .take(SHOWN)
        .collect();

    let id = |name: &str| dictionary.id(&format!("<{OWL}{name}>")).unwrap_or(Id::NONE);
    let (ontology, version) = (id("Ontology"), id("versionIRI"));
    let found = parallel::map(
        settings.workers,
        loader.dataset.parts.iter().collect(),
        |part| {
            let is_header = |quad: &&Quad| {
                [IMPORTS, version].contains(&quad.predicate)
                    || (quad.predicate, quad.object) == (TYPE, ontology)
            };
            part.iter().filter(is_header).copied().collect::<Vec<_>>()
        },
    );
    lints.extend(
        expects_schema
            .then(|| missing_schema(loader, settings))
            .flatten(),
    );

    let (imports, headers): (Vec<Quad>, Vec<_>) = found
        .iter()
        .flatten()
        .partition(|quad| quad.predicate == IMPORTS);
    let iri = |term| text::iri(dictionary.text(term)).map(|iri| iri.trim_end_matches(['#', '/']));
    let named = headers.iter().filter_map(|quad| {
        iri(if quad.predicate == TYPE {
            quad.subject
        } else {
            quad.object
        })
    });
    let mut known: FxHashSet<_> = named
        .chain(
            loader
                .documents
                .iter()
                .filter_map(|document| document.base.as_deref()),
        )
        .collect();
    let absent: Vec<_> = imports
        .iter()
        .filter(|quad| iri(quad.object).is_some_and(|iri| known.insert(iri)))
        .collect();
    if !absent.is_empty() {
        let shown: Vec<_> = absent
            .iter()
            .take(3)
            .map(|quad| dictionary.text(quad.object))
            .collect();
        let rest = if absent.len() > shown.len() {
            format!(" and {} more", absent.len() - shown.len())
        } else {
            String::new()
        };
        lints.push(format!(
            "note: owl:imports is not followed, and no file given is {}{rest}",
            shown.join(", ")
        ));
    }
    lints
}

fn is_from_w3c(text: &str) -> bool {
    text.starts_with("<http://www.w3.org/") || text.starts_with("<https://www.w3.org/")
}

/// A warning if `term` is almost one of RDF or RDFS.
pub(crate) fn misspelling(term: &str) -> Option<String> {
    let iri = text::iri(term)?;
    let plain = iri.replacen("https:", "http:", 1);
    let (prefix, namespace, names) = VOCABULARY
        .into_iter()
        .find(|(_, namespace, _)| plain.starts_with(namespace.trim_end_matches('#')))?;
    let name = plain[namespace.len() - 1..].trim_start_matches(['#', '/']);
    let is_in_namespace = iri.starts_with(namespace);
    if name.is_empty()
        || is_in_namespace
            && (names.split(' ').any(|known| known == name) || text::is_container_property(term))
    {
        return None;
    }
    let all = VOCABULARY
        .iter()
        .flat_map(|(prefix, _, names)| names.split(' ').map(move |known| (prefix, known)));
    let distances = all.map(|(prefix, known)| {
        (
            strsim::damerau_levenshtein(&known.to_lowercase(), &name.to_lowercase()),
            prefix,
            known,
        )
    });
    let likely = distances
        .min()
        .filter(|&(distance, ..)| distance <= 1 + name.len() / 4);
    let guess = likely
        .map(|(_, prefix, known)| format!("; did you mean {prefix}:{known}?"))
        .unwrap_or_default();
    Some(match is_in_namespace {
        true => format!(
            "warning: {prefix}:{name} is not in the {} vocabulary{guess}",
            prefix.to_uppercase()
        ),
        false => format!("warning: {term} is not in the namespace <{namespace}>{guess}"),
    })
}
