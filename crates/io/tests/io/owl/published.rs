//! Ontologies that others have saved both as RDF/XML and in a syntax of OWL.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};

use hence_io::Loader;
use hence_terms::Quad;
use hence_terms::text::LiteralText;

use super::canonical;
use crate::{Mode, load};

/// The files that `variable` names. A relative path starts at the workspace.
fn outside(variable: &str) -> Option<PathBuf> {
    let Some(path) = std::env::var_os(variable) else {
        // The test harness would hide what `eprintln!` says.
        _ = writeln!(std::io::stderr(), "SKIPPED: {variable} is not set");
        return None;
    };
    Some(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../..")
            .join(path),
    )
}

#[test]
fn the_w3c_cases_give_the_graphs_of_their_rdf_xml() {
    let Some(path) = outside("OWL2_TESTS") else {
        return;
    };
    let mut suite = Loader::default();
    suite.read_path(&path).unwrap();
    let text = |id| suite.dataset.dictionary.text(id);
    let mut documents = BTreeMap::new();
    for [case, role, document] in suite.dataset.quads().map(Quad::triple) {
        if let Some(document) = LiteralText::new(text(document)) {
            documents.insert((text(case), text(role).to_owned()), document.lexical());
        }
    }
    let mut same = 0;
    let mut different = Vec::new();
    for ((case, role), functional) in documents
        .iter()
        .filter(|((_, role), _)| role.contains("#fs"))
    {
        let found = canonical(&load(functional.as_bytes(), None, Mode::Strict).unwrap());
        if let Some(rdf_xml) = documents.get(&(*case, role.replace("#fs", "#rdfXml"))) {
            if load(rdf_xml.as_bytes(), None, Mode::Strict)
                .is_ok_and(|twin| canonical(&twin) == found)
            {
                same += 1;
            } else {
                different.push(
                    case.rsplit('/')
                        .next()
                        .unwrap()
                        .trim_end_matches('>')
                        .replace("-2D", "-"),
                );
            }
        }
    }
    different.dedup();
    let expected = [
        // hence declares the annotation properties that the case does not.
        "FS2RDF-domain-range-simple-ar",
        // Its RDF/XML is not valid.
        "FS2RDF-literals-ar",
        // As the first.
        "FS2RDF-ontology-annotation-annotation-ar",
        // One form of these has an axiom more than the other.
        "New-Feature-Keys-007",
        "New-Feature-ObjectPropertyChain-001",
        // Its forms name two different individuals in opposite orders.
        "New-Feature-ObjectQCR-001",
        // Their RDF/XML ends a list with `rdf:` for `rdf:nil`.
        "New-Feature-Rational-002",
        "New-Feature-Rational-003",
    ];
    assert_eq!(different, expected);
    assert!(same > 60);
}

/// Each logical axiom as the set of its words, since tools put operands in any order.
fn axioms(path: &Path) -> BTreeSet<BTreeSet<String>> {
    let mut loader = Loader::default();
    loader.read_path(path).unwrap();
    let dictionary = &loader.dataset.dictionary;
    let triples: Vec<_> = loader.dataset.quads().map(Quad::triple).collect();
    let mapped = hence_owl::from_triples(&triples, dictionary).unwrap();
    let words = |axiom| {
        let text =
            hence_owl::manchester::write_axiom(axiom, dictionary, &|id| dictionary.text(id).into());
        // In the Manchester syntax, the OWL API qualifies each cardinality.
        let is_word = |word: &&str| !word.is_empty() && !word.ends_with("owl#Thing>");
        text.split([' ', ',', '(', ')', '{', '}'])
            .filter(is_word)
            .map(String::from)
            .collect()
    };
    mapped.ontology.axioms.iter().map(words).collect()
}

#[test]
fn what_the_owl_api_wrote_has_the_axioms_of_the_original() {
    let Some(folder) = outside("DL_FILES") else {
        return;
    };
    for name in ["pizza", "sio"] {
        let expected = axioms(&folder.join(format!("{name}.owl.gz")));
        assert!(expected.len() > 500);
        for extension in ["omn", "ofn", "owx"] {
            let found = axioms(&folder.join(format!("{name}.{extension}.gz")));
            let difference: Vec<_> = found.symmetric_difference(&expected).collect();
            assert!(difference.is_empty(), "{name}.{extension}: {difference:?}");
        }
    }
}
