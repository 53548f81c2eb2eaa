//! What an input says that its regime does not use. A no, or a "consistent", says nothing of that.

use hence_core::{Regime, Settings, Snapshot};
use hence_terms::vocabulary::{
    DOMAIN, EQUIVALENT_CLASS, EQUIVALENT_PROPERTY, NOTHING, OWL, RANGE, SAME_AS, SUB_CLASS_OF,
    SUB_PROPERTY_OF, TYPE,
};
use hence_terms::{Dataset, Dictionary, Id};

use crate::marks::{Marks, known, picked};
use crate::owl::{self, OutsideAxiom};

const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
const SHACL: &str = "http://www.w3.org/ns/shacl#";

/// The properties of OWL that make an axiom. A declaration or an annotation is none.
const OWL_PROPERTIES: &str = "sameAs differentFrom equivalentClass equivalentProperty \
    disjointWith propertyDisjointWith disjointUnionOf inverseOf propertyChainAxiom hasKey \
    onProperty onProperties intersectionOf unionOf complementOf oneOf datatypeComplementOf \
    withRestrictions assertionProperty bottomObjectProperty bottomDataProperty";

/// The terms of OWL that make an axiom of a triple of RDFS that has them as its object.
const OWL_OBJECTS: &str = "FunctionalProperty InverseFunctionalProperty ReflexiveProperty \
    IrreflexiveProperty SymmetricProperty AsymmetricProperty TransitiveProperty AllDifferent \
    AllDisjointClasses AllDisjointProperties Nothing bottomObjectProperty bottomDataProperty";

/// What the regime leaves aside.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Unused {
    /// Under a regime without OWL, the terms of OWL that state axioms.
    pub owl_terms: Vec<Id>,
    /// Under OWL 2 RL, the axioms outside that profile.
    pub outside_rl: Vec<OutsideAxiom>,
    /// The languages in which the data states rules.
    pub rule_languages: Vec<&'static str>,
}

impl Unused {
    /// Looks through the union of the graphs of `dataset`.
    pub fn find(settings: &Settings, dataset: &Dataset) -> Self {
        let mut unused = Self::default();
        if settings.regime == Regime::Owl2Rl {
            unused.outside_rl = owl::axioms_outside_rl(dataset, settings.workers);
        } else if settings.regime != Regime::Owl2Dl {
            unused.owl_terms = Vocabulary::owl(&dataset.dictionary).used(dataset, settings.workers);
        }
        for (language, vocabulary) in Vocabulary::of_rules(&dataset.dictionary) {
            if !vocabulary.used(dataset, settings.workers).is_empty() {
                unused.rule_languages.push(language);
            }
        }
        unused
    }

    /// What one process of a cluster can tell from the terms that it owns. It sees no axiom whole,
    /// so it finds none outside the profile.
    pub fn in_share(snapshot: &Snapshot) -> Self {
        let dictionary = snapshot.dictionary();
        let graphs = snapshot.graphs();
        // These four are in every dictionary.
        let is_used = |&term: &Id| match term {
            SAME_AS | EQUIVALENT_CLASS | EQUIVALENT_PROPERTY | NOTHING => {
                graphs.iter().any(|&graph| snapshot.mentions(graph, term))
            }
            _ => true,
        };
        let mut unused = Self::default();
        if snapshot.settings().regime != Regime::Owl2Rl {
            unused.owl_terms = Vocabulary::owl(dictionary).terms();
            unused.owl_terms.retain(is_used);
        }
        for (language, vocabulary) in Vocabulary::of_rules(dictionary) {
            if !vocabulary.terms().is_empty() {
                unused.rule_languages.push(language);
            }
        }
        unused
    }
}

/// The terms of a dictionary by which a language shows in a graph.
struct Vocabulary {
    properties: Vec<Id>,
    objects: Vec<Id>,
}

impl Vocabulary {
    fn new(dictionary: &Dictionary, namespace: &str, properties: &str, objects: &str) -> Self {
        Self {
            properties: known(dictionary, namespace, properties),
            objects: known(dictionary, namespace, objects),
        }
    }

    fn owl(dictionary: &Dictionary) -> Self {
        Self::new(dictionary, OWL, OWL_PROPERTIES, OWL_OBJECTS)
    }

    fn of_rules(dictionary: &Dictionary) -> [(&'static str, Self); 2] {
        [
            ("SWRL", Self::new(dictionary, SWRL, "head body", "Imp")),
            (
                "SHACL",
                Self::new(dictionary, SHACL, "rule", "TripleRule SPARQLRule"),
            ),
        ]
    }

    fn terms(self) -> Vec<Id> {
        let mut terms = [self.properties, self.objects].concat();
        terms.sort_unstable();
        terms.dedup();
        terms
    }

    /// The terms that a triple uses, and does not merely describe.
    fn used(self, dataset: &Dataset, workers: usize) -> Vec<Id> {
        let properties: Marks = self.properties.into_iter().collect();
        let objects: Marks = self.objects.into_iter().collect();
        if properties.is_empty() && objects.is_empty() {
            return Vec::new();
        }
        picked(dataset, workers, |[_, p, o]| {
            if properties.has(p) {
                return Some(p);
            }
            let is_used = objects.has(o)
                && matches!(p, TYPE | SUB_CLASS_OF | SUB_PROPERTY_OF | DOMAIN | RANGE);
            is_used.then_some(o)
        })
    }
}
