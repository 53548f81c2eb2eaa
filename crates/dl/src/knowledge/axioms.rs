//! From an ontology's axioms to inclusions between concepts, and to assertions.

use hence_owl::{Axiom, Characteristic, ObjectProperty, Signature};
use hence_terms::{Dictionary, Id};

use super::absorb::Absorber;
use super::definitions::{Equivalence, Inclusion, Terminology};
use super::{Assertion, Key, Knowledge, Translator};
use crate::Error;
use crate::concept::Concept;
use crate::role::Role;

/// Up to so many disjoint classes, each pair gets a rule.
const FEW_DISJOINT: usize = 8;

impl Knowledge {
    pub(crate) fn new(
        axioms: &[&Axiom],
        signature: &Signature,
        dictionary: &Dictionary,
    ) -> Result<Self, Error> {
        let mut knowledge = Self::default();
        let mut loader = Loader {
            names: Translator {
                knowledge: &mut knowledge,
                dictionary,
            },
            terminology: Terminology::default(),
        };
        loader.declare(signature)?;
        for axiom in axioms {
            loader.load_role_axiom(axiom)?;
        }
        loader.close_roles()?;
        for axiom in axioms {
            loader.load(axiom)?;
        }
        // Only now are all individuals known.
        for axiom in axioms {
            loader.load_key(axiom)?;
        }
        let terminology = loader.terminology;
        terminology.absorb(&mut Absorber::new(&mut knowledge));
        knowledge.prepare(Concept::TOP);
        knowledge.rules.close(&knowledge.roles);
        Ok(knowledge)
    }
}

struct Loader<'a> {
    names: Translator<'a>,
    terminology: Terminology,
}

impl Loader<'_> {
    fn declare(&mut self, signature: &Signature) -> Result<(), Error> {
        for &name in &signature.classes {
            let class = self.names.class(name);
            self.names.knowledge.classes.push(class);
        }
        for &name in &signature.individuals {
            self.names.individual(name);
        }
        for &name in &signature.object_properties {
            self.names.object_role(ObjectProperty::named(name));
        }
        self.names.data_roles(&signature.data_properties)?;
        Ok(())
    }

    fn equate_roles(&mut self, roles: &[Role]) {
        for pair in roles.windows(2) {
            self.names.knowledge.roles.include(pair[0], pair[1]);
            self.names.knowledge.roles.include(pair[1], pair[0]);
        }
    }

    fn separate_roles(&mut self, roles: &[Role]) {
        for (index, &role) in roles.iter().enumerate() {
            for &other in &roles[..index] {
                self.names.knowledge.roles.separate(role, other);
            }
        }
    }

    /// Loads what has to be known before any concept is made.
    fn load_role_axiom(&mut self, axiom: &Axiom) -> Result<(), Error> {
        match axiom {
            Axiom::SubObjectPropertyOf { chain, sup } => {
                let links = self.names.object_roles(chain);
                let sup = self.names.object_role(*sup);
                match links[..] {
                    [] => {}
                    [sub] => self.names.knowledge.roles.include(sub, sup),
                    _ => self.names.knowledge.roles.include_chain(links, sup),
                }
            }
            Axiom::EquivalentObjectProperties(properties) => {
                let roles = self.names.object_roles(properties);
                self.equate_roles(&roles);
            }
            Axiom::InverseObjectProperties([first, second]) => {
                let roles = self.names.object_roles(&[*first, second.inverse()]);
                self.equate_roles(&roles);
            }
            Axiom::DisjointObjectProperties(properties) => {
                let roles = self.names.object_roles(properties);
                self.separate_roles(&roles);
            }
            Axiom::ObjectPropertyCharacteristic {
                property,
                characteristic,
            } => {
                let role = self.names.object_role(*property);
                let roles = &mut self.names.knowledge.roles;
                match characteristic {
                    Characteristic::Symmetric => roles.include(role, role.inverse()),
                    Characteristic::Asymmetric => roles.separate(role, role.inverse()),
                    Characteristic::Transitive => roles.include_chain(vec![role, role], role),
                    _ => {}
                }
            }
            Axiom::SubDataPropertyOf { sub, sup } if !self.names.is_top_data_property(*sup) => {
                let roles = self.names.data_roles(&[*sub, *sup])?;
                self.names.knowledge.roles.include(roles[0], roles[1]);
            }
            Axiom::EquivalentDataProperties(properties) => {
                let roles = self.names.data_roles(properties)?;
                self.equate_roles(&roles);
            }
            Axiom::DisjointDataProperties(properties) => {
                let roles = self.names.data_roles(properties)?;
                self.separate_roles(&roles);
            }
            Axiom::DatatypeDefinition { datatype, range } => {
                let definitions = &mut self.names.knowledge.ranges.definitions;
                definitions.insert(*datatype, range.clone());
            }
            _ => {}
        }
        Ok(())
    }

    fn close_roles(&mut self) -> Result<(), Error> {
        self.names.knowledge.roles.close();
        if !self.names.knowledge.roles.is_regular() {
            let cause = "the property chains depend on each other in a cycle";
            return Err(Error::Unsupported(cause.to_owned()));
        }
        self.set_domain(Role::BOTTOM, Concept::BOTTOM);
        self.set_domain(Role::BOTTOM_DATA, Concept::BOTTOM);
        Ok(())
    }

    fn include(&mut self, sub: Concept, sup: Concept) {
        self.terminology.inclusions.push(Inclusion { sub, sup });
    }

    fn set_domain(&mut self, role: Role, domain: Concept) {
        let has_edge = self.names.knowledge.concepts.some(role, Concept::TOP);
        self.include(has_edge, domain);
    }

    fn set_functional(&mut self, role: Role) {
        let concepts = &mut self.names.knowledge.concepts;
        let at_most_one = !concepts.at_least(2, role, Concept::TOP);
        self.set_domain(role, at_most_one);
    }

    fn assert(&mut self, individual: Id, concept: Concept) {
        let nominal = self.names.nominal(individual);
        self.names.knowledge.rules.imply(nominal, concept);
    }

    fn separate(&mut self, classes: &[Concept]) {
        if classes.len() <= FEW_DISJOINT {
            for (index, &class) in classes.iter().enumerate() {
                for &other in &classes[..index] {
                    self.include(class, !other);
                    self.include(other, !class);
                }
            }
            return;
        }
        // A tree of new atoms takes a linear number of rules.
        let mut groups = Vec::new();
        for members in classes.chunks(FEW_DISJOINT / 2) {
            self.separate(members);
            let group = self.names.knowledge.concepts.new_atom();
            for &member in members {
                self.include(member, group);
            }
            groups.push(group);
        }
        self.separate(&groups);
    }

    fn load(&mut self, axiom: &Axiom) -> Result<(), Error> {
        match axiom {
            Axiom::SubClassOf { sub, sup } => {
                let sub = self.names.concept(sub)?;
                let sup = self.names.concept(sup)?;
                self.include(sub, sup);
            }
            Axiom::EquivalentClasses(classes) => {
                let mut concepts = self.names.concepts(classes)?;
                // The named classes come first.
                concepts.sort_by_key(|&each| !self.names.knowledge.is_trigger(each));
                for &right in concepts.iter().skip(1) {
                    let left = concepts[0];
                    let equivalence = Equivalence { left, right };
                    self.terminology.equivalences.push(equivalence);
                }
            }
            Axiom::DisjointClasses(classes) => {
                let concepts = self.names.concepts(classes)?;
                self.separate(&concepts);
            }
            Axiom::DisjointUnion { class, parts } => {
                let left = self.names.class(*class);
                let parts = self.names.concepts(parts)?;
                self.separate(&parts);
                let right = self.names.knowledge.concepts.or(parts);
                let equivalence = Equivalence { left, right };
                self.terminology.equivalences.push(equivalence);
            }
            Axiom::DisjointObjectProperties(properties) => {
                for &property in properties {
                    self.names.simple_role(property)?;
                }
            }
            Axiom::ObjectPropertyDomain { property, domain } => {
                let role = self.names.object_role(*property);
                let domain = self.names.concept(domain)?;
                self.set_domain(role, domain);
            }
            Axiom::ObjectPropertyRange { property, range } => {
                let role = self.names.object_role(*property);
                let range = self.names.concept(range)?;
                self.set_domain(role.inverse(), range);
            }
            Axiom::ObjectPropertyCharacteristic {
                property,
                characteristic,
            } => self.load_characteristic(*property, *characteristic)?,
            Axiom::DataPropertyDomain { property, domain } => {
                let role = self.names.data_role(*property)?;
                let domain = self.names.concept(domain)?;
                self.set_domain(role, domain);
            }
            Axiom::DataPropertyRange { property, range } => {
                let role = self.names.data_role(*property)?;
                let range = self.names.range(range)?;
                self.names.knowledge.rules.add_domain(role.inverse(), range);
            }
            Axiom::FunctionalDataProperty(property) => {
                let role = self.names.data_role(*property)?;
                self.set_functional(role);
            }
            Axiom::HasKey { class, .. } => {
                self.names.concept(class)?;
            }
            _ => self.load_assertion(axiom)?,
        }
        Ok(())
    }

    fn load_characteristic(
        &mut self,
        property: ObjectProperty,
        characteristic: Characteristic,
    ) -> Result<(), Error> {
        let role = match characteristic {
            Characteristic::Symmetric | Characteristic::Transitive => return Ok(()),
            Characteristic::Reflexive => self.names.object_role(property),
            _ => self.names.simple_role(property)?,
        };
        match characteristic {
            Characteristic::Functional => self.set_functional(role),
            Characteristic::InverseFunctional => self.set_functional(role.inverse()),
            Characteristic::Reflexive => {
                let has_self = self.names.knowledge.concepts.has_self(role);
                self.names.knowledge.rules.imply(Concept::TOP, has_self);
            }
            Characteristic::Irreflexive => {
                let has_self = self.names.knowledge.concepts.has_self(role);
                self.include(has_self, Concept::BOTTOM);
            }
            _ => {}
        }
        Ok(())
    }

    fn load_assertion(&mut self, axiom: &Axiom) -> Result<(), Error> {
        match *axiom {
            Axiom::SameIndividual(ref names) => {
                for &name in names {
                    let first = self.names.nominal(names[0]);
                    self.assert(name, first);
                }
            }
            Axiom::DifferentIndividuals(ref names) => {
                let individuals = names.iter().map(|&name| self.names.individual(name));
                let individuals = individuals.collect();
                self.names.knowledge.different.push(individuals);
            }
            Axiom::ClassAssertion {
                ref class,
                individual,
            } => {
                let concept = self.names.concept(class)?;
                self.assert(individual, concept);
            }
            Axiom::ObjectPropertyAssertion {
                property,
                source,
                target,
            } => {
                let assertion = Assertion {
                    source: self.names.individual(source),
                    role: self.names.object_role(property),
                    target: self.names.individual(target),
                };
                self.names.knowledge.assertions.push(assertion);
            }
            Axiom::NegativeObjectPropertyAssertion {
                property,
                source,
                target,
            } => {
                let has_value = self.names.has_value(property, target);
                self.assert(source, !has_value);
            }
            Axiom::DataPropertyAssertion {
                property,
                source,
                target,
            } => {
                let has_value = self.names.has_literal(property, target)?;
                self.assert(source, has_value);
            }
            Axiom::NegativeDataPropertyAssertion {
                property,
                source,
                target,
            } => {
                let has_value = self.names.has_literal(property, target)?;
                self.assert(source, !has_value);
            }
            _ => {}
        }
        Ok(())
    }

    fn load_key(&mut self, axiom: &Axiom) -> Result<(), Error> {
        let Axiom::HasKey {
            class,
            object_properties,
            data_properties,
        } = axiom
        else {
            return Ok(());
        };
        let members = self.names.concept(class)?;
        let class = self.names.knowledge.concepts.new_atom();
        self.include(members, class);
        let roles = self.names.object_roles(object_properties).into_iter();
        let key = Key {
            class,
            object_values: roles.map(|role| self.announce_values(role)).collect(),
            data_roles: self.names.data_roles(data_properties)?,
        };
        self.names.knowledge.keys.push(key);
        Ok(())
    }

    /// Has each named individual send an atom of its own to all that have it as a value of `role`.
    fn announce_values(&mut self, role: Role) -> Vec<Concept> {
        let Knowledge {
            individuals,
            concepts,
            rules,
            ..
        } = self.names.knowledge;
        let mut atoms = Vec::new();
        for member in individuals.iter().filter(|member| member.name.is_some()) {
            let atom = concepts.new_atom();
            rules.imply(member.nominal, concepts.all(role.inverse(), atom));
            atoms.push(atom);
        }
        atoms
    }
}
