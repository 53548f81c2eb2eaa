//! All terms that make an axiom hold in one of its places, without a test for each.

use hence_owl::{Axiom, Bound, ClassExpression};
use hence_terms::Id;
use hence_terms::vocabulary::THING;

/// Pairs of terms that the reasoner lists whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    ObjectProperty(Id),
    DataProperty(Id),
    SameIndividual,
    SubClassOf,
    SubObjectPropertyOf,
    SubDataPropertyOf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum End {
    Subject,
    Object,
}

/// A question whose answer is a set of terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Retrieval {
    Instances(ClassExpression),
    Types(Id),
    /// The classes that are within an expression, equivalent ones too.
    Below(ClassExpression),
    Above(ClassExpression),
    Equivalents(ClassExpression),
    /// The terms at the `wanted` end of the pairs that have `known` at the other.
    Partners {
        relation: Relation,
        wanted: End,
        known: Id,
    },
}

impl Retrieval {
    /// The question for the terms that fit `hole`, which `axiom` must have just once.
    pub(super) fn of(axiom: &Axiom, hole: Id) -> Option<Self> {
        use ClassExpression as C;
        let is_hole = |class: &C| *class == C::Class(hole);
        let not = |class| C::ObjectComplementOf(Box::new(class));
        let having = |property| C::ObjectSomeValuesFrom {
            property,
            filler: Box::new(C::Class(THING)),
        };
        let other = |classes: &[C]| match classes {
            [first, second] if is_hole(first) => Some(second.clone()),
            [first, second] if is_hole(second) => Some(first.clone()),
            _ => None,
        };
        let partners = |relation, [subject, object]: [Id; 2]| {
            let (wanted, known) = match hole {
                _ if hole == subject => (End::Subject, object),
                _ if hole == object => (End::Object, subject),
                _ => return None,
            };
            Some(Self::Partners {
                relation,
                wanted,
                known,
            })
        };
        match axiom {
            Axiom::ClassAssertion { class, individual } if is_hole(class) => {
                Some(Self::Types(*individual))
            }
            Axiom::ClassAssertion { class, individual } if *individual == hole => {
                Some(Self::Instances(class.clone()))
            }
            Axiom::SubClassOf { sub, sup } if is_hole(sub) => Some(Self::Below(sup.clone())),
            Axiom::SubClassOf { sub, sup } if is_hole(sup) => Some(Self::Above(sub.clone())),
            Axiom::EquivalentClasses(classes) => other(classes).map(Self::Equivalents),
            Axiom::DisjointClasses(classes) => other(classes).map(not).map(Self::Below),
            Axiom::ObjectPropertyDomain { property, domain } if is_hole(domain) => {
                Some(Self::Above(having(*property)))
            }
            Axiom::ObjectPropertyRange { property, range } if is_hole(range) => {
                Some(Self::Above(having(property.inverse())))
            }
            Axiom::DataPropertyDomain { property, domain } if is_hole(domain) => {
                Some(Self::Above(C::DataCardinality {
                    bound: Bound::Min,
                    count: 1,
                    property: *property,
                    filler: None,
                }))
            }
            &Axiom::ObjectPropertyAssertion {
                property,
                source,
                target,
            } if !property.is_inverse => {
                partners(Relation::ObjectProperty(property.name), [source, target])
            }
            &Axiom::DataPropertyAssertion {
                property,
                source,
                target,
            } => partners(Relation::DataProperty(property), [source, target]),
            Axiom::SameIndividual(both) => {
                partners(Relation::SameIndividual, both[..].try_into().ok()?)
            }
            Axiom::DifferentIndividuals(both) if both.len() == 2 && both.contains(&hole) => {
                let others = both.iter().copied().filter(|&other| other != hole);
                Some(Self::Instances(not(C::ObjectOneOf(others.collect()))))
            }
            Axiom::SubObjectPropertyOf { chain, sup } => match chain[..] {
                [sub] if !sub.is_inverse && !sup.is_inverse => {
                    partners(Relation::SubObjectPropertyOf, [sub.name, sup.name])
                }
                _ => None,
            },
            &Axiom::SubDataPropertyOf { sub, sup } => {
                partners(Relation::SubDataPropertyOf, [sub, sup])
            }
            _ => None,
        }
    }
}
