//! The keywords of the functional syntax, which are the elements of OWL/XML too.

use hence_owl::Kind;

macro_rules! constructs {
    (axioms { $($axiom:ident)* } others { $($other:ident)* }) => {
        #[derive(Clone, Copy, PartialEq)]
        pub(in crate::read::owl) enum Construct {
            $($axiom,)*
            $($other,)*
            /// Parentheses without a keyword, as in a key.
            List,
        }

        impl Construct {
            pub(in crate::read::owl) fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($axiom) => Some(Self::$axiom),)*
                    $(stringify!($other) => Some(Self::$other),)*
                    _ => None,
                }
            }

            pub(in crate::read::owl) fn names() -> &'static [&'static str] {
                &[$(stringify!($axiom),)* $(stringify!($other),)*]
            }

            pub(in crate::read::owl) fn is_axiom(self) -> bool {
                matches!(self, $(Self::$axiom)|*)
            }
        }
    };
}

constructs! {
    axioms {
        Declaration SubClassOf EquivalentClasses DisjointClasses DisjointUnion
        SubObjectPropertyOf EquivalentObjectProperties DisjointObjectProperties
        InverseObjectProperties ObjectPropertyDomain ObjectPropertyRange
        FunctionalObjectProperty InverseFunctionalObjectProperty ReflexiveObjectProperty
        IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty
        TransitiveObjectProperty SubDataPropertyOf EquivalentDataProperties
        DisjointDataProperties DataPropertyDomain DataPropertyRange FunctionalDataProperty
        DatatypeDefinition HasKey SameIndividual DifferentIndividuals ClassAssertion
        ObjectPropertyAssertion NegativeObjectPropertyAssertion DataPropertyAssertion
        NegativeDataPropertyAssertion AnnotationAssertion SubAnnotationPropertyOf
        AnnotationPropertyDomain AnnotationPropertyRange DLSafeRule
    }
    others {
        Import Annotation Class Datatype ObjectProperty DataProperty AnnotationProperty
        NamedIndividual ObjectInverseOf ObjectPropertyChain DataIntersectionOf DataUnionOf
        DataComplementOf DataOneOf DatatypeRestriction ObjectIntersectionOf ObjectUnionOf
        ObjectComplementOf ObjectOneOf ObjectSomeValuesFrom ObjectAllValuesFrom ObjectHasValue
        ObjectHasSelf ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality
        DataSomeValuesFrom DataAllValuesFrom DataHasValue DataMinCardinality DataMaxCardinality
        DataExactCardinality Body Head Variable ClassAtom DataRangeAtom ObjectPropertyAtom
        DataPropertyAtom BuiltInAtom SameIndividualAtom DifferentIndividualsAtom
    }
}

impl Construct {
    pub(in crate::read::owl) fn name(self) -> &'static str {
        Self::names().get(self as usize).unwrap_or(&"a list in ( )")
    }

    /// The kind of entity that it names, if it names one.
    pub(in crate::read::owl) fn kind(self) -> Option<Kind> {
        match self {
            Self::Class => Some(Kind::Class),
            Self::Datatype => Some(Kind::Datatype),
            Self::ObjectProperty => Some(Kind::ObjectProperty),
            Self::DataProperty => Some(Kind::DataProperty),
            Self::AnnotationProperty => Some(Kind::AnnotationProperty),
            Self::NamedIndividual => Some(Kind::Individual),
            _ => None,
        }
    }
}
