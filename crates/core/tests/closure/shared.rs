//! A schema that holds in every graph, against a copy of it in each. The view without inferences,
//! against a closure under no rule.

use std::collections::BTreeSet;

use hence_budget::Budget;
use hence_core::{Graphs, Interest, Reasoner, Regime, Settings, Snapshot};
use hence_terms::vocabulary::{DOMAIN, SAME_AS, SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};
use hence_terms::{Dataset, Dictionary, Edit, Id, Quad, Triple};
use rand::prelude::*;

/// The public quads of all closed graphs that match `pattern`.
fn matches(snapshot: &Snapshot, pattern: Triple) -> BTreeSet<Quad> {
    let of_graph = |graph| {
        snapshot
            .matching(graph, pattern)
            .map(move |triple| Quad::new(graph, triple))
    };
    let quads = snapshot.graphs().into_iter().flat_map(of_graph);
    quads.filter(|quad| quad.is_legal()).collect()
}

#[test]
fn a_schema_holds_in_each_graph_and_is_stated_in_none() {
    let mut dictionary = Dictionary::default();
    let [a, b, c, p, q, g, h] = ["a", "b", "c", "p", "q", "g", "h"]
        .map(|name| dictionary.intern(&format!("<urn:{name}>")).unwrap());
    let pool = [
        [a, SUB_CLASS_OF, b],
        [b, SUB_CLASS_OF, c],
        [p, SUB_PROPERTY_OF, q],
        [q, DOMAIN, a],
        [c, p, a],
        [b, TYPE, a],
        [b, SAME_AS, c],
    ];
    let graphs = [Id::NONE, g, h];
    for seed in 0..12 {
        let mut random = SmallRng::seed_from_u64(seed);
        let mut settings = Settings::new([Regime::Rdfs, Regime::Owl2Rl][seed as usize % 2]);
        settings.graphs =
            [Graphs::Union, Graphs::UnionAndNamed, Graphs::Separate][seed as usize % 3];
        settings.workers = 1;
        let schema: Vec<_> = pool.choose_multiple(&mut random, 3).copied().collect();
        let mut any_quad = || {
            Quad::new(
                *graphs.choose(&mut random).unwrap(),
                *pool.choose(&mut random).unwrap(),
            )
        };
        let mut stated = BTreeSet::from([(); 3].map(|()| any_quad()));
        let mut dataset = Dataset::new(dictionary.clone(), vec![Vec::from_iter(stated.clone())]);
        dataset.schema.clone_from(&schema);
        let mut reasoner = Reasoner::new(&settings, dataset).unwrap();
        for step in 0..16 {
            let snapshot = reasoner.snapshot();
            assert_eq!(
                BTreeSet::from_iter(snapshot.stated()),
                stated,
                "seed {seed}"
            );
            let by_graph = graphs
                .into_iter()
                .flat_map(|graph| snapshot.stated_in(graph));
            assert_eq!(BTreeSet::from_iter(by_graph), stated, "seed {seed}");

            let mut copied = Vec::from_iter(stated.clone());
            for graph in stated.iter().map(|quad| quad.graph).chain([Id::NONE]) {
                copied.extend(schema.iter().map(|&triple| Quad::new(graph, triple)));
            }
            let copied = Dataset::new(snapshot.dictionary().clone(), vec![copied]);
            let mut simple = settings.clone();
            simple.regime = Regime::Simple;
            let expected = Reasoner::close(&settings, copied.clone()).unwrap();
            let plain = Reasoner::close(&simple, copied).unwrap();
            let asserted = snapshot.without_inferences().unwrap();
            let any = Id::NONE;
            for pattern in [
                [any; 3],
                [any, TYPE, any],
                [any, any, a],
                [b, any, any],
                [any, q, any],
            ] {
                assert_eq!(
                    matches(snapshot, pattern),
                    matches(&expected, pattern),
                    "seed {seed}"
                );
                assert_eq!(
                    matches(&asserted, pattern),
                    matches(&plain, pattern),
                    "seed {seed}"
                );
            }

            if step == 8 {
                reasoner.revert(snapshot.clone());
            }
            let emptied = stated.first().copied().filter(|_| step % 2 == 0);
            let quad = emptied.unwrap_or_else(&mut any_quad);
            let edit = if stated.remove(&quad) {
                Edit::Delete
            } else {
                Edit::Insert
            };
            if edit == Edit::Insert {
                stated.insert(quad);
            }
            let mut revision = reasoner.revision(Interest::Changes).unwrap();
            let edits = [(quad, edit)].into_iter().collect();
            revision.step(edits, &Budget::until(None)).unwrap();
        }
    }
}
