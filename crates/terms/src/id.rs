//! The id of a term, and statements made of ids.

use serde::{Deserialize, Serialize};

/// A term in a [`Dictionary`](crate::Dictionary). The two top bits hold its kind, so the terms that
/// can be subjects sort before literals and triple terms.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Id(pub u32);

impl Id {
    /// No term. As a graph, it is the default graph.
    pub const NONE: Self = Self(0);
    /// The number of terms that ids can tell apart.
    pub const CAPACITY: usize = 1 << 29;
    /// The bit of an id that no dictionary gives out.
    const HIDDEN: u32 = 1 << 29;
    /// Ids below this one are hence's own, and no graph can spell them.
    pub const FIRST_PUBLIC: Self = Self(256);

    /// The id at `index` for the term whose N-Triples form is `text`.
    pub fn new(index: usize, text: &str) -> Self {
        let kind = match text.as_bytes() {
            [b'<', b'<', ..] => 3,
            [b'"', ..] => 2,
            [b'_', ..] => 1,
            _ => 0,
        };
        Self(kind << 30 | index as u32)
    }

    /// A number that tells the terms of one dictionary apart, and is small if the dictionary is.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize % Self::CAPACITY
    }

    /// Whether the term is one of hence's own, which never reach a user.
    #[inline]
    pub fn is_internal(self) -> bool {
        self < Self::FIRST_PUBLIC || self.0 & Self::HIDDEN != 0
    }

    /// The hidden id of this number. It is internal, and has no text: the reasoner names its own
    /// relations so.
    pub const fn hidden(number: u32) -> Self {
        Self(Self::HIDDEN | (number % Self::HIDDEN))
    }

    /// Whether this is a [hidden](Self::hidden) id.
    #[inline]
    pub fn is_hidden(self) -> bool {
        self.0 & Self::HIDDEN != 0
    }

    /// Whether the term is an IRI.
    #[inline]
    pub fn is_iri(self) -> bool {
        self.0 >> 30 == 0 && !self.is_internal()
    }

    /// Whether the term is a blank node.
    #[inline]
    pub fn is_blank(self) -> bool {
        self.0 >> 29 == 2
    }

    /// Whether the term is a literal.
    #[inline]
    pub fn is_literal(self) -> bool {
        self.0 >> 29 == 4
    }

    /// Whether the term is a triple term.
    #[inline]
    pub fn is_triple(self) -> bool {
        self.0 >> 29 == 6
    }

    /// Whether the term can be the subject of a legal triple.
    #[inline]
    pub fn is_resource(self) -> bool {
        self.is_iri() || self.is_blank()
    }
}

/// Subject, predicate and object.
pub type Triple = [Id; 3];

/// A generalized triple in a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Quad {
    /// The graph's name, or [`Id::NONE`] for the default graph.
    pub graph: Id,
    /// The subject.
    pub subject: Id,
    /// The predicate.
    pub predicate: Id,
    /// The object.
    pub object: Id,
}

impl Quad {
    /// `triple` in `graph`.
    #[inline]
    pub fn new(graph: Id, [subject, predicate, object]: Triple) -> Self {
        Self {
            graph,
            subject,
            predicate,
            object,
        }
    }

    /// The quad without its graph.
    #[inline]
    pub fn triple(self) -> Triple {
        [self.subject, self.predicate, self.object]
    }

    /// The same triple in `graph`.
    #[must_use]
    #[inline]
    pub fn in_graph(self, graph: Id) -> Self {
        Self { graph, ..self }
    }

    /// Whether RDF allows this triple.
    #[inline]
    pub fn is_legal(self) -> bool {
        self.subject.is_resource() && self.predicate.is_iri() && !self.object.is_internal()
    }
}
