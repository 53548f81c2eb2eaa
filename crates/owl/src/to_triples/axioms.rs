//! The rows of table 1 for the logical axioms, and their annotations (section 2.3).

use hence_terms::Id;

use super::{Sink, Translator};
use crate::vocabulary::Word;
use crate::{Annotation, Axiom, Characteristic, ObjectProperty};

impl<S: Sink> Translator<S> {
    pub(super) fn axiom(&mut self, axiom: &Axiom, annotations: &[Annotation]) {
        use Axiom::*;
        let (subject, predicate, object) = match axiom {
            SubClassOf { sub, sup } => (self.class(sub), Word::SubClassOf, self.class(sup)),
            DisjointUnion { class, parts } => {
                (*class, Word::DisjointUnionOf, self.list(parts, Self::class))
            }
            SubObjectPropertyOf { chain, sup } => match &chain[..] {
                [sub] => (self.property(sub), Word::SubPropertyOf, self.property(sup)),
                _ => {
                    let chain = self.list(chain, Self::property);
                    (self.property(sup), Word::PropertyChainAxiom, chain)
                }
            },
            InverseObjectProperties([first, second]) => {
                (self.property(first), Word::InverseOf, self.property(second))
            }
            ObjectPropertyDomain { property, domain } => {
                (self.property(property), Word::Domain, self.class(domain))
            }
            ObjectPropertyRange { property, range } => {
                (self.property(property), Word::Range, self.class(range))
            }
            ObjectPropertyCharacteristic {
                property,
                characteristic,
            } => {
                let class = self.word(class_of(*characteristic));
                (self.property(property), Word::Type, class)
            }
            SubDataPropertyOf { sub, sup } => (*sub, Word::SubPropertyOf, *sup),
            DataPropertyDomain { property, domain } => {
                (*property, Word::Domain, self.class(domain))
            }
            DataPropertyRange { property, range } => (*property, Word::Range, self.range(range)),
            FunctionalDataProperty(property) => {
                (*property, Word::Type, self.word(Word::FunctionalProperty))
            }
            DatatypeDefinition { datatype, range } => {
                (*datatype, Word::EquivalentClass, self.range(range))
            }
            HasKey {
                class,
                object_properties,
                data_properties,
            } => {
                let mut key = object_properties.clone();
                key.extend(data_properties.iter().copied().map(ObjectProperty::named));
                (
                    self.class(class),
                    Word::HasKey,
                    self.list(&key, Self::property),
                )
            }
            ClassAssertion { class, individual } => (*individual, Word::Type, self.class(class)),
            ObjectPropertyAssertion {
                property,
                source,
                target,
            } => {
                let triple = if property.is_inverse {
                    [*target, property.name, *source]
                } else {
                    [*source, property.name, *target]
                };
                return self.add_annotated(triple, Word::Axiom, annotations);
            }
            DataPropertyAssertion {
                property,
                source,
                target,
            } => {
                return self.add_annotated([*source, *property, *target], Word::Axiom, annotations);
            }
            NegativeObjectPropertyAssertion {
                property,
                source,
                target,
            } => {
                let property = self.property(property);
                let triple = [*source, property, *target];
                return self.denial(triple, Word::TargetIndividual, annotations);
            }
            NegativeDataPropertyAssertion {
                property,
                source,
                target,
            } => {
                return self.denial(
                    [*source, *property, *target],
                    Word::TargetValue,
                    annotations,
                );
            }
            EquivalentClasses(classes) => {
                return self.chain(classes, Self::class, Word::EquivalentClass, annotations);
            }
            EquivalentObjectProperties(properties) => {
                return self.chain(
                    properties,
                    Self::property,
                    Word::EquivalentProperty,
                    annotations,
                );
            }
            EquivalentDataProperties(properties) => {
                return self.chain(
                    properties,
                    Self::itself,
                    Word::EquivalentProperty,
                    annotations,
                );
            }
            SameIndividual(individuals) => {
                return self.chain(individuals, Self::itself, Word::SameAs, annotations);
            }
            DisjointClasses(classes) => {
                return self.pairwise(classes, Self::class, DISJOINT_CLASSES, annotations);
            }
            DisjointObjectProperties(properties) => {
                return self.pairwise(properties, Self::property, DISJOINT_PROPERTIES, annotations);
            }
            DisjointDataProperties(properties) => {
                return self.pairwise(properties, Self::itself, DISJOINT_PROPERTIES, annotations);
            }
            DifferentIndividuals(individuals) => {
                return self.pairwise(individuals, Self::itself, DIFFERENT, annotations);
            }
        };
        self.main_triple(subject, predicate, object, annotations);
    }

    /// Links each item to the next, each link with the annotations (section 2.3.2).
    fn chain<T>(
        &mut self,
        items: &[T],
        translate: impl Fn(&mut Self, &T) -> Id,
        predicate: Word,
        annotations: &[Annotation],
    ) {
        // Tools drop a repeated operand, and so can leave just one. It is linked to itself.
        for pair in items.windows(items.len().clamp(1, 2)) {
            let subject = translate(self, &pair[0]);
            let object = translate(self, &pair[pair.len() - 1]);
            self.main_triple(subject, predicate, object, annotations);
        }
    }

    fn pairwise<T>(
        &mut self,
        items: &[T],
        translate: impl Fn(&mut Self, &T) -> Id,
        words: Pairwise,
        annotations: &[Annotation],
    ) {
        if let [first, second] = items {
            let (first, second) = (translate(self, first), translate(self, second));
            self.main_triple(first, words.of_two, second, annotations);
        } else {
            let members = self.list(items, translate);
            let node = self.construct(words.of_more, Word::Members, members);
            self.annotate(node, annotations);
        }
    }

    fn denial(&mut self, triple: [Id; 3], to_target: Word, annotations: &[Annotation]) {
        let [source, property, target] = triple;
        let node = self.node(Word::NegativePropertyAssertion);
        self.add(node, Word::SourceIndividual, source);
        self.add(node, Word::AssertionProperty, property);
        self.add(node, to_target, target);
        self.annotate(node, annotations);
    }
}

/// How to say that things differ: by a predicate between two, and by the class of a node for more.
struct Pairwise {
    of_two: Word,
    of_more: Word,
}

const DISJOINT_CLASSES: Pairwise = Pairwise {
    of_two: Word::DisjointWith,
    of_more: Word::AllDisjointClasses,
};
const DISJOINT_PROPERTIES: Pairwise = Pairwise {
    of_two: Word::PropertyDisjointWith,
    of_more: Word::AllDisjointProperties,
};
const DIFFERENT: Pairwise = Pairwise {
    of_two: Word::DifferentFrom,
    of_more: Word::AllDifferent,
};

fn class_of(characteristic: Characteristic) -> Word {
    match characteristic {
        Characteristic::Functional => Word::FunctionalProperty,
        Characteristic::InverseFunctional => Word::InverseFunctionalProperty,
        Characteristic::Reflexive => Word::ReflexiveProperty,
        Characteristic::Irreflexive => Word::IrreflexiveProperty,
        Characteristic::Symmetric => Word::SymmetricProperty,
        Characteristic::Asymmetric => Word::AsymmetricProperty,
        Characteristic::Transitive => Word::TransitiveProperty,
    }
}
