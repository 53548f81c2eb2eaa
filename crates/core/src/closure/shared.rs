//! The triples that hold in every graph, as those of `--schema` do.
//!
//! Each graph that is closed has them among its asserted triples. But they are not *stated* there:
//! no change takes them away, and no graph exists for their sake.

use hence_terms::{Edit, Id, Order, Quad, QuadSet, Triple};

#[derive(Clone)]
pub(crate) struct Shared {
    /// In the default graph.
    triples: QuadSet,
    /// The quads of the input whose triples are shared too.
    stated: QuadSet,
}

impl Default for Shared {
    fn default() -> Self {
        Self::new(&[], &[])
    }
}

impl Shared {
    /// Shares `triples`. `parts` has the stated quads.
    pub(crate) fn new(triples: &[Triple], parts: &[Vec<Quad>]) -> Self {
        let quads = triples.iter().map(|&triple| Quad::new(Id::NONE, triple));
        let mut shared = Self {
            triples: QuadSet::build(Order::Gspo, vec![quads.collect()], 1),
            stated: QuadSet::new(Order::Gspo),
        };
        if !triples.is_empty() {
            let quads = parts.iter().flatten().copied();
            let stated = quads.filter(|&quad| shared.covers(quad)).collect();
            shared.stated = QuadSet::build(Order::Gspo, vec![stated], 1);
        }
        shared
    }

    pub(crate) fn len(&self) -> usize {
        self.triples.len()
    }

    /// The shared triples as quads of `graph`.
    pub(crate) fn in_graph(&self, graph: Id) -> impl Iterator<Item = Quad> + use<'_> {
        let quads = self.triples.range(&[]);
        quads.map(move |quad| quad.in_graph(graph))
    }

    /// Whether the triple of `quad` is shared.
    #[inline]
    pub(crate) fn covers(&self, quad: Quad) -> bool {
        !self.triples.is_empty() && self.triples.contains(quad.in_graph(Id::NONE))
    }

    /// Whether `quad` holds only because its triple is shared.
    #[inline]
    pub(crate) fn alone_gives(&self, quad: Quad) -> bool {
        self.covers(quad) && !self.stated.contains(quad)
    }

    pub(crate) fn is_stated_in(&self, graph: Id) -> bool {
        self.stated.has(&[graph])
    }

    /// States a quad that is covered, or takes the statement back.
    pub(crate) fn state(&mut self, quad: Quad, edit: Edit) {
        self.stated.set(quad, edit == Edit::Insert);
    }
}
