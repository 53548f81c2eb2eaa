//! The axioms that lie outside OWL 2 RL (OWL 2 Profiles, section 4.2), of which the rules use only
//! a part.
//!
//! Some things that the grammar lacks pass here, because no answer is lost by them: `owl:Thing` as
//! a superclass, a top property as a superproperty, a union or a list of values where a subclass
//! may stand, and the datatypes that hence knows beyond those of RL.

use hence_datatypes::Datatype;
use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::{
    DOMAIN, OWL, RANGE, RDF, SUB_CLASS_OF, SUB_PROPERTY_OF, THING, TYPE, XSD,
};
use hence_terms::{Dataset, Id, Triple};
use rustc_hash::FxHashMap;

use super::descriptions::{Descriptions, name};
use crate::marks::{Marks, known, picked};

const DEEPEST: usize = 64;

/// The properties that lead to a list.
const WITH_LIST: &str = "intersectionOf unionOf oneOf members propertyChainAxiom hasKey";

/// The other properties that the grammar speaks of.
const WITHOUT_LIST: &str = "equivalentClass disjointWith disjointUnionOf equivalentProperty \
    propertyDisjointWith inverseOf assertionProperty complementOf onProperty onProperties \
    someValuesFrom allValuesFrom hasValue hasSelf onClass onDataRange cardinality minCardinality \
    maxCardinality qualifiedCardinality minQualifiedCardinality maxQualifiedCardinality \
    withRestrictions datatypeComplementOf";

/// The terms of OWL that RL lacks.
const FOREIGN: &str = "topObjectProperty topDataProperty bottomObjectProperty bottomDataProperty \
    ReflexiveProperty real rational";

/// How the text of a literal of `owl:rational` ends.
const RATIONAL: &str = "^^<http://www.w3.org/2002/07/owl#rational>";

/// An axiom outside OWL 2 RL.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OutsideAxiom {
    /// The triple that states it.
    pub triple: Triple,
    /// The term that RL does not allow where it stands.
    pub cause: Id,
}

/// Where a class expression stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Sub,
    Super,
}

/// An error is the term that does not fit the grammar.
type Fit = Result<(), Id>;

/// The axioms of all graphs that lie outside the profile.
pub(crate) fn axioms_outside_rl(dataset: &Dataset, workers: usize) -> Vec<OutsideAxiom> {
    let foreign = foreign_terms(dataset);
    let triples = candidates(dataset, &foreign, workers);
    let graph = Descriptions::new(&dataset.dictionary, triples.iter().copied());
    let mut grammar = Grammar {
        graph: &graph,
        foreign,
        forms: FxHashMap::default(),
        depth: 0,
    };
    let mut axioms = Vec::new();
    for triple in triples {
        if let Err(cause) = grammar.axiom(triple) {
            axioms.push(OutsideAxiom { triple, cause });
        }
    }
    axioms
}

/// The terms that RL allows nowhere.
fn foreign_terms(dataset: &Dataset) -> Marks {
    let dictionary = &dataset.dictionary;
    let rationals = dictionary
        .iter()
        .filter(|(term, text)| term.is_literal() && text.ends_with(RATIONAL))
        .map(|(term, _)| term);
    rationals.chain(known(dictionary, OWL, FOREIGN)).collect()
}

/// The triples that may state such an axiom or a part of one. Data, and hierarchies of named
/// classes, are not among them.
fn candidates(dataset: &Dataset, foreign: &Marks, workers: usize) -> Vec<Triple> {
    let dictionary = &dataset.dictionary;
    let mut properties = known(dictionary, OWL, WITH_LIST);
    if !properties.is_empty() {
        properties.extend(known(dictionary, RDF, "first rest"));
    }
    properties.extend(known(dictionary, OWL, WITHOUT_LIST));
    properties.extend([DOMAIN, RANGE]);
    let properties: Marks = properties.into_iter().collect();
    picked(dataset, workers, |triple @ [s, p, o]| {
        let is_candidate = properties.has(p)
            || (p == TYPE && o.is_blank())
            || (p == SUB_CLASS_OF && (s.is_blank() || o.is_blank() || s == THING))
            || triple.iter().any(|&term| foreign.has(term));
        is_candidate.then_some(triple)
    })
}

/// The grammar of RL, over one graph.
struct Grammar<'a> {
    graph: &'a Descriptions<'a>,
    foreign: Marks,
    /// How each class expression that was met fits on each side.
    forms: FxHashMap<(Id, Side), Fit>,
    depth: usize,
}

impl Grammar<'_> {
    fn axiom(&mut self, [s, p, o]: Triple) -> Fit {
        let dictionary = self.graph.dictionary;
        let object = name(dictionary, o);
        if (p == SUB_CLASS_OF && o == THING) || (p == SUB_PROPERTY_OF && object.starts_with("top"))
        {
            return Ok(());
        }
        match name(dictionary, p) {
            "subClassOf" => self.class(s, Side::Sub).and(self.class(o, Side::Super)),
            "equivalentClass" => [Side::Sub, Side::Super]
                .into_iter()
                .try_for_each(|side| self.class(s, side).and(self.class(o, side))),
            "disjointWith" => self.class(s, Side::Sub).and(self.class(o, Side::Sub)),
            "type"
                if matches!(
                    object,
                    "ObjectProperty" | "DatatypeProperty" | "Property" | "Datatype" | "Class"
                ) =>
            {
                Ok(())
            }
            "type" | "domain" | "range" => self.term(s).and(self.class(o, Side::Super)),
            "subPropertyOf"
            | "equivalentProperty"
            | "propertyDisjointWith"
            | "inverseOf"
            | "assertionProperty" => self.term(s).and(self.term(o)),
            "hasKey" | "propertyChainAxiom" if object == "nil" => Err(p),
            "hasKey" | "propertyChainAxiom" => {
                self.class(s, Side::Sub).and(self.list(p, o, Side::Sub))
            }
            "members" => self.list(p, o, Side::Sub),
            "disjointUnionOf" => Err(p),
            // These are judged with the axiom that they are a part of.
            "first" | "rest" | "onProperty" | "onClass" | "onDataRange" | "onDatatype" => Ok(()),
            "" | "targetValue" if o.is_literal() => self.term(o),
            "" => Ok(()),
            _ if s.is_blank() => self.term(p),
            // On a named class, a part of a class expression states an equivalence.
            _ => self
                .term(p)
                .and(self.part(p, o, Side::Sub))
                .and(self.part(p, o, Side::Super)),
        }
    }

    /// Whether RL has the term at all.
    fn term(&self, term: Id) -> Fit {
        let is_unknown_datatype = text::iri(self.graph.dictionary.text(term))
            .is_some_and(|iri| iri.starts_with(XSD) && Datatype::from_iri(iri).is_none());
        if self.foreign.has(term) || is_unknown_datatype {
            Err(term)
        } else {
            Ok(())
        }
    }

    /// A class expression or a data range. Any other term fits if RL has it.
    fn class(&mut self, node: Id, side: Side) -> Fit {
        if (node == THING && side == Side::Sub) || self.depth == DEEPEST {
            return Err(node);
        }
        if !node.is_blank() {
            return self.term(node);
        }
        if let Some(&fit) = self.forms.get(&(node, side)) {
            return fit;
        }
        // An expression that is a part of itself does not fit.
        self.forms.insert((node, side), Err(node));
        self.depth += 1;
        let fit = self
            .graph
            .of(node)
            .iter()
            .try_for_each(|&[_, p, o]| self.part(p, o, side));
        self.depth -= 1;
        self.forms.insert((node, side), fit);
        fit
    }

    /// The members of the list that `property` leads to.
    fn list(&mut self, property: Id, list: Id, side: Side) -> Fit {
        let cells = self.graph.list(list).ok_or(property)?;
        cells
            .iter()
            .try_for_each(|cell| self.class(cell.member, side))
    }

    /// One triple of a class expression.
    fn part(&mut self, p: Id, o: Id, side: Side) -> Fit {
        match (name(self.graph.dictionary, p), side) {
            ("someValuesFrom", Side::Sub) | ("onClass", Side::Super) if o == THING => Ok(()),
            ("intersectionOf", _) | ("unionOf" | "oneOf", Side::Sub) => self.list(p, o, side),
            ("someValuesFrom", Side::Sub) | ("allValuesFrom", Side::Super) => self.class(o, side),
            ("complementOf" | "onClass" | "onDataRange", Side::Super) => self.class(o, Side::Sub),
            ("maxCardinality" | "maxQualifiedCardinality", Side::Super)
                if self.is_at_most_one(o) =>
            {
                Ok(())
            }
            ("onProperty" | "hasValue", _) => self.term(o),
            (
                "unionOf"
                | "oneOf"
                | "complementOf"
                | "someValuesFrom"
                | "allValuesFrom"
                | "hasSelf"
                | "onProperties"
                | "cardinality"
                | "minCardinality"
                | "maxCardinality"
                | "qualifiedCardinality"
                | "minQualifiedCardinality"
                | "maxQualifiedCardinality"
                | "withRestrictions"
                | "datatypeComplementOf",
                _,
            ) => Err(p),
            _ => Ok(()),
        }
    }

    fn is_at_most_one(&self, count: Id) -> bool {
        LiteralText::new(self.graph.dictionary.text(count))
            .is_some_and(|count| matches!(count.escaped.parse(), Ok(0 | 1)))
    }
}
