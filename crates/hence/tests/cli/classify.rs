//! Published ontologies with their subclass pairs, from the folder that `DL_FILES` names.

use std::collections::BTreeSet;

use crate::support::{Folder, outside, quoted};

const SUB_CLASS_OF: &str = "> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <";

/// Compares `classify --all` on each syntax of an ontology with the pairs of its `.tsv.gz`.
fn gives_the_pairs(name: &str, extensions: &[&str]) {
    let Some(files) = outside("DL_FILES") else {
        return;
    };
    let file = |extension| quoted(&files.join(format!("{name}.{extension}.gz")));
    let folder = Folder::new();
    let table = folder
        .shell(&format!("gzip -dc {}", file("tsv")))
        .exits(0)
        .out;
    let expected: BTreeSet<_> = table
        .lines()
        .filter_map(|line| line.split_once('\t'))
        .collect();
    assert!(!expected.is_empty());
    for extension in extensions {
        let out = folder
            .run(&format!("classify --all {}", file(extension)))
            .exits(0)
            .out;
        let triples = out
            .lines()
            .filter_map(|line| line.strip_prefix('<')?.strip_suffix("> ."));
        let found: Vec<_> = triples
            .filter_map(|triple| triple.split_once(SUB_CLASS_OF))
            .collect();
        let distinct = BTreeSet::from_iter(found.iter().copied());
        let missing: Vec<_> = expected.difference(&distinct).take(5).collect();
        let wrong: Vec<_> = distinct.difference(&expected).take(5).collect();
        assert!(
            missing.is_empty() && wrong.is_empty(),
            "{name}.{extension} lacks {missing:?}, and has {wrong:?}"
        );
        assert_eq!(
            found.len(),
            expected.len(),
            "{name}.{extension} repeats a pair"
        );
    }
}

#[test]
fn pizza_and_sio_in_four_syntaxes() {
    for name in ["pizza", "sio"] {
        gives_the_pairs(name, &["owl", "owx", "ofn", "omn"]);
    }
}

#[test]
fn wine_and_galen() {
    for name in ["wine", "galen"] {
        gives_the_pairs(name, &["owl", "owx"]);
    }
}

#[test]
fn obo_ontologies() {
    for name in ["pato", "uberon-msk", "go"] {
        gives_the_pairs(name, &["owl", "owx"]);
    }
}

#[test]
fn family_history() {
    gives_the_pairs("fhkb", &["owl", "owx"]);
}
