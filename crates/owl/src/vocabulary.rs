//! The IRIs that have a meaning in OWL 2.

use hence_terms::vocabulary::{OWL, RDF, RDFS, XSD};
use hence_terms::{Dictionary, Id, text};

use crate::Characteristic;

macro_rules! words {
    ($($name:ident $namespace:ident $local:literal,)*) => {
        /// An IRI that has a meaning in OWL 2, other than a datatype of XML Schema or RDF.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Word {
            $(#[doc = concat!("`", $local, "` in `", stringify!($namespace), "`")] $name,)*
        }

        impl Word {
            /// Every word, in the order of its number.
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// The namespace and the local name.
            pub fn parts(self) -> (&'static str, &'static str) {
                match self {
                    $(Self::$name => ($namespace, $local),)*
                }
            }
        }
    };
}

words! {
    Type RDF "type",
    First RDF "first",
    Rest RDF "rest",
    Nil RDF "nil",
    List RDF "List",
    Property RDF "Property",
    LangRange RDF "langRange",
    RdfsClass RDFS "Class",
    Datatype RDFS "Datatype",
    Literal RDFS "Literal",
    Resource RDFS "Resource",
    Comment RDFS "comment",
    Domain RDFS "domain",
    IsDefinedBy RDFS "isDefinedBy",
    Label RDFS "label",
    Range RDFS "range",
    SeeAlso RDFS "seeAlso",
    SubClassOf RDFS "subClassOf",
    SubPropertyOf RDFS "subPropertyOf",
    Length XSD "length",
    MinLength XSD "minLength",
    MaxLength XSD "maxLength",
    Pattern XSD "pattern",
    MinInclusive XSD "minInclusive",
    MinExclusive XSD "minExclusive",
    MaxInclusive XSD "maxInclusive",
    MaxExclusive XSD "maxExclusive",
    AllDifferent OWL "AllDifferent",
    AllDisjointClasses OWL "AllDisjointClasses",
    AllDisjointProperties OWL "AllDisjointProperties",
    Annotation OWL "Annotation",
    AnnotationProperty OWL "AnnotationProperty",
    AsymmetricProperty OWL "AsymmetricProperty",
    Axiom OWL "Axiom",
    Class OWL "Class",
    DataRange OWL "DataRange",
    DatatypeProperty OWL "DatatypeProperty",
    DeprecatedClass OWL "DeprecatedClass",
    DeprecatedProperty OWL "DeprecatedProperty",
    FunctionalProperty OWL "FunctionalProperty",
    InverseFunctionalProperty OWL "InverseFunctionalProperty",
    IrreflexiveProperty OWL "IrreflexiveProperty",
    NamedIndividual OWL "NamedIndividual",
    NegativePropertyAssertion OWL "NegativePropertyAssertion",
    Nothing OWL "Nothing",
    ObjectProperty OWL "ObjectProperty",
    Ontology OWL "Ontology",
    OntologyProperty OWL "OntologyProperty",
    ReflexiveProperty OWL "ReflexiveProperty",
    Restriction OWL "Restriction",
    SymmetricProperty OWL "SymmetricProperty",
    Thing OWL "Thing",
    TransitiveProperty OWL "TransitiveProperty",
    AllValuesFrom OWL "allValuesFrom",
    AnnotatedProperty OWL "annotatedProperty",
    AnnotatedSource OWL "annotatedSource",
    AnnotatedTarget OWL "annotatedTarget",
    AssertionProperty OWL "assertionProperty",
    BackwardCompatibleWith OWL "backwardCompatibleWith",
    BottomDataProperty OWL "bottomDataProperty",
    BottomObjectProperty OWL "bottomObjectProperty",
    Cardinality OWL "cardinality",
    ComplementOf OWL "complementOf",
    DatatypeComplementOf OWL "datatypeComplementOf",
    Deprecated OWL "deprecated",
    DifferentFrom OWL "differentFrom",
    DisjointUnionOf OWL "disjointUnionOf",
    DisjointWith OWL "disjointWith",
    DistinctMembers OWL "distinctMembers",
    EquivalentClass OWL "equivalentClass",
    EquivalentProperty OWL "equivalentProperty",
    HasKey OWL "hasKey",
    HasSelf OWL "hasSelf",
    HasValue OWL "hasValue",
    Imports OWL "imports",
    IncompatibleWith OWL "incompatibleWith",
    IntersectionOf OWL "intersectionOf",
    InverseOf OWL "inverseOf",
    MaxCardinality OWL "maxCardinality",
    MaxQualifiedCardinality OWL "maxQualifiedCardinality",
    Members OWL "members",
    MinCardinality OWL "minCardinality",
    MinQualifiedCardinality OWL "minQualifiedCardinality",
    OnClass OWL "onClass",
    OnDataRange OWL "onDataRange",
    OnDatatype OWL "onDatatype",
    OnProperty OWL "onProperty",
    OneOf OWL "oneOf",
    PriorVersion OWL "priorVersion",
    PropertyChainAxiom OWL "propertyChainAxiom",
    PropertyDisjointWith OWL "propertyDisjointWith",
    QualifiedCardinality OWL "qualifiedCardinality",
    Rational OWL "rational",
    Real OWL "real",
    SameAs OWL "sameAs",
    SomeValuesFrom OWL "someValuesFrom",
    SourceIndividual OWL "sourceIndividual",
    TargetIndividual OWL "targetIndividual",
    TargetValue OWL "targetValue",
    TopDataProperty OWL "topDataProperty",
    TopObjectProperty OWL "topObjectProperty",
    UnionOf OWL "unionOf",
    VersionInfo OWL "versionInfo",
    VersionIri OWL "versionIRI",
    WithRestrictions OWL "withRestrictions",
}

impl Word {
    /// The word that the term is.
    pub fn of(term: Id, dictionary: &Dictionary) -> Option<Self> {
        let iri = text::iri(dictionary.text(term)).filter(|iri| is_reserved(iri))?;
        let (namespace, local) = iri.split_at(iri.find('#')? + 1);
        let mut words = Self::ALL.iter().copied();
        words.find(|word| word.parts() == (namespace, local))
    }

    /// The text of the word's term.
    pub fn text(self) -> String {
        let (namespace, local) = self.parts();
        format!("<{namespace}{local}>")
    }

    /// The word's id, if the dictionary has it.
    pub fn id(self, dictionary: &Dictionary) -> Option<Id> {
        dictionary.id(&self.text())
    }

    /// What a property with this word as its type is.
    pub(crate) fn characteristic(self) -> Option<Characteristic> {
        Some(match self {
            Self::FunctionalProperty => Characteristic::Functional,
            Self::InverseFunctionalProperty => Characteristic::InverseFunctional,
            Self::ReflexiveProperty => Characteristic::Reflexive,
            Self::IrreflexiveProperty => Characteristic::Irreflexive,
            Self::SymmetricProperty => Characteristic::Symmetric,
            Self::AsymmetricProperty => Characteristic::Asymmetric,
            Self::TransitiveProperty => Characteristic::Transitive,
            _ => return None,
        })
    }
}

/// Whether the IRI is in the reserved vocabulary, where an ontology cannot name its own entities.
pub(crate) fn is_reserved(iri: &str) -> bool {
    [RDF, RDFS, XSD, OWL]
        .iter()
        .any(|namespace| iri.starts_with(namespace))
}
