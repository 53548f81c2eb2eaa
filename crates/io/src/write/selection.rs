//! Which triples of the closure are output, and into which graph.

use hence_core::{Dictionary, Id, Quad, Snapshot, Statement, Status, Trivial, parallel};

/// The filters of the output. The default keeps everything where it is.
#[derive(Default)]
#[non_exhaustive]
pub struct Selection {
    /// Whether to leave out the asserted triples.
    pub inferred_only: bool,
    /// The inferred triples to leave out.
    pub trivial: Option<Trivial>,
    /// The graph for the inferred triples.
    pub into: Option<Id>,
}

impl Selection {
    /// The quad to output for one of this status.
    #[inline]
    pub fn place(&self, quad: Quad, status: Status, dictionary: &Dictionary) -> Option<Quad> {
        match status {
            Status::Absent => None,
            Status::Asserted => (!self.inferred_only).then_some(quad),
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

    /// Appends the quads to output for one subject, and returns how many of them are inferred.
    #[inline]
    pub fn select(
        &self,
        snapshot: &Snapshot,
        graph: Id,
        subject: Id,
        statements: &[Statement],
        out: &mut Vec<Quad>,
    ) -> usize {
        let mut inferred = 0;
        for statement in statements {
            let quad = Quad::new(graph, [subject, statement.predicate, statement.object]);
            if !statement.is_asserted {
                out.extend(
                    self.place(quad, Status::Inferred, snapshot.dictionary())
                        .inspect(|_| inferred += 1),
                );
            } else if !self.inferred_only {
                snapshot
                    .homes(quad)
                    .for_each(|home| out.push(quad.in_graph(home)));
            }
        }
        inferred
    }

    /// All quads to output, and how many of them are inferred. One may occur more than once.
    pub fn collect(&self, snapshot: &Snapshot, workers: usize) -> (Vec<Quad>, usize) {
        let scan = snapshot.scan();
        let (parts, counts): (Vec<_>, Vec<_>) = parallel::map(workers, scan.blocks(), |block| {
            let (mut quads, mut inferred) = (Vec::new(), 0);
            scan.visit(block, |graph, subject, all| {
                inferred += self.select(snapshot, graph, subject, all, &mut quads)
            });
            (quads, inferred)
        })
        .into_iter()
        .unzip();
        (
            parts.into_iter().flatten().collect(),
            counts.into_iter().sum(),
        )
    }
}
