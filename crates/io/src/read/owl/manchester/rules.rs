//! Rules as the OWL API writes them: `Person(?x), hasAge(?x, ?n) -> Adult(?x)`.

use hence_owl::{Argument, Atom, Kind, Predicate, Rule};
use hence_terms::Id;

use super::grammar::{Parser, is_one_of};
use crate::error::Fault;
use crate::read::owl::document::{Document, SWRLB};
use crate::read::owl::tokens::{Token, Tokens};

/// The namespace that the OWL API gives a variable with a bare name.
const VARIABLES: &str = "urn:swrl:var#";

impl<'t> Parser<'t, Document> {
    pub(super) fn rule(&mut self) -> Result<Rule, Fault> {
        let body = self.atoms()?;
        self.tokens.expect_mark("->")?;
        let head = self.atoms()?;
        Ok(Rule { body, head })
    }

    fn atoms(&mut self) -> Result<Vec<Atom>, Fault> {
        let mut atoms = Vec::new();
        if self.starts_primary(self.tokens.token) {
            atoms.push(self.atom()?);
            while self.tokens.take_mark(",") || self.tokens.take_mark("^") {
                atoms.push(self.atom()?);
            }
        }
        Ok(atoms)
    }

    fn atom(&mut self) -> Result<Atom, Fault> {
        let start = self.tokens;
        let predicate = self.predicate()?;
        self.tokens.expect_mark("(")?;
        let arguments = self.list(Self::argument)?;
        self.tokens.expect_mark(")")?;
        match predicate.arity() {
            Some(arity) if arity != arguments.len() => {
                let found = arguments.len();
                Err(start.fault(format!(
                    "this atom has {found} arguments, but takes {arity}"
                )))
            }
            _ => Ok(Atom {
                predicate,
                arguments,
            }),
        }
    }

    fn predicate(&mut self) -> Result<Predicate, Fault> {
        let name = self.tokens.token;
        if self.take_word(&["SameAs"]) {
            return Ok(Predicate::SameIndividual);
        } else if self.take_word(&["DifferentFrom"]) {
            return Ok(Predicate::DifferentIndividuals);
        } else if is_one_of(name, &["inverse"]) {
            return self.object_property().map(Predicate::ObjectProperty);
        } else if self.is_data_range(self.tokens) {
            return self.range().map(Predicate::DataRange);
        }
        let mut ahead = self.tokens;
        if !self.is_name(ahead.take()) || is_one_of(name, &["not"]) || !ahead.take_mark("(") {
            return self.class().map(Predicate::Class);
        }
        let entity = self.names.entity(name).unwrap_or(Id::NONE);
        let later = later_arguments(ahead);
        let is_data = self.is_data_property(name);
        if self.names.iri_of(entity).starts_with(SWRLB) || later.len() > 1 && is_data.is_none() {
            self.entity(Kind::DataProperty).map(Predicate::BuiltIn)
        } else if later.is_empty() {
            self.class().map(Predicate::Class)
        } else if is_data.unwrap_or(self.is_literal(later[0])) {
            self.data_property().map(Predicate::DataProperty)
        } else {
            self.object_property().map(Predicate::ObjectProperty)
        }
    }

    fn argument(&mut self) -> Result<Argument, Fault> {
        if !self.tokens.take_mark("?") {
            return self.value().map(Argument::Constant);
        }
        match self.tokens.token {
            Token::Word(name) if !name.contains(':') => {
                let variable = self.names.iri(&format!("{VARIABLES}{name}"));
                let variable = self.term(variable, self.tokens.offset);
                self.tokens.take();
                Ok(Argument::Variable(variable))
            }
            _ => self.entity(Kind::Class).map(Argument::Variable),
        }
    }
}

/// The first token of each argument but the first.
fn later_arguments(mut ahead: Tokens<'_>) -> Vec<Token<'_>> {
    let mut starts = Vec::new();
    loop {
        match ahead.take() {
            Token::Mark(",") => starts.push(ahead.token),
            Token::Mark("(" | ")") | Token::End => return starts,
            _ => {}
        }
    }
}
