//! N-Triples, N-Quads, Turtle and TriG, straight from the texts of the terms. Any run of whole
//! statements is valid alone, so threads can write theirs in any order.

use hence_terms::vocabulary::TYPE;
use hence_terms::{Dictionary, Id, Quad};

use crate::{Format, Prefixes};

/// The texts of so many objects are found before any is copied, so that their cache misses overlap.
const AHEAD: usize = 32;

pub(super) struct Text<'a> {
    pub(super) format: Format,
    pub(super) prefixes: &'a Prefixes,
    pub(super) dictionary: &'a Dictionary,
}

impl Text<'_> {
    pub(super) fn header(&self) -> String {
        if self.format.is_line_based() {
            return String::new();
        }
        self.prefixes
            .iter()
            .flat_map(|(name, namespace)| ["@prefix ", name, ": <", namespace, "> .\n"])
            .collect()
    }

    /// Appends the subjects of one graph.
    pub(super) fn push_graph(&self, out: &mut String, subjects: &[&[Quad]]) {
        let graph = subjects[0][0].graph;
        let is_block = self.format == Format::TriG && graph != Id::NONE;
        if is_block {
            out.push('\n');
            self.push_term(out, graph);
            out.push_str(" {");
        }
        for quads in subjects {
            self.push(out, quads);
        }
        if is_block {
            out.push_str("}\n");
        }
    }

    /// Appends quads of one subject, in which equal predicates are neighbours.
    #[inline]
    pub(super) fn push(&self, out: &mut String, quads: &[Quad]) {
        let Some(first) = quads.first() else { return };
        if !self.format.is_line_based() {
            return self.push_terse(out, quads);
        }
        let subject = self.dictionary.text(first.subject);
        let (mut predicate, mut predicate_text) = (Id::NONE, "");
        for quads in quads.chunks(AHEAD) {
            let mut objects = [""; AHEAD];
            for (object, quad) in objects.iter_mut().zip(quads) {
                *object = self.dictionary.text(quad.object);
            }
            for (&object, quad) in objects.iter().zip(quads) {
                if quad.predicate != predicate {
                    predicate = quad.predicate;
                    predicate_text = self.dictionary.text(predicate);
                }
                out.push_str(subject);
                for text in [predicate_text, object] {
                    out.push(' ');
                    out.push_str(text);
                }
                if quad.graph != Id::NONE {
                    out.push(' ');
                    out.push_str(self.dictionary.text(quad.graph));
                }
                out.push_str(" .\n");
            }
        }
    }

    fn push_terse(&self, out: &mut String, quads: &[Quad]) {
        out.push('\n');
        self.push_term(out, quads[0].subject);
        for (position, quads) in quads
            .chunk_by(|a, b| a.predicate == b.predicate)
            .enumerate()
        {
            out.push_str(if position == 0 { " " } else { " ;\n    " });
            match quads[0].predicate {
                TYPE => out.push('a'),
                predicate => self.push_term(out, predicate),
            }
            for (position, quad) in quads.iter().enumerate() {
                out.push_str(if position == 0 { " " } else { ", " });
                self.push_term(out, quad.object);
            }
        }
        out.push_str(" .\n");
    }

    fn push_term(&self, out: &mut String, term: Id) {
        self.prefixes.push(out, self.dictionary.text(term));
    }
}
