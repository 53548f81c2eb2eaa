//! IRIs, literals, variables and blank nodes.

use oxiri::Iri;
use oxrdf::vocab::xsd;
use oxrdf::{BaseDirection, BlankNode, Literal, NamedNode, Variable};
use spargebra::term::{GroundTerm, GroundTriple, NamedNodePattern};

use super::lexer::Kind;
use super::parser::Parser;
use crate::Error;

/// `text` with its escapes put in. The error is the offset of a bad one.
fn unescape(text: &str, is_string: bool) -> Result<String, usize> {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        out += plain;
        let code_point = |digits: usize| {
            let hex = escape.get(1..=digits).filter(|hex| !hex.starts_with('+'))?;
            Some((
                char::from_u32(u32::from_str_radix(hex, 16).ok()?)?,
                1 + digits,
            ))
        };
        let found = match escape.chars().next() {
            Some('u') => code_point(4),
            Some('U') => code_point(8),
            _ if !is_string => None,
            Some('t') => Some(('\t', 1)),
            Some('b') => Some(('\u{8}', 1)),
            Some('n') => Some(('\n', 1)),
            Some('r') => Some(('\r', 1)),
            Some('f') => Some(('\u{C}', 1)),
            Some(itself @ ('"' | '\'' | '\\')) => Some((itself, 1)),
            _ => None,
        };
        let (c, len) = found.ok_or(text.len() - escape.len() - 1)?;
        out.push(c);
        rest = &escape[len..];
    }
    Ok(out + rest)
}

impl Parser<'_> {
    /// The next token without so many `marks` at each end, and with its escapes put in.
    fn unescaped(&self, marks: usize) -> Result<String, Error> {
        let inside = &self.token.text[marks..self.token.text.len() - marks];
        unescape(inside, self.token.kind != Kind::Iri).map_err(|at| {
            let message = "this is no valid escape; a backslash itself is written \\\\";
            self.error_at(self.token.offset + marks + at, message)
        })
    }

    /// IRIREF, resolved against the base.
    pub(super) fn iri_ref(&mut self) -> Result<Iri<String>, Error> {
        if self.token.kind != Kind::Iri {
            return Err(self.expected("an IRI in angle brackets"));
        }
        let text = self.unescaped(1)?;
        let iri = match &self.base {
            Some(base) => base.resolve(&text),
            None => Iri::parse(text),
        };
        let iri = iri.map_err(|cause| self.error(&format!("this is no valid IRI: {cause}")))?;
        self.afford(iri.len())?;
        self.advance()?;
        Ok(iri)
    }

    pub(super) fn is_at_iri(&self) -> bool {
        matches!(self.token.kind, Kind::Iri | Kind::PrefixedName)
    }

    pub(super) fn iri(&mut self) -> Result<NamedNode, Error> {
        match self.token.kind {
            Kind::Iri => return Ok(self.iri_ref()?.into()),
            Kind::PrefixedName => {}
            _ => return Err(self.expected("an IRI")),
        }
        let (prefix, local) = self.token.text.split_once(':').unwrap_or_default();
        let Some(namespace) = self.prefixes.get(prefix) else {
            return Err(self.error(&format!("the prefix {prefix}: is not declared")));
        };
        let iri = NamedNode::new(namespace.clone() + &local.replace('\\', ""))
            .map_err(|cause| self.error(&format!("this name gives no valid IRI: {cause}")))?;
        self.afford(iri.as_str().len())?;
        self.advance()?;
        Ok(iri)
    }

    /// An IRI, or `a`.
    pub(super) fn predicate(&mut self) -> Result<NamedNode, Error> {
        if self.eat("a")? {
            Ok(oxrdf::vocab::rdf::TYPE.into())
        } else {
            self.iri()
        }
    }

    pub(super) fn is_at_variable(&self) -> bool {
        self.token.kind == Kind::Variable
    }

    pub(super) fn variable(&mut self) -> Result<Variable, Error> {
        if !self.is_at_variable() {
            return Err(self.expected("a variable"));
        }
        Ok(Variable::new_unchecked(&self.advance()?.text[1..]))
    }

    /// A variable that no query can spell.
    pub(super) fn fresh_variable(&mut self, purpose: &str) -> Variable {
        Variable::new_unchecked(format!("{purpose}-{}", self.next_number()))
    }

    /// VarOrIri
    pub(super) fn variable_or_iri(&mut self) -> Result<NamedNodePattern, Error> {
        if self.is_at_iri() {
            Ok(self.iri()?.into())
        } else if self.is_at_variable() {
            Ok(self.variable()?.into())
        } else {
            Err(self.expected("a variable or an IRI"))
        }
    }

    /// Verb
    pub(super) fn verb(&mut self) -> Result<NamedNodePattern, Error> {
        if self.is_at("a") {
            Ok(self.predicate()?.into())
        } else {
            self.variable_or_iri()
        }
    }

    /// A blank node that no query can spell.
    pub(super) fn fresh_blank_node(&mut self) -> BlankNode {
        BlankNode::new_unchecked(format!("-{}", self.next_number()))
    }

    pub(super) fn labelled_blank_node(&mut self) -> Result<BlankNode, Error> {
        let label = &self.token.text[2..];
        if let Some(scope) = self.label_scope
            && *self.labels.entry(label).or_insert(scope) != scope
        {
            let message =
                format!("_:{label} is used in two graph patterns or operations; a variable can be");
            return Err(self.error(&message));
        }
        self.advance()?;
        Ok(BlankNode::new_unchecked(label))
    }

    pub(super) fn string(&mut self) -> Result<String, Error> {
        let string = match self.token.kind {
            Kind::String => self.unescaped(1)?,
            Kind::LongString => self.unescaped(3)?,
            _ => return Err(self.expected("a string")),
        };
        self.advance()?;
        Ok(string)
    }

    /// A literal of any form, if one comes next.
    pub(super) fn literal(&mut self) -> Result<Option<Literal>, Error> {
        let datatype = match self.token.kind {
            Kind::String | Kind::LongString => return self.quoted_literal().map(Some),
            Kind::Keyword("TRUE" | "FALSE") => {
                let truth = self.advance()?.kind == Kind::Keyword("TRUE");
                return Ok(Some(truth.into()));
            }
            Kind::Integer => xsd::INTEGER,
            Kind::Decimal => xsd::DECIMAL,
            Kind::Double => xsd::DOUBLE,
            _ => return Ok(None),
        };
        Ok(Some(Literal::new_typed_literal(
            self.advance()?.text,
            datatype,
        )))
    }

    /// RDFLiteral
    fn quoted_literal(&mut self) -> Result<Literal, Error> {
        let string = self.string()?;
        if self.eat("^^")? {
            return Ok(Literal::new_typed_literal(string, self.iri()?));
        } else if self.token.kind != Kind::LanguageTag {
            return Ok(string.into());
        }
        let tag = &self.token.text[1..];
        let literal = match tag.split_once("--") {
            None => Literal::new_language_tagged_literal(string, tag),
            Some((language, direction)) => {
                let direction = match direction {
                    "ltr" => BaseDirection::Ltr,
                    "rtl" => BaseDirection::Rtl,
                    _ => return Err(self.error("a base direction is ltr or rtl")),
                };
                Literal::new_directional_language_tagged_literal(string, language, direction)
            }
        };
        let literal =
            literal.map_err(|cause| self.error(&format!("this is no language tag: {cause}")))?;
        self.advance()?;
        Ok(literal)
    }

    /// A term of VALUES.
    pub(super) fn ground_term(&mut self) -> Result<GroundTerm, Error> {
        if self.is_at_iri() {
            return Ok(self.iri()?.into());
        } else if !self.eat("<<(")? {
            let literal = self
                .literal()?
                .ok_or_else(|| self.expected("an IRI, a literal or UNDEF"))?;
            return Ok(literal.into());
        }
        let triple = GroundTriple {
            subject: self.iri()?,
            predicate: self.predicate()?,
            object: self.ground_term()?,
        };
        self.expect(")>>")?;
        Ok(triple.into())
    }
}
