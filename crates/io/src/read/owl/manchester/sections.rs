//! What the sections of a frame say, and those that stand alone (section 2.5 of the note).

use hence_owl::{
    Annotation, Axiom, Characteristic, ClassExpression, Kind, ObjectProperty, Statement,
};
use hence_terms::Id;

use super::grammar::{Parser, is_one_of};
use super::names::Names;
use crate::error::Fault;
use crate::read::owl::document::Document;
use crate::read::owl::tokens::Token;

const CHARACTERISTICS: [(&str, Characteristic); 7] = [
    ("Functional", Characteristic::Functional),
    ("InverseFunctional", Characteristic::InverseFunctional),
    ("Reflexive", Characteristic::Reflexive),
    ("Irreflexive", Characteristic::Irreflexive),
    ("Symmetric", Characteristic::Symmetric),
    ("Asymmetric", Characteristic::Asymmetric),
    ("Transitive", Characteristic::Transitive),
];

/// What a frame describes. The OWL API writes a general axiom as the frame of an expression.
pub(super) enum Subject {
    Class(ClassExpression),
    Datatype(Id),
    ObjectProperty(ObjectProperty),
    DataProperty(Id),
    AnnotationProperty(Id),
    Individual(Id),
}

impl Subject {
    /// Its term, unless it is an expression.
    pub(super) fn name(&self) -> Option<Id> {
        match *self {
            Self::Class(ClassExpression::Class(name))
            | Self::Datatype(name)
            | Self::DataProperty(name)
            | Self::AnnotationProperty(name)
            | Self::Individual(name) => Some(name),
            Self::ObjectProperty(property) if !property.is_inverse => Some(property.name),
            _ => None,
        }
    }
}

/// `None` where the frame has no such section.
type Item<T> = Result<Option<T>, Fault>;

impl Parser<'_, Document> {
    pub(super) fn subject(&mut self, kind: Kind) -> Result<Subject, Fault> {
        Ok(match kind {
            Kind::Class => Subject::Class(self.class()?),
            Kind::ObjectProperty => Subject::ObjectProperty(self.object_property()?),
            Kind::Datatype => Subject::Datatype(self.entity(kind)?),
            Kind::DataProperty => Subject::DataProperty(self.entity(kind)?),
            Kind::AnnotationProperty => Subject::AnnotationProperty(self.entity(kind)?),
            Kind::Individual => Subject::Individual(self.entity(kind)?),
        })
    }

    /// The annotations of what comes next, if it has any.
    pub(super) fn annotations(&mut self) -> Result<Vec<Annotation>, Fault> {
        let mut annotations = Vec::new();
        while self.keyword_of(self.tokens.token) == Some("Annotations") {
            self.tokens.take_part("Annotations:".len());
            // A level counts twice, as one of an expression may.
            annotations
                .extend(self.nested(|this| this.nested(|this| this.list(Self::annotation)))?);
        }
        Ok(annotations)
    }

    fn annotation(&mut self) -> Result<Annotation, Fault> {
        Ok(Annotation {
            annotations: self.annotations()?,
            property: self.entity(Kind::AnnotationProperty)?,
            value: self.value()?,
        })
    }

    /// A literal, an IRI or an anonymous individual.
    pub(super) fn value(&mut self) -> Result<Id, Fault> {
        if self.is_literal(self.tokens.token) {
            self.literal()
        } else if self.is_name(self.tokens.token) {
            self.individual()
        } else {
            Err(self.tokens.expected("a literal or a name"))
        }
    }

    /// One item of a section, after its annotations.
    pub(super) fn item(&mut self, subject: &Subject, section: &str) -> Item<Statement> {
        let axiom = match (subject, subject.name()) {
            (_, Some(subject)) if section == "Annotations" => {
                return Ok(Some(Statement::AnnotationAssertion {
                    subject,
                    property: self.entity(Kind::AnnotationProperty)?,
                    value: self.value()?,
                }));
            }
            (Subject::AnnotationProperty(property), _) => {
                return self.of_annotation_property(*property, section);
            }
            (Subject::Class(class), _) => self.of_class(class.clone(), section)?,
            (Subject::ObjectProperty(property), _) => {
                self.of_object_property(*property, section)?
            }
            (Subject::DataProperty(property), _) => self.of_data_property(*property, section)?,
            (Subject::Individual(individual), _) => self.of_individual(*individual, section)?,
            (Subject::Datatype(datatype), _) if section == "EquivalentTo" => {
                Some(Axiom::DatatypeDefinition {
                    datatype: *datatype,
                    range: self.range()?,
                })
            }
            (Subject::Datatype(_), _) => None,
        };
        Ok(axiom.map(Statement::Axiom))
    }

    fn of_class(&mut self, class: ClassExpression, section: &str) -> Item<Axiom> {
        Ok(Some(match (section, class) {
            ("SubClassOf", sub) => Axiom::SubClassOf {
                sub,
                sup: self.class()?,
            },
            ("SuperClassOf", sup) => Axiom::SubClassOf {
                sub: self.class()?,
                sup,
            },
            ("EquivalentTo", class) => Axiom::EquivalentClasses(vec![class, self.class()?]),
            ("DisjointWith", class) => Axiom::DisjointClasses(vec![class, self.class()?]),
            ("DisjointUnionOf", ClassExpression::Class(class)) => Axiom::DisjointUnion {
                class,
                parts: self.list(Self::class)?,
            },
            ("HasKey", class) => self.key(class)?,
            _ => return Ok(None),
        }))
    }

    /// The grammar has spaces between the properties, and the OWL API writes commas.
    fn key(&mut self, class: ClassExpression) -> Result<Axiom, Fault> {
        let mut object_properties = Vec::new();
        let mut data_properties = Vec::new();
        loop {
            if self.is_data_property(self.tokens.token) == Some(true) {
                data_properties.push(self.data_property()?);
            } else {
                object_properties.push(self.object_property()?);
            }
            if !self.tokens.take_mark(",") && !self.is_name(self.tokens.token) {
                return Ok(Axiom::HasKey {
                    class,
                    object_properties,
                    data_properties,
                });
            }
        }
    }

    fn of_object_property(&mut self, property: ObjectProperty, section: &str) -> Item<Axiom> {
        Ok(Some(match section {
            "Domain" => Axiom::ObjectPropertyDomain {
                property,
                domain: self.class()?,
            },
            "Range" => Axiom::ObjectPropertyRange {
                property,
                range: self.class()?,
            },
            "Characteristics" => Axiom::ObjectPropertyCharacteristic {
                property,
                characteristic: self.characteristic()?,
            },
            "SubPropertyOf" => Axiom::SubObjectPropertyOf {
                chain: vec![property],
                sup: self.object_property()?,
            },
            "SuperPropertyOf" => Axiom::SubObjectPropertyOf {
                chain: vec![self.object_property()?],
                sup: property,
            },
            "SubPropertyChain" => {
                let mut chain = vec![self.object_property()?];
                while self.take_word(&["o"]) {
                    chain.push(self.object_property()?);
                }
                Axiom::SubObjectPropertyOf {
                    chain,
                    sup: property,
                }
            }
            "EquivalentTo" => {
                Axiom::EquivalentObjectProperties(vec![property, self.object_property()?])
            }
            "DisjointWith" => {
                Axiom::DisjointObjectProperties(vec![property, self.object_property()?])
            }
            "InverseOf" => Axiom::InverseObjectProperties([property, self.object_property()?]),
            _ => return Ok(None),
        }))
    }

    fn characteristic(&mut self) -> Result<Characteristic, Fault> {
        for (word, characteristic) in CHARACTERISTICS {
            if self.take_word(&[word]) {
                return Ok(characteristic);
            }
        }
        let words = CHARACTERISTICS.map(|(word, _)| word).join(", ");
        Err(self.tokens.expected(&format!("one of {words}")))
    }

    fn of_data_property(&mut self, property: Id, section: &str) -> Item<Axiom> {
        Ok(Some(match section {
            "Domain" => Axiom::DataPropertyDomain {
                property,
                domain: self.class()?,
            },
            "Range" => Axiom::DataPropertyRange {
                property,
                range: self.range()?,
            },
            "Characteristics" if self.take_word(&["Functional"]) => {
                Axiom::FunctionalDataProperty(property)
            }
            "Characteristics" => {
                return Err(self
                    .tokens
                    .expected("Functional, which is all that a data property can be"));
            }
            "SubPropertyOf" => Axiom::SubDataPropertyOf {
                sub: property,
                sup: self.data_property()?,
            },
            "SuperPropertyOf" => Axiom::SubDataPropertyOf {
                sub: self.data_property()?,
                sup: property,
            },
            "EquivalentTo" => {
                Axiom::EquivalentDataProperties(vec![property, self.data_property()?])
            }
            "DisjointWith" => Axiom::DisjointDataProperties(vec![property, self.data_property()?]),
            _ => return Ok(None),
        }))
    }

    fn of_annotation_property(&mut self, property: Id, section: &str) -> Item<Statement> {
        Ok(Some(match section {
            "Domain" => Statement::AnnotationPropertyDomain {
                property,
                domain: self.entity(Kind::Class)?,
            },
            "Range" => Statement::AnnotationPropertyRange {
                property,
                range: self.entity(Kind::Class)?,
            },
            "SubPropertyOf" => Statement::SubAnnotationPropertyOf {
                sub: property,
                sup: self.entity(Kind::AnnotationProperty)?,
            },
            _ => return Ok(None),
        }))
    }

    fn of_individual(&mut self, individual: Id, section: &str) -> Item<Axiom> {
        Ok(Some(match section {
            "Types" => Axiom::ClassAssertion {
                class: self.class()?,
                individual,
            },
            "Facts" => self.fact(individual)?,
            "SameAs" => Axiom::SameIndividual(vec![individual, self.individual()?]),
            "DifferentFrom" => Axiom::DifferentIndividuals(vec![individual, self.individual()?]),
            _ => return Ok(None),
        }))
    }

    fn fact(&mut self, source: Id) -> Result<Axiom, Fault> {
        let is_negative = self.take_operator("not");
        let is_data = self.is_data_property(self.tokens.token);
        if is_data.unwrap_or(self.is_literal(self.tokens.following())) {
            let (property, target) = (self.data_property()?, self.literal()?);
            return Ok(if is_negative {
                Axiom::NegativeDataPropertyAssertion {
                    property,
                    source,
                    target,
                }
            } else {
                Axiom::DataPropertyAssertion {
                    property,
                    source,
                    target,
                }
            });
        }
        let (property, target) = (self.object_property()?, self.individual()?);
        Ok(if is_negative {
            Axiom::NegativeObjectPropertyAssertion {
                property,
                source,
                target,
            }
        } else {
            Axiom::ObjectPropertyAssertion {
                property,
                source,
                target,
            }
        })
    }

    /// The list of a section that stands outside of any frame, after its annotations.
    pub(super) fn lone_section(&mut self, section: &str) -> Item<Statement> {
        let is_data = section.ends_with("Properties") && self.lists_data_properties();
        Ok(Some(Statement::Axiom(match section {
            "EquivalentClasses" => Axiom::EquivalentClasses(self.list(Self::class)?),
            "DisjointClasses" => Axiom::DisjointClasses(self.list(Self::class)?),
            "EquivalentProperties" if is_data => {
                Axiom::EquivalentDataProperties(self.list(Self::data_property)?)
            }
            "DisjointProperties" if is_data => {
                Axiom::DisjointDataProperties(self.list(Self::data_property)?)
            }
            "EquivalentProperties" => {
                Axiom::EquivalentObjectProperties(self.list(Self::object_property)?)
            }
            "DisjointProperties" => {
                Axiom::DisjointObjectProperties(self.list(Self::object_property)?)
            }
            "SameIndividual" => Axiom::SameIndividual(self.list(Self::individual)?),
            "DifferentIndividuals" => Axiom::DifferentIndividuals(self.list(Self::individual)?),
            "Rule" => return Ok(Some(Statement::Rule(self.rule()?))),
            _ => return Ok(None),
        })))
    }

    /// By the first property of the list whose kind is known.
    fn lists_data_properties(&mut self) -> bool {
        let mut ahead = self.tokens;
        while self.is_name(ahead.token) && !is_one_of(ahead.token, &["inverse"]) {
            if Names::is(&mut self.names, ahead.token, Kind::DataProperty) {
                return true;
            }
            ahead.take();
            if ahead.take() != Token::Mark(",") {
                break;
            }
        }
        false
    }
}
