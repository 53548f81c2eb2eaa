//! A pattern as axioms, for one typing of its variables.

use hence_owl::{Axiom, Claim, Word, conclusion_from_triples};
use hence_terms::vocabulary::TYPE;
use hence_terms::{Id, Triple};

use super::pattern::{Node, Pattern, Statement, is_nonlogical};
use super::retrieval::Retrieval;
use super::sorts::Typing;
use super::vocabulary::{Sort, Vocabulary};
use crate::rename::{Inventor, terms_of};
use crate::{Error, Premise};

/// The term of each variable, or [`Id::NONE`].
pub(super) type Row = Vec<Id>;

struct Variable {
    /// The made-up term that holds its place.
    name: Id,
    sort: Sort,
}

/// What a solution must meet.
pub(super) enum Atom {
    /// The axiom is entailed.
    Axiom(Axiom),
    /// The graph has the triple, which has no logical meaning.
    Stated(Triple),
    /// The vocabulary has the term. `is_named` rules out an anonymous individual.
    Declared {
        term: Id,
        sort: Sort,
        is_named: bool,
    },
}

pub(super) struct Reading {
    variables: Vec<Variable>,
    pub(super) atoms: Vec<Atom>,
}

impl Reading {
    pub(super) fn new(
        pattern: &Pattern,
        typing: &Typing,
        premise: &mut Premise,
        vocabulary: &Vocabulary,
    ) -> Result<Self, Error> {
        let mut reading = Self {
            variables: Vec::new(),
            atoms: Vec::new(),
        };
        let mut logical = Vec::new();
        let names = reading.name_unknowns(pattern, typing, premise, &mut logical)?;
        let declarations = logical.len();
        let term = |node| match node {
            Node::Term(term) => term,
            Node::Unknown(at) => names[at],
        };
        let triple_of = |statement: &Statement| statement.nodes().map(term);
        let is_annotation = |node| match node {
            Node::Term(term) => {
                let is = |sort| vocabulary.has(sort, term);
                is(Sort::AnnotationProperty) && !is(Sort::ObjectProperty) && !is(Sort::DataProperty)
            }
            Node::Unknown(at) => typing[at] == Sort::AnnotationProperty,
        };
        for statement in &pattern.statements {
            let triple = triple_of(statement);
            let is_about_property = matches!(
                statement.word,
                Some(Word::SubPropertyOf | Word::Domain | Word::Range)
            );
            if let Some(sort) = statement.class.and_then(Sort::declared_by)
                && !pattern.is_structure(statement.subject)
            {
                reading.atoms.push(Atom::Declared {
                    term: triple[0],
                    sort,
                    is_named: true,
                });
            } else if statement
                .class
                .or(statement.word)
                .is_some_and(is_nonlogical)
                || is_annotation(statement.predicate)
                || is_about_property && is_annotation(statement.subject)
            {
                reading.atoms.push(Atom::Stated(triple));
            } else {
                logical.push(triple);
            }
        }
        let illegal = |triple: Triple, reason: &str| {
            let statements = &pattern.statements;
            let found = statements
                .iter()
                .find(|statement| triple_of(statement) == triple);
            pattern.illegal(found.unwrap_or(&statements[0]), reason, premise.speller())
        };
        let mapped =
            conclusion_from_triples(&logical, &premise.ontology.signature, &premise.dictionary)
                .map_err(|error| illegal(error.triple, &error.to_string()))?;
        if let Some(&triple) = mapped.unmapped.first() {
            return Err(illegal(triple, "it is a part of no axiom"));
        }
        let mut used = Vec::new();
        for (claim, triples) in mapped.claims.into_iter().zip(&mapped.main_triples) {
            let Claim::Axiom(axiom) = claim else {
                return Err(illegal(
                    triples[0],
                    "a blank node in it is both an expression and an individual",
                ));
            };
            premise.admit(&axiom)?;
            used.extend(terms_of(&axiom));
            reading.atoms.push(Atom::Axiom(axiom));
        }
        // The mapping passes over an expression that no axiom uses, as it does over an annotation.
        for statement in &pattern.statements {
            let triple = triple_of(statement);
            let is_lost = |node: Node| pattern.is_variable(node) && !used.contains(&term(node));
            let is_loose = pattern.is_structure(statement.subject) && used.is_empty();
            if logical[declarations..].contains(&triple)
                && (is_loose || statement.nodes().into_iter().any(is_lost))
            {
                return Err(illegal(triple, "it is a part of no axiom"));
            }
        }
        Ok(reading)
    }

    /// A term for each unknown. The variables' declarations go to `triples`.
    fn name_unknowns(
        &mut self,
        pattern: &Pattern,
        typing: &Typing,
        premise: &mut Premise,
        triples: &mut Vec<Triple>,
    ) -> Result<Vec<Id>, Error> {
        let dictionary = &mut premise.dictionary;
        let mut inventor = Inventor::new(premise.stated.dictionary(), "variable");
        let mut names = Vec::new();
        for (unknown, &sort) in pattern.unknowns.iter().zip(typing) {
            if unknown.is_structure {
                names.push(dictionary.intern(&format!("_:node{}", names.len()))?);
                continue;
            }
            let name = match sort {
                Sort::Literal => inventor.literal(dictionary)?,
                _ => inventor.iri(dictionary)?,
            };
            if let Some(class) = sort.declaration() {
                triples.push([name, TYPE, dictionary.intern(&class.text())?]);
            }
            if sort != Sort::Any {
                self.atoms.push(Atom::Declared {
                    term: name,
                    sort,
                    is_named: false,
                });
            }
            self.variables.push(Variable { name, sort });
            names.push(name);
        }
        Ok(names)
    }

    /// A row that binds nothing.
    pub(super) fn empty_row(&self) -> Row {
        vec![Id::NONE; self.variables.len()]
    }

    pub(super) fn has_variable_of(&self, sort: Sort) -> bool {
        self.variables.iter().any(|variable| variable.sort == sort)
    }

    /// The term that `row` has for a variable's name. Any other term is itself.
    pub(super) fn value(&self, term: Id, row: &Row) -> Id {
        self.place(term).map_or(term, |at| row[at])
    }

    fn place(&self, term: Id) -> Option<usize> {
        self.variables
            .iter()
            .position(|variable| variable.name == term)
    }

    pub(super) fn sort(&self, term: Id) -> Sort {
        self.place(term)
            .map_or(Sort::Any, |at| self.variables[at].sort)
    }

    pub(super) fn bind(&self, row: &Row, term: Id, value: Id) -> Row {
        let mut row = row.clone();
        if let Some(at) = self.place(term) {
            row[at] = value;
        }
        row
    }

    /// The variable of `axiom` whose terms are best retrieved: an open one, and else any.
    pub(super) fn hole(&self, axiom: &Axiom, row: &Row) -> Option<Id> {
        let terms = terms_of(axiom);
        let is_single = |term: &Id| terms.iter().filter(|&other| other == term).count() == 1;
        let holes = terms.iter().copied().filter(|term| {
            self.place(*term).is_some() && is_single(term) && Retrieval::of(axiom, *term).is_some()
        });
        // Of two, the later one is the superclass, the type or the value.
        holes.max_by_key(|&term| self.value(term, row) == Id::NONE)
    }

    /// What comes first: tests, then what goes on from bound variables, and mere lists of names last.
    pub(super) fn cost(&self, atom: &Atom, row: &Row) -> (u8, usize) {
        let mut variables = match atom {
            Atom::Axiom(axiom) => terms_of(axiom),
            Atom::Stated(triple) => triple.to_vec(),
            Atom::Declared { term, .. } => vec![*term],
        };
        variables.retain(|&term| self.place(term).is_some());
        let is_open = |&&term: &&Id| self.value(term, row) == Id::NONE;
        let open = variables.iter().filter(is_open).count();
        let rank = match atom {
            Atom::Declared { .. } | Atom::Stated(_) if open == 0 => 0,
            Atom::Declared { .. } => 4,
            _ if open == 0 => 1,
            _ if open < variables.len() => 2,
            _ => 3,
        };
        (rank, open)
    }
}
