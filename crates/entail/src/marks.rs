//! Picks the few triples that use some vocabulary out of a large input.

use hence_terms::{Dataset, Dictionary, Id, Triple, parallel};

/// The quads that one thread takes at a time.
const CHUNK: usize = 1 << 16;

/// A set of terms that is cheap enough to ask about each quad.
#[derive(Default)]
pub(crate) struct Marks(Vec<bool>);

impl Marks {
    pub(crate) fn add(&mut self, term: Id) {
        if self.0.len() <= term.index() {
            self.0.resize(term.index() + 1, false);
        }
        self.0[term.index()] = true;
    }

    pub(crate) fn has(&self, term: Id) -> bool {
        self.0.get(term.index()) == Some(&true)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl FromIterator<Id> for Marks {
    fn from_iter<I: IntoIterator<Item = Id>>(terms: I) -> Self {
        let mut marks = Self::default();
        for term in terms {
            marks.add(term);
        }
        marks
    }
}

/// The terms of a namespace that the dictionary has, among `names`, which spaces separate.
pub(crate) fn known(dictionary: &Dictionary, namespace: &str, names: &str) -> Vec<Id> {
    names
        .split(' ')
        .filter_map(|name| dictionary.id(&format!("<{namespace}{name}>")))
        .collect()
}

/// What `pick` finds in the triples of all graphs, in order and each once.
pub(crate) fn picked<T: Ord + Copy + Send>(
    dataset: &Dataset,
    workers: usize,
    pick: impl Fn(Triple) -> Option<T> + Sync,
) -> Vec<T> {
    let chunks = dataset.parts.iter().flat_map(|part| part.chunks(CHUNK));
    let found = parallel::map(workers, chunks.collect(), |quads| {
        let mut found: Vec<_> = quads
            .iter()
            .filter_map(|quad| pick(quad.triple()))
            .collect();
        found.sort_unstable();
        found.dedup();
        found
    });
    let mut found = found.concat();
    // The stable sort merges the runs that it finds.
    found.sort();
    found.dedup();
    found
}
