//! What the grammar needs to know of names.

use hence_owl::Kind;
use hence_terms::Id;
use hence_terms::vocabulary::{OWL, RDF, RDFS, XSD};

use crate::read::owl::document::{Document, Tag};
use crate::read::owl::noun;
use crate::read::owl::tokens::Token;

/// The datatypes that the grammar has a keyword for.
const DATATYPE_KEYWORDS: [&str; 4] = ["integer", "decimal", "float", "string"];

pub(super) trait Names {
    /// Whether a string in quotes can name an entity, by its label.
    const HAS_LABELS: bool;

    /// The entity of this kind, or the anonymous individual, that `name` stands for.
    fn entity(&mut self, name: Token<'_>, kind: Kind) -> Result<Id, String>;
    /// Whether `name` is known to stand for an entity of this kind.
    fn is(&mut self, name: Token<'_>, kind: Kind) -> bool;
    fn has_prefix(&self, prefix: &str) -> bool;
    fn iri(&mut self, iri: &str) -> Result<Id, String>;
    fn iri_of(&self, entity: Id) -> &str;
    fn literal(&mut self, lexical: &str, tag: Tag<'_>) -> Result<Id, String>;
}

/// Whether OWL itself gives the IRI this kind.
pub(super) fn is_built_in(iri: &str, kind: Kind) -> bool {
    let of_owl = iri.strip_prefix(OWL).unwrap_or_default();
    match kind {
        Kind::Class => matches!(of_owl, "Thing" | "Nothing"),
        Kind::ObjectProperty => matches!(of_owl, "topObjectProperty" | "bottomObjectProperty"),
        Kind::DataProperty => matches!(of_owl, "topDataProperty" | "bottomDataProperty"),
        Kind::Datatype => {
            iri.starts_with(XSD)
                || matches!(of_owl, "real" | "rational")
                || iri.strip_prefix(RDFS) == Some("Literal")
                || matches!(
                    iri.strip_prefix(RDF),
                    Some("PlainLiteral" | "XMLLiteral" | "langString")
                )
        }
        Kind::AnnotationProperty | Kind::Individual => false,
    }
}

/// The IRI of the built-in datatype with this local name.
pub(super) fn built_in_datatype(local: &str) -> Option<String> {
    let mut iris = [XSD, OWL, RDF]
        .into_iter()
        .map(|namespace| format!("{namespace}{local}"));
    match local {
        "Literal" => Some(format!("{RDFS}{local}")),
        _ => iris.find(|iri| hence_datatypes::Datatype::from_iri(iri).is_some()),
    }
}

impl Document {
    fn is_declared(&mut self, name: Token<'_>, kind: Kind) -> bool {
        Document::entity(self, name).is_ok_and(|entity| {
            self.has_kind(entity, kind) || is_built_in(self.iri_of(entity), kind)
        })
    }
}

impl Names for Document {
    const HAS_LABELS: bool = false;

    fn entity(&mut self, name: Token<'_>, kind: Kind) -> Result<Id, String> {
        match name {
            Token::Word(word) if word.starts_with("_:") && kind == Kind::Individual => {
                self.anonymous(word)
            }
            Token::Word(word) if word.starts_with("_:") => Err(format!(
                "expected {}, found an anonymous individual",
                noun(kind)
            )),
            Token::Label(_) => Err(format!(
                "a file names {} by its IRI, not by a label",
                noun(kind)
            )),
            Token::Word(word) if kind == Kind::Datatype && !word.contains(':') => {
                match built_in_datatype(word) {
                    Some(iri) if !self.is_declared(name, kind) => self.iri(&iri),
                    _ => self.entity(name),
                }
            }
            _ => self.entity(name),
        }
    }

    fn is(&mut self, name: Token<'_>, kind: Kind) -> bool {
        let is_keyword = matches!(name, Token::Word(word) if DATATYPE_KEYWORDS.contains(&word));
        self.is_declared(name, kind)
            || kind == Kind::Datatype && is_keyword && !self.is_declared(name, Kind::Class)
    }

    fn has_prefix(&self, prefix: &str) -> bool {
        self.has_prefix(prefix)
    }

    fn iri(&mut self, iri: &str) -> Result<Id, String> {
        self.iri(iri)
    }

    fn iri_of(&self, entity: Id) -> &str {
        self.iri_of(entity)
    }

    fn literal(&mut self, lexical: &str, tag: Tag<'_>) -> Result<Id, String> {
        self.literal(lexical, tag)
    }
}
