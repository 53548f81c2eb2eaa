//! Axioms and annotations: sections 9 and 10 of the structural specification. Rules are as the OWL
//! API writes them.

use hence_owl::{
    Annotation, Argument, Atom, Axiom, Characteristic, Kind, Predicate, Rule, Statement,
};

use super::operands::Operands;
use super::{Construct, Label};
use crate::error::Fault;
use crate::read::owl::document::Document;

impl Operands<'_> {
    /// Gives `document` an import, an annotation of the ontology, or an axiom.
    pub(super) fn state(&mut self, document: &mut Document, line: u64) -> Result<(), Fault> {
        if self.is_at(Construct::Import) {
            document.import(self.within(Construct::Import, Self::iri)?, line);
        } else if self.is_at(Construct::Annotation) {
            document.annotate_ontology(self.annotation()?, line);
        } else {
            let (statement, annotations) = self.construct("an axiom", |construct, operands| {
                let annotations = operands.annotations()?;
                let statement = operands.statement_of(construct)?;
                Ok(statement.map(|statement| (statement, annotations)))
            })?;
            document.state(&statement, &annotations, line);
        }
        Ok(())
    }

    fn annotations(&mut self) -> Result<Vec<Annotation>, Fault> {
        let mut annotations = Vec::new();
        while self.is_at(Construct::Annotation) {
            annotations.push(self.annotation()?);
        }
        Ok(annotations)
    }

    fn annotation(&mut self) -> Result<Annotation, Fault> {
        self.within(Construct::Annotation, |operands| {
            Ok(Annotation {
                annotations: operands.annotations()?,
                property: operands.annotation_property()?,
                value: operands.value()?,
            })
        })
    }

    fn statement_of(&mut self, construct: Construct) -> Result<Option<Statement>, Fault> {
        Ok(Some(match construct {
            Construct::Declaration => self.declaration()?,
            Construct::AnnotationAssertion => Statement::AnnotationAssertion {
                property: self.annotation_property()?,
                subject: self.resource()?,
                value: self.value()?,
            },
            Construct::SubAnnotationPropertyOf => Statement::SubAnnotationPropertyOf {
                sub: self.annotation_property()?,
                sup: self.annotation_property()?,
            },
            Construct::AnnotationPropertyDomain => Statement::AnnotationPropertyDomain {
                property: self.annotation_property()?,
                domain: self.iri()?,
            },
            Construct::AnnotationPropertyRange => Statement::AnnotationPropertyRange {
                property: self.annotation_property()?,
                range: self.iri()?,
            },
            Construct::DLSafeRule => Statement::Rule(Rule {
                body: self.within(Construct::Body, |atoms| atoms.any(Self::atom))?,
                head: self.within(Construct::Head, |atoms| atoms.any(Self::atom))?,
            }),
            _ => return Ok(self.axiom_of(construct)?.map(Statement::Axiom)),
        }))
    }

    fn declaration(&mut self) -> Result<Statement, Fault> {
        if let Some(Label::Entity(kind, _)) = self.label() {
            let entity = self.iri()?;
            return Ok(Statement::Declaration { kind, entity });
        }
        self.construct("an entity with its kind", |construct, operands| {
            let Some(kind) = construct.kind() else {
                return Ok(None);
            };
            let entity = operands.iri()?;
            Ok(Some(Statement::Declaration { kind, entity }))
        })
    }

    fn axiom_of(&mut self, construct: Construct) -> Result<Option<Axiom>, Fault> {
        use Axiom::*;
        if let Some(characteristic) = characteristic_of(construct) {
            return Ok(Some(ObjectPropertyCharacteristic {
                property: self.object_property()?,
                characteristic,
            }));
        }
        Ok(Some(match construct {
            Construct::SubClassOf => SubClassOf {
                sub: self.class()?,
                sup: self.class()?,
            },
            Construct::EquivalentClasses => EquivalentClasses(self.many(Self::class)?),
            Construct::DisjointClasses => DisjointClasses(self.many(Self::class)?),
            Construct::DisjointUnion => DisjointUnion {
                class: self.entity(Kind::Class)?,
                parts: self.many(Self::class)?,
            },
            Construct::SubObjectPropertyOf => SubObjectPropertyOf {
                chain: if self.is_at(Construct::ObjectPropertyChain) {
                    self.within(Construct::ObjectPropertyChain, |links| {
                        links.many(Self::object_property)
                    })?
                } else {
                    vec![self.object_property()?]
                },
                sup: self.object_property()?,
            },
            Construct::EquivalentObjectProperties => {
                EquivalentObjectProperties(self.many(Self::object_property)?)
            }
            Construct::DisjointObjectProperties => {
                DisjointObjectProperties(self.many(Self::object_property)?)
            }
            Construct::InverseObjectProperties => {
                InverseObjectProperties([self.object_property()?, self.object_property()?])
            }
            Construct::ObjectPropertyDomain => ObjectPropertyDomain {
                property: self.object_property()?,
                domain: self.class()?,
            },
            Construct::ObjectPropertyRange => ObjectPropertyRange {
                property: self.object_property()?,
                range: self.class()?,
            },
            Construct::SubDataPropertyOf => SubDataPropertyOf {
                sub: self.data_property()?,
                sup: self.data_property()?,
            },
            Construct::EquivalentDataProperties => {
                EquivalentDataProperties(self.many(Self::data_property)?)
            }
            Construct::DisjointDataProperties => {
                DisjointDataProperties(self.many(Self::data_property)?)
            }
            Construct::DataPropertyDomain => DataPropertyDomain {
                property: self.data_property()?,
                domain: self.class()?,
            },
            Construct::DataPropertyRange => DataPropertyRange {
                property: self.data_property()?,
                range: self.range()?,
            },
            Construct::FunctionalDataProperty => FunctionalDataProperty(self.data_property()?),
            Construct::DatatypeDefinition => DatatypeDefinition {
                datatype: self.entity(Kind::Datatype)?,
                range: self.range()?,
            },
            Construct::HasKey => self.key()?,
            Construct::SameIndividual => SameIndividual(self.many(Self::individual)?),
            Construct::DifferentIndividuals => DifferentIndividuals(self.many(Self::individual)?),
            Construct::ClassAssertion => ClassAssertion {
                class: self.class()?,
                individual: self.individual()?,
            },
            Construct::ObjectPropertyAssertion => ObjectPropertyAssertion {
                property: self.object_property()?,
                source: self.individual()?,
                target: self.individual()?,
            },
            Construct::NegativeObjectPropertyAssertion => NegativeObjectPropertyAssertion {
                property: self.object_property()?,
                source: self.individual()?,
                target: self.individual()?,
            },
            Construct::DataPropertyAssertion => DataPropertyAssertion {
                property: self.data_property()?,
                source: self.individual()?,
                target: self.literal()?,
            },
            Construct::NegativeDataPropertyAssertion => NegativeDataPropertyAssertion {
                property: self.data_property()?,
                source: self.individual()?,
                target: self.literal()?,
            },
            _ => return Ok(None),
        }))
    }

    /// The functional syntax has a list for each kind of property. In OWL/XML each tells its kind.
    fn key(&mut self) -> Result<Axiom, Fault> {
        let class = self.class()?;
        let mut object_properties = Vec::new();
        let mut data_properties = Vec::new();
        if let Some(Label::Construct(Construct::List) | Label::Name(_)) = self.label() {
            object_properties =
                self.within(Construct::List, |list| list.any(Self::object_property))?;
            data_properties = self.within(Construct::List, |list| list.any(Self::data_property))?;
        } else {
            while let Some(label) = self.label() {
                match label {
                    Label::Entity(Kind::DataProperty, _) => {
                        data_properties.push(self.data_property()?)
                    }
                    _ => object_properties.push(self.object_property()?),
                }
            }
        }
        Ok(Axiom::HasKey {
            class,
            object_properties,
            data_properties,
        })
    }

    fn atom(&mut self) -> Result<Atom, Fault> {
        self.construct("an atom", |construct, operands| {
            let predicate = match construct {
                Construct::ClassAtom => Predicate::Class(operands.class()?),
                Construct::DataRangeAtom => Predicate::DataRange(operands.range()?),
                Construct::ObjectPropertyAtom => {
                    Predicate::ObjectProperty(operands.object_property()?)
                }
                Construct::DataPropertyAtom => Predicate::DataProperty(operands.data_property()?),
                Construct::BuiltInAtom => Predicate::BuiltIn(operands.iri()?),
                Construct::SameIndividualAtom => Predicate::SameIndividual,
                Construct::DifferentIndividualsAtom => Predicate::DifferentIndividuals,
                _ => return Ok(None),
            };
            let arguments = match predicate.arity() {
                Some(arity) => (0..arity).map(|_| operands.argument()).collect(),
                None => operands.any(Self::argument),
            }?;
            Ok(Some(Atom {
                predicate,
                arguments,
            }))
        })
    }

    fn argument(&mut self) -> Result<Argument, Fault> {
        if self.is_at(Construct::Variable) {
            self.within(Construct::Variable, Self::iri)
                .map(Argument::Variable)
        } else {
            self.value().map(Argument::Constant)
        }
    }
}

fn characteristic_of(construct: Construct) -> Option<Characteristic> {
    match construct {
        Construct::FunctionalObjectProperty => Some(Characteristic::Functional),
        Construct::InverseFunctionalObjectProperty => Some(Characteristic::InverseFunctional),
        Construct::ReflexiveObjectProperty => Some(Characteristic::Reflexive),
        Construct::IrreflexiveObjectProperty => Some(Characteristic::Irreflexive),
        Construct::SymmetricObjectProperty => Some(Characteristic::Symmetric),
        Construct::AsymmetricObjectProperty => Some(Characteristic::Asymmetric),
        Construct::TransitiveObjectProperty => Some(Characteristic::Transitive),
        _ => None,
    }
}
