//! Triples, with their abbreviations written out: lists, blank nodes, reifiers and annotations.

use oxrdf::vocab::rdf;
use spargebra::algebra::{GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::lexer::Kind;
use super::parser::Parser;
use crate::Error;

/// What a block of triples gives.
#[derive(Default)]
pub(super) struct Block {
    pub(super) triples: Vec<TriplePattern>,
    /// `None` where no path may stand.
    pub(super) paths: Option<Vec<GraphPattern>>,
}

enum Verb {
    Simple(NamedNodePattern),
    /// With about its bytes.
    Path(Path, usize),
}

fn bytes(term: &TermPattern) -> usize {
    size_of::<TermPattern>()
        + match term {
            TermPattern::NamedNode(iri) => iri.as_str().len(),
            TermPattern::BlankNode(node) => node.as_str().len(),
            TermPattern::Literal(literal) => {
                literal.value().len() + literal.datatype().as_str().len()
            }
            TermPattern::Variable(variable) => variable.as_str().len(),
            TermPattern::Triple(triple) => triple_bytes(triple),
        }
}

fn triple_bytes(triple: &TriplePattern) -> usize {
    let predicate = match &triple.predicate {
        NamedNodePattern::NamedNode(iri) => iri.as_str(),
        NamedNodePattern::Variable(variable) => variable.as_str(),
    };
    bytes(&triple.subject) + predicate.len() + bytes(&triple.object)
}

impl Parser<'_> {
    /// Whether a triple can start with the next token.
    pub(super) fn is_at_triple(&self) -> bool {
        match self.token.kind {
            Kind::Keyword(word) | Kind::Symbol(word) => {
                matches!(word, "TRUE" | "FALSE" | "(" | "[" | "<<" | "<<(")
            }
            Kind::End | Kind::Unknown | Kind::LanguageTag => false,
            _ => true,
        }
    }

    /// TriplesBlock or TriplesTemplate, which may be empty.
    pub(super) fn triples(&mut self, block: &mut Block) -> Result<(), Error> {
        while self.is_at_triple() {
            let known = block.triples.len() + block.paths.as_ref().map_or(0, Vec::len);
            let subject = self.node(block)?;
            let stands_alone =
                block.triples.len() + block.paths.as_ref().map_or(0, Vec::len) > known;
            if !stands_alone || self.is_at_verb(block) {
                self.property_list(&subject, block)?;
            }
            if !self.eat(".")? {
                return if self.is_at_triple() {
                    Err(self.expected("`.`, `;` or `,`"))
                } else {
                    Ok(())
                };
            }
        }
        Ok(())
    }

    fn is_at_verb(&self, block: &Block) -> bool {
        let starts_path = block.paths.is_some() && matches!(self.word(), "^" | "!" | "(");
        starts_path || self.is_at("a") || self.is_at_iri() || self.is_at_variable()
    }

    /// PropertyListNotEmpty, with or without paths.
    fn property_list(&mut self, subject: &TermPattern, block: &mut Block) -> Result<(), Error> {
        if !self.is_at_verb(block) {
            return Err(self.expected("a predicate"));
        }
        while self.is_at_verb(block) {
            let before = self.lease.bytes();
            let verb = if block.paths.is_none() || self.is_at_variable() {
                Verb::Simple(self.verb()?)
            } else {
                match self.path()? {
                    Path::NamedNode(iri) => Verb::Simple(iri.into()),
                    path => Verb::Path(path, self.lease.bytes() - before),
                }
            };
            self.object(subject, &verb, block)?;
            while self.eat(",")? {
                self.object(subject, &verb, block)?;
            }
            if !self.is_at(";") {
                break;
            }
            while self.eat(";")? {}
        }
        Ok(())
    }

    fn object(
        &mut self,
        subject: &TermPattern,
        verb: &Verb,
        block: &mut Block,
    ) -> Result<(), Error> {
        let object = self.node(block)?;
        let is_annotated = matches!(self.word(), "~" | "{|");
        let predicate = match verb {
            Verb::Simple(predicate) => predicate.clone(),
            Verb::Path(..) if is_annotated => return Err(self.error("a path cannot be annotated")),
            Verb::Path(path, bytes) => {
                self.afford(*bytes)?;
                return self.push_path(subject.clone(), path, object, block);
            }
        };
        let triple = TriplePattern {
            subject: subject.clone(),
            predicate,
            object,
        };
        if !is_annotated {
            return self.push(triple, block);
        }
        self.push(triple.clone(), block)?;
        while matches!(self.word(), "~" | "{|") {
            let reifier = self.reifier(triple.clone(), block)?;
            if self.eat("{|")? {
                self.property_list(&reifier, block)?;
                self.expect("|}")?;
            }
        }
        Ok(())
    }

    fn push(&mut self, triple: TriplePattern, block: &mut Block) -> Result<(), Error> {
        self.afford(triple_bytes(&triple))?;
        block.triples.push(triple);
        Ok(())
    }

    fn push_link(
        &mut self,
        subject: TermPattern,
        predicate: impl Into<oxrdf::NamedNode>,
        object: TermPattern,
        block: &mut Block,
    ) -> Result<(), Error> {
        let predicate = predicate.into().into();
        self.push(
            TriplePattern {
                subject,
                predicate,
                object,
            },
            block,
        )
    }

    /// The translation of section 18.2.2.4.
    fn push_path(
        &mut self,
        subject: TermPattern,
        path: &Path,
        object: TermPattern,
        block: &mut Block,
    ) -> Result<(), Error> {
        match path {
            Path::NamedNode(iri) => self.push_link(subject, iri.clone(), object, block),
            Path::Reverse(inner) => self.push_path(object, inner, subject, block),
            Path::Sequence(first, second) => {
                let middle = TermPattern::from(self.fresh_blank_node());
                self.push_path(subject, first, middle.clone(), block)?;
                self.push_path(middle, second, object, block)
            }
            _ => {
                self.afford(bytes(&subject) + bytes(&object))?;
                let path = path.clone();
                block
                    .paths
                    .get_or_insert_default()
                    .push(GraphPattern::Path {
                        subject,
                        path,
                        object,
                    });
                Ok(())
            }
        }
    }

    /// Reads `~` and its term, if they come next, and says that the term or a new blank node reifies `triple`.
    fn reifier(&mut self, triple: TriplePattern, block: &mut Block) -> Result<TermPattern, Error> {
        let is_named = self.eat("~")?
            && (self.is_at("[")
                || self.is_at_iri()
                || self.is_at_variable()
                || self.token.kind == Kind::BlankNode);
        let reifier = if is_named {
            self.term()?
        } else {
            self.fresh_blank_node().into()
        };
        self.push_link(reifier.clone(), rdf::REIFIES, triple.into(), block)?;
        Ok(reifier)
    }

    /// GraphNode
    fn node(&mut self, block: &mut Block) -> Result<TermPattern, Error> {
        if self.eat("[")? {
            let node = self.fresh_blank_node().into();
            if !self.is_at("]") {
                self.property_list(&node, block)?;
            }
            self.expect("]")?;
            Ok(node)
        } else if self.eat("(")? {
            self.collection(block)
        } else {
            self.term_or_reified_triple(block)
        }
    }

    /// The members and the closing bracket.
    fn collection(&mut self, block: &mut Block) -> Result<TermPattern, Error> {
        let next_cell = |parser: &mut Self| {
            Ok::<TermPattern, Error>(if parser.eat(")")? {
                rdf::NIL.into_owned().into()
            } else {
                parser.fresh_blank_node().into()
            })
        };
        let list = next_cell(self)?;
        let mut cell = list.clone();
        while matches!(cell, TermPattern::BlankNode(_)) {
            let member = self.node(block)?;
            let rest = next_cell(self)?;
            self.push_link(cell.clone(), rdf::FIRST, member, block)?;
            self.push_link(cell, rdf::REST, rest.clone(), block)?;
            cell = rest;
        }
        Ok(list)
    }

    fn term_or_reified_triple(&mut self, block: &mut Block) -> Result<TermPattern, Error> {
        if !self.eat("<<")? {
            return self.term();
        }
        let triple = TriplePattern {
            subject: self.term_or_reified_triple(block)?,
            predicate: self.verb()?,
            object: self.term_or_reified_triple(block)?,
        };
        let reifier = self.reifier(triple, block)?;
        self.expect(">>")?;
        Ok(reifier)
    }

    /// A term that brings no triple with it.
    fn term(&mut self) -> Result<TermPattern, Error> {
        if self.is_at_iri() || self.is_at_variable() {
            Ok(self.variable_or_iri()?.into())
        } else if self.token.kind == Kind::BlankNode {
            Ok(self.labelled_blank_node()?.into())
        } else if self.eat("[")? {
            self.expect("]")?;
            Ok(self.fresh_blank_node().into())
        } else if self.eat("<<(")? {
            let triple = TriplePattern {
                subject: self.term()?,
                predicate: self.verb()?,
                object: self.term()?,
            };
            self.expect(")>>")?;
            Ok(triple.into())
        } else {
            Ok(self
                .literal()?
                .ok_or_else(|| self.expected("a term or a variable"))?
                .into())
        }
    }

    /// Triples in braces, without paths.
    pub(super) fn template(&mut self) -> Result<Vec<TriplePattern>, Error> {
        let mut block = Block::default();
        self.expect("{")?;
        self.triples(&mut block)?;
        self.expect("}")?;
        Ok(block.triples)
    }
}
