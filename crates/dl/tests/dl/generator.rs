//! Random ontologies over a few names.

use std::time::{Duration, Instant};

use fastrand::Rng;
use hence_budget::Budget;
use hence_dl::{Reasoner, Settings};
use hence_owl::ClassExpression::{self, *};
use hence_owl::{
    Axiom, Bound, Characteristic, DataRange, Facet, ObjectProperty, Ontology, Signature,
    check_restrictions, manchester,
};
use hence_terms::vocabulary::{NOTHING, OWL, THING, XSD};
use hence_terms::{Dictionary, Id};

/// The constructs that an ontology may have. Each seed has its own mix, so that each part of the
/// reasoner also runs without the others.
#[derive(Clone, Copy)]
struct Mix {
    negation: bool,
    counting: bool,
    inverses: bool,
    nominals: bool,
    chains: bool,
    loops: bool,
    data: bool,
    universal_role: bool,
}

pub(crate) struct Generator {
    rng: Rng,
    mix: Mix,
    pub(crate) dictionary: Dictionary,
    pub(crate) signature: Signature,
    /// The integers from 0 up. They are the range of each data property.
    pub(crate) literals: Vec<Id>,
    pub(crate) top_property: Id,
    pub(crate) min_inclusive: Id,
    integer: Id,
}

impl Generator {
    pub(crate) fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut dictionary = Dictionary::default();
        let mut term = |text: String| dictionary.intern(&text).unwrap();
        let mut names = |stem: &str, count: usize| {
            let texts = (0..count).map(|number| format!("<http://example.org/{stem}{number}>"));
            let mut names: Vec<_> = texts.map(&mut term).collect();
            names.sort_unstable();
            names
        };
        let signature = Signature {
            classes: names("C", rng.usize(2..7)),
            object_properties: names("r", rng.usize(1..4)),
            data_properties: names("d", 2),
            individuals: names("i", 3),
            ..Signature::default()
        };
        let mix = Mix {
            negation: rng.u8(..3) > 0,
            counting: rng.bool(),
            inverses: rng.u8(..3) > 0,
            nominals: rng.u8(..3) == 0,
            chains: rng.bool(),
            loops: rng.u8(..4) == 0,
            data: rng.u8(..4) == 0,
            universal_role: rng.u8(..12) == 0,
        };
        Self {
            literals: Vec::from_iter((0..3).map(|n| term(format!("\"{n}\"^^<{XSD}integer>")))),
            top_property: term(format!("<{OWL}topObjectProperty>")),
            min_inclusive: term(format!("<{XSD}minInclusive>")),
            integer: term(format!("<{XSD}integer>")),
            rng,
            mix,
            dictionary,
            signature,
        }
    }

    /// An ontology that obeys the global restrictions.
    pub(crate) fn ontology(&mut self) -> Ontology {
        let bounded = |&property| Axiom::DataPropertyRange {
            property,
            range: DataRange::DataOneOf(self.literals.clone()),
        };
        let mut axioms: Vec<_> = self.signature.data_properties.iter().map(bounded).collect();
        for _ in 0..self.rng.usize(3..16) {
            let axiom = self.legal_axiom(&axioms);
            axioms.push(axiom);
        }
        Ontology {
            axioms,
            signature: self.signature.clone(),
            ..Ontology::default()
        }
    }

    /// An axiom that could join `axioms`.
    pub(crate) fn legal_axiom(&mut self, axioms: &[Axiom]) -> Axiom {
        loop {
            let Some(axiom) = self.axiom() else { continue };
            let all = [axioms, std::slice::from_ref(&axiom)].concat();
            if check_restrictions(&all, &self.dictionary).is_ok() {
                return axiom;
            }
        }
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings {
            budget: Budget::until(Some(Instant::now() + Duration::from_secs(PATIENCE))),
            ..Settings::default()
        }
    }

    pub(crate) fn reasoner(&self, ontology: &Ontology) -> Result<Reasoner, hence_dl::Error> {
        Reasoner::new(ontology, &self.dictionary, self.settings())
    }

    pub(crate) fn show(&self, axioms: &[Axiom]) -> String {
        let name = |term| {
            let text = self.dictionary.text(term).trim_end_matches('>');
            let text = text.split('^').next().unwrap();
            text.rsplit(['/', '#']).next().unwrap().to_owned()
        };
        let line = |axiom| manchester::write_axiom(axiom, &self.dictionary, &name) + "\n";
        axioms.iter().map(line).collect()
    }

    fn class(&mut self) -> ClassExpression {
        Class(*self.rng.choice(&self.signature.classes).unwrap())
    }

    fn individual(&mut self) -> Id {
        *self.rng.choice(&self.signature.individuals).unwrap()
    }

    fn data_property(&mut self) -> Id {
        *self.rng.choice(&self.signature.data_properties).unwrap()
    }

    fn literal(&mut self) -> Id {
        *self.rng.choice(&self.literals).unwrap()
    }

    fn property(&mut self) -> ObjectProperty {
        if self.mix.universal_role && self.rng.u8(..6) == 0 {
            return ObjectProperty::named(self.top_property);
        }
        ObjectProperty {
            name: *self.rng.choice(&self.signature.object_properties).unwrap(),
            is_inverse: self.mix.inverses && self.rng.u8(..3) == 0,
        }
    }

    fn range(&mut self) -> Box<DataRange> {
        Box::new(match self.rng.u8(..4) {
            0 => DataRange::Datatype(self.integer),
            1 => DataRange::DataOneOf(vec![self.literal(), self.literal()]),
            2 => DataRange::DataComplementOf(self.range()),
            _ => DataRange::DatatypeRestriction {
                datatype: self.integer,
                facets: vec![Facet {
                    name: self.min_inclusive,
                    value: self.literal(),
                }],
            },
        })
    }

    fn bound(&mut self) -> Bound {
        let bounds = [Bound::Min, Bound::Max, Bound::Max, Bound::Exact];
        self.rng.choice(bounds).unwrap()
    }

    pub(crate) fn expression(&mut self, depth: u8) -> ClassExpression {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.rng.u8(..24) {
                0 | 1 => Class(THING),
                2 if self.mix.negation => Class(NOTHING),
                3..6 if self.mix.nominals => ObjectOneOf(vec![self.individual()]),
                6..10 if self.mix.negation => ObjectComplementOf(Box::new(self.class())),
                _ => self.class(),
            };
        };
        let mix = self.mix;
        match self.rng.u8(..24) {
            0..3 => ObjectIntersectionOf(self.operands(depth)),
            3..5 if mix.negation => ObjectUnionOf(self.operands(depth)),
            5 if mix.negation => ObjectComplementOf(self.filler(depth)),
            6..9 if mix.negation || mix.inverses => ObjectAllValuesFrom {
                property: self.property(),
                filler: self.filler(depth),
            },
            9..13 if mix.counting => ObjectCardinality {
                bound: self.bound(),
                count: self.rng.choice([0, 1, 1, 1, 2, 2, 3]).unwrap(),
                property: self.property(),
                filler: self.rng.bool().then(|| self.filler(depth)),
            },
            13 if mix.nominals => ObjectOneOf(vec![self.individual(), self.individual()]),
            14 if mix.nominals => ObjectHasValue {
                property: self.property(),
                individual: self.individual(),
            },
            15 if mix.loops => ObjectHasSelf(self.property()),
            16..20 if mix.data => self.data_expression(),
            _ => ObjectSomeValuesFrom {
                property: self.property(),
                filler: self.filler(depth),
            },
        }
    }

    fn filler(&mut self, most: u8) -> Box<ClassExpression> {
        let depth = self.rng.u8(..=most);
        Box::new(self.expression(depth))
    }

    fn operands(&mut self, depth: u8) -> Vec<ClassExpression> {
        let count = self.rng.choice([2, 2, 3]).unwrap();
        (0..count).map(|_| *self.filler(depth)).collect()
    }

    fn data_expression(&mut self) -> ClassExpression {
        let property = self.data_property();
        match self.rng.u8(..5) {
            0 => DataSomeValuesFrom {
                property,
                filler: self.range(),
            },
            1 => DataAllValuesFrom {
                property,
                filler: self.range(),
            },
            2 => DataHasValue {
                property,
                literal: self.literal(),
            },
            _ => DataCardinality {
                bound: self.bound(),
                count: self.rng.u32(1..4),
                property,
                filler: self.rng.bool().then(|| self.range()),
            },
        }
    }

    fn axiom(&mut self) -> Option<Axiom> {
        Some(match self.rng.u8(..40) {
            0..10 => Axiom::SubClassOf {
                sub: self.class(),
                sup: self.expression(2),
            },
            10..14 => Axiom::SubClassOf {
                sub: *self.filler(2),
                sup: *self.filler(2),
            },
            14..18 => Axiom::EquivalentClasses(vec![self.class(), self.expression(2)]),
            18 => {
                // The triples that HermiT gets cannot say that a class is listed twice.
                let mut classes = self.operands(0);
                classes.sort_unstable();
                classes.dedup();
                (classes.len() > 1).then_some(Axiom::DisjointClasses(classes))?
            }
            19..28 => return self.property_axiom(),
            28..34 => return self.assertion(),
            _ if self.mix.data => self.data_axiom(),
            _ => return None,
        })
    }

    fn property_axiom(&mut self) -> Option<Axiom> {
        use Characteristic::*;
        let mix = self.mix;
        let property = self.property();
        let characteristic = match self.rng.u8(..19) {
            0..3 => return Some(self.inclusion(1)),
            3..5 if mix.chains => return Some(self.inclusion(2)),
            5 if mix.chains => return Some(self.inclusion(3)),
            6 => {
                let domain = *self.filler(1);
                return Some(Axiom::ObjectPropertyDomain { property, domain });
            }
            7 => {
                let range = *self.filler(1);
                return Some(Axiom::ObjectPropertyRange { property, range });
            }
            8 if mix.inverses => {
                return Some(Axiom::InverseObjectProperties([property, self.property()]));
            }
            9 if mix.loops => {
                return Some(Axiom::DisjointObjectProperties(vec![
                    property,
                    self.property(),
                ]));
            }
            10..13 if mix.counting => Functional,
            13 if mix.counting && mix.inverses => InverseFunctional,
            14 | 15 if mix.chains => Transitive,
            16 if mix.inverses => Symmetric,
            17 | 18 if mix.loops => self.rng.choice([Reflexive, Irreflexive, Asymmetric])?,
            _ => return None,
        };
        Some(Axiom::ObjectPropertyCharacteristic {
            property,
            characteristic,
        })
    }

    fn inclusion(&mut self, links: usize) -> Axiom {
        Axiom::SubObjectPropertyOf {
            chain: (0..links).map(|_| self.property()).collect(),
            sup: self.property(),
        }
    }

    fn assertion(&mut self) -> Option<Axiom> {
        let property = self.property();
        let source = self.individual();
        let target = self.individual();
        Some(match self.rng.u8(..14) {
            0..6 => Axiom::ClassAssertion {
                class: *self.filler(2),
                individual: source,
            },
            6..10 => Axiom::ObjectPropertyAssertion {
                property,
                source,
                target,
            },
            10 => Axiom::NegativeObjectPropertyAssertion {
                property,
                source,
                target,
            },
            11 if source != target => Axiom::SameIndividual(vec![source, target]),
            12 | 13 if source != target => Axiom::DifferentIndividuals(vec![source, target]),
            _ => return None,
        })
    }

    fn data_axiom(&mut self) -> Axiom {
        let property = self.data_property();
        let both = self.signature.data_properties.clone();
        match self.rng.u8(..10) {
            0 => Axiom::FunctionalDataProperty(property),
            1 => Axiom::DisjointDataProperties(both),
            2 => Axiom::SubDataPropertyOf {
                sub: property,
                sup: self.data_property(),
            },
            3 => Axiom::DataPropertyDomain {
                property,
                domain: self.class(),
            },
            4 => Axiom::DataPropertyRange {
                property,
                range: *self.range(),
            },
            5 | 6 => {
                let data_properties = both[..self.rng.usize(..=2)].to_vec();
                let has_object = data_properties.is_empty() || self.rng.u8(..4) == 0;
                Axiom::HasKey {
                    class: *self.filler(1),
                    object_properties: Vec::from_iter(has_object.then(|| self.property())),
                    data_properties,
                }
            }
            _ => Axiom::DataPropertyAssertion {
                property,
                source: self.individual(),
                target: self.literal(),
            },
        }
    }
}

/// In seconds. Nearly all ontologies take a millisecond.
const PATIENCE: u64 = 20;
