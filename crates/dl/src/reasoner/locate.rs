//! The place of a class expression in the hierarchy.

use hence_owl::ClassExpression;
use hence_terms::{Dictionary, Id};
use rustc_hash::FxHashSet;

use super::Reasoner;
use crate::concept::Concept;
use crate::{Error, Taxonomy};

/// Where a class expression lies among the named classes. The lists are sorted. Those above and
/// below have no class that is equivalent to it, and none that is unsatisfiable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// Whether it can have a member.
    pub is_satisfiable: bool,
    /// The classes that have the same members.
    pub equivalents: Vec<Id>,
    /// The classes above it.
    pub superclasses: Vec<Id>,
    /// The lowest of those.
    pub direct_superclasses: Vec<Id>,
    /// The classes below it.
    pub subclasses: Vec<Id>,
    /// The highest of those.
    pub direct_subclasses: Vec<Id>,
}

impl Reasoner {
    /// The named classes above and below `class`.
    pub fn locate(
        &mut self,
        class: &ClassExpression,
        dictionary: &Dictionary,
    ) -> Result<Position, Error> {
        let taxonomy = self.classify()?;
        let concept = self.translator(dictionary).concept(class)?;
        self.knowledge.prepare(concept);
        let Some(subsumers) = self.subsumers(concept)? else {
            let mut equivalents = taxonomy.classes().to_vec();
            equivalents.retain(|&class| !taxonomy.is_satisfiable(class));
            return Ok(Position {
                equivalents,
                ..Position::default()
            });
        };
        let above = self.class_names(&subsumers);
        let mut below = self.subsumees(concept, &taxonomy.most_specific(&above), &taxonomy)?;
        let (equivalents, superclasses): (Vec<_>, Vec<_>) =
            above.into_iter().partition(|class| below.remove(class));
        let mut subclasses = Vec::from_iter(below.iter().copied());
        subclasses.sort_unstable();
        let mut direct_subclasses = subclasses.clone();
        direct_subclasses.retain(|&class| {
            let is_between =
                |&other: &Id| below.contains(&other) && !taxonomy.is_below(other, class);
            !taxonomy.superclasses(class).iter().any(is_between)
        });
        Ok(Position {
            is_satisfiable: true,
            equivalents,
            direct_superclasses: taxonomy.most_specific(&superclasses),
            superclasses,
            subclasses,
            direct_subclasses,
        })
    }

    /// The satisfiable classes that `concept` subsumes. They lie below all that is `above` it.
    fn subsumees(
        &mut self,
        concept: Concept,
        above: &[Id],
        taxonomy: &Taxonomy,
    ) -> Result<FxHashSet<Id>, Error> {
        let classes = taxonomy.classes().iter().copied();
        let mut candidates: Vec<_> = classes.zip(self.knowledge.classes.clone()).collect();
        candidates.retain(|&(name, _)| {
            let is_above = |&other: &Id| other == name || taxonomy.is_below(name, other);
            taxonomy.is_satisfiable(name) && above.iter().all(is_above)
        });
        candidates.sort_by_cached_key(|&(name, _)| taxonomy.superclasses(name).len());
        let mut below = FxHashSet::default();
        for (name, class) in candidates {
            let mut superclasses = taxonomy.superclasses(name).iter();
            if superclasses.any(|other| below.contains(other)) || self.subsumes(concept, class)? {
                below.insert(name);
            }
        }
        Ok(below)
    }
}
