//! Many lookups of one predicate in one graph, as a query makes them.

use hence_terms::{Cursor, Id, Quad, Range};
use smallvec::SmallVec;

use super::bare::Matches;
use super::lookup::Lookup;

/// The subjects and objects of one predicate. A lookup near the one before it is cheap.
pub struct Pairs<'a> {
    lookup: Lookup<'a>,
    predicate: Id,
    /// Whether they are just those of the index: no term has other names, and no path is walked.
    is_indexed: bool,
    index: Option<Cursor<'a>>,
    /// Each store that may have a triple which gives a pair, with that triple's predicate. `None`
    /// unless all pairs are given so.
    sources: Option<SmallVec<[(Cursor<'a>, Id); 2]>>,
}

/// Subjects, each with an object.
pub struct PairsFound<'a>(Found<'a>);

enum Found<'a> {
    InIndex(Range<'a>),
    Other(Matches<'a>),
}

impl Iterator for PairsFound<'_> {
    type Item = [Id; 2];

    #[inline]
    fn next(&mut self) -> Option<[Id; 2]> {
        let [subject, _, object] = match &mut self.0 {
            Found::InIndex(range) => range.next().map(Quad::triple)?,
            Found::Other(matches) => matches.next()?,
        };
        Some([subject, object])
    }
}

impl<'a> Pairs<'a> {
    pub(super) fn new(lookup: Lookup<'a>, predicate: Id) -> Self {
        let bare = lookup.0;
        let is_indexed = lookup.is_bare(predicate) && !bare.table.paths.contains(&predicate);
        let mut sources = SmallVec::new();
        for &source in bare.sources(predicate) {
            if bare.table.asserted.contains(&source) {
                sources.push((bare.closure.asserted.quads.cursor(), source));
            }
            for store in [&bare.closure.direct, &bare.closure.indirect] {
                if store.by_role.has(&[bare.graph, source]) {
                    sources.push((store.quads.cursor(), source));
                }
            }
        }
        Self {
            lookup,
            predicate,
            is_indexed,
            index: bare.closure.index.get().map(|index| index.cursor()),
            sources: (is_indexed && !bare.table.walked.contains(&predicate)).then_some(sources),
        }
    }

    /// Replaces `found` by the objects of `subject`, in order.
    #[inline]
    pub fn objects(&mut self, subject: Id, found: &mut Vec<Id>) {
        let Some(sources) = &mut self.sources else {
            return self.lookup.objects(subject, self.predicate, found);
        };
        found.clear();
        for (cursor, source) in sources.iter_mut() {
            for quad in cursor.range(&[self.lookup.0.graph, subject, *source]) {
                found.push(quad.object);
            }
        }
        if sources.len() > 1 && found.len() > 1 {
            found.sort_unstable();
            found.dedup();
        }
    }

    /// Whether the two are a pair.
    #[inline]
    pub fn contains(&mut self, subject: Id, object: Id) -> bool {
        let graph = self.lookup.0.graph;
        match (self.sources.as_deref_mut(), &mut self.index) {
            (Some([(cursor, source)]), _) => cursor
                .range(&[graph, subject, *source, object])
                .peek()
                .is_some(),
            (_, Some(index)) if self.is_indexed => index
                .range(&[graph, self.predicate, object, subject])
                .peek()
                .is_some(),
            _ => self.lookup.contains([subject, self.predicate, object]),
        }
    }

    /// The pairs with `object`, or all if that is [`Id::NONE`].
    #[inline]
    pub fn with_object(&mut self, object: Id) -> PairsFound<'a> {
        if !self.is_indexed {
            return PairsFound(Found::Other(self.lookup.matching([
                Id::NONE,
                self.predicate,
                object,
            ])));
        }
        let bare = self.lookup.0;
        let index = self.index.get_or_insert_with(|| bare.index().cursor());
        PairsFound(Found::InIndex(match object {
            Id::NONE => index.range(&[bare.graph, self.predicate]),
            _ => index.range(&[bare.graph, self.predicate, object]),
        }))
    }

    /// Up to `count` of those pairs, spread over all where that is cheap.
    pub fn sample(&mut self, object: Id, count: usize) -> Vec<[Id; 2]> {
        if !self.is_indexed {
            return self
                .with_object(object)
                .step_by(count)
                .take(count)
                .collect();
        }
        let bare = self.lookup.0;
        let quads = bare
            .index()
            .sample_of(&bare.prefix(self.predicate, object), count);
        quads
            .into_iter()
            .map(|quad| [quad.subject, quad.object])
            .collect()
    }
}
