//! The terms that have the same id in every dictionary.
//!
//! Three of them are *stand-ins*, which take the place of a term of some other triple. A *witness*
//! is a triple with stand-ins that represents all triples of one *role*: those with one predicate
//! and, if that [`classifies`], one class. For example, `SOME_SUBJECT rdf:type :Tree` is the
//! witness of every triple that says of something that it is a tree.

use hence_datatypes::{Datatype, Region};

use crate::{Id, Triple};

/// The namespace of `rdf:`.
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// The namespace of `rdfs:`.
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
/// The namespace of `xsd:`.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
/// The namespace of `owl:`.
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// In a witness, the stand-in for the subject of any triple of its role.
pub const SOME_SUBJECT: Id = Id(1);
/// In the head of a linear rule, the stand-in for the predicate that the rule matched.
pub const SOME_PREDICATE: Id = Id(2);
/// In a witness, the stand-in for the object of any triple of its role.
pub const SOME_OBJECT: Id = Id(3);

/// The term of `triple` that `term` stands in for, or else `term` itself.
#[inline]
pub fn resolve(term: Id, [subject, predicate, object]: Triple) -> Id {
    match term {
        SOME_SUBJECT => subject,
        SOME_PREDICATE => predicate,
        SOME_OBJECT => object,
        _ => term,
    }
}

macro_rules! relations {
    ($($number:literal $name:ident $local:literal,)*) => {
        $(#[doc = concat!("`hence:", $local, "`")] pub const $name: Id = Id($number);)*
        /// The internal terms that the code knows, by their names in the rule files.
        pub const RELATIONS: &[(&str, Id)] = &[$(($local, $name),)*];
    };
}

relations! {
    4 VALUE_IN "valueIn",
    5 VALUE "value",
    6 ILL_TYPED "illTyped",
    7 DATATYPE "datatype",
    8 HOLDS "holds",
    9 IS "is",
    10 CONTAINER "container",
    11 OPEN "open",
    12 SUBJECT "subject",
    13 PREDICATE "predicate",
    14 OBJECT "object",
    15 MENTIONED "mentioned",
    16 ALLOCATED "allocated",
    17 DENOTES "denotes",
    18 FALSE "false",
    19 TRANSITIVE "transitive",
    20 LIST "list",
}

const FIRST_REGION: u32 = 64;
/// Where the ids of the relations that only a rule file knows begin.
pub const FIRST_AUXILIARY: Id = Id(128);
const FIRST_DATATYPE: u32 = 272;

macro_rules! iris {
    ($($number:literal $name:ident $namespace:ident $local:literal,)*) => {
        $(
            #[doc = concat!("`", $local, "` in [`", stringify!($namespace), "`]")]
            pub const $name: Id = Id($number);
        )*
        const IRIS: &[(&str, &str)] = &[$(($namespace, $local),)*];
    };
}

iris! {
    256 TYPE RDF "type",
    257 FIRST_MEMBER RDF "_1",
    258 REIFIES RDF "reifies",
    259 SUB_CLASS_OF RDFS "subClassOf",
    260 SUB_PROPERTY_OF RDFS "subPropertyOf",
    261 DOMAIN RDFS "domain",
    262 RANGE RDFS "range",
    263 RESOURCE RDFS "Resource",
    264 PROPOSITION RDFS "Proposition",
    265 LABEL RDFS "label",
    266 SAME_AS OWL "sameAs",
    267 EQUIVALENT_CLASS OWL "equivalentClass",
    268 EQUIVALENT_PROPERTY OWL "equivalentProperty",
    269 THING OWL "Thing",
    270 NOTHING OWL "Nothing",
    271 IMPORTS OWL "imports",
}

/// The text of each fixed id, in order. No syntax can spell the text of an internal term.
pub(crate) fn texts() -> impl Iterator<Item = String> {
    let internal = (0..Id::FIRST_PUBLIC.0).map(|number| format!("!{number}"));
    let iris = IRIS
        .iter()
        .map(|(namespace, local)| format!("<{namespace}{local}>"));
    internal
        .chain(iris)
        .chain(Datatype::all().map(|datatype| format!("<{}>", datatype.iri())))
}

/// The id of a datatype's IRI.
pub fn datatype_id(datatype: Datatype) -> Id {
    Id(FIRST_DATATYPE + datatype.index())
}

/// The datatype that `id` names.
pub fn datatype(id: Id) -> Option<Datatype> {
    Datatype::from_index(id.0.checked_sub(FIRST_DATATYPE)?)
}

/// The internal term that names a region of values.
pub fn region_id(region: Region) -> Id {
    Id(FIRST_REGION + region.index())
}

/// Whether `id` is the stand-in for the subject or the object of a witness.
#[inline]
pub fn is_witness(id: Id) -> bool {
    id == SOME_SUBJECT || id == SOME_OBJECT
}

/// Whether what a triple with this predicate entails depends on its object: its class.
#[inline]
pub fn classifies(predicate: Id) -> bool {
    predicate == TYPE || predicate == VALUE_IN || predicate == IS
}
