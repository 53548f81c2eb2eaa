//! Which triples of the closure are output, and into which graph.

use hence_terms::{Dictionary, Id, Quad, QuadSource};

use crate::closure::{Block, Scan, Snapshot, Status};
use crate::{Graphs, Trivial};

/// The filters of the output. The default keeps everything where it is.
#[derive(Default)]
#[non_exhaustive]
pub struct Selection {
    /// Whether to leave out the asserted triples.
    pub inferred_only: bool,
    /// Whether to leave out the inferred ones.
    pub asserted_only: bool,
    /// The inferred triples to leave out.
    pub trivial: Option<Trivial>,
    /// Whether to leave out the inferred triples whose subject or object is a blank node.
    pub skips_anonymous: bool,
    /// The graph for the inferred triples.
    pub into: Option<Id>,
}

impl Selection {
    /// Keeps everything where it is.
    pub const ALL: &Self = &Self {
        inferred_only: false,
        asserted_only: false,
        trivial: None,
        skips_anonymous: false,
        into: None,
    };

    /// The quad to output for one of this status.
    #[inline]
    pub fn place(&self, quad: Quad, status: Status, dictionary: &Dictionary) -> Option<Quad> {
        match status {
            Status::Absent => None,
            Status::Inferred if self.asserted_only => None,
            Status::Asserted => (!self.inferred_only).then_some(quad),
            Status::Inferred
                if self.skips_anonymous && (quad.subject.is_blank() || quad.object.is_blank()) =>
            {
                None
            }
            Status::Inferred
                if self
                    .trivial
                    .as_ref()
                    .is_some_and(|t| t.contains(quad.triple(), dictionary)) =>
            {
                None
            }
            Status::Inferred => Some(quad.in_graph(self.into.unwrap_or(quad.graph))),
        }
    }

    /// The selected quads of `snapshot`, for a writer.
    pub fn of<'a>(&'a self, snapshot: &'a Snapshot) -> Selected<'a> {
        Selected {
            selection: self,
            snapshot,
            scan: snapshot.scan(),
            has_names: snapshot.has_named_graphs(),
        }
    }
}

/// The quads of a closure that a [`Selection`] keeps.
pub struct Selected<'a> {
    selection: &'a Selection,
    snapshot: &'a Snapshot,
    scan: Scan<'a>,
    /// Whether the input has a named graph.
    has_names: bool,
}

impl QuadSource for Selected<'_> {
    type Block = Block;

    fn dictionary(&self) -> &Dictionary {
        self.snapshot.dictionary()
    }

    fn has_named_graphs(&self) -> bool {
        self.has_names || self.selection.into.is_some()
    }

    fn repeats_triples(&self) -> bool {
        self.has_names && self.snapshot.settings().graphs != Graphs::Union
    }

    fn repeats_quads(&self) -> bool {
        self.repeats_triples() && self.selection.into.is_some()
    }

    fn blocks(&self) -> Vec<Block> {
        self.scan.blocks()
    }

    fn visit(&self, block: Block, mut visit: impl FnMut(&mut Vec<Quad>)) -> usize {
        let mut quads = Vec::new();
        let mut inferred = 0;
        let is_union = self.snapshot.settings().graphs != Graphs::Separate;
        let concluded = &self.snapshot.closure.concluded;
        let has_members = is_union && !concluded.members.is_empty();
        self.scan.visit(block, |graph, subject, statements| {
            // Beside the union, a named graph is closed only for those who ask for it by name.
            if is_union && graph != Id::NONE {
                return;
            }
            quads.clear();
            for statement in statements {
                let quad = Quad::new(graph, [subject, statement.predicate, statement.object]);
                let mut infer = |quad| {
                    let dictionary = self.dictionary();
                    if let Some(placed) = self.selection.place(quad, Status::Inferred, dictionary) {
                        quads.push(placed);
                        inferred += 1;
                    }
                };
                let mut has_home = statement.is_asserted;
                if has_members {
                    for home in concluded.homes(quad.triple()) {
                        has_home = true;
                        if !self.snapshot.is_stated(quad.in_graph(home)) {
                            infer(quad.in_graph(home));
                        }
                    }
                }
                if !has_home {
                    infer(quad);
                } else if statement.is_asserted && !self.selection.inferred_only {
                    self.snapshot
                        .homes(quad)
                        .for_each(|home| quads.push(quad.in_graph(home)));
                }
            }
            visit(&mut quads);
        });
        inferred
    }
}
