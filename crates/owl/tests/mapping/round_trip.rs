//! Random axioms, to triples and back. `HENCE_SEEDS=n` runs n times as many seeds.

use fastrand::Rng;
use hence_owl::{
    Axiom, Bound, Characteristic, ClassExpression, DataRange, Facet, ObjectProperty, Word,
    from_triples, to_triples,
};
use hence_terms::{Dictionary, Id};

use crate::Terms;

struct Generator<'a> {
    random: Rng,
    dictionary: &'a mut Dictionary,
}

impl Generator<'_> {
    /// One of three names that begin with `letter`.
    fn name(&mut self, letter: char) -> Id {
        let text = format!("<http://example.org/{letter}{}>", self.random.u8(..3));
        self.dictionary.intern(&text).unwrap()
    }

    fn literal(&mut self) -> Id {
        let text = format!("\"{}\"", self.random.u8(..3));
        self.dictionary.intern(&text).unwrap()
    }

    /// Only a pair has an item twice, since the operands of most axioms are a set.
    fn some<T: PartialEq>(&mut self, most: usize, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![make(self), make(self)];
        for _ in 2..self.random.usize(2..=most) {
            let item = make(self);
            if items[0] != items[1] && !items.contains(&item) {
                items.push(item);
            }
        }
        items
    }

    fn property(&mut self) -> ObjectProperty {
        ObjectProperty {
            name: self.name('p'),
            is_inverse: self.random.bool(),
        }
    }

    fn range(&mut self, depth: u8) -> DataRange {
        match self.random.u8(..if depth == 0 { 3 } else { 6 }) {
            0 => DataRange::Datatype(self.name('T')),
            1 => DataRange::DataOneOf(self.some(3, Self::literal)),
            2 => DataRange::DatatypeRestriction {
                datatype: self.name('T'),
                facets: self.some(2, |this| Facet {
                    name: this.dictionary.intern(&Word::Pattern.text()).unwrap(),
                    value: this.literal(),
                }),
            },
            3 => DataRange::DataComplementOf(self.range(depth - 1).into()),
            4 => DataRange::DataUnionOf(self.some(3, |this| this.range(depth - 1))),
            _ => DataRange::DataIntersectionOf(self.some(3, |this| this.range(depth - 1))),
        }
    }

    fn class(&mut self, depth: u8) -> ClassExpression {
        use ClassExpression::*;
        let bound = [Bound::Min, Bound::Max, Bound::Exact][self.random.usize(..3)];
        let count = self.random.u32(..3);
        let property = self.property();
        let data = self.name('d');
        match self.random.u8(..if depth == 0 { 8 } else { 14 }) {
            0 => Class(self.name('C')),
            1 => ObjectOneOf(self.some(3, |this| this.name('i'))),
            2 => ObjectHasSelf(property),
            3 => ObjectHasValue {
                property,
                individual: self.name('i'),
            },
            4 => DataHasValue {
                property: data,
                literal: self.literal(),
            },
            5 => DataSomeValuesFrom {
                property: data,
                filler: self.range(depth).into(),
            },
            6 => DataAllValuesFrom {
                property: data,
                filler: self.range(depth).into(),
            },
            7 => DataCardinality {
                bound,
                count,
                property: data,
                filler: self.random.bool().then(|| self.range(depth).into()),
            },
            8 => ObjectIntersectionOf(self.some(3, |this| this.class(depth - 1))),
            9 => ObjectUnionOf(self.some(3, |this| this.class(depth - 1))),
            10 => ObjectComplementOf(self.class(depth - 1).into()),
            11 => ObjectSomeValuesFrom {
                property,
                filler: self.class(depth - 1).into(),
            },
            12 => ObjectAllValuesFrom {
                property,
                filler: self.class(depth - 1).into(),
            },
            _ => ObjectCardinality {
                bound,
                count,
                property,
                filler: self.random.bool().then(|| self.class(depth - 1).into()),
            },
        }
    }

    /// An axiom that the mapping neither splits nor turns round.
    fn axiom(&mut self) -> Axiom {
        use Axiom::*;
        let class = self.class(2);
        let property = self.property();
        let named = ObjectProperty::named(property.name);
        let [data, source, target] = ['d', 'i', 'i'].map(|letter| self.name(letter));
        match self.random.u8(..26) {
            0 => SubClassOf {
                sub: class,
                sup: self.class(2),
            },
            1 => EquivalentClasses(vec![class, self.class(2)]),
            2 => DisjointClasses(self.some(3, |this| this.class(1))),
            3 => DisjointUnion {
                class: self.name('C'),
                parts: self.some(3, |this| this.class(1)),
            },
            4 => SubObjectPropertyOf {
                chain: vec![self.property()],
                sup: property,
            },
            5 => SubObjectPropertyOf {
                chain: self.some(3, Self::property),
                sup: property,
            },
            6 => EquivalentObjectProperties(self.some(2, Self::property)),
            7 => DisjointObjectProperties(self.some(3, Self::property)),
            8 => InverseObjectProperties([named, self.property()]),
            9 => ObjectPropertyDomain {
                property,
                domain: class,
            },
            10 => ObjectPropertyRange {
                property,
                range: class,
            },
            11 => {
                use Characteristic::*;
                let all = [
                    Functional,
                    InverseFunctional,
                    Reflexive,
                    Irreflexive,
                    Symmetric,
                    Asymmetric,
                    Transitive,
                ];
                ObjectPropertyCharacteristic {
                    property,
                    characteristic: self.random.choice(all).unwrap(),
                }
            }
            12 => SubDataPropertyOf {
                sub: data,
                sup: self.name('d'),
            },
            13 => EquivalentDataProperties(self.some(2, |this| this.name('d'))),
            14 => DisjointDataProperties(self.some(3, |this| this.name('d'))),
            15 => DataPropertyDomain {
                property: data,
                domain: class,
            },
            16 => DataPropertyRange {
                property: data,
                range: self.range(2),
            },
            17 => FunctionalDataProperty(data),
            18 => DatatypeDefinition {
                datatype: self.name('T'),
                range: self.range(2),
            },
            19 => HasKey {
                class,
                object_properties: vec![property],
                data_properties: vec![data],
            },
            20 => SameIndividual(vec![source, target]),
            21 => DifferentIndividuals(self.some(3, |this| this.name('i'))),
            22 => ClassAssertion {
                class,
                individual: source,
            },
            23 => ObjectPropertyAssertion {
                property: named,
                source,
                target,
            },
            24 => NegativeObjectPropertyAssertion {
                property,
                source,
                target,
            },
            _ if self.random.bool() => DataPropertyAssertion {
                property: data,
                source,
                target: self.literal(),
            },
            _ => NegativeDataPropertyAssertion {
                property: data,
                source,
                target: self.literal(),
            },
        }
    }
}

#[test]
fn axioms_survive_the_way_through_triples() {
    let factor: u64 = std::env::var("HENCE_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    // Classes, object properties and individuals are left to inference.
    let declarations: String = (0..3)
        .map(|n| format!(":d{n} a owl:DatatypeProperty . :T{n} a rdfs:Datatype . "))
        .collect();
    for seed in 0..300 * factor {
        let mut terms = Terms::default();
        let mut triples = terms.parse(&declarations);
        let mut generator = Generator {
            random: Rng::with_seed(seed),
            dictionary: &mut terms.0,
        };
        let mut axioms = generator.some(12, Generator::axiom);
        triples.extend(to_triples(&axioms, &mut terms.0).unwrap());
        let mapped = from_triples(&triples, &terms.0).unwrap();
        assert!(mapped.unmapped.is_empty(), "seed {seed}");

        Rng::with_seed(seed).shuffle(&mut triples);
        let mut found = from_triples(&triples, &terms.0).unwrap().ontology.axioms;
        assert_eq!(found, mapped.ontology.axioms, "seed {seed}");
        for axioms in [&mut axioms, &mut found] {
            axioms.sort();
            axioms.dedup();
        }
        assert_eq!(found, axioms, "seed {seed}");
    }
}
