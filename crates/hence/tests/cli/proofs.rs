//! Proofs, replayed by an independent checker.

use std::path::PathBuf;

use rand::prelude::*;

use crate::replay::{Checker, read};
use crate::support::{Folder, outside, quoted};

#[test]
fn the_proof_of_each_positive_w3c_test_holds() {
    let (folder, checker, Some(root)) = (Folder::new(), Checker::new(), outside("RDF_TESTS"))
    else {
        return;
    };
    let mut count = 0;
    for suite in [
        "rdf11/rdf-mt",
        "rdf11/rdf-mt/az-tests",
        "rdf12/rdf-semantics",
    ] {
        let manifest = read(&root.join(format!("rdf/{suite}/manifest.ttl")));
        let get = |s: &str, p: &str| {
            manifest
                .iter()
                .find(|t| t[0] == s && t[1].ends_with(&format!("#{p}>")))
                .map(|t| &*t[2])
        };
        let is_listed = |test: &String| {
            manifest
                .iter()
                .any(|[_, p, o]| o == test && p.ends_with("#first>"))
        };
        for [test, ..] in manifest
            .iter()
            .filter(|[s, _, o]| o.ends_with("#PositiveEntailmentTest>") && is_listed(s))
        {
            let path = |p| {
                Some(PathBuf::from(
                    get(test, p)?
                        .strip_prefix("<file://")?
                        .trim_end_matches('>')
                        .replace("one001.nt", "one001.ttl")
                        .replace("one002.nt", "one002.ttl"),
                ))
            };
            let cells =
                std::iter::successors(get(test, "recognizedDatatypes"), |cell| get(cell, "rest"));
            let datatypes = Vec::from_iter(cells.filter_map(|cell| get(cell, "first"))).join(",");
            let (premise, conclusion) = (path("action").unwrap(), path("result"));
            let question = match &conclusion {
                Some(conclusion) => format!("check {} {}", quoted(&premise), quoted(conclusion)),
                None => format!("consistent {}", quoted(&premise)),
            };
            let (regime, datatypes) = (
                get(test, "entailmentRegime").unwrap(),
                if datatypes.is_empty() {
                    "none"
                } else {
                    &datatypes
                },
            );

            let report = folder
                .run(&format!(
                    "{question} --explain --json --regime {regime} --datatypes '{datatypes}'"
                ))
                .json();
            checker.verify(&report, &premise, conclusion.as_deref());
            count += 1;
        }
    }
    assert_eq!(count, 57);
}

pub(crate) fn random_graph(rng: &mut SmallRng) -> String {
    let predicates = [
        "a",
        "rdfs:subClassOf",
        "rdfs:subPropertyOf",
        "rdfs:domain",
        "rdfs:range",
        ":p",
        ":q",
        "rdf:_3",
    ];
    let nodes = [
        ":a",
        ":b",
        ":p",
        ":q",
        "_:x",
        "rdf:type",
        "rdfs:subClassOf",
        "rdfs:Class",
        "rdfs:Datatype",
    ];
    let objects = [&nodes[..], &["1", "01", "'s'", "<<( _:x :r 1 )>>"]].concat();
    (0..9)
        .map(|_| {
            [&nodes[..], &predicates, &objects]
                .map(|terms| *terms.choose(rng).unwrap())
                .join(" ")
                + " .\n"
        })
        .collect()
}

#[test]
fn the_proofs_of_random_consequences_hold_and_a_spoilt_proof_does_not() {
    let (folder, checker) = (Folder::new(), Checker::new());
    for seed in 0..40 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let closure = folder
            .file("d.ttl", &random_graph(&mut rng))
            .run("closure d.ttl --sorted --inferred-only --skip-trivial")
            .exits(0)
            .out;
        let chosen = closure.lines().choose_multiple(&mut rng, 8).join("\n");
        folder.bytes(
            "c.nt",
            chosen
                .replace("<http://example.org/a> .", "_:a .")
                .replace("\n<http://example.org/a>", "\n_:a"),
        );
        println!("seed {seed}");
        let mut report = folder.run("check d.ttl c.nt --explain --json").json();

        checker.verify(&report, &folder.path("d.ttl"), Some(&folder.path("c.nt")));

        let steps = report["proof"]["steps"]
            .as_array_mut()
            .into_iter()
            .flatten();
        if let Some(step) = steps
            .filter(|step| step["premises"].as_array().unwrap().len() == 2)
            .last()
        {
            step["triple"]["terms"][0] = "<urn:other>".into();
            assert!(
                checker
                    .replay(&report["proof"], &read(&folder.path("d.ttl")))
                    .is_err()
            );
        }
    }
}

#[test]
fn the_input_entails_its_existential_closure() {
    let folder = Folder::new();
    for (seed, regime) in (0..18).zip(["simple", "rdf", "rdfs"].iter().cycle()) {
        folder.file("d.ttl", &random_graph(&mut SmallRng::seed_from_u64(seed)));
        let plain = folder
            .run(&format!("closure d.ttl --regime {regime}"))
            .exits(0)
            .out;
        let existential = folder
            .run(&format!("closure d.ttl --regime {regime} --existential"))
            .exits(0)
            .out;
        assert!(existential.lines().count() > 2 * plain.lines().count());
        folder
            .bytes("e.nt", existential)
            .run(&format!(
                "check d.ttl e.nt --regime {regime} --ignore-clashes"
            ))
            .exits(0);
    }
}
