//! One class expression over the entities of an ontology, as in Protégé's DL query.

use hence_owl::{ClassExpression, Kind, Signature};
use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::OWL;
use hence_terms::{Dictionary, Id};
use oxrdf::{NamedNodeRef, TermRef};

use super::grammar::Parser;
use super::names::{Names, built_in_datatype, is_built_in};
use crate::read::check::check;
use crate::read::owl::document::{Tag, error_in};
use crate::read::owl::tokens::{Token, unescape};
use crate::read::owl::{noun, suggestion};
use crate::{Error, Prefixes};

const KINDS: [Kind; 6] = [
    Kind::Class,
    Kind::ObjectProperty,
    Kind::DataProperty,
    Kind::Individual,
    Kind::Datatype,
    Kind::AnnotationProperty,
];

/// Reads a class expression in the Manchester syntax, whose entities `signature` has, or OWL itself.
///
/// An entity is written as an IRI, a prefixed name, a local name, or a label in single or double
/// quotes. `labels` has each entity with each of its literals.
pub fn parse_class_expression(
    text: &str,
    signature: &Signature,
    prefixes: &Prefixes,
    labels: &[[Id; 2]],
    dictionary: &mut Dictionary,
) -> Result<ClassExpression, Error> {
    let names = Entities {
        signature,
        prefixes: prefixes.clone().with_standard(),
        labels,
        dictionary,
    };
    let mut parser = Parser::new(text, names);
    let class = parser.class().and_then(|class| match parser.tokens.token {
        Token::End => Ok(class),
        _ => Err(parser
            .tokens
            .expected("and, or, a word such as some or only, or the end")),
    });
    parser
        .first_fault(class)
        .map_err(|fault| error_in(text, fault))
}

struct Entities<'a> {
    signature: &'a Signature,
    prefixes: Prefixes,
    labels: &'a [[Id; 2]],
    dictionary: &'a mut Dictionary,
}

impl Entities<'_> {
    fn of_kind(&self, kind: Kind) -> &[Id] {
        match kind {
            Kind::Class => &self.signature.classes,
            Kind::Datatype => &self.signature.datatypes,
            Kind::ObjectProperty => &self.signature.object_properties,
            Kind::DataProperty => &self.signature.data_properties,
            Kind::AnnotationProperty => &self.signature.annotation_properties,
            Kind::Individual => &self.signature.individuals,
        }
    }

    /// Each entity of this kind with each of its labels.
    fn labelled(&self, kind: Kind) -> impl Iterator<Item = (Id, String)> {
        self.labels.iter().filter_map(move |&[entity, label]| {
            self.of_kind(kind).binary_search(&entity).ok()?;
            let label = LiteralText::new(self.dictionary.text(label))?;
            Some((entity, label.lexical().into_owned()))
        })
    }

    /// The IRIs of the entities of this kind that `name` can stand for.
    fn candidates(&self, name: Token<'_>, kind: Kind) -> Vec<String> {
        let (written, is_label) = match name {
            Token::Iri(iri) => return self.with_iri(iri.into(), kind),
            Token::Word(word) => (unescape(word, |c| c.is_ascii_punctuation()), false),
            Token::Label(label) | Token::Text(label) => {
                (unescape(label, |c| "\"'\\".contains(c)), true)
            }
            _ => return Vec::new(),
        };
        let by_name = || self.with_name(&written, kind);
        let by_label = || self.with_label(&written, kind);
        // Protégé shows a label without a space bare, and a name with odd characters in quotes.
        let mut found = if is_label { by_label() } else { by_name() };
        if found.is_empty() {
            found = if is_label { by_name() } else { by_label() };
        }
        found.sort();
        found.dedup();
        found
    }

    fn with_iri(&self, iri: String, kind: Kind) -> Vec<String> {
        let entity = self.dictionary.id(&format!("<{iri}>"));
        let is_known =
            entity.is_some_and(|entity| self.of_kind(kind).binary_search(&entity).is_ok());
        if is_known || is_built_in(&iri, kind) {
            vec![iri]
        } else {
            Vec::new()
        }
    }

    fn with_label(&self, wanted: &str, kind: Kind) -> Vec<String> {
        let found = self.labelled(kind).filter(|(_, label)| label == wanted);
        found
            .map(|(entity, _)| self.iri_of(entity).into())
            .collect()
    }

    fn with_name(&self, name: &str, kind: Kind) -> Vec<String> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let namespace = self.prefixes.iter().find(|(known, _)| *known == prefix);
        let expanded = namespace.map(|(_, namespace)| format!("{namespace}{local}"));
        let mut found = expanded.map_or(Vec::new(), |iri| self.with_iri(iri, kind));
        if name.contains(':') {
            // An IRI that was pasted without its < and >.
            found.extend(self.with_iri(name.into(), kind));
        } else if found.is_empty() {
            let iris = self.of_kind(kind).iter().map(|&entity| self.iri_of(entity));
            found.extend(iris.filter(|iri| local_name(iri) == name).map(String::from));
            if found.is_empty() {
                let own = built_in_datatype(name).unwrap_or(format!("{OWL}{name}"));
                found = self.with_iri(own, kind);
            }
        }
        found
    }

    /// Why `name` stands for no entity of this kind.
    fn unknown(&self, name: Token<'_>, kind: Kind) -> String {
        let wanted = noun(kind);
        if let Some(other) = KINDS
            .iter()
            .find(|&&other| !self.candidates(name, other).is_empty())
        {
            return format!("expected {wanted}, but {name} is {}", noun(*other));
        }
        let mut known = Vec::new();
        // The grammar cannot tell which kind of property an unknown name was meant for.
        let kinds = match kind {
            Kind::ObjectProperty | Kind::DataProperty => {
                &[Kind::ObjectProperty, Kind::DataProperty][..]
            }
            _ => &[kind],
        };
        for &kind in kinds {
            for &entity in self.of_kind(kind) {
                let text = self.dictionary.text(entity);
                known.push(match name {
                    Token::Iri(_) => text.into(),
                    Token::Word(word) if word.contains(':') => self.prefixes.term(text),
                    _ => local_name(self.iri_of(entity)).into(),
                });
            }
            known.extend(self.labelled(kind).map(|(_, label)| format!("'{label}'")));
        }
        let written = match name {
            Token::Text(label) => format!("'{label}'"),
            _ => name.to_string(),
        };
        let advice = suggestion(&written, known.iter().map(String::as_str));
        match name {
            Token::Word(word)
                if advice.is_empty()
                    && let Some((prefix, _)) = word.split_once(':')
                    && !self.has_prefix(prefix) =>
            {
                format!("the prefix {prefix}: has not been declared")
            }
            _ if kinds.len() > 1 => format!("{name} is not a property of the ontology{advice}"),
            _ => format!("{name} is not {wanted} of the ontology{advice}"),
        }
    }

    fn intern<'t>(&mut self, term: impl Into<TermRef<'t>>) -> Result<Id, String> {
        let term = term.into();
        check(term)?;
        self.dictionary
            .intern_term(term)
            .map_err(|cause| cause.to_string())
    }
}

impl Names for Entities<'_> {
    const HAS_LABELS: bool = true;

    fn entity(&mut self, name: Token<'_>, kind: Kind) -> Result<Id, String> {
        match &self.candidates(name, kind)[..] {
            [] => Err(self.unknown(name, kind)),
            [iri] => self.iri(iri),
            many => {
                let shown = many
                    .iter()
                    .take(4)
                    .map(|iri| self.prefixes.term(&format!("<{iri}>")));
                let shown = Vec::from_iter(shown).join(" or ");
                Err(format!(
                    "{name} is ambiguous among {} entities; write {shown}",
                    many.len()
                ))
            }
        }
    }

    fn is(&mut self, name: Token<'_>, kind: Kind) -> bool {
        !self.candidates(name, kind).is_empty()
    }

    fn has_prefix(&self, prefix: &str) -> bool {
        self.prefixes.iter().any(|(known, _)| known == prefix)
    }

    fn iri(&mut self, iri: &str) -> Result<Id, String> {
        self.intern(NamedNodeRef::new_unchecked(iri))
    }

    fn iri_of(&self, entity: Id) -> &str {
        text::iri(self.dictionary.text(entity)).unwrap_or_default()
    }

    fn literal(&mut self, lexical: &str, tag: Tag<'_>) -> Result<Id, String> {
        self.intern(tag.literal(lexical))
    }
}

fn local_name(iri: &str) -> &str {
    iri.rsplit(['#', '/', ':']).next().unwrap_or(iri)
}
