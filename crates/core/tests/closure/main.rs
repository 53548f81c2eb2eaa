//! After each random change, the reasoner must agree with a naive evaluator.
#![cfg(test)]

mod naive;
mod trial;

use hence_core::{Graphs, Regime, RuleFile, Settings};
use trial::Trial;

const RDFS_VOCABULARY: &str = "rdf:type rdf:type rdfs:subClassOf rdfs:subClassOf rdfs:subPropertyOf \
    rdfs:subPropertyOf rdfs:domain rdfs:range :a :b :c :p :q";
const RDFS_CLASSES: &str = "rdfs:Class rdf:Property rdfs:Resource rdfs:Datatype rdfs:ContainerMembershipProperty \
    rdfs:Literal rdf:_2 :d :e _:x _:y \"a\" \"a\"@en 1 300 xsd:byte";

fn rdfs_trial(regime: Regime, graphs: Graphs) -> Trial {
    let mut settings = Settings::new(regime);
    settings.graphs = graphs;
    Trial::new(
        settings,
        RDFS_VOCABULARY,
        RDFS_CLASSES,
        naive::by_the_standard,
    )
}

#[test]
fn rhodf() {
    rdfs_trial(Regime::Rhodf, Graphs::Union).run(0..150);
}

#[test]
fn rdf() {
    rdfs_trial(Regime::Rdf, Graphs::Union).run(0..20);
}

#[test]
fn rdfs() {
    rdfs_trial(Regime::Rdfs, Graphs::Union).run(0..45);
}

#[test]
fn separate_graphs() {
    rdfs_trial(Regime::Rhodf, Graphs::Separate).run(0..40);
    rdfs_trial(Regime::Rdfs, Graphs::Separate).run(0..12);
}

#[test]
fn the_union_beside_its_graphs() {
    rdfs_trial(Regime::Rhodf, Graphs::UnionAndNamed).run(0..30);
    rdfs_trial(Regime::Rdfs, Graphs::UnionAndNamed).run(0..6);
}

#[test]
fn users_rules() {
    let rules = "@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        @prefix log: <http://www.w3.org/2000/10/swap/log#> . @prefix math: <http://www.w3.org/2000/10/swap/math#> .
        :a :p :b .
        { ?x :p ?y . ?y :p ?z } => { ?x :p ?z } .
        { ?x :q ?y . ?y :q ?z . ?x log:notEqualTo ?z } => { ?z rdfs:subClassOf ?x } .
        { ?r a :c . ?x ?r ?y . ?y ?r ?z } => { ?x ?r ?z } .
        { ?r a :d . ?x ?r ?y } => { ?y ?r ?x } .
        { ?x :q ?y . ?y math:lessThan 2 } => { ?x a :e ; :q :a } .
        { ?x ?r ?x . ?x a :b } => { ?r rdfs:range ?x } .
        { ?x a :e } => { :e :q ?x } .
        { ?r a :f . ?x ?r ?y . ?y ?r ?x } => { ?x a ?y } .
        { ?x :p ?y . ?y :p ?x } => { ?x rdfs:domain ?y } .";
    let mut settings = Settings::new(Regime::Rhodf);
    settings
        .rules
        .push(RuleFile::new("rules", rules, None).unwrap());
    for (graphs, seeds) in [(Graphs::Union, 0..80), (Graphs::Separate, 0..30)] {
        settings.graphs = graphs;
        Trial::new(
            settings.clone(),
            RDFS_VOCABULARY,
            ":d :e :f _:x 1 300",
            naive::by_the_rules,
        )
        .run(seeds);
    }
}

/// Only the triples about equal terms enter the kernel, and here no other rule brings them in.
#[test]
fn an_equality_of_the_users_own() {
    let rules = "@prefix : <http://example.org/> .
        :e :same :f . :f :p :a .
        { ?x :same ?y } => { ?y :same ?x } .
        { ?x :same ?y . ?y :same ?z } => { ?x :same ?z } .
        { ?s :same ?t . ?s ?p ?o } => { ?t ?p ?o } .
        { ?p :same ?q . ?s ?p ?o } => { ?s ?q ?o } .
        { ?o :same ?t . ?s ?p ?o } => { ?s ?p ?t } .
        { ?c :r ?v . ?x a ?c } => { ?x :q ?v } .";
    let mut settings = Settings::new(Regime::Rhodf);
    settings
        .rules
        .push(RuleFile::new("rules", rules, None).unwrap());
    let predicates = ":same :same :p :p :q :r rdf:type rdf:type rdfs:subClassOf rdfs:range";
    for (graphs, seeds) in [(Graphs::Union, 0..60), (Graphs::Separate, 0..30)] {
        settings.graphs = graphs;
        let mut trial = Trial::new(
            settings.clone(),
            predicates,
            ":a :b :c :d :e :f :g :h _:x 1",
            naive::by_the_rules,
        );
        trial
            .nodes
            .retain(|node| !node.starts_with("<http://www.w3.org/") && !node.ends_with("same>"));
        trial.run(seeds);
    }
}

#[test]
fn existential() {
    let mut settings = Settings::new(Regime::Rhodf);
    settings.existential = true;
    Trial::new(
        settings.clone(),
        RDFS_VOCABULARY,
        ":d _:x 1",
        naive::by_the_rules,
    )
    .run(0..20);
    (settings.regime, settings.graphs) = (Regime::Rdf, Graphs::Separate);
    Trial::new(settings, RDFS_VOCABULARY, ":d _:x 1", naive::by_the_rules).run(0..4);
}

#[test]
fn owl_2_rl() {
    let axioms = [
        ":p rdf:type owl:TransitiveProperty",
        ":q rdf:type owl:TransitiveProperty, :q owl:inverseOf :r",
        ":p rdf:type owl:SymmetricProperty",
        ":q rdf:type owl:FunctionalProperty",
        ":r rdf:type owl:InverseFunctionalProperty",
        ":p rdfs:subPropertyOf :q, :a :p :b, :b :p :c, :c :p :d",
        ":a owl:sameAs :b, :c owl:sameAs :b",
        ":C owl:equivalentClass :D, :C rdf:type owl:Class",
        ":r owl:propertyChainAxiom :l, :l rdf:first :p, :l rdf:rest :m, :m rdf:first :q, :m rdf:rest rdf:nil",
        ":C owl:hasKey :l, :l rdf:first :p, :l rdf:rest :m, :m rdf:first :q, :m rdf:rest rdf:nil, :a rdf:type :C",
        ":E owl:intersectionOf :k, :k rdf:first :C, :k rdf:rest :n, :n rdf:first :D, :n rdf:rest rdf:nil",
        ":E owl:unionOf :n, :n rdf:first :D, :n rdf:rest rdf:nil",
        ":D owl:onProperty :p, :D owl:someValuesFrom :C, :c rdf:type :C",
        ":C owl:onProperty :q, :C owl:allValuesFrom :E",
        ":D owl:onProperty :r, :D owl:hasValue :a",
        ":C owl:onProperty :p, :C owl:maxCardinality 1",
    ];
    let predicates = ":p :p :q :q :r rdf:type rdf:type rdfs:subClassOf";
    let mut trial = Trial::new(
        Settings::new(Regime::Owl2Rl),
        predicates,
        ":a :b :c :d :C :D :E _:x 1",
        naive::by_the_rules,
    );
    let triple = |text: &str| {
        Vec::from_iter(text.split_whitespace().map(trial::term))
            .try_into()
            .unwrap()
    };
    trial.axioms = axioms
        .iter()
        .map(|group| group.split(',').map(triple).collect())
        .collect();
    // Once rdfs:subClassOf is the same as a functional property, all terms are, and the closure is their cube.
    trial
        .nodes
        .retain(|node| !node.starts_with("<http://www.w3.org/"));
    trial.run(0..16);
    trial.settings.graphs = Graphs::Separate;
    trial.run(0..4);
}
