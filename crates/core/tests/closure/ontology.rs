//! Random ontologies over a few names, with every construct of OWL 2 RL.

use rand::prelude::*;

use crate::texts::{Text, term};

/// Triples, with `C` for any class, `P` for any property between individuals, `V` for any with
/// values, `I` for any individual, `L` for any literal, and `_0` to `_3` for new nodes. A letter
/// with a digit is the same term each time. `(X)` is a list of such terms.
const AXIOMS: &[&str] = &[
    "C rdfs:subClassOf C",
    "C1 rdfs:subClassOf C2, C2 rdfs:subClassOf C3, C3 rdfs:subClassOf C1",
    "C1 owl:equivalentClass C, C1 rdf:type owl:Class",
    "C owl:disjointWith C",
    "C owl:complementOf C",
    "C rdfs:subClassOf owl:Nothing",
    "_0 rdf:type owl:AllDisjointClasses, _0 owl:members (C)",
    "C owl:intersectionOf (C)",
    "C owl:intersectionOf (C), I1 rdf:type C, I1 rdf:type C",
    "C owl:unionOf (C)",
    "C owl:oneOf (I)",
    "C1 owl:oneOf (L), C2 owl:onProperty V1, C2 owl:someValuesFrom C1, I V1 L",
    "C1 owl:onProperty P1, C1 owl:someValuesFrom C2, I P1 I1, I1 rdf:type C2",
    "C1 owl:onProperty P, C1 owl:someValuesFrom owl:Thing",
    "C1 owl:onProperty V1, C1 owl:someValuesFrom xsd:integer, I V1 L",
    "C1 owl:onProperty P1, C1 owl:allValuesFrom C, I1 rdf:type C1, I1 P1 I",
    "C1 owl:onProperty P, C1 owl:hasValue I",
    "C1 owl:onProperty V1, C1 owl:hasValue L, I V1 L, I rdf:type C1",
    "_0 owl:onProperty P1, _0 owl:someValuesFrom C1, _1 owl:onProperty P1, _1 owl:someValuesFrom C1, \
     _2 owl:onProperty P, _2 owl:someValuesFrom C2, _3 owl:onProperty P1, _3 owl:someValuesFrom C2, \
     C1 rdfs:subClassOf C2, C rdfs:subClassOf _1, _3 rdfs:subClassOf C",
    "_0 owl:onProperty P1, _0 owl:allValuesFrom C1, _1 owl:onProperty P1, _1 owl:allValuesFrom C1, \
     _2 owl:onProperty P2, _2 owl:allValuesFrom C, P1 rdfs:subPropertyOf P2, C rdfs:subClassOf _1",
    "_0 owl:onProperty V1, _0 owl:hasValue L, _1 owl:onProperty V1, _1 owl:hasValue L, \
     _2 owl:onProperty V, _2 owl:hasValue L, V1 rdfs:subPropertyOf V",
    "C1 owl:onProperty P, C1 owl:maxCardinality 0",
    "C1 owl:onProperty P1, C1 owl:maxCardinality 1, I1 rdf:type C1, I1 P1 I, I1 P1 I",
    "C1 owl:onProperty V1, C1 owl:maxCardinality 1, I1 rdf:type C1, I1 V1 L, I1 V1 L",
    "C1 owl:onProperty P, C1 owl:maxQualifiedCardinality 0, C1 owl:onClass C",
    "C1 owl:onProperty P, C1 owl:maxQualifiedCardinality 0, C1 owl:onClass owl:Thing",
    "C1 owl:onProperty P1, C1 owl:maxQualifiedCardinality 1, C1 owl:onClass C, I1 P1 I, I1 P1 I",
    "C1 owl:onProperty P, C1 owl:maxQualifiedCardinality 1, C1 owl:onClass owl:Thing",
    "C1 owl:onProperty V1, C1 owl:maxQualifiedCardinality 1, C1 owl:onDataRange xsd:integer, \
     I1 rdf:type C1, I1 V1 L, I1 V1 L",
    "C1 owl:hasKey (P), I rdf:type C1, I rdf:type C1, I rdf:type C1",
    "C1 owl:hasKey (V), I1 rdf:type C1, I2 rdf:type C1, I1 :v L, I2 :v L, I1 :w 1, I2 :w 01",
    "P rdfs:domain C, P rdfs:range C",
    "P rdfs:subPropertyOf P",
    "P1 owl:equivalentProperty P, P1 rdf:type owl:ObjectProperty",
    "P owl:inverseOf P",
    "P owl:propertyChainAxiom (P), I1 P I2, I2 P I",
    "P owl:propertyDisjointWith P",
    ":v owl:propertyDisjointWith :w, I1 :v L, I1 :w L",
    "_0 rdf:type owl:AllDisjointProperties, _0 owl:members (P)",
    "P1 rdf:type owl:TransitiveProperty, I P1 I1, I1 P1 I2, I2 P1 I",
    "P rdf:type owl:SymmetricProperty",
    "P rdf:type owl:AsymmetricProperty",
    "P rdf:type owl:IrreflexiveProperty",
    "P1 rdf:type owl:FunctionalProperty, I1 P1 I, I1 P1 I",
    "V1 rdf:type owl:FunctionalProperty, I1 V1 L, I1 V1 L, V1 rdf:type owl:DatatypeProperty",
    "P1 rdf:type owl:InverseFunctionalProperty, I P1 I1, I P1 I1",
    "V1 rdf:type owl:InverseFunctionalProperty, I V1 L, I V1 L, I V1 L",
    "I owl:sameAs I",
    "I owl:sameAs I1, I owl:sameAs I1, I owl:sameAs I",
    "C owl:sameAs C",
    "P owl:sameAs P",
    "I owl:differentFrom I",
    "_0 rdf:type owl:AllDifferent, _0 owl:members (I)",
    "_0 rdf:type owl:AllDifferent, _0 owl:distinctMembers (I)",
    "_0 owl:sourceIndividual I, _0 owl:assertionProperty P, _0 owl:targetIndividual I",
    "_0 owl:sourceIndividual I1, _0 owl:assertionProperty V1, _0 owl:targetValue L, I1 V1 L",
];

fn any(kind: &str, rng: &mut SmallRng) -> Option<Text> {
    let names: &[&str] = match kind {
        "C" => &[":C", ":D", ":E", ":F"],
        "P" => &[":p", ":q", ":r"],
        "V" => &[":v", ":w"],
        "I" => &[":a", ":b", ":c", ":d", "_:x"],
        "L" => &["1", "01", "1^^xsd:byte", "2", "\"a\"", "a^^xsd:token"],
        _ => return None,
    };
    names.choose(rng).map(|name| term(name))
}

pub(crate) fn random(rng: &mut SmallRng) -> Vec<[Text; 3]> {
    let mut triples = Vec::new();
    for number in 0..rng.random_range(3..=7) {
        let mut chosen = std::collections::HashMap::new();
        for template in AXIOMS.choose(rng).unwrap().split(',') {
            let mut triple = Vec::new();
            for word in template.split_whitespace() {
                triple.push(if let Some(kind) = word.strip_prefix('(') {
                    let members: Vec<_> = (0..rng.random_range(1..=3))
                        .filter_map(|_| any(&kind[..1], rng))
                        .collect();
                    cells(&members, number, &mut triples)
                } else if word.starts_with('_') {
                    term(&format!("_:n{number}{word}"))
                } else if let Some(any) = any(word.trim_end_matches(char::is_numeric), rng) {
                    if word.len() == 1 {
                        any
                    } else {
                        *chosen.entry(word).or_insert(any)
                    }
                } else {
                    term(word)
                });
            }
            triples.push(triple.try_into().unwrap());
        }
    }
    triples
}

/// Adds a list of `members` to `triples`, and returns its first cell.
fn cells(members: &[Text], number: usize, triples: &mut Vec<[Text; 3]>) -> Text {
    let mut rest = term("rdf:nil");
    for (position, &member) in members.iter().enumerate().rev() {
        let cell = term(&format!("_:l{number}_{position}"));
        triples.push([cell, term("rdf:first"), member]);
        triples.push([cell, term("rdf:rest"), rest]);
        rest = cell;
    }
    rest
}

/// So many lists that their roles are crowded, and two so long that their bodies are cut.
pub(crate) fn many_lists(rng: &mut SmallRng) -> Vec<[Text; 3]> {
    let mut triples = Vec::new();
    for number in 0..24 {
        let (kind, axiom, data) = match number % 2 {
            0 => (
                "C",
                "owl:intersectionOf",
                [any("I", rng), Some(term("rdf:type")), any("C", rng)],
            ),
            _ => (
                "P",
                "owl:propertyChainAxiom",
                ["I", "P", "I"].map(|kind| any(kind, rng)),
            ),
        };
        // The naive evaluator lists all walks, so a long chain has a property with few of them.
        let members = match number {
            0 => (0..30).map(|_| any(kind, rng).unwrap()).collect(),
            1 => vec![term(":s"); 30],
            _ => vec![
                if kind == "C" { term(":C") } else { term(":p") },
                any(kind, rng).unwrap(),
            ],
        };
        let first = cells(&members, number, &mut triples);
        triples.push([term(&format!(":whole{number}")), term(axiom), first]);
        triples.push(data.map(Option::unwrap));
    }
    triples.extend(
        [[":a", ":s", ":b"], [":b", ":s", ":c"], [":c", ":s", ":a"]].map(|triple| triple.map(term)),
    );
    triples.extend([":C", ":D", ":E", ":F"].map(|class| [":a", "rdf:type", class].map(term)));
    triples
}
