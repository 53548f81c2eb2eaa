//! A basic graph pattern with ids for its terms.

use hence_owl::Word as W;
use hence_terms::vocabulary::{OWL, RDF, RDFS, XSD};
use hence_terms::{Dictionary, Id, text};
use spargebra::term::{TermPattern, TriplePattern};

use crate::{Error, Speller};

/// Whether the word is one of the annotation properties that OWL has built in.
pub(super) fn is_annotation_property(word: W) -> bool {
    matches!(
        word,
        W::Label
            | W::Comment
            | W::SeeAlso
            | W::IsDefinedBy
            | W::Deprecated
            | W::VersionInfo
            | W::PriorVersion
            | W::BackwardCompatibleWith
            | W::IncompatibleWith
    )
}

/// Whether the class or the predicate has no logical meaning, and is matched as it is stated.
pub(super) fn is_nonlogical(word: W) -> bool {
    is_annotation_property(word)
        || matches!(
            word,
            W::Ontology
                | W::Imports
                | W::VersionIri
                | W::Axiom
                | W::Annotation
                | W::AnnotatedSource
                | W::AnnotatedProperty
                | W::AnnotatedTarget
        )
}

pub(super) fn is_facet(word: W) -> bool {
    word.parts().0 == XSD || word == W::LangRange
}

/// Whether the predicate makes a blank node a part of an expression, a list or an axiom.
fn is_structural(word: W) -> bool {
    is_facet(word)
        || matches!(
            word,
            W::OnProperty
                | W::IntersectionOf
                | W::UnionOf
                | W::ComplementOf
                | W::OneOf
                | W::InverseOf
                | W::OnDatatype
                | W::DatatypeComplementOf
                | W::Members
                | W::DistinctMembers
                | W::AssertionProperty
                | W::First
        )
}

/// Whether the term is one of RDF, RDFS, OWL or XML Schema.
pub(super) fn is_reserved(term: Id, dictionary: &Dictionary) -> bool {
    let iri = text::iri(dictionary.text(term)).unwrap_or_default();
    [RDF, RDFS, OWL, XSD]
        .iter()
        .any(|namespace| iri.starts_with(namespace))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Node {
    Term(Id),
    /// A variable or a blank node, by its place in [`Pattern::unknowns`].
    Unknown(usize),
}

pub(super) struct Unknown {
    /// That of a variable, or `_:` and the label of a blank node.
    pub(super) name: String,
    /// Whether it is a blank node that only holds the triples of an axiom together.
    pub(super) is_structure: bool,
}

pub(super) struct Statement {
    pub(super) subject: Node,
    pub(super) predicate: Node,
    pub(super) object: Node,
    /// The predicate, if OWL gives it a meaning.
    pub(super) word: Option<W>,
    /// The same of the object of `rdf:type`.
    pub(super) class: Option<W>,
}

impl Statement {
    pub(super) fn nodes(&self) -> [Node; 3] {
        [self.subject, self.predicate, self.object]
    }
}

pub(super) struct Pattern {
    pub(super) statements: Vec<Statement>,
    pub(super) unknowns: Vec<Unknown>,
}

impl Pattern {
    pub(super) fn new(
        triples: &[TriplePattern],
        dictionary: &mut Dictionary,
    ) -> Result<Self, Error> {
        let mut pattern = Self {
            statements: Vec::new(),
            unknowns: Vec::new(),
        };
        for triple in triples {
            let subject = pattern.node(&triple.subject, dictionary)?;
            let predicate = pattern.node(&triple.predicate.clone().into(), dictionary)?;
            let object = pattern.node(&triple.object, dictionary)?;
            let word_of = |node| match node {
                Node::Term(term) => W::of(term, dictionary),
                Node::Unknown(_) => None,
            };
            let word = word_of(predicate);
            if let Node::Unknown(at) = subject
                && matches!(triple.subject, TermPattern::BlankNode(_))
                && word.is_some_and(is_structural)
            {
                pattern.unknowns[at].is_structure = true;
            }
            pattern.statements.push(Statement {
                subject,
                predicate,
                object,
                word,
                class: word_of(object).filter(|_| word == Some(W::Type)),
            });
        }
        Ok(pattern)
    }

    fn node(&mut self, term: &TermPattern, dictionary: &mut Dictionary) -> Result<Node, Error> {
        let name = match term {
            TermPattern::NamedNode(iri) => return Ok(Node::Term(dictionary.intern_term(iri)?)),
            TermPattern::Literal(literal) => {
                return Ok(Node::Term(dictionary.intern_term(literal)?));
            }
            TermPattern::Variable(variable) => variable.as_str().into(),
            TermPattern::BlankNode(node) => text::of(node),
            TermPattern::Triple(_) => {
                return Err(Error::refused(
                    "OWL 2 has no triple terms, so under owl2dl a pattern cannot have one",
                ));
            }
        };
        let known = self
            .unknowns
            .iter()
            .position(|unknown| unknown.name == name);
        Ok(Node::Unknown(known.unwrap_or_else(|| {
            self.unknowns.push(Unknown {
                name,
                is_structure: false,
            });
            self.unknowns.len() - 1
        })))
    }

    pub(super) fn is_structure(&self, node: Node) -> bool {
        matches!(node, Node::Unknown(at) if self.unknowns[at].is_structure)
    }

    pub(super) fn is_variable(&self, node: Node) -> bool {
        matches!(node, Node::Unknown(_)) && !self.is_structure(node)
    }

    /// The object that `subject` has for this predicate.
    pub(super) fn object(&self, subject: Node, word: W) -> Option<Node> {
        let is_wanted = |found: &&Statement| found.subject == subject && found.word == Some(word);
        self.statements
            .iter()
            .find(is_wanted)
            .map(|found| found.object)
    }

    /// The members of the list that begins at `cell`.
    pub(super) fn members(&self, mut cell: Node) -> Vec<Node> {
        let mut members = Vec::new();
        // The bound ends a list that is a cycle. The mapping refuses it.
        while members.len() < self.statements.len()
            && let Some(first) = self.object(cell, W::First)
            && let Some(rest) = self.object(cell, W::Rest)
        {
            members.push(first);
            cell = rest;
        }
        members
    }

    pub(super) fn spell_node(&self, node: Node, speller: Speller<'_>) -> String {
        match node {
            Node::Term(term) => speller.term(term),
            Node::Unknown(at) if self.unknowns[at].name.starts_with("_:") => "[]".into(),
            Node::Unknown(at) => format!("?{}", self.unknowns[at].name),
        }
    }

    /// The refusal of a pattern that has `statement`.
    pub(super) fn illegal(
        &self,
        statement: &Statement,
        reason: &str,
        speller: Speller<'_>,
    ) -> Error {
        let triple = statement
            .nodes()
            .map(|node| self.spell_node(node, speller))
            .join(" ");
        Error::refused(format!(
            "under owl2dl a pattern must spell OWL axioms, and {{ {triple} }} does not: {reason}. \
             To match triples as they are written, query the output of hence closure with \
             --regime simple"
        ))
    }
}
