//! From OWL's expressions to concepts and roles.

use hence_owl::{Bound, ClassExpression, DataRange, ObjectProperty};
use hence_terms::vocabulary::{NOTHING, OWL, THING};
use hence_terms::{Dictionary, Id, text};

use super::Knowledge;
use crate::Error;
use crate::concept::{Concept, Individual};
use crate::role::{Role, Sort};

/// Translates expressions, and adds the names that are new.
pub(crate) struct Translator<'a> {
    pub(crate) knowledge: &'a mut Knowledge,
    pub(crate) dictionary: &'a Dictionary,
}

impl Translator<'_> {
    /// The local name, if the term is one of OWL's own.
    fn owl_name(&self, name: Id) -> Option<&str> {
        text::iri(self.dictionary.text(name))?.strip_prefix(OWL)
    }

    pub(crate) fn class(&mut self, name: Id) -> Concept {
        let knowledge = &mut *self.knowledge;
        match name {
            THING => Concept::TOP,
            NOTHING => Concept::BOTTOM,
            _ => *knowledge
                .class_names
                .entry(name)
                .or_insert_with(|| knowledge.concepts.new_atom()),
        }
    }

    pub(crate) fn individual(&mut self, name: Id) -> Individual {
        if let Some(&individual) = self.knowledge.individual_names.get(&name) {
            return individual;
        }
        let individual = self.knowledge.add_individual(name.is_iri().then_some(name));
        self.knowledge.individual_names.insert(name, individual);
        individual
    }

    pub(crate) fn nominal(&mut self, name: Id) -> Concept {
        let individual = self.individual(name);
        self.knowledge.nominal(individual)
    }

    pub(crate) fn object_role(&mut self, property: ObjectProperty) -> Role {
        let role = self.knowledge.role(property.name, Sort::Object);
        let role = role.unwrap_or_else(|| {
            let role = match self.owl_name(property.name) {
                Some("topObjectProperty") => Role::TOP,
                Some("bottomObjectProperty") => Role::BOTTOM,
                _ => self.knowledge.roles.add(Sort::Object),
            };
            self.knowledge.object_roles.insert(property.name, role);
            role
        });
        if property.is_inverse {
            role.inverse()
        } else {
            role
        }
    }

    pub(crate) fn object_roles(&mut self, properties: &[ObjectProperty]) -> Vec<Role> {
        let properties = properties.iter();
        properties.map(|&each| self.object_role(each)).collect()
    }

    pub(crate) fn data_roles(&mut self, properties: &[Id]) -> Result<Vec<Role>, Error> {
        let properties = properties.iter();
        properties.map(|&each| self.data_role(each)).collect()
    }

    /// The role of a property that is counted, or that may have no loop.
    pub(crate) fn simple_role(&mut self, property: ObjectProperty) -> Result<Role, Error> {
        let role = self.object_role(property);
        if self.knowledge.roles.is_simple(role) {
            return Ok(role);
        }
        Err(Error::Unsupported(format!(
            "{} is transitive or follows from a chain, so OWL 2 DL can neither count it, nor \
             keep it from loops or other properties",
            self.dictionary.text(property.name)
        )))
    }

    pub(crate) fn is_top_data_property(&self, name: Id) -> bool {
        self.owl_name(name) == Some("topDataProperty")
    }

    pub(crate) fn data_role(&mut self, name: Id) -> Result<Role, Error> {
        if let Some(role) = self.knowledge.role(name, Sort::Data) {
            return Ok(role);
        }
        if self.is_top_data_property(name) {
            return Err(Error::Unsupported(format!(
                "OWL 2 DL allows {} only as a superproperty",
                self.dictionary.text(name)
            )));
        }
        let role = match self.owl_name(name) {
            Some("bottomDataProperty") => Role::BOTTOM_DATA,
            _ => self.knowledge.roles.add(Sort::Data),
        };
        self.knowledge.data_roles.insert(name, role);
        Ok(role)
    }

    pub(crate) fn range(&mut self, range: &DataRange) -> Result<Concept, Error> {
        let Knowledge {
            ranges, concepts, ..
        } = self.knowledge;
        ranges.of_range(range, concepts, self.dictionary)
    }

    pub(crate) fn has_value(&mut self, property: ObjectProperty, individual: Id) -> Concept {
        let role = self.object_role(property);
        let nominal = self.nominal(individual);
        self.knowledge.concepts.some(role, nominal)
    }

    pub(crate) fn has_literal(&mut self, property: Id, literal: Id) -> Result<Concept, Error> {
        let role = self.data_role(property)?;
        let Knowledge {
            ranges, concepts, ..
        } = self.knowledge;
        let value = ranges.of_literal(literal, concepts, self.dictionary)?;
        Ok(concepts.some(role, value))
    }

    pub(crate) fn concepts(&mut self, classes: &[ClassExpression]) -> Result<Vec<Concept>, Error> {
        classes.iter().map(|class| self.concept(class)).collect()
    }

    pub(crate) fn concept(&mut self, class: &ClassExpression) -> Result<Concept, Error> {
        use ClassExpression::*;
        Ok(match class {
            Class(name) => self.class(*name),
            ObjectIntersectionOf(operands) => {
                let operands = self.concepts(operands)?;
                self.knowledge.concepts.and(operands)
            }
            ObjectUnionOf(operands) => {
                let operands = self.concepts(operands)?;
                self.knowledge.concepts.or(operands)
            }
            ObjectComplementOf(operand) => !self.concept(operand)?,
            ObjectOneOf(names) => {
                let nominals: Vec<_> = names.iter().map(|&name| self.nominal(name)).collect();
                self.knowledge.concepts.or(nominals)
            }
            ObjectSomeValuesFrom { property, filler } => {
                let role = self.object_role(*property);
                let filler = self.concept(filler)?;
                self.knowledge.concepts.some(role, filler)
            }
            ObjectAllValuesFrom { property, filler } => {
                let role = self.object_role(*property);
                let filler = self.concept(filler)?;
                self.knowledge.concepts.all(role, filler)
            }
            ObjectHasValue {
                property,
                individual,
            } => self.has_value(*property, *individual),
            ObjectHasSelf(property) => {
                let role = self.simple_role(*property)?;
                self.knowledge.concepts.has_self(role)
            }
            ObjectCardinality {
                bound,
                count,
                property,
                filler,
            } => {
                let role = match (bound, count) {
                    (_, 0) | (Bound::Min, 1) => self.object_role(*property),
                    _ => self.simple_role(*property)?,
                };
                let filler = filler.as_ref().map(|filler| self.concept(filler));
                self.cardinality(*bound, *count, role, filler.transpose()?)?
            }
            DataSomeValuesFrom { property, filler } => {
                let role = self.data_role(*property)?;
                let filler = self.range(filler)?;
                self.knowledge.concepts.some(role, filler)
            }
            DataAllValuesFrom { property, filler } => {
                let role = self.data_role(*property)?;
                let filler = self.range(filler)?;
                self.knowledge.concepts.all(role, filler)
            }
            DataHasValue { property, literal } => self.has_literal(*property, *literal)?,
            DataCardinality {
                bound,
                count,
                property,
                filler,
            } => {
                let role = self.data_role(*property)?;
                let filler = filler.as_ref().map(|filler| self.range(filler));
                self.cardinality(*bound, *count, role, filler.transpose()?)?
            }
        })
    }

    fn cardinality(
        &mut self,
        bound: Bound,
        count: u32,
        role: Role,
        filler: Option<Concept>,
    ) -> Result<Concept, Error> {
        let concepts = &mut self.knowledge.concepts;
        let filler = filler.unwrap_or(Concept::TOP);
        let Some(more) = count.checked_add(1) else {
            let cause = format!("the cardinality {count} is too large");
            return Err(Error::Unsupported(cause));
        };
        Ok(match bound {
            Bound::Min => concepts.at_least(count, role, filler),
            Bound::Max => !concepts.at_least(more, role, filler),
            Bound::Exact => {
                let at_least = concepts.at_least(count, role, filler);
                let at_most = !concepts.at_least(more, role, filler);
                concepts.and([at_least, at_most])
            }
        })
    }
}
