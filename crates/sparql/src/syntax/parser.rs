//! The state of the parser: the next token, the prologue, the limits, and errors with their place.

use hence_budget::{Lease, Meter};
use hence_io::Place;
use oxiri::Iri;
use oxrdf::Variable;
use rustc_hash::FxHashMap;
use spargebra::algebra::AggregateExpression;

use super::lexer::{self, Kind, Token};
use super::{Context, MOST_OPERATORS, is_operator};
use crate::Error;

/// Brackets within each other.
const DEEPEST: usize = 200;
/// About the bytes of the algebra for each token, beside the texts of its terms.
const TOKEN_BYTES: usize = 128;

pub(super) struct Parser<'a> {
    text: &'a str,
    name: &'a str,
    pub(super) token: Token<'a>,
    depth: usize,
    /// A bound on the depth of the tree.
    pub(super) operators: usize,
    /// Data makes the tree no deeper, however many brackets and signs it has.
    pub(super) is_in_data: bool,
    pub(super) prefixes: FxHashMap<String, String>,
    pub(super) base: Option<Iri<String>>,
    /// The aggregates of the current SELECT. `None` where no aggregate may stand.
    pub(super) aggregates: Option<Vec<(Variable, AggregateExpression)>>,
    /// For each label of a blank node, the one scope that may use it.
    pub(super) labels: FxHashMap<&'a str, usize>,
    /// The current basic graph pattern or block of data. `None` in a template, whose labels are its own.
    pub(super) label_scope: Option<usize>,
    /// The last number given to a scope, a blank node or a variable.
    counter: usize,
    pub(super) warnings: Vec<String>,
    /// Counts the algebra. A prefix or a subject is copied for each use, so it can be far larger than the text.
    pub(super) lease: Lease,
    meter: Meter<'a>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, context: Context<'a>) -> Result<Self, Error> {
        let base = context
            .base
            .map(|base| Iri::parse(base.to_owned()))
            .transpose();
        let prefixes = context.prefixes.iter();
        Ok(Self {
            text,
            name: context.name,
            token: lexer::token(text, 0),
            depth: 0,
            operators: 0,
            is_in_data: false,
            prefixes: prefixes
                .map(|(name, namespace)| (name.into(), namespace.into()))
                .collect(),
            base: base.map_err(|cause| Error::Refused(format!("the base is no IRI: {cause}")))?,
            aggregates: None,
            labels: FxHashMap::default(),
            label_scope: None,
            counter: 0,
            warnings: Vec::new(),
            lease: context.budget.lease(),
            meter: context.budget.meter(),
        })
    }

    pub(super) fn next_number(&mut self) -> usize {
        self.counter += 1;
        self.counter
    }

    /// Counts so many bytes of the algebra, and the time that it takes to make them.
    pub(super) fn afford(&mut self, bytes: usize) -> Result<(), Error> {
        self.lease.grow(bytes)?;
        Ok(self.meter.count(1 + bytes / 64)?)
    }

    /// Counts what can make the tree so many `levels` deeper.
    pub(super) fn deepen(&mut self, levels: usize) -> Result<(), Error> {
        self.operators += levels;
        if self.operators > MOST_OPERATORS {
            return Err(
                self.error("the text has more operators and brackets than the limit of 100,000")
            );
        }
        Ok(())
    }

    /// Takes the next token.
    pub(super) fn advance(&mut self) -> Result<Token<'a>, Error> {
        let token = self.token;
        match token.kind {
            Kind::Symbol("(" | "[" | "{" | "<<" | "<<(" | "{|") => self.depth += 1,
            Kind::Symbol(")" | "]" | "}" | ">>" | ")>>" | "|}") => {
                self.depth = self.depth.saturating_sub(1)
            }
            _ => {}
        }
        self.deepen(usize::from(!self.is_in_data && is_operator(token)))?;
        if self.depth > DEEPEST {
            return Err(self.error("brackets are nested deeper than the limit of 200"));
        }
        self.afford(TOKEN_BYTES + token.text.len())?;
        self.token = self.token_after(token);
        Ok(token)
    }

    pub(super) fn token_after(&self, token: Token<'_>) -> Token<'a> {
        lexer::token(self.text, token.offset + token.text.len())
    }

    /// The text from `offset` up to the next token.
    pub(super) fn text_since(&self, offset: usize) -> &'a str {
        self.text[offset..self.token.offset].trim_end()
    }

    /// The next token, if it is a keyword or a symbol, and else nothing.
    pub(super) fn word(&self) -> &'static str {
        match self.token.kind {
            Kind::Keyword(word) | Kind::Symbol(word) => word,
            _ => "",
        }
    }

    pub(super) fn is_at(&self, word: &str) -> bool {
        self.word() == word
    }

    /// Takes `word` if it comes next.
    pub(super) fn eat(&mut self, word: &str) -> Result<bool, Error> {
        let is_next = self.is_at(word);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    pub(super) fn expect(&mut self, word: &str) -> Result<(), Error> {
        if self.eat(word)? {
            Ok(())
        } else {
            Err(self.expected(&format!("`{word}`")))
        }
    }

    pub(super) fn expect_end(&self) -> Result<(), Error> {
        match self.token.kind {
            Kind::End => Ok(()),
            _ => Err(self.expected("the end")),
        }
    }

    pub(super) fn error_at(&self, offset: usize, message: &str) -> Error {
        let place = Place::new(self.text.as_bytes(), offset, 1);
        Error::Syntax(hence_io::Error::at(place, message).in_file(self.name))
    }

    /// An error at the next token.
    pub(super) fn error(&self, message: &str) -> Error {
        self.error_at(self.token.offset, message)
    }

    /// The error that the next token is not what was `wanted`.
    pub(super) fn expected(&self, wanted: &str) -> Error {
        let text: String = self.token.text.chars().take(40).collect();
        let found = match self.token.kind {
            Kind::End => "the end".into(),
            Kind::UnclosedString => "a string that is not closed".into(),
            Kind::Iri if text.contains("&&") => {
                format!("`{text}`, which reads as an IRI; put spaces around < and >")
            }
            _ => format!("`{text}`"),
        };
        self.error(&format!(
            "this is not valid SPARQL: expected {wanted}, found {found}"
        ))
    }

    /// Prologue
    pub(super) fn prologue(&mut self) -> Result<(), Error> {
        loop {
            if self.eat("BASE")? {
                self.base = Some(self.iri_ref()?);
            } else if self.eat("PREFIX")? {
                let name = self
                    .token
                    .text
                    .strip_suffix(':')
                    .filter(|name| !name.contains(':'));
                let (Kind::PrefixedName, Some(name)) = (self.token.kind, name) else {
                    return Err(self.expected("a prefix with its colon"));
                };
                self.advance()?;
                let namespace = self.iri_ref()?.into_inner();
                self.prefixes.insert(name.into(), namespace);
            } else if self.eat("VERSION")? {
                if self.token.kind != Kind::String {
                    return Err(self.expected("a version in quotes"));
                }
                self.advance()?;
            } else {
                return Ok(());
            }
        }
    }
}
