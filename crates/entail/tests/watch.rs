//! The watch, which looks at a change, against the check that looks at everything.
#![cfg(test)]

use hence_budget::Budget;
use hence_core::{Graphs, Interest, Reasoner, Regime, Settings};
use hence_entail::{Inconsistency, Watch};
use hence_terms::vocabulary::{OWL, RDF, RDFS, XSD};
use hence_terms::{Dataset, Dictionary, Edit, Id, Quad};
use rand::prelude::*;

const TRIPLES: [&str; 31] = [
    ":a :p 1",
    ":a :p -1",
    ":a :p 'x'",
    ":a :p bad",
    ":a :p :b",
    ":a :q :b",
    ":a :q 1",
    ":a :q 'x'",
    ":p rdfs:range xsd:nonNegativeInteger",
    ":q rdfs:range xsd:nonPositiveInteger",
    ":q rdfs:range xsd:string",
    ":q rdfs:range :C",
    ":p rdfs:subPropertyOf :q",
    ":C rdfs:subClassOf xsd:string",
    ":C rdfs:subClassOf :D",
    ":E rdfs:subClassOf :C",
    "xsd:decimal rdfs:subClassOf :E",
    ":D rdfs:subClassOf xsd:boolean",
    ":C owl:disjointWith :D",
    ":E owl:disjointWith :F",
    ":b rdf:type :C",
    ":b rdf:type :F",
    ":c rdf:type :D",
    ":b owl:sameAs :c",
    ":b owl:differentFrom :c",
    ":a :p :c",
    ":p rdf:type owl:FunctionalProperty",
    ":q rdf:type owl:IrreflexiveProperty",
    ":a owl:sameAs :b",
    ":a :p xsd:integer",
    ":c rdf:type xsd:boolean",
];

fn id(word: &str, dictionary: &mut Dictionary) -> Id {
    let text = match word.split_once(':') {
        Some(("", name)) => format!("<urn:x:{name}>"),
        Some(("rdf", name)) => format!("<{RDF}{name}>"),
        Some(("rdfs", name)) => format!("<{RDFS}{name}>"),
        Some(("xsd", name)) => format!("<{XSD}{name}>"),
        Some((_, name)) => format!("<{OWL}{name}>"),
        None if word.starts_with('\'') => word.replace('\'', "\""),
        None => format!("\"{word}\"^^<{XSD}integer>"),
    };
    dictionary.intern(&text).unwrap()
}

#[test]
fn the_watch_refuses_just_the_changes_that_bring_a_clash() {
    let factor: u64 = std::env::var("HENCE_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    let mut refusals = 0;
    for seed in 0..24 * factor {
        let mut random = SmallRng::seed_from_u64(seed);
        let mut settings = Settings::new([Regime::Rdfs, Regime::Owl2Rl][seed as usize % 2]);
        settings.graphs = [Graphs::UnionAndNamed, Graphs::Separate][seed as usize / 2 % 2];
        settings.values = true;
        settings.workers = 1;
        let mut reasoner = Reasoner::new(&settings, Dataset::default()).unwrap();
        let mut watch = Watch::new(reasoner.snapshot());
        let mut history = Vec::new();
        for _ in 0..20 {
            let mut revision = reasoner.revision(Interest::State).unwrap();
            for _ in 0..random.random_range(1..3) {
                let triple = TRIPLES.choose(&mut random).unwrap();
                let is_named = random.random_bool(0.3);
                let dictionary = revision.dictionary();
                let terms = Vec::from_iter(triple.split(' ').map(|word| id(word, dictionary)));
                let graph = if is_named {
                    id(":g", dictionary)
                } else {
                    Id::NONE
                };
                let quad = Quad::new(graph, terms.try_into().unwrap());
                let is_stated = revision.snapshot().is_stated(quad);
                let edit = if is_stated {
                    Edit::Delete
                } else {
                    Edit::Insert
                };
                history.push(format!("{edit:?} {triple} {is_named}"));
                let edits = [(quad, edit)].into_iter().collect();
                revision.step(edits, &Budget::until(None)).unwrap();
            }
            let expected = Inconsistency::find(revision.snapshot()).unwrap().is_some();
            let found = watch.check(revision.snapshot(), revision.gains()).unwrap();
            assert_eq!(found.is_some(), expected, "seed {seed}: {history:#?}");
            if expected {
                history.push("undo".into());
                refusals += 1;
                revision.undo();
            }
        }
    }
    assert!(refusals > 24);
}
