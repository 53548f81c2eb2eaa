//! The derived triples that say nothing about the input.

use hence_terms::vocabulary::{
    self, DOMAIN, EQUIVALENT_CLASS, EQUIVALENT_PROPERTY, FIRST_MEMBER, NOTHING, PROPOSITION, RANGE,
    REIFIES, RESOURCE, SAME_AS, SUB_CLASS_OF, SUB_PROPERTY_OF, THING, TYPE,
};
use hence_terms::{Dataset, Dictionary, Id, Quad, Triple, text};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::closure::Snapshot;
use crate::reasoner::{ALLOCATED_LABEL, Reasoner, allocated};
use crate::{Error, Regime, Settings};

/// Tells the trivial triples: those that the empty graph entails, and those that hold of any resource,
/// class or property.
pub struct Trivial {
    tautologies: FxHashSet<Triple>,
    /// The predicates and objects that `rdf:_1` has there. Each `rdf:_n` has the same.
    of_members: FxHashSet<[Id; 2]>,
    /// The terms of the tautologies, by the labels of the nodes allocated to them.
    originals: FxHashMap<String, Id>,
    is_owl: bool,
}

impl Trivial {
    /// The trivial triples of the regime of `snapshot`, in its ids.
    pub fn new(snapshot: &Snapshot) -> Result<Self, Error> {
        let mut settings = Settings::new(snapshot.settings.regime);
        settings.datatypes = snapshot.settings.datatypes;
        settings.workers = 1;
        let mut empty = Dataset::new(snapshot.dictionary.clone(), Vec::new());
        empty.mentions.extend(
            settings
                .recognized()
                .iter()
                .map(vocabulary::datatype_id)
                .chain([REIFIES, PROPOSITION]),
        );
        let closure = Reasoner::close(&settings, empty)?;
        let tautologies: FxHashSet<_> = closure.matching(Id::NONE, [Id::NONE; 3]).collect();
        let of_members = tautologies
            .iter()
            .filter(|triple| triple[0] == FIRST_MEMBER)
            .map(|&[_, p, o]| [p, o]);
        let mut originals = FxHashMap::default();
        if snapshot.settings.existential {
            for &term in tautologies.iter().flatten() {
                originals.insert(allocated(closure.dictionary.text(term)), term);
            }
        }
        Ok(Self {
            originals,
            of_members: of_members.filter(|[_, o]| *o != FIRST_MEMBER).collect(),
            tautologies,
            is_owl: settings.regime == Regime::Owl2Rl,
        })
    }

    /// The legal triples of `graph` that match `pattern`, without the inferred ones that are trivial.
    pub fn kept(
        &self,
        snapshot: &Snapshot,
        graph: Id,
        pattern: Triple,
    ) -> impl Iterator<Item = Triple> {
        snapshot.matching(graph, pattern).filter(move |&triple| {
            let quad = Quad::new(graph, triple);
            quad.is_legal()
                && (!self.contains(triple, snapshot.dictionary()) || snapshot.is_asserted(quad))
        })
    }

    /// The term that `node` is allocated to, if that is `other` or one of the tautologies. Else `node`.
    fn original(&self, node: Id, other: Id, dictionary: &Dictionary) -> Id {
        if !node.is_blank() {
            return node;
        }
        let label = dictionary.text(node);
        if !label.starts_with(ALLOCATED_LABEL) {
            node
        } else if label == allocated(dictionary.text(other)) {
            other
        } else {
            self.originals.get(label).copied().unwrap_or(node)
        }
    }

    /// Whether `triple` is trivial, or what se1 and se2 make of a trivial one.
    pub fn contains(&self, [subject, predicate, object]: Triple, dictionary: &Dictionary) -> bool {
        let subject = self.original(subject, object, dictionary);
        let object = self.original(object, subject, dictionary);
        let triple = [subject, predicate, object];
        let is_owl_truism = subject == object
            && matches!(predicate, SAME_AS | EQUIVALENT_CLASS | EQUIVALENT_PROPERTY)
            || matches!(
                triple,
                [_, TYPE | SUB_CLASS_OF, THING]
                    | [_, DOMAIN | RANGE, THING | RESOURCE]
                    | [NOTHING, SUB_CLASS_OF, _]
            );
        self.is_owl && is_owl_truism
            || matches!((predicate, object), (TYPE | SUB_CLASS_OF, RESOURCE))
            || subject == object && matches!(predicate, SUB_CLASS_OF | SUB_PROPERTY_OF)
            || self.tautologies.contains(&triple)
            || self.of_members.contains(&[predicate, object])
                && text::is_container_property(dictionary.text(subject))
    }
}
