//! The functional-style syntax. It gives the tree one statement at a time.

use hence_terms::Id;

use super::document::{Document, Tag, error_in};
use super::tokens::{Lines, Token, Tokens, string};
use super::tree::{Construct, Label, Tree};
use super::{cardinality, suggestion};
use crate::Error;
use crate::error::Fault;
use crate::read::job::Job;
use crate::read::parsed::Parsed;

pub(in crate::read) fn read(text: &str, job: &Job<'_>) -> Result<Parsed, Error> {
    let mut parser = Parser {
        text,
        tokens: Tokens::new(text),
        lines: Lines::new(text),
        document: Document::new(job),
        tree: Tree::default(),
    };
    while parser.tokens.token != Token::End {
        let line = parser.prologue().map_err(|fault| error_in(text, fault))?;
        parser.ontology(line)?;
    }
    Ok(parser.document.finish())
}

struct Parser<'t> {
    text: &'t str,
    tokens: Tokens<'t>,
    lines: Lines<'t>,
    document: Document,
    tree: Tree,
}

impl Parser<'_> {
    /// Reads the prefixes, and `Ontology(`, whose line it returns.
    fn prologue(&mut self) -> Result<u64, Fault> {
        let tokens = &mut self.tokens;
        while tokens.token == Token::Word("Prefix") {
            tokens.take();
            tokens.expect_mark("(")?;
            let name = match tokens.token {
                Token::Word(word) => word.strip_suffix(':'),
                _ => None,
            };
            let name = name.ok_or_else(|| tokens.expected("a prefix with its colon"))?;
            tokens.take();
            tokens.expect_mark("=")?;
            let Token::Iri(namespace) = tokens.token else {
                return Err(tokens.expected("an IRI between < and >"));
            };
            self.document.declare_prefix(name, namespace);
            tokens.take();
            tokens.expect_mark(")")?;
        }
        if tokens.token != Token::Word("Ontology") {
            return Err(tokens.expected("Prefix( or Ontology("));
        }
        let line = self.lines.at(tokens.offset);
        tokens.take();
        tokens.expect_mark("(")?;
        Ok(line)
    }

    /// Reads from the ontology's IRI to its `)`.
    fn ontology(&mut self, line: u64) -> Result<(), Error> {
        let (iri, version) = (self.header_iri()?, self.header_iri()?);
        self.document.header(iri, version, line);
        loop {
            if self.tokens.token == Token::Mark(")")
                && let Token::End | Token::Word("Prefix" | "Ontology") = self.tokens.following()
            {
                self.tokens.take();
                return Ok(());
            }
            let line = self.lines.at(self.tokens.offset);
            self.statement()?;
            if let Err(fault) = self.tree.state(&mut self.document, line) {
                self.document.skip(self.text, fault)?;
            }
        }
    }

    fn header_iri(&mut self) -> Result<Option<Id>, Error> {
        match self.tokens.token {
            Token::Iri(_) => {}
            Token::Word(word) if word.contains(':') => {}
            _ => return Ok(None),
        }
        let offset = self.tokens.offset;
        match self.document.entity(self.tokens.take()) {
            Ok(iri) => Ok(Some(iri)),
            Err(cause) => {
                self.document.skip(self.text, Fault::new(offset, cause))?;
                Ok(None)
            }
        }
    }

    /// Puts the tokens of one statement into the tree.
    fn statement(&mut self) -> Result<(), Error> {
        loop {
            let offset = self.tokens.offset;
            match self.tokens.token {
                Token::End | Token::Unclosed => return Err(self.truncation()),
                Token::Mark(")") if self.tree.is_open() => {
                    self.tokens.take();
                    self.tree.close();
                }
                Token::Mark(")") => {
                    self.tokens.take();
                    let cause = "this ) would end the ontology, but more follows";
                    self.tree.fail(Fault::new(offset, cause));
                }
                Token::Mark("(") => {
                    self.tokens.take();
                    self.tree.open(Construct::List, offset);
                }
                Token::Word(word)
                    if word.starts_with(|c: char| c.is_ascii_alphabetic())
                        && !word.contains(':') =>
                {
                    let construct = Construct::named(word);
                    if construct.is_some_and(Construct::is_axiom) && self.tree.is_open() {
                        let cause = format!("a ) is missing before this {word}");
                        self.tree.fail(Fault::new(offset, cause));
                        return Ok(());
                    }
                    self.keyword(word, construct);
                }
                _ => {
                    let leaf = self.leaf();
                    self.tree.leaf(leaf, offset);
                }
            }
            if !self.tree.is_open() {
                return Ok(());
            }
        }
    }

    /// The error at an end that comes too early. A fault before it is the likelier cause.
    fn truncation(&mut self) -> Error {
        let cause = match self.tokens.token {
            Token::Unclosed => "this string does not end",
            _ => "the file is truncated: it ends before the ) of its ontology",
        };
        let earlier = self
            .tree
            .take_fault()
            .filter(|_| self.tokens.token == Token::Unclosed);
        error_in(self.text, earlier.unwrap_or(self.tokens.fault(cause)))
    }

    fn keyword(&mut self, word: &str, construct: Option<Construct>) {
        let offset = self.tokens.offset;
        self.tokens.take();
        let has_operands = self.tokens.take_mark("(");
        let cause = match (construct, has_operands) {
            (Some(construct), true) => return self.tree.open(construct, offset),
            (Some(_), false) => format!("expected ( after {word}"),
            (None, true) => {
                self.tree.open(Construct::List, offset);
                let advice = suggestion(word, Construct::names().iter().copied());
                format!("{word} is no keyword of the functional syntax{advice}")
            }
            (None, false) => format!("a name has a prefix in the functional syntax, as in :{word}"),
        };
        self.tree.fail(Fault::new(offset, cause));
    }

    fn leaf(&mut self) -> Result<Label, String> {
        match self.tokens.take() {
            Token::Text(text) => self.literal(&string(text)).map(Label::Literal),
            Token::Word(word) if word.starts_with("_:") => {
                self.document.anonymous(word).map(Label::Anonymous)
            }
            Token::Word(word) if !word.contains(':') => cardinality(word).map(Label::Number),
            Token::Mark("<") => Err("this IRI has no > on its line".into()),
            name => self.document.entity(name).map(Label::Name),
        }
    }

    fn literal(&mut self, lexical: &str) -> Result<Id, String> {
        if let Token::Language(tag) = self.tokens.token {
            self.tokens.take();
            self.document.literal(lexical, Tag::Language(tag))
        } else if self.tokens.take_mark("^^") {
            let datatype = self.document.entity(self.tokens.token)?;
            self.tokens.take();
            let datatype = self.document.iri_of(datatype).to_owned();
            self.document.literal(lexical, Tag::Datatype(&datatype))
        } else {
            self.document.literal(lexical, Tag::None)
        }
    }
}
