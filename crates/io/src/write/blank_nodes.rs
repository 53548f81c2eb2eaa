//! The ways to write a blank node for a store.

use hence_terms::{Dictionary, Id, LimitError, Quad, text};
use rustc_hash::FxHashMap;

/// How the node with a label is written.
#[derive(Clone, Copy, PartialEq)]
pub enum BlankNodes<'a> {
    /// `_:label`
    Plain,
    /// `<_:label>`, as in Jena's patches.
    Bracketed,
    /// This IRI, followed by the label.
    Skolem(&'a str),
}

impl BlankNodes<'_> {
    /// Appends the term with this text.
    pub(crate) fn push(self, out: &mut String, term: &str) {
        if self == Self::Plain {
            out.push_str(term);
        } else {
            out.push_str(&self.spell(term));
        }
    }

    fn spell(self, term: &str) -> String {
        text::respell_blank_nodes(term, &mut |node| match self {
            Self::Plain => node.into(),
            Self::Bracketed => format!("<{node}>"),
            Self::Skolem(iri) => format!("<{iri}{}>", &node[2..]),
        })
    }
}

/// Whether the term with this text is a blank node, or a triple term with one.
pub(super) fn has_blank_node(term: &str) -> bool {
    term.starts_with("_:")
        || text::triple_parts(term).is_some_and(|parts| parts.into_iter().any(has_blank_node))
}

/// Puts Skolem IRIs that start with `iri` into `quads`, whose ids become those of the result.
pub(super) fn skolemize(
    iri: &str,
    dictionary: &Dictionary,
    quads: &mut [Quad],
) -> Result<Dictionary, LimitError> {
    let mut terms = Dictionary::default();
    let mut new_ids = FxHashMap::from_iter([(Id::NONE, Id::NONE)]);
    for quad in quads {
        let Quad {
            graph,
            subject,
            predicate,
            object,
        } = quad;
        for term in [graph, subject, predicate, object] {
            *term = match new_ids.get(term) {
                Some(&new) => new,
                None => {
                    let text = BlankNodes::Skolem(iri).spell(dictionary.text(*term));
                    let new = terms.intern(&text)?;
                    new_ids.insert(*term, new);
                    new
                }
            };
        }
    }
    Ok(terms)
}
