//! The solver against brute force.
#![cfg(test)]

use std::collections::BTreeSet;
use std::time::Duration;

use hence_core::{Regime, Settings};
use hence_entail::{Premise, Verdict};
use hence_terms::{Dataset, Dictionary, Id, Quad, Triple};
use rand::prelude::*;

fn brute_force(
    graph: &BTreeSet<Triple>,
    pattern: &[Triple],
    variables: &[Id],
    nodes: &[Id],
) -> bool {
    (0..nodes.len().pow(variables.len() as u32)).any(|choice| {
        let value = |term| match variables.iter().position(|&variable| variable == term) {
            Some(digit) => nodes[choice / nodes.len().pow(digit as u32) % nodes.len()],
            None => term,
        };
        pattern
            .iter()
            .all(|triple| graph.contains(&triple.map(value)))
    })
}

#[test]
fn verdicts_mappings_and_minimal_failures_agree_with_brute_force() {
    let mut dictionary = Dictionary::default();
    let mut terms = |texts: &str| {
        texts
            .split(' ')
            .map(|text| dictionary.intern(text).unwrap())
            .collect::<Vec<_>>()
    };
    let (nodes, predicates, variables) = (
        terms("<a:a> <a:b> <a:c> _:d"),
        terms("<a:p> <a:q>"),
        terms("_:u _:v _:w _:x _:y _:z"),
    );
    let mut settings = Settings::new(Regime::Simple);
    settings.workers = 1;
    let mut yes = 0;
    for seed in 0..1_500 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut triples = |count, ends: &[Id]| -> Vec<Triple> {
            (0..count)
                .map(|_| {
                    [ends, &predicates[..1 + seed as usize % 2], ends]
                        .map(|terms| *terms.choose(&mut rng).unwrap())
                })
                .collect()
        };
        let mut graph = BTreeSet::from_iter(triples(4 + seed % 17, &nodes));
        let mut pattern = triples(
            1 + seed % 11,
            &[&variables[..], &nodes[..seed as usize % 3]].concat(),
        );
        // A loop makes most patterns easy to map, and one in the pattern makes it easy to refute.
        graph.retain(|[s, _, o]| s != o || seed % 5 == 0);
        pattern.retain(|[s, _, o]| s != o || seed % 5 == 0);
        let quads = graph
            .iter()
            .map(|&triple| Quad::new(Id::NONE, triple))
            .collect();
        let premise = Premise::new(
            &settings,
            Dataset::new(dictionary.clone(), vec![quads]),
            &pattern,
        )
        .unwrap();
        let maps = |pattern: &[Triple]| brute_force(&graph, pattern, &variables, &nodes);
        match premise.entails(&pattern).unwrap() {
            Verdict::Entailed(mapping) => {
                yes += 1;
                let mapped = |triple: &Triple| {
                    triple.map(|term| mapping.get(&term).copied().unwrap_or(term))
                };
                assert!(
                    pattern.iter().all(|triple| graph.contains(&mapped(triple))),
                    "seed {seed}"
                );
            }
            Verdict::NotEntailed(mut failures) => {
                premise.diagnose(&mut failures, Duration::from_secs(600));
                for triples in failures.iter().map(|failure| &failure.triples) {
                    assert!(
                        triples.iter().all(|triple| pattern.contains(triple)) && !maps(triples),
                        "seed {seed}"
                    );
                    assert!(
                        (0..triples.len())
                            .all(|at| maps(&[&triples[..at], &triples[at + 1..]].concat())),
                        "seed {seed}"
                    );
                }
            }
        }
    }
    assert!((300..1_200).contains(&yes), "{yes} of the cases hold");
}
