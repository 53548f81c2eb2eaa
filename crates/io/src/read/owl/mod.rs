//! The syntaxes of OWL 2 that are not RDF. They are read as the triples that the standard maps their
//! axioms to.
//!
//! The `functional` syntax and OWL/XML spell the same `tree` of constructs. The `manchester` syntax
//! has a grammar of its own. All three give their statements to a `document`.

mod document;
pub(super) mod functional;
pub(super) mod manchester;
pub(super) mod owl_xml;
mod tokens;
mod tree;

use hence_owl::{ClassExpression, Kind};

use self::tokens::{Token, Tokens};
use crate::Format;

/// The syntax that the first words of a text show, if it is the functional or the Manchester one.
pub(super) fn syntax_of(head: &[u8]) -> Option<Format> {
    let head = head.utf8_chunks().next()?.valid();
    let mut tokens = Tokens::new(head);
    match (tokens.take(), tokens.token) {
        (Token::Word("Prefix" | "Ontology"), Token::Mark("(")) => Some(Format::Functional),
        (Token::Word(word), _) if manchester::starts_document(word) => Some(Format::Manchester),
        _ => None,
    }
}

fn too_deep() -> String {
    let limit = ClassExpression::MAX_DEPTH;
    format!("expressions or annotations are nested deeper than the limit of {limit}")
}

/// The number of a cardinality restriction.
fn cardinality(text: &str) -> Result<u32, String> {
    let digits = text.strip_prefix('+').unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!(
            "a cardinality is a whole number from 0 on, not {text}"
        ));
    }
    let too_large = |_| {
        format!(
            "{text} is above the limit of {} for a cardinality",
            u32::MAX
        )
    };
    digits.parse().map_err(too_large)
}

/// The end of a message that offers those of the `known` names that are near to `name`.
fn suggestion<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> String {
    // No one mistypes a longer name, and the distance takes quadratic time.
    if name.len() > 300 {
        return String::new();
    }
    let name = name.to_lowercase();
    let reach = 1 + name.len().min(12) / 4;
    let mut near = Vec::new();
    for candidate in known {
        if candidate.len().abs_diff(name.len()) <= reach {
            near.push((
                strsim::osa_distance(&candidate.to_lowercase(), &name),
                candidate,
            ));
        }
    }
    near.sort_unstable();
    near.dedup();
    let least = near.first().map_or(0, |(distance, _)| *distance);
    let nearest = near
        .iter()
        .filter(|(distance, _)| *distance <= least.min(reach));
    let names: Vec<_> = nearest.take(3).map(|(_, name)| *name).collect();
    if names.is_empty() {
        String::new()
    } else {
        format!("; did you mean {}?", names.join(" or "))
    }
}

/// A kind of entity, with its article.
fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Class => "a class",
        Kind::Datatype => "a datatype",
        Kind::ObjectProperty => "an object property",
        Kind::DataProperty => "a data property",
        Kind::AnnotationProperty => "an annotation property",
        Kind::Individual => "an individual",
    }
}
