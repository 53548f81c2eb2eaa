//! Literals and data ranges (sections 2.1 and 2.3 of the note).

use hence_owl::{ClassExpression, DataRange, Facet, Kind};
use hence_terms::Id;
use hence_terms::vocabulary::{RDF, XSD};

use super::grammar::Parser;
use super::names::Names;
use crate::error::Fault;
use crate::read::owl::document::Tag;
use crate::read::owl::tokens::{Token, string};
use crate::read::owl::{noun, too_deep};

/// The facets that are written as their local names in `xsd:`.
const FACETS: [&str; 10] = [
    "length",
    "minLength",
    "maxLength",
    "pattern",
    "totalDigits",
    "fractionDigits",
    "minInclusive",
    "minExclusive",
    "maxInclusive",
    "maxExclusive",
];

impl<'t, N: Names> Parser<'t, N> {
    pub(super) fn is_literal(&self, token: Token<'t>) -> bool {
        match token {
            Token::Text(_) => true,
            Token::Word(word) => bare_literal(word).is_some(),
            _ => false,
        }
    }

    pub(super) fn literal(&mut self) -> Result<Id, Fault> {
        let offset = self.tokens.offset;
        let literal = if let Token::Text(text) = self.tokens.token {
            self.tokens.take();
            self.tagged(&string(text))?
        } else if let Token::Word(word) = self.tokens.token
            && let Some((lexical, datatype)) = bare_literal(word)
        {
            self.tokens.take();
            self.names
                .literal(lexical, Tag::Datatype(&format!("{XSD}{datatype}")))
        } else {
            return Err(self.tokens.expected("a literal"));
        };
        Ok(self.term(literal, offset))
    }

    /// Reads what follows a string.
    fn tagged(&mut self, lexical: &str) -> Result<Result<Id, String>, Fault> {
        Ok(if let Token::Language(tag) = self.tokens.token {
            self.tokens.take();
            self.names.literal(lexical, Tag::Language(tag))
        } else if self.tokens.take_mark("^^") {
            let datatype = self.entity(Kind::Datatype)?;
            let datatype = self.names.iri_of(datatype).to_owned();
            self.names.literal(lexical, Tag::Datatype(&datatype))
        } else {
            self.names.literal(lexical, Tag::None)
        })
    }

    /// A whole data range.
    pub(super) fn range(&mut self) -> Result<DataRange, Fault> {
        let offset = self.tokens.offset;
        let range = self.data_union()?;
        if range.depth() > ClassExpression::MAX_DEPTH {
            return Err(Fault::new(offset, too_deep()));
        }
        Ok(range)
    }

    fn data_union(&mut self) -> Result<DataRange, Fault> {
        self.joined(&["or"], Self::data_conjunction, DataRange::DataUnionOf)
    }

    fn data_conjunction(&mut self) -> Result<DataRange, Fault> {
        self.joined(&["and"], Self::data_primary, DataRange::DataIntersectionOf)
    }

    pub(super) fn data_primary(&mut self) -> Result<DataRange, Fault> {
        self.nested(|this| {
            if this.take_operator("not") {
                Ok(DataRange::DataComplementOf(this.data_primary()?.into()))
            } else if this.tokens.take_mark("(") {
                let range = this.data_union()?;
                this.tokens.expect_mark(")")?;
                Ok(range)
            } else if this.tokens.take_mark("{") {
                let literals = this.list(Self::literal)?;
                this.tokens.expect_mark("}")?;
                Ok(DataRange::DataOneOf(literals))
            } else {
                this.datatype()
            }
        })
    }

    /// A datatype, with any facets.
    fn datatype(&mut self) -> Result<DataRange, Fault> {
        if self.is_literal(self.tokens.token) && !self.names.is(self.tokens.token, Kind::Datatype) {
            return Err(self.tokens.expected(noun(Kind::Datatype)));
        }
        let datatype = self.entity(Kind::Datatype)?;
        if !self.tokens.take_mark("[") {
            return Ok(DataRange::Datatype(datatype));
        }
        let facets = self.list(Self::facet)?;
        self.tokens.expect_mark("]")?;
        Ok(DataRange::DatatypeRestriction { datatype, facets })
    }

    fn facet(&mut self) -> Result<Facet, Fault> {
        let iri = match self.tokens.token {
            Token::Mark(">=") => format!("{XSD}minInclusive"),
            Token::Mark(">") => format!("{XSD}minExclusive"),
            Token::Mark("<=") => format!("{XSD}maxInclusive"),
            Token::Mark("<") => format!("{XSD}maxExclusive"),
            Token::Word("langRange" | "langPattern" | "rdf:langRange") => format!("{RDF}langRange"),
            Token::Word(word) if FACETS.contains(&word.trim_start_matches("xsd:")) => {
                format!("{XSD}{}", word.trim_start_matches("xsd:"))
            }
            Token::Iri(iri) => iri.into(),
            _ => {
                return Err(self
                    .tokens
                    .expected("a facet, such as >=, <, length or pattern"));
            }
        };
        let name = self.names.iri(&iri);
        let name = self.term(name, self.tokens.offset);
        self.tokens.take();
        let value = self.literal()?;
        Ok(Facet { name, value })
    }
}

/// The lexical form and the datatype in `xsd:` of a literal without quotes.
fn bare_literal(word: &str) -> Option<(&str, &'static str)> {
    if let "true" | "false" = word {
        return Some((word, "boolean"));
    } else if let Some(special @ ("INF" | "-INF" | "NaN")) = word.strip_suffix('f') {
        return Some((special, "float"));
    }
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = |text| str::strip_prefix(text, ['+', '-']).unwrap_or(text);
    let float = word.strip_suffix(['f', 'F']);
    let number = float.unwrap_or(word);
    let (mantissa, exponent) = match number.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (unsigned(mantissa), Some(unsigned(exponent))),
        None => (unsigned(number), None),
    };
    let is_mantissa = match mantissa.split_once('.') {
        Some((whole, part)) => (whole.is_empty() || is_digits(whole)) && is_digits(part),
        None => is_digits(mantissa),
    };
    let datatype = if !is_mantissa || !exponent.is_none_or(is_digits) {
        return None;
    } else if float.is_some() {
        "float"
    } else if exponent.is_some() {
        "double"
    } else if mantissa.contains('.') {
        "decimal"
    } else {
        "integer"
    };
    Some((number, datatype))
}
