//! What each variable of a pattern can stand for.
//!
//! The standard asks for a declaration wherever that is open. Here only a variable that is a predicate
//! and nothing else needs one. For the others, each typing that fits gives its solutions.

use hence_owl::Word as W;
use hence_terms::Id;
use hence_terms::vocabulary::datatype;

use super::pattern::{
    Node, Pattern, Statement, is_annotation_property, is_facet, is_nonlogical, is_reserved,
};
use super::vocabulary::{Sort, Vocabulary};
use crate::{Error, Speller};

use Sort::{
    AnnotationProperty as A, Any, Class as C, DataProperty as D, Datatype as T, Individual as I,
    Literal as L, ObjectProperty as O,
};

const MOST_TYPINGS: usize = 1024;

/// The sort of each unknown of a pattern.
pub(super) type Typing = Vec<Sort>;

/// The sorts that some nodes can have together.
struct Constraint<'p> {
    nodes: Vec<Node>,
    choices: Vec<Vec<Sort>>,
    source: &'p Statement,
}

pub(super) struct Typer<'a> {
    pub(super) pattern: &'a Pattern,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) speller: Speller<'a>,
}

impl<'a> Typer<'a> {
    /// All typings that fit. There is at least one.
    pub(super) fn typings(&self) -> Result<Vec<Typing>, Error> {
        let mut constraints = Vec::new();
        for statement in &self.pattern.statements {
            constraints.extend(self.constraints(statement)?);
        }
        self.check_predicates(&constraints)?;
        for constraint in &mut constraints {
            let nodes = &constraint.nodes;
            let fits = |(&node, &sort): (&Node, &Sort)| match node {
                Node::Term(term) => self.can_be(term, sort),
                Node::Unknown(_) => true,
            };
            constraint
                .choices
                .retain(|sorts| nodes.iter().zip(sorts).all(fits));
        }
        constraints.sort_by_key(|constraint| constraint.choices.len());
        let mut typings = vec![vec![Any; self.pattern.unknowns.len()]];
        for constraint in &constraints {
            typings = constraint.narrow(&typings);
            if typings.is_empty() {
                let reason = "a term in it would have to be of two kinds, such as a class and an \
                              individual, or an individual and a literal";
                return Err(self.illegal(constraint.source, reason));
            } else if typings.len() > MOST_TYPINGS {
                let reason = "the kinds of too many variables are open; declare them, as in \
                              ?p a owl:ObjectProperty";
                return Err(self.illegal(constraint.source, reason));
            }
        }
        Ok(typings)
    }

    fn illegal(&self, statement: &Statement, reason: &str) -> Error {
        self.pattern.illegal(statement, reason, self.speller)
    }

    /// `?s ?p ?o` alone could be any axiom, also one about expressions without end.
    fn check_predicates(&self, constraints: &[Constraint<'_>]) -> Result<(), Error> {
        for statement in &self.pattern.statements {
            let variable = statement.predicate;
            let types_it = |constraint: &Constraint<'_>| {
                matches!(constraint.source.predicate, Node::Term(_))
                    && constraint.nodes.contains(&variable)
            };
            if self.pattern.is_variable(variable) && !constraints.iter().any(types_it) {
                let name = self.pattern.spell_node(variable, self.speller);
                let reason = format!(
                    "the kind of {name} is open; add {name} a owl:ObjectProperty, \
                     owl:DatatypeProperty or owl:AnnotationProperty"
                );
                return Err(self.illegal(statement, &reason));
            }
        }
        Ok(())
    }

    /// Any IRI can name an individual, and one that the ontology lacks can name a class or a property.
    fn can_be(&self, term: Id, sort: Sort) -> bool {
        let is = |sort| self.vocabulary.has(sort, term);
        let word = W::of(term, self.speller.dictionary);
        let is_datatype = is(T)
            || datatype(term).is_some()
            || matches!(word, Some(W::Literal | W::Real | W::Rational));
        let is_free = !is_reserved(term, self.speller.dictionary) && !is(O) && !is(D) && !is(A);
        match sort {
            Any => true,
            L => term.is_literal(),
            _ if term.is_literal() => false,
            I => true,
            C => !is_datatype,
            T => is_datatype,
            O => {
                is(O)
                    || is_free
                    || matches!(word, Some(W::TopObjectProperty | W::BottomObjectProperty))
            }
            D => {
                is(D) || is_free || matches!(word, Some(W::TopDataProperty | W::BottomDataProperty))
            }
            A => is(A) || word.is_some_and(is_annotation_property),
        }
    }

    fn constraints(&self, source: &'a Statement) -> Result<Vec<Constraint<'a>>, Error> {
        let Statement {
            subject, object, ..
        } = *source;
        let pattern = self.pattern;
        let pair = |first, second, choices: &[[Sort; 2]]| Constraint {
            nodes: vec![first, second],
            choices: choices.iter().map(|sorts| sorts.to_vec()).collect(),
            source,
        };
        let ends = |choices: &[[Sort; 2]]| Ok(vec![pair(subject, object, choices)]);
        let members = |first: Node, choices: &[[Sort; 2]]| {
            if pattern.is_variable(object) {
                return Err(self.illegal(source, "a variable cannot stand for a list"));
            }
            let members = pattern.members(object).into_iter();
            Ok(members.map(|member| pair(first, member, choices)).collect())
        };
        // The sort of a filler goes with that of the property beside it.
        let beside = |word: W, choices: &[[Sort; 2]]| match pattern.object(subject, word) {
            Some(property) if pattern.is_structure(subject) => {
                Ok(vec![pair(property, object, choices)])
            }
            Some(_) => Err(self.illegal(source, "a variable cannot stand for an expression")),
            None => Err(self.illegal(
                source,
                &format!("its subject has no owl:{}", word.parts().1),
            )),
        };
        let Some(word) = source.word else {
            return self.assertion(source);
        };
        match word {
            W::Type => ends(&self.choices_of_type(source)?),
            W::SubClassOf | W::DisjointWith | W::ComplementOf => ends(&[[C, C]]),
            W::EquivalentClass if pattern.is_variable(subject) => ends(&[[C, C]]),
            W::EquivalentClass => ends(&[[C, C], [T, T]]),
            W::SubPropertyOf => ends(&[[O, O], [D, D], [A, A]]),
            W::EquivalentProperty | W::PropertyDisjointWith => ends(&[[O, O], [D, D]]),
            W::InverseOf => ends(&[[O, O]]),
            W::Domain => ends(&[[O, C], [D, C], [A, Any]]),
            W::Range => ends(&[[O, C], [D, T], [A, Any]]),
            W::SameAs | W::DifferentFrom => ends(&[[I, I]]),
            W::IntersectionOf | W::UnionOf => members(subject, &[[C, C], [T, T]]),
            W::OneOf => members(subject, &[[C, I], [T, L]]),
            W::DisjointUnionOf => members(subject, &[[C, C]]),
            W::PropertyChainAxiom => members(subject, &[[O, O]]),
            W::HasKey => members(subject, &[[C, O], [C, D]]),
            W::WithRestrictions => members(subject, &[[T, Any]]),
            W::Members | W::DistinctMembers => {
                let first = pattern.members(object).first().copied().unwrap_or(subject);
                let mut about = pattern
                    .statements
                    .iter()
                    .filter(|other| other.subject == subject);
                match about.find_map(|other| other.class) {
                    Some(W::AllDisjointClasses) => members(first, &[[C, C]]),
                    Some(W::AllDisjointProperties) => members(first, &[[O, O], [D, D]]),
                    _ => members(first, &[[I, I]]),
                }
            }
            W::OnDatatype | W::DatatypeComplementOf => ends(&[[T, T]]),
            W::OnProperty if pattern.is_structure(subject) => ends(&[[C, O], [C, D]]),
            W::OnProperty => Err(self.illegal(source, "a variable cannot stand for an expression")),
            W::SomeValuesFrom | W::AllValuesFrom => beside(W::OnProperty, &[[O, C], [D, T]]),
            W::OnClass => beside(W::OnProperty, &[[O, C]]),
            W::OnDataRange => beside(W::OnProperty, &[[D, T]]),
            W::HasValue => beside(W::OnProperty, &[[O, I], [D, L]]),
            W::HasSelf
            | W::Cardinality
            | W::MinCardinality
            | W::MaxCardinality
            | W::QualifiedCardinality
            | W::MinQualifiedCardinality
            | W::MaxQualifiedCardinality => match object {
                Node::Term(_) if word == W::HasSelf => beside(W::OnProperty, &[[O, L]]),
                Node::Term(_) => beside(W::OnProperty, &[[O, L], [D, L]]),
                Node::Unknown(_) => Err(self.illegal(source, "its object must be a literal")),
            },
            W::AssertionProperty => ends(&[[Any, O], [Any, D]]),
            W::SourceIndividual => beside(W::AssertionProperty, &[[Any, I]]),
            W::TargetIndividual => beside(W::AssertionProperty, &[[O, I]]),
            W::TargetValue => beside(W::AssertionProperty, &[[D, L]]),
            W::First | W::Rest if pattern.is_structure(subject) => Ok(Vec::new()),
            W::First | W::Rest => Err(self.illegal(source, "a variable cannot stand for a list")),
            _ if is_nonlogical(word) => Ok(Vec::new()),
            _ if is_facet(word) => ends(&[[Any, L]]),
            _ => self.assertion(source),
        }
    }

    fn assertion(&self, source: &'a Statement) -> Result<Vec<Constraint<'a>>, Error> {
        if let Node::Term(predicate) = source.predicate
            && ![O, D, A].iter().any(|&sort| self.can_be(predicate, sort))
        {
            return Err(self.illegal(source, "no axiom of OWL 2 DL has this predicate"));
        }
        Ok(vec![Constraint {
            nodes: source.nodes().to_vec(),
            choices: vec![vec![I, O, I], vec![I, D, L], vec![Any, A, Any]],
            source,
        }])
    }

    fn choices_of_type(&self, source: &Statement) -> Result<Vec<[Sort; 2]>, Error> {
        let Some(class) = source.class else {
            return Ok(vec![[I, C]]);
        };
        let of_subject = match (class, Sort::declared_by(class)) {
            // Whether a name is declared so is a question, to which no is an answer.
            (_, Some(_)) if matches!(source.subject, Node::Term(_)) => vec![Any],
            (_, Some(sort)) => vec![sort],
            (W::Thing | W::Nothing, _) => vec![I],
            (W::FunctionalProperty, _) => vec![O, D],
            (
                W::InverseFunctionalProperty
                | W::ReflexiveProperty
                | W::IrreflexiveProperty
                | W::SymmetricProperty
                | W::AsymmetricProperty
                | W::TransitiveProperty,
                _,
            ) => vec![O],
            _ if is_nonlogical(class) || self.pattern.is_structure(source.subject) => vec![Any],
            _ => return Err(self.illegal(source, "its object is no class of individuals")),
        };
        Ok(of_subject.into_iter().map(|sort| [sort, Any]).collect())
    }
}

impl Constraint<'_> {
    /// Each of `typings` with each choice that fits it.
    fn narrow(&self, typings: &[Typing]) -> Vec<Typing> {
        let mut narrowed = Vec::new();
        for typing in typings {
            narrowed.extend(
                self.choices
                    .iter()
                    .filter_map(|sorts| self.apply(typing, sorts)),
            );
        }
        narrowed.sort_unstable();
        narrowed.dedup();
        narrowed
    }

    fn apply(&self, typing: &Typing, sorts: &[Sort]) -> Option<Typing> {
        let mut typing = typing.clone();
        for (&node, &sort) in self.nodes.iter().zip(sorts) {
            if let Node::Unknown(at) = node
                && sort != Any
            {
                if typing[at] != Any && typing[at] != sort {
                    return None;
                }
                typing[at] = sort;
            }
        }
        Some(typing)
    }
}
