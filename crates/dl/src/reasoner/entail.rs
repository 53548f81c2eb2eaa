//! Entailment: an axiom is entailed if none of its counterexamples is satisfiable.

use hence_owl::{Axiom, Characteristic, DataRange};
use hence_terms::{Dictionary, Id};

use super::Reasoner;
use crate::Error;
use crate::concept::Concept;
use crate::data::Values;
use crate::knowledge::Translator;
use crate::role::Role;

impl Reasoner {
    /// Whether `axiom` holds in each model. A blank node in it is the ontology's own individual.
    pub fn entails(&mut self, axiom: &Axiom, dictionary: &Dictionary) -> Result<bool, Error> {
        if !self.is_consistent()? {
            return Ok(true);
        }
        if let Axiom::HasKey { .. } = axiom {
            return self.entails_key(axiom, dictionary);
        }
        for counterexample in counterexamples(&mut self.translator(dictionary), axiom)? {
            if self.can_hold(counterexample)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn subsumes(&mut self, sup: Concept, sub: Concept) -> Result<bool, Error> {
        let counterexample = self.knowledge.concepts.and([sub, !sup]);
        Ok(!self.can_hold(counterexample)?)
    }

    /// A key follows from one of the ontology for a wider class, with fewer or wider properties.
    /// Other ways to one are not decided.
    fn entails_key(&mut self, key: &Axiom, dictionary: &Dictionary) -> Result<bool, Error> {
        for stated in self.keys.clone() {
            if self.is_weaker_key(key, &stated, dictionary)? {
                return Ok(true);
            }
        }
        let cause = "whether a key follows is decided only where a key of the ontology implies it";
        Err(Error::Unsupported(cause.to_owned()))
    }

    fn is_weaker_key(
        &mut self,
        key: &Axiom,
        stated: &Axiom,
        dictionary: &Dictionary,
    ) -> Result<bool, Error> {
        let [
            Axiom::HasKey {
                class,
                object_properties,
                data_properties,
            },
            Axiom::HasKey {
                class: wider_class,
                object_properties: wider_objects,
                data_properties: wider_data,
            },
        ] = [key, stated]
        else {
            return Ok(false);
        };
        // One axiom of each list has to follow.
        let mut conditions = vec![vec![Axiom::SubClassOf {
            sub: class.clone(),
            sup: wider_class.clone(),
        }]];
        for &sup in wider_objects {
            let below = |&sub| Axiom::SubObjectPropertyOf {
                chain: vec![sub],
                sup,
            };
            conditions.push(object_properties.iter().map(below).collect());
        }
        for &sup in wider_data {
            let below = |&sub| Axiom::SubDataPropertyOf { sub, sup };
            conditions.push(data_properties.iter().map(below).collect());
        }
        for alternatives in conditions {
            let mut holds = false;
            for axiom in &alternatives {
                holds = holds || self.entails(axiom, dictionary)?;
            }
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Each item with each that comes after it.
fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = [T; 2]> {
    let places = items.iter().enumerate();
    places.flat_map(|(at, &first)| items[at + 1..].iter().map(move |&second| [first, second]))
}

/// Each item with the next, and the last with the first.
fn ring<T: Copy>(items: &[T]) -> impl Iterator<Item = [T; 2]> {
    let nexts = items.iter().cycle().skip(1);
    items.iter().zip(nexts).map(|(&item, &next)| [item, next])
}

/// The concepts of which one has a member in each model that breaks `axiom`.
fn counterexamples(names: &mut Translator<'_>, axiom: &Axiom) -> Result<Vec<Concept>, Error> {
    let mut found = Counterexamples {
        names,
        concepts: Vec::new(),
    };
    found.add_class_axiom(axiom)?;
    found.add_object_property_axiom(axiom)?;
    found.add_data_axiom(axiom)?;
    found.add_assertion(axiom)?;
    Ok(found.concepts)
}

struct Counterexamples<'a, 'b> {
    names: &'a mut Translator<'b>,
    concepts: Vec<Concept>,
}

impl Counterexamples<'_, '_> {
    fn add(&mut self, conjuncts: [Concept; 2]) {
        self.concepts
            .push(self.names.knowledge.concepts.and(conjuncts));
    }

    fn some(&mut self, role: Role, filler: Concept) -> Concept {
        self.names.knowledge.concepts.some(role, filler)
    }

    fn atom(&mut self) -> Concept {
        self.names.knowledge.concepts.new_atom()
    }

    /// The nominal of an individual that nothing is said about.
    fn somebody(&mut self) -> Concept {
        let knowledge = &mut *self.names.knowledge;
        let individual = match knowledge.somebody {
            Some(individual) => individual,
            None => knowledge.add_individual(None),
        };
        knowledge.somebody = Some(individual);
        knowledge.nominal(individual)
    }

    fn add_class_axiom(&mut self, axiom: &Axiom) -> Result<(), Error> {
        match axiom {
            Axiom::SubClassOf { sub, sup } => {
                let conjuncts = [self.names.concept(sub)?, !self.names.concept(sup)?];
                self.add(conjuncts);
            }
            Axiom::EquivalentClasses(classes) => {
                for [sub, sup] in ring(&self.names.concepts(classes)?) {
                    self.add([sub, !sup]);
                }
            }
            Axiom::DisjointClasses(classes) => {
                for pair in pairs(&self.names.concepts(classes)?) {
                    self.add(pair);
                }
            }
            Axiom::DisjointUnion { class, parts } => {
                let class = self.names.class(*class);
                let parts = self.names.concepts(parts)?;
                for pair in pairs(&parts) {
                    self.add(pair);
                }
                let union = self.names.knowledge.concepts.or(parts);
                self.add([class, !union]);
                self.add([union, !class]);
            }
            _ => {}
        }
        Ok(())
    }

    fn add_inclusion(&mut self, chain: &[Role], sup: Role) {
        let atom = self.atom();
        let backwards = chain.iter().rev();
        let path = backwards.fold(atom, |rest, &link| self.some(link, rest));
        let shortcut = self.some(sup, atom);
        self.add([path, !shortcut]);
    }

    fn add_domain(&mut self, role: Role, domain: Concept) {
        let has_edge = self.some(role, Concept::TOP);
        self.add([has_edge, !domain]);
    }

    fn add_functional(&mut self, role: Role) {
        let atom = self.atom();
        let conjuncts = [self.some(role, atom), self.some(role, !atom)];
        self.add(conjuncts);
    }

    fn add_disjoint(&mut self, roles: [Role; 2]) {
        let somebody = self.somebody();
        let conjuncts = roles.map(|role| self.some(role, somebody));
        self.add(conjuncts);
    }

    fn add_object_property_axiom(&mut self, axiom: &Axiom) -> Result<(), Error> {
        let roles = self
            .names
            .object_roles(&Vec::from_iter(axiom.object_properties()));
        match (axiom, &roles[..]) {
            (Axiom::SubObjectPropertyOf { .. }, [chain @ .., sup]) => {
                self.add_inclusion(chain, *sup)
            }
            (Axiom::EquivalentObjectProperties(_), _) => {
                for [sub, sup] in ring(&roles) {
                    self.add_inclusion(&[sub], sup);
                }
            }
            (Axiom::InverseObjectProperties(_), &[first, second]) => {
                self.add_inclusion(&[first], second.inverse());
                self.add_inclusion(&[second], first.inverse());
            }
            (Axiom::DisjointObjectProperties(_), _) => {
                for pair in pairs(&roles) {
                    self.add_disjoint(pair);
                }
            }
            (Axiom::ObjectPropertyDomain { domain, .. }, &[role]) => {
                let domain = self.names.concept(domain)?;
                self.add_domain(role, domain);
            }
            (Axiom::ObjectPropertyRange { range, .. }, &[role]) => {
                let range = self.names.concept(range)?;
                self.add_domain(role.inverse(), range);
            }
            (Axiom::ObjectPropertyCharacteristic { characteristic, .. }, &[role]) => {
                self.add_characteristic(role, *characteristic);
            }
            _ => {}
        }
        Ok(())
    }

    fn add_characteristic(&mut self, role: Role, characteristic: Characteristic) {
        match characteristic {
            Characteristic::Functional => self.add_functional(role),
            Characteristic::InverseFunctional => self.add_functional(role.inverse()),
            Characteristic::Reflexive => self.add_inclusion(&[], role),
            Characteristic::Symmetric => self.add_inclusion(&[role], role.inverse()),
            Characteristic::Transitive => self.add_inclusion(&[role, role], role),
            Characteristic::Asymmetric => self.add_disjoint([role, role.inverse()]),
            Characteristic::Irreflexive => {
                let somebody = self.somebody();
                let has_loop = self.some(role, somebody);
                self.add([somebody, has_loop]);
            }
        }
    }

    fn add_data_axiom(&mut self, axiom: &Axiom) -> Result<(), Error> {
        match axiom {
            Axiom::SubDataPropertyOf { sub, sup } if !self.names.is_top_data_property(*sup) => {
                let roles = self.names.data_roles(&[*sub, *sup])?;
                self.add_inclusion(&roles[..1], roles[1]);
            }
            Axiom::EquivalentDataProperties(properties) => {
                for [sub, sup] in ring(&self.names.data_roles(properties)?) {
                    self.add_inclusion(&[sub], sup);
                }
            }
            Axiom::DisjointDataProperties(properties) => {
                for pair in pairs(&self.names.data_roles(properties)?) {
                    let both = self.names.knowledge.add_common_subrole(pair);
                    self.add_domain(both, Concept::BOTTOM);
                }
            }
            Axiom::DataPropertyDomain { property, domain } => {
                let role = self.names.data_role(*property)?;
                let domain = self.names.concept(domain)?;
                self.add_domain(role, domain);
            }
            Axiom::DataPropertyRange { property, range } => {
                let role = self.names.data_role(*property)?;
                let range = self.names.range(range)?;
                let outside = self.some(role, !range);
                self.concepts.push(outside);
            }
            Axiom::FunctionalDataProperty(property) => {
                let role = self.names.data_role(*property)?;
                self.add_functional(role);
            }
            Axiom::DatatypeDefinition { datatype, range } => {
                let definitions = &self.names.knowledge.ranges.definitions;
                let values = |range| Values::of(range, definitions, self.names.dictionary);
                let named = DataRange::Datatype(*datatype);
                for [one, other] in ring(&[&values(&named)?, &values(range)?]) {
                    if !one.intersection(&other.complement())?.is_empty() {
                        self.concepts.push(Concept::TOP);
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn nominals(&mut self, names: &[Id]) -> Vec<Concept> {
        names.iter().map(|&name| self.names.nominal(name)).collect()
    }

    fn add_assertion(&mut self, axiom: &Axiom) -> Result<(), Error> {
        let (individual, claim) = match *axiom {
            Axiom::SameIndividual(ref names) => {
                for pair in self.nominals(names).windows(2) {
                    self.add([pair[0], !pair[1]]);
                }
                return Ok(());
            }
            Axiom::DifferentIndividuals(ref names) => {
                for pair in pairs(&self.nominals(names)) {
                    self.add(pair);
                }
                return Ok(());
            }
            Axiom::ClassAssertion {
                ref class,
                individual,
            } => (individual, self.names.concept(class)?),
            Axiom::ObjectPropertyAssertion {
                property,
                source,
                target,
            } => (source, self.names.has_value(property, target)),
            Axiom::NegativeObjectPropertyAssertion {
                property,
                source,
                target,
            } => (source, !self.names.has_value(property, target)),
            Axiom::DataPropertyAssertion {
                property,
                source,
                target,
            } => (source, self.names.has_literal(property, target)?),
            Axiom::NegativeDataPropertyAssertion {
                property,
                source,
                target,
            } => (source, !self.names.has_literal(property, target)?),
            _ => return Ok(()),
        };
        let nominal = self.names.nominal(individual);
        self.add([nominal, !claim]);
        Ok(())
    }
}
