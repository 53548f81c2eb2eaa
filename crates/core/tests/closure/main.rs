//! After each random change, the reasoner must agree with a naive evaluator.
#![cfg(test)]

mod naive;
mod trial;

use hence_core::{Graphs, Regime, Settings};
use trial::Trial;

const RDFS_VOCABULARY: &str = "rdf:type rdf:type rdfs:subClassOf rdfs:subClassOf rdfs:subPropertyOf \
    rdfs:subPropertyOf rdfs:domain rdfs:range :a :b :c :p :q";
const RDFS_CLASSES: &str = "rdfs:Class rdf:Property rdfs:Resource rdfs:Datatype rdfs:ContainerMembershipProperty \
    rdfs:Literal rdf:_2 :d :e _:x _:y \"a\" \"a\"@en 1 300 xsd:byte";

fn rdfs_trial(regime: Regime, graphs: Graphs) -> Trial {
    let mut settings = Settings::new(regime);
    settings.graphs = graphs;
    Trial::new(settings, RDFS_VOCABULARY, RDFS_CLASSES, naive::by_the_standard)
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
}
