//! Terms that are almost those of RDF or RDFS.

use hence_terms::text;
use hence_terms::vocabulary::{RDF, RDFS};

struct Vocabulary {
    prefix: &'static str,
    namespace: &'static str,
    /// The local names, with a space between them.
    names: &'static str,
}

const VOCABULARIES: [Vocabulary; 2] = [
    Vocabulary {
        prefix: "rdf",
        namespace: RDF,
        names: "type Property Statement subject predicate object Bag Seq Alt value List first \
                rest nil reifies langString dirLangString XMLLiteral HTML JSON PlainLiteral \
                langRange CompoundLiteral language direction PropositionForm \
                propositionFormSubject propositionFormPredicate propositionFormObject",
    },
    Vocabulary {
        prefix: "rdfs",
        namespace: RDFS,
        names: "Resource Class Literal Datatype Proposition Container ContainerMembershipProperty \
                subClassOf subPropertyOf domain range label comment member seeAlso isDefinedBy",
    },
];

/// A quick test that each term with a [`misspelling`] passes.
pub(crate) fn is_from_w3c(term: &str) -> bool {
    term.starts_with("<http://www.w3.org/") || term.starts_with("<https://www.w3.org/")
}

/// A warning if `term` is almost one of RDF or RDFS.
pub(crate) fn misspelling(term: &str) -> Option<String> {
    let iri = text::iri(term)?;
    let plain = iri.replacen("https:", "http:", 1);
    let Vocabulary {
        prefix,
        namespace,
        names,
    } = VOCABULARIES
        .into_iter()
        .find(|vocabulary| plain.starts_with(vocabulary.namespace.trim_end_matches('#')))?;
    let name = plain[namespace.len() - 1..].trim_start_matches(['#', '/']);
    let is_in_namespace = iri.starts_with(namespace);
    let is_known = names.split(' ').any(|known| known == name) || text::is_container_property(term);
    if name.is_empty() || (is_in_namespace && is_known) {
        return None;
    }
    let guess = guess(name).unwrap_or_default();
    if is_in_namespace {
        let title = prefix.to_uppercase();
        Some(format!(
            "warning: {prefix}:{name} is not in the {title} vocabulary{guess}"
        ))
    } else {
        Some(format!(
            "warning: {term} is not in the namespace <{namespace}>{guess}"
        ))
    }
}

/// The end of a warning that offers the nearest known name, if one is near.
fn guess(name: &str) -> Option<String> {
    let mut candidates = Vec::new();
    for vocabulary in VOCABULARIES {
        for known in vocabulary.names.split(' ') {
            let distance = strsim::damerau_levenshtein(&known.to_lowercase(), &name.to_lowercase());
            candidates.push((distance, vocabulary.prefix, known));
        }
    }
    let (distance, prefix, known) = candidates.into_iter().min()?;
    (distance <= 1 + name.len() / 4).then(|| format!("; did you mean {prefix}:{known}?"))
}
