//! The keywords that end in a colon. Each starts a frame, or a section of one.

use hence_owl::Kind;

use crate::read::owl::suggestion;

/// The frames that describe an entity.
const ENTITY_FRAMES: [(&str, Kind); 6] = [
    ("Class", Kind::Class),
    ("Datatype", Kind::Datatype),
    ("ObjectProperty", Kind::ObjectProperty),
    ("DataProperty", Kind::DataProperty),
    ("AnnotationProperty", Kind::AnnotationProperty),
    ("Individual", Kind::Individual),
];

/// What else stands outside of a frame.
const OUTERMOST: [&str; 10] = [
    "Prefix",
    "Ontology",
    "Import",
    "EquivalentClasses",
    "DisjointClasses",
    "EquivalentProperties",
    "DisjointProperties",
    "SameIndividual",
    "DifferentIndividuals",
    "Rule",
];

const SECTIONS: [&str; 18] = [
    "Annotations",
    "SubClassOf",
    "SuperClassOf",
    "EquivalentTo",
    "DisjointWith",
    "DisjointUnionOf",
    "HasKey",
    "Domain",
    "Range",
    "Characteristics",
    "SubPropertyOf",
    "SuperPropertyOf",
    "InverseOf",
    "SubPropertyChain",
    "Types",
    "Facts",
    "SameAs",
    "DifferentFrom",
];

pub(super) fn kind_of_frame(keyword: &str) -> Option<Kind> {
    let frame = ENTITY_FRAMES.iter().find(|(name, _)| *name == keyword);
    frame.map(|(_, kind)| *kind)
}

/// Whether the keyword ends the frame before it.
pub(super) fn is_outermost(keyword: &str) -> bool {
    kind_of_frame(keyword).is_some() || OUTERMOST.contains(&keyword)
}

pub(super) fn is_keyword(word: &str) -> bool {
    is_outermost(word) || SECTIONS.contains(&word)
}

/// Whether a text whose first word is this one is in the Manchester syntax.
pub(in crate::read::owl) fn starts_document(word: &str) -> bool {
    let keyword = word.strip_suffix(':');
    word.starts_with("Prefix:") || keyword.is_some_and(is_outermost)
}

/// The cause for a word that stands where a keyword belongs.
pub(super) fn unknown(word: &str) -> String {
    let frames = ENTITY_FRAMES.iter().map(|(name, _)| name);
    let all = frames.chain(&OUTERMOST).chain(&SECTIONS);
    let spelled: Vec<_> = all.map(|name| format!("{name}:")).collect();
    let advice = suggestion(word, spelled.iter().map(String::as_str));
    format!("{word} is no keyword of the Manchester syntax{advice}")
}
