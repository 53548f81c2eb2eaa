//! The hierarchy of the named classes, with the named individuals in it.

use std::ops::Range;
use std::sync::Arc;

use hence_dl::{Taxonomy, Types};
use hence_terms::vocabulary::{EQUIVALENT_CLASS, NOTHING, SUB_CLASS_OF, THING, TYPE};
use hence_terms::{Dictionary, Id, Quad, QuadSource};

use crate::{Error, Premise, Speller, Stated};

/// So many subjects are written at a time.
const BLOCK: usize = 1024;

/// Which of the entailed links are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Links {
    /// Those to the nearest classes above, and between equivalent ones.
    Direct,
    /// Those to all classes above, and to the equivalent ones.
    All,
}

/// The hierarchy of a consistent ontology. `owl:Thing` is above all, and is in no list of those.
#[derive(Clone)]
pub struct Hierarchy {
    stated: Arc<Stated>,
    taxonomy: Arc<Taxonomy>,
    types: Arc<Vec<Types>>,
}

impl Premise {
    /// Places each named class and individual.
    pub fn classify(&mut self) -> Result<Hierarchy, Error> {
        self.require_consistency()?;
        Ok(Hierarchy {
            stated: Arc::clone(&self.stated),
            taxonomy: self.reasoner.classify()?,
            types: self.reasoner.types()?,
        })
    }
}

impl Hierarchy {
    /// The names of its terms.
    pub fn speller(&self) -> Speller<'_> {
        Speller {
            stated: &self.stated,
            dictionary: self.stated.dictionary(),
        }
    }

    /// The named classes, in order.
    pub fn classes(&self) -> &[Id] {
        self.taxonomy.classes()
    }

    /// The named individuals, in order.
    pub fn individuals(&self) -> impl ExactSizeIterator<Item = Id> {
        self.types.iter().map(|types| types.individual)
    }

    /// Whether one of [`Self::classes`] can have a member.
    pub fn is_satisfiable(&self, class: Id) -> bool {
        self.taxonomy.is_satisfiable(class)
    }

    /// The classes above one of [`Self::classes`]. Above an unsatisfiable one is `owl:Nothing` alone.
    pub fn superclasses(&self, class: Id, links: Links) -> Vec<Id> {
        match links {
            _ if !self.is_satisfiable(class) => vec![NOTHING],
            Links::Direct => self.taxonomy.direct_superclasses(class),
            Links::All => self.taxonomy.superclasses(class).to_vec(),
        }
    }

    /// The others that have the members of one of [`Self::classes`], if it is satisfiable.
    /// `owl:Thing` may be one.
    pub fn equivalents(&self, class: Id) -> Vec<Id> {
        if !self.is_satisfiable(class) {
            return Vec::new();
        }
        let mut equivalents = self.taxonomy.equivalents(class);
        if self.taxonomy.universal().contains(&class) {
            equivalents.push(THING);
        }
        equivalents
    }

    /// The classes of an individual.
    pub fn types(&self, individual: Id, links: Links) -> &[Id] {
        let found = self
            .types
            .binary_search_by_key(&individual, |types| types.individual);
        match (found, links) {
            (Ok(at), Links::Direct) => &self.types[at].direct,
            (Ok(at), Links::All) => &self.types[at].all,
            (Err(_), _) => &[],
        }
    }

    /// The links as triples, for a writer.
    pub fn triples(&self, links: Links) -> impl QuadSource {
        let mut subjects = self.classes().to_vec();
        subjects.extend(self.individuals());
        // One IRI may name a class and an individual.
        subjects.sort_unstable();
        subjects.dedup();
        Triples {
            hierarchy: self,
            links,
            subjects,
        }
    }
}

struct Triples<'a> {
    hierarchy: &'a Hierarchy,
    links: Links,
    subjects: Vec<Id>,
}

impl QuadSource for Triples<'_> {
    type Block = Range<usize>;

    fn dictionary(&self) -> &Dictionary {
        self.hierarchy.stated.dictionary()
    }

    fn has_named_graphs(&self) -> bool {
        false
    }

    fn repeats_triples(&self) -> bool {
        false
    }

    fn repeats_quads(&self) -> bool {
        false
    }

    fn blocks(&self) -> Vec<Range<usize>> {
        let len = self.subjects.len();
        let starts = (0..len).step_by(BLOCK);
        starts.map(|start| start..len.min(start + BLOCK)).collect()
    }

    fn visit(&self, block: Range<usize>, mut visit: impl FnMut(&mut Vec<Quad>)) -> usize {
        let Self {
            hierarchy, links, ..
        } = *self;
        let mut quads = Vec::new();
        let mut count = 0;
        for &subject in &self.subjects[block] {
            quads.clear();
            let mut add = |predicate, objects: &[Id]| {
                for &object in objects {
                    quads.push(Quad::new(Id::NONE, [subject, predicate, object]));
                }
            };
            add(TYPE, hierarchy.types(subject, links));
            if hierarchy.classes().binary_search(&subject).is_ok() {
                add(SUB_CLASS_OF, &hierarchy.superclasses(subject, links));
                if links == Links::Direct {
                    add(EQUIVALENT_CLASS, &hierarchy.equivalents(subject));
                }
            }
            count += quads.len();
            visit(&mut quads);
        }
        count
    }
}
