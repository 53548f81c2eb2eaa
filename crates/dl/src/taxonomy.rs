//! The hierarchy of the named classes.

use hence_terms::Id;
use rustc_hash::FxHashSet;

/// Which named classes subsume which. `owl:Thing` and `owl:Nothing` are not among them.
#[derive(Clone, Debug, Default)]
pub struct Taxonomy {
    pub(crate) classes: Vec<Id>,
    /// For each class the others that subsume it, sorted, or `None` if it is unsatisfiable.
    pub(crate) superclasses: Vec<Option<Box<[Id]>>>,
    pub(crate) universal: Vec<Id>,
}

impl Taxonomy {
    /// All classes, sorted.
    pub fn classes(&self) -> &[Id] {
        &self.classes
    }

    /// The classes that everything belongs to.
    pub fn universal(&self) -> &[Id] {
        &self.universal
    }

    fn entry(&self, class: Id) -> Option<&[Id]> {
        match self.classes.binary_search(&class) {
            Ok(index) => self.superclasses[index].as_deref(),
            Err(_) => Some(&self.universal),
        }
    }

    /// Whether the class can have a member.
    pub fn is_satisfiable(&self, class: Id) -> bool {
        self.entry(class).is_some()
    }

    /// The other classes that subsume `class`, sorted. An unsatisfiable class has none here.
    pub fn superclasses(&self, class: Id) -> &[Id] {
        self.entry(class).unwrap_or_default()
    }

    pub(crate) fn is_below(&self, class: Id, other: Id) -> bool {
        self.superclasses(class).binary_search(&other).is_ok()
    }

    /// The other classes that have the same members as a satisfiable one.
    pub fn equivalents(&self, class: Id) -> Vec<Id> {
        let mut classes = self.superclasses(class).to_vec();
        classes.retain(|&other| self.is_below(other, class));
        classes
    }

    /// The classes that lie strictly above `class` with none between.
    pub fn direct_superclasses(&self, class: Id) -> Vec<Id> {
        let mut classes = self.superclasses(class).to_vec();
        classes.retain(|&other| !self.is_below(other, class));
        self.most_specific(&classes)
    }

    /// Those of `classes` that lie strictly above no other of them, sorted.
    pub(crate) fn most_specific(&self, classes: &[Id]) -> Vec<Id> {
        // A class has more superclasses than any that lies strictly above it.
        let mut classes: Vec<_> = (classes.iter())
            .map(|&class| (self.superclasses(class), class))
            .collect();
        classes.sort_unstable_by_key(|(above, _)| std::cmp::Reverse(above.len()));
        let mut covered = FxHashSet::default();
        let mut specific = Vec::new();
        for peers in classes.chunk_by(|one, other| one.0.len() == other.0.len()) {
            let uncovered = peers.iter().filter(|(_, class)| !covered.contains(class));
            for &(above, class) in uncovered.collect::<Vec<_>>() {
                specific.push(class);
                covered.extend(above.iter().copied());
            }
        }
        specific.sort_unstable();
        specific
    }
}
