//! After each random change, the reasoner must agree with a naive evaluator.
#![cfg(test)]

mod naive;
mod ontology;
mod shared;
mod texts;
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

fn owl_trial(graphs: Graphs) -> Trial {
    let mut settings = Settings::new(Regime::Owl2Rl);
    settings.graphs = graphs;
    let predicates = ":p :p :q :q :r :v :w rdf:type rdf:type";
    let mut trial = Trial::new(settings, predicates, "", naive::by_the_rules);
    // Once rdfs:subClassOf is the same as a functional property, all terms are, and the closure is their cube.
    trial.nodes = ":a :b :c :d :C :D :E _:x"
        .split(' ')
        .map(texts::term)
        .collect();
    trial.axioms = Some(ontology::random);
    trial
}

#[test]
fn owl_2_rl() {
    owl_trial(Graphs::Union).run(0..45);
}

#[test]
fn owl_2_rl_in_separate_graphs() {
    let mut trial = owl_trial(Graphs::Separate);
    trial.run(0..6);
    trial.nodes.extend([":p", ":q", "1"].map(texts::term));
    trial.run(0..4);
}

#[test]
fn owl_2_rl_where_properties_and_literals_are_nodes() {
    let mut trial = owl_trial(Graphs::Union);
    trial.nodes.extend([":p", ":q", ":r", "1"].map(texts::term));
    trial.run(0..16);
}

#[test]
fn owl_2_rl_with_long_and_many_lists() {
    let mut trial = owl_trial(Graphs::Union);
    trial.axioms = Some(ontology::many_lists);
    trial.run(0..5);
}
